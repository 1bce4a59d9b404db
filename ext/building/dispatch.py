"""Hands the head of each `dispatched` function in Cython's C to the macro DISPATCH in lanes.h.

The attribute `target_clones` would need no such step, but only GCC with glibc can be relied on for
it: it depends on the loader and the compiler's runtime, and Clang 14 leaves the clones empty.
"""

import re
from pathlib import Path

HEAD = re.compile(rb"^static dispatched (\w+)\((.*)\) \{", re.MULTILINE)
ANY_HEAD = re.compile(rb"^\w.*\bdispatched\b.*\{\s*$", re.MULTILINE)


def rewrite_heads(source: Path) -> None:
    code, count = HEAD.subn(as_macro, source.read_bytes())
    if missed := ANY_HEAD.search(code):
        raise ValueError(f"{source}: cannot dispatch {missed[0].decode()} (is it inline?)")
    if count:
        source.write_bytes(code)


def as_macro(head: re.Match[bytes]) -> bytes:
    name, parameters = head.groups()
    arguments = b", ".join(re.findall(rb"\b__pyx_v_\w+", parameters))
    return b"DISPATCH(%s, (%s), (%s)) {" % (name, parameters, arguments)
