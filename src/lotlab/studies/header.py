"""Finds the header of a study's CSV table, whatever its delimiter and the lines above it."""

import csv
import io
from collections.abc import Sequence

from lotlab.io.atomic import PathLike
from lotlab.io.cells.delimited import DELIMITERS
from lotlab.io.text import tidy
from lotlab.model import InputError


def split_at_header(
    text: str, needed: Sequence[str], where: PathLike
) -> tuple[list[str], list[list[str]], int, str]:
    """Return the titles in lower case, the rows below, the first one's number and the delimiter."""
    for delimiter in DELIMITERS:
        try:
            reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
            rows = [[tidy(cell) for cell in row] for row in reader]
        except csv.Error:
            continue
        for number, row in enumerate(rows, 1):
            titles = [cell.casefold() for cell in row]
            if set(needed) <= set(titles):
                return titles, rows[number:], number + 1, delimiter
    names = f"{', '.join(needed[:-1])} and {needed[-1]}"
    raise InputError(f"{where}: expected a CSV table with the columns {names}")
