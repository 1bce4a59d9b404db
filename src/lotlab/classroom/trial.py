"""Calls a student's separator. As a script, it is the process that runs a file of their code."""

import contextlib
import json
import numbers
import runpy
import sys
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

MOST_ITEMS = 200
MAX_MEMORY = 4 << 30
MAX_FILE_BYTES = 1 << 24


def call(function: Callable[..., object], case: Sequence[Sequence[float]]) -> dict[str, Any]:
    """Return the function's value as plain JSON, or its error in words."""
    try:
        return {"value": _plain(function(*map(list, case)), depth=2)}
    except (Exception, SystemExit) as error:
        return {"error": f"raises {_described(error)}"}


def _plain(value: object, depth: int) -> object:
    if value is None:
        return None
    if isinstance(value, numbers.Real) and float(value).is_integer():
        return int(float(value))
    if depth and isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain(item, depth - 1) for item in islice(value, MOST_ITEMS)]
    return repr(value)[:80]


def _described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"[:200].removesuffix(": ")


def _limit_resources() -> None:
    """Keep a runaway list or file from taking the teacher's computer with it."""
    if sys.platform != "win32":
        import resource

        for what, most in (
            (resource.RLIMIT_DATA, MAX_MEMORY),
            (resource.RLIMIT_FSIZE, MAX_FILE_BYTES),
        ):
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(what, (most, most))


def main(code: str, cases: str, replies: str) -> None:
    _limit_resources()
    points = json.loads(Path(cases).read_bytes())
    with open(replies, "w", buffering=1, encoding="utf-8") as file:
        try:
            function = runpy.run_path(code).get("separate")
            problem = "" if callable(function) else "defines no function called separate"
        except (Exception, SystemExit) as error:
            function, problem = None, f"cannot be loaded: {_described(error)}"
        if function is None or problem:
            print(json.dumps({"stopped": problem}), file=file)
            return
        for case in points:
            print(json.dumps(call(function, case)), file=file)


if __name__ == "__main__":
    main(*sys.argv[1:])
