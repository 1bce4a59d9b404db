"""CSV and its relatives: text with commas, semicolons, tabs or bars between the cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TextIO

from lotlab.io.atomic import PathLike, atomic_path
from lotlab.io.cells.sheet import ROWS_SEARCHED, Cell, Rating, Sheet, require_table_size
from lotlab.io.text import guarded, number_text
from lotlab.model import InputError

DELIMITERS = ",;\t|"


class _BadQuotesError(InputError):
    pass


def parse_delimited(text: str, where: str, rate: Rating) -> Sheet:
    """Split text at the delimiter under which it has the best header."""
    delimiter = _delimiter(text, rate)
    require_table_size(max(text.count("\n"), text.count("\r")), text.count(delimiter), where)
    try:
        return Sheet(_rows(text, delimiter, where), where, delimiter=delimiter)
    except _BadQuotesError:
        # Hand-aligned files have spaces after closing quotes, which strict reading refuses.
        text = re.sub(rf'" +(?=[{delimiter}\r\n]|\Z)', '"', text)
    try:
        return Sheet(_rows(text, delimiter, where), where, delimiter=delimiter)
    except _BadQuotesError as error:
        raise InputError(error.problems) from None


def _lines(text: str) -> Iterator[str]:
    # StringIO would hold four bytes for every character.
    data = io.BytesIO(text.encode("utf-8", "replace"))
    return io.TextIOWrapper(data, encoding="utf-8", newline="")


def _delimiter(text: str, rate: Rating) -> str:
    head = list(islice(_lines(text[: 1 << 24]), ROWS_SEARCHED))

    def merit(delimiter: str) -> tuple[int, int]:
        count = sum(line.count(delimiter) for line in head)
        try:
            rows = csv.reader(head, delimiter=delimiter, skipinitialspace=True)
            return rate([[cell.strip() for cell in row] for row in rows]), count
        except csv.Error:
            return 0, count

    return max(DELIMITERS, key=merit)


def _rows(text: str, delimiter: str, where: str) -> Iterator[list[str]]:
    # Strict, because a stray quote would otherwise swallow the rows after it.
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    done = 0
    try:
        for row in reader:
            yield row
            done += 1
    except csv.Error as error:
        raise _BadQuotesError(
            f"{where}, row {done + 1}: expected a double quote at both ends of a cell or at "
            f"neither ({error})"
        ) from None


def write_delimited(path: PathLike, rows: Iterable[Sequence[Cell]], *, ascii_only: bool) -> None:
    """Write CSV. Excel takes it for UTF-8 only after a byte-order mark, which ASCII can spare."""
    encoding = "utf-8" if ascii_only else "utf-8-sig"
    with (
        atomic_path(path) as draft,
        draft.open("w", encoding=encoding, errors="backslashreplace", newline="") as file,
    ):
        write_rows(file, rows, line_end="\r\n")


def write_rows(file: TextIO, rows: Iterable[Sequence[Cell]], *, line_end: str) -> None:
    csv.writer(file, lineterminator=line_end).writerows(
        [guarded(cell) if isinstance(cell, str) else number_text(cell) for cell in row]
        for row in rows
    )
