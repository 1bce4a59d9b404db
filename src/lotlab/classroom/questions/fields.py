"""The lines of a typed answer, such as ``orders: 30, 0, 45``."""

import re
import unicodedata
from collections.abc import Sequence

from lotlab.io.text import listed, quoted, tidy
from lotlab.model import InputError


def written_lines(answer: str) -> list[str]:
    """Drop blank lines and comments, and undo a word processor's spaces and wide characters."""
    lines = (" ".join(tidy(line).split()) for line in answer.splitlines())
    return [unicodedata.normalize("NFKC", line) for line in lines if line and line[0] != "#"]


def read_fields(answer: str, names: Sequence[str]) -> dict[str, str]:
    r"""Split an answer at its labels. A value may run over several lines.

    >>> read_fields("f: 1, 2\n 3\nOrders = 4", ["F", "orders"])
    {'F': '1, 2 3', 'orders': '4'}
    """
    label = re.compile("(?:" + "|".join(f"({name})" for name in names) + ") ?[:=]", re.IGNORECASE)
    fields = dict.fromkeys(names, "")
    current = names[0] if len(names) == 1 else None
    for line in written_lines(answer):
        if match := label.match(line):
            current, line = names[(match.lastindex or 1) - 1], line[match.end() :]
            if fields[current] and line:
                raise InputError(f"{current} is given twice")
        if current is None:
            raise InputError(f"{quoted(line)} needs a label: one of {listed(names)}, and a colon")
        fields[current] = f"{fields[current]} {line.strip()}".strip()
    return fields


def read_numbers(text: str, count: int, what: str) -> list[float]:
    """Read a number per period.

    >>> read_numbers("[30, 0; 4.5]", 3, "orders")
    [30.0, 0.0, 4.5]
    """
    words = re.findall(r"[^\s,;|\[\]()]+", text.removesuffix("."))
    for word in words:
        if not re.fullmatch(r"\+?(?:[0-9]{1,15}(?:\.[0-9]*)?|\.[0-9]+)", word):
            raise InputError(f"{what}: expected a number of at least 0, not {quoted(word)}")
    if len(words) != count:
        hint = "; a comma separates numbers" if len(words) > count and "," in text else ""
        raise InputError(
            f"{what}: expected {count} numbers, one per period, not {len(words)}{hint}"
        )
    return [float(word) for word in words]
