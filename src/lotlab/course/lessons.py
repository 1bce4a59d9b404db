"""Reads the lessons and their solutions, which are scripts in Sphinx-Gallery's format.

A line ``# %%`` starts a block: comment lines of reStructuredText, then code. An exercise ends with
the block that calls ``check("2.1", ...)``. Its solution starts at ``# %% 2.1``, in the file of the
same name in ``solutions/``.
"""

import ast
import re
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

_PACKAGED = Path(__file__).parent / "tutorials"  # copied here when a wheel is built
SOURCES = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[3] / "tutorials"


@dataclass(frozen=True)
class Block:
    text: str
    code: str

    @property
    def exercise(self) -> str | None:
        """The number of the exercise that this block checks."""
        call = re.search(r'^check\(\s*"(\d+\.\d+)"', self.code, re.MULTILINE)
        return call[1] if call else None


@dataclass(frozen=True)
class Lesson:
    path: Path
    introduction: str
    blocks: list[Block]
    solutions: dict[str, list[Block]]

    @property
    def title(self) -> str:
        return self.introduction.splitlines()[0]


def read_lessons() -> list[Lesson]:
    paths = sorted(SOURCES.glob("[0-9]*.py"))
    if not paths:
        raise FileNotFoundError(f"the lessons are missing from {SOURCES}; install lotlab again")
    return [_read(path) for path in paths]


def _read(path: Path) -> Lesson:
    script = path.read_text(encoding="utf-8")
    worked = (path.parent / "solutions" / path.name).read_text(encoding="utf-8")
    _, *parts = re.split(r"^# %% (\d+\.\d+)$", worked, flags=re.MULTILINE)
    solutions = {n: _blocks("# %%" + part) for n, part in zip(parts[::2], parts[1::2], strict=True)}
    return Lesson(path, ast.get_docstring(ast.parse(script)) or "", _blocks(script), solutions)


def _blocks(script: str) -> list[Block]:
    blocks = []
    for part in re.split(r"^# %%\n", script, flags=re.MULTILINE)[1:]:
        lines = part.splitlines()
        text = [line[2:] for line in takewhile(lambda line: line.startswith("#"), lines)]
        blocks.append(Block("\n".join(text), "\n".join(lines[len(text) :]).strip()))
    return blocks
