"""Reads the names of a class."""

import csv
import io
import re
from pathlib import Path

from lotlab.io.bytes.decoding import decode
from lotlab.io.bytes.files import OLD_EXCEL_MARK, ZIP_MARK, read_bytes
from lotlab.io.cells.delimited import DELIMITERS
from lotlab.io.options import ReadOptions
from lotlab.io.text import tidy, unguarded
from lotlab.model import InputError

TITLES = ("student", "name")  # in order of preference
# Narrower than the totals of an instance's table, as Sum and Mean are also surnames.
_TOTAL = re.compile(r"((grand )?totals?|summe|gesamt)([\W\d]|students?)*", re.IGNORECASE)


def read_class_list(path: Path, encoding: str | None = None) -> list[str]:
    """Read a name per line or, from a .csv or .tsv file, the column titled student or name."""
    data = read_bytes(path)
    if data.startswith((ZIP_MARK, OLD_EXCEL_MARK)):
        raise InputError(f"{path}: save the class list as CSV, or as text with a name per line")
    text = decode(data, str(path), ReadOptions(encoding=encoding))
    if path.suffix.lower() not in (".csv", ".tsv"):
        lines = map(tidy, text.splitlines())
        names = [line for line in lines if line and not line.startswith("#")]
        if names and _TOTAL.fullmatch(names[-1]):
            names.pop()
        return names[1:] if names and names[0].casefold() in TITLES else names
    found = [column for mark in DELIMITERS if (column := _column(text, mark, path))]
    _, names = max(found, key=lambda column: column[0], default=(0, []))
    if not names:
        raise InputError(f"{path}: expected a column titled student or name, with names below it")
    return names


def _column(text: str, delimiter: str, path: Path) -> tuple[int, list[str]] | None:
    """Return the width of the header, and the names below it."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [[tidy(cell) for cell in row] for row in reader]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}") from None
    for number, row in enumerate(rows):
        header = [cell.casefold() for cell in row]
        for column in (header.index(title) for title in TITLES if title in header):
            # In a list of one column, a comma is part of the name.
            below = rows[number + 1 :] if len(row) > 1 else _whole(rows[number + 1 :], delimiter)
            below = [row for row in below if any(row)]
            if below and _is_total(below[-1], column):
                below.pop()
            cells = (row[column] for row in below if column < len(row))
            return len(header), [unguarded(cell) for cell in cells if cell]
    return None


def _is_total(row: list[str], column: int) -> bool:
    """The word may stand in another column, with a count in that of the names."""
    name = row[column] if column < len(row) else ""
    return any(map(_TOTAL.fullmatch, [name] if any(map(str.isalpha, name)) else row))


def _whole(rows: list[list[str]], delimiter: str) -> list[list[str]]:
    return [[f"{delimiter} ".join(filter(None, row))] for row in rows]
