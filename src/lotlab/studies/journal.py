"""A study's results as a CSV file that grows as runs end, so that a kill loses none."""

import csv
import io
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lotlab.io.atomic import PathLike, require_output, write_text
from lotlab.io.text import guarded, printable, unguarded
from lotlab.model import InputError

FORMAT = 1
_MARK = "\ufeff"  # tells Excel that this is UTF-8

Row = dict[str, Any]
Columns = Mapping[str, Callable[[str], Any]]  # each with what reads its cells


def truth(cell: str) -> bool:
    if cell not in ("True", "False"):
        raise ValueError(f"expected True or False, not {cell!r}")
    return cell == "True"


@dataclass(frozen=True)
class Journal:
    """A last column, ``format``, follows `columns`. Without a path, nothing is kept."""

    path: PathLike | None
    columns: Columns

    def open(self) -> list[Row]:
        """Start the file, or return its rows. A last line that a kill cut short is taken off."""
        if self.path is None:
            return []
        path = require_output(self.path, (".csv",))
        if not path.exists() or path.stat().st_size == 0:
            self.rewrite([])
            return []
        data = path.read_bytes()
        whole, newline, tail = data.rpartition(b"\n")
        try:
            rows = self._parse(data)
        except InputError:
            if not (newline and tail):
                raise
            rows = self._parse(whole)
            os.truncate(path, len(whole + newline))
        else:
            if tail:  # a whole row that lacks only its line end
                self._append("\n")
        return rows

    def append(self, rows: Iterable[Row]) -> None:
        """Add the rows in one write."""
        self._append(self._lines(rows))

    def rewrite(self, rows: Iterable[Row]) -> None:
        if self.path is not None:
            write_text(self.path, _MARK + ",".join(self._titles) + "\n" + self._lines(rows))

    @property
    def _titles(self) -> list[str]:
        return [*self.columns, "format"]

    def _append(self, text: str) -> None:
        if self.path is not None:
            with Path(self.path).open("ab") as file:
                file.write(text.encode("utf-8"))
                file.flush()
                os.fsync(file.fileno())

    def _lines(self, rows: Iterable[Row]) -> str:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(
            [*(_cell(row[key]) for key in self.columns), FORMAT] for row in rows
        )
        return text.getvalue()

    def _parse(self, data: bytes) -> list[Row]:
        advice = "restore it as lotlab wrote it, or choose another output"
        reader = csv.reader(io.StringIO(data.decode("utf-8-sig", "replace"), newline=""))
        try:
            if next(reader, None) != self._titles:
                raise ValueError("this is not the header of lotlab's results")
            return [self._row(cells) for cells in reader if any(cells)]
        except (ValueError, csv.Error) as error:
            raise InputError(f"{self.path}, row {reader.line_num}: {error}; {advice}") from None

    def _row(self, cells: list[str]) -> Row:
        if len(cells) != len(self._titles):
            raise ValueError(f"expected {len(self._titles)} cells, not {len(cells)}")
        if int(cells[-1]) != FORMAT:
            raise ValueError("a later release of lotlab wrote this row")
        return {
            key: unguarded(cell) if kind is str else kind(cell) if cell else None
            for (key, kind), cell in zip(self.columns.items(), cells, strict=False)
        }


def row_key(row: Row, columns: Iterable[str]) -> tuple[Any, ...]:
    """Return these cells as they will read back from the file."""
    values = (row[key] for key in columns)
    return tuple(printable(value) if isinstance(value, str) else value for value in values)


def _cell(value: object) -> str:
    if isinstance(value, str):
        return guarded(printable(value))
    return "" if value is None else str(value)
