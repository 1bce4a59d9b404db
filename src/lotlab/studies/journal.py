"""A study's results as a CSV file that grows a row at a time, so that a kill loses none."""

import csv
import io
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from lotlab.io.atomic import require_output, write_text
from lotlab.io.cells.delimited import write_rows
from lotlab.io.text import printable, unguarded
from lotlab.model import InputError

FORMAT = 1
COLUMNS: dict[str, type] = {
    "instance": str,
    "network": str,
    "method": str,
    "status": str,
    "cost": float,
    "bound": float,
    "gap": float,
    "seconds": float,
    "nodes": int,
    "retailers": int,
    "periods": int,
    "warehouses": int,
    "demand": str,
    "setup_cost": str,
    "backend": str,
    "time_limit": float,
    "target_gap": float,
    "seed": int,
    "threads": int,
    "data": str,
    "error": str,
    "format": int,
}

Row = dict[str, Any]


def open_journal(path: Path) -> list[Row]:
    """Start the file, or return its rows. A last line that a kill cut short is taken off."""
    require_output(path, (".csv",))
    if not path.exists() or path.stat().st_size == 0:
        write_text(path, "\ufeff" + _line(COLUMNS))  # the mark tells Excel that this is UTF-8
        return []
    data = path.read_bytes()
    whole, newline, tail = data.rpartition(b"\n")
    try:
        rows = _parse(path, data)
    except InputError:
        if not (newline and tail):
            raise
        rows = _parse(path, whole)
        os.truncate(path, len(whole + newline))
    else:
        if tail:  # a whole row that lacks only its line end
            _append(path, "\n")
    return rows


def append_row(path: Path, row: Mapping[str, Any]) -> None:
    cells = {**row, "format": FORMAT}
    _append(path, _line("" if cells[key] is None else str(cells[key]) for key in COLUMNS))


def _append(path: Path, text: str) -> None:
    with path.open("ab") as file:
        file.write(text.encode("utf-8"))
        file.flush()
        os.fsync(file.fileno())


def _line(cells: Iterable[str]) -> str:
    line = io.StringIO()
    write_rows(line, [[printable(cell) for cell in cells]], line_end="\n")
    return line.getvalue()


def _parse(path: Path, data: bytes) -> list[Row]:
    advice = "restore it as lotlab wrote it, or choose another output"
    reader = csv.reader(io.StringIO(data.decode("utf-8-sig", "replace"), newline=""))
    try:
        if next(reader, None) != list(COLUMNS):
            raise ValueError("this is not the header of lotlab's results")
        return [_row(cells) for cells in reader if any(cells)]
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path}, row {reader.line_num}: {error}; {advice}") from None


def _row(cells: list[str]) -> Row:
    if len(cells) != len(COLUMNS):
        raise ValueError(f"expected {len(COLUMNS)} cells, not {len(cells)}")
    row = {
        key: unguarded(cell) if kind is str else kind(cell) if cell else None
        for (key, kind), cell in zip(COLUMNS.items(), cells, strict=True)
    }
    if row.pop("format") != FORMAT:
        raise ValueError("a later release of lotlab wrote this row")
    return row
