"""Excel workbooks, through openpyxl, which tells an error in a cell from an empty cell."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from itertools import islice
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter, range_boundaries

from lotlab.io.atomic import PathLike, atomic_path
from lotlab.io.cells.sheet import Cell, Sheet, as_cell
from lotlab.io.options import ReadOptions
from lotlab.io.tables.header import Schema, find_header
from lotlab.io.text import listed, number_text, quoted, tidy
from lotlab.model import InputError, TooLargeError
from lotlab.model.limits import MAX_FILE_BYTES

MAX_ROWS, MAX_COLUMNS = 1_048_576, 16_384  # of a sheet in Excel

_FORMULA_TAG = re.compile(rb"<(?:\w+:)?f[ >]")
_MERGED_RANGE = re.compile(rb'mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')
# XML cannot hold these characters, so workbooks spell them as _x001B_.
_ESCAPED = re.compile(r"_x(00[01][0-9A-F]|005F|FFF[EF]|D[89A-F][0-9A-F]{2})_")
_TO_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def parse_workbook(data: bytes, where: str, schema: Schema, options: ReadOptions) -> Sheet:
    """Return the sheet that was asked for, or else the one that holds the table."""
    with _damage_reported(where):
        workbook = _Workbook(data, where)
        name = workbook.choose_sheet(schema, options)
        place = f"{where}, sheet {quoted(name)}"
        return Sheet(workbook.rows(name, place), place)


@contextmanager
def _damage_reported(where: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of features that it skips
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged file can raise nearly anything in zip, XML or openpyxl
        raise InputError(
            f"{where} is damaged, or is no .xlsx workbook ({type(error).__name__}); "
            "open it in a spreadsheet, and save it as .xlsx or .csv"
        ) from error


class _Workbook:
    def __init__(self, data: bytes, where: str) -> None:
        self._data, self._where = data, where
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in self._archive.infolist()) > MAX_FILE_BYTES:
            raise TooLargeError(f"{where} unpacks to more than {MAX_FILE_BYTES:,} bytes, the limit")
        self._values = self._load(data_only=True)

    def _load(self, *, data_only: bool) -> Any:
        file = io.BytesIO(self._data)
        book = openpyxl.load_workbook(file, read_only=True, data_only=data_only, keep_links=False)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # exporters state them wrongly
        return book

    @cached_property
    def _awaits_calculation(self) -> bool:
        """Programs that cannot calculate store 0 for every formula, and set this flag."""
        parts = [name for name in self._archive.namelist() if name.endswith("workbook.xml")]
        return any(b'fullCalcOnLoad="1"' in self._archive.read(name) for name in parts)

    def choose_sheet(self, schema: Schema, options: ReadOptions) -> str:
        names = [sheet.title for sheet in self._values.worksheets]
        if options.sheet is not None:
            for name in names:
                if tidy(name).casefold() == tidy(str(options.sheet)).casefold():
                    return str(name)
            raise InputError(f"{self._where} has no sheet {options.sheet!r}, only {listed(names)}")
        scores = {
            sheet.title: find_header(
                ([str(_cell(value)).strip() for value in row] for row in sheet.values), schema
            )[0]
            for sheet in self._values.worksheets
            if sheet.sheet_state == "visible"
        }
        tables = [name for name, score in scores.items() if score >= schema.full_score]
        if len(tables) > 1:
            raise InputError(
                f"{self._where} has a table on each of the sheets {listed(tables)}; "
                f"choose one with {options.flag('sheet')}"
            )
        return str(max(scores, key=scores.__getitem__))

    def rows(self, name: str, place: str) -> Iterator[list[Cell]]:
        """Yield the rows, with a cell that is merged down a column repeated in each of them."""
        # Read-only sheets do not tell what is merged, or whether there are formulas.
        markup = self._archive.read(self._values[name]._worksheet_path)
        merged: dict[int, list[tuple[int, int]]] = {}
        for reference in _MERGED_RANGE.findall(markup):
            column, top, _, bottom = range_boundaries(reference.decode())
            merged.setdefault(top, []).append((column - 1, bottom))
        if _FORMULA_TAG.search(markup):
            self._require_results(name, place)
        del markup
        spans: dict[int, tuple[int, Cell]] = {}
        for number, values in enumerate(islice(self._values[name].values, MAX_ROWS), 1):
            row = [_cell(value) for value in values]
            for column, bottom in merged.get(number, ()):
                if column < len(row):
                    spans[column] = (bottom, row[column])
            for column, (bottom, cell) in spans.items():
                if number <= bottom:
                    row += [""] * (column + 1 - len(row))
                    row[column] = cell
            yield row

    def _require_results(self, name: str, place: str) -> None:
        """Refuse formulas that were never calculated: they would pass for empty cells or 0."""
        formulas = self._load(data_only=False)[name]
        zeros, calculated = [], False
        for row, results in islice(zip(formulas, self._values[name], strict=False), MAX_ROWS):
            for cell, result in zip(row, results, strict=False):
                if cell.data_type != "f":
                    continue
                if result.data_type == "n" and not result.value:
                    zeros.append((cell.coordinate, result.value))
                else:
                    calculated = True
        stale = not calculated and self._awaits_calculation
        if cells := [coordinate for coordinate, value in zeros if value is None or stale]:
            raise InputError(
                f"{place}: the formulas in {listed(cells)} have no saved result; open the "
                "workbook in a spreadsheet, and save it again"
            )


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), value) if "_x" in value else value
    return as_cell(value)


def write_workbook(
    path: PathLike, sheets: Mapping[str, Iterable[Sequence[Cell]]], *, rows: int
) -> None:
    """Write sheets whose first row is a header. The longest has this many rows."""
    _require_fit(path, rows, MAX_ROWS, "rows")
    book = openpyxl.Workbook(write_only=True)
    with atomic_path(path) as draft:
        try:
            for name, content in sheets.items():
                _fill(book.create_sheet(name), iter(content), path)
            packed = io.BytesIO()
            book.save(packed)
        finally:
            for sheet in book.worksheets:
                with suppress(Exception):  # left open, it would complain when it is collected
                    sheet.close()
        draft.write_bytes(packed.getvalue())


def _require_fit(path: PathLike, count: int, limit: int, what: str) -> None:
    if count > limit:
        raise TooLargeError(f"{path}: a sheet holds {limit:,} {what}, not {count:,}; write .csv")


def _fill(sheet: Any, rows: Iterator[Sequence[Cell]], path: PathLike) -> None:
    titles = next(rows)
    _require_fit(path, len(titles), MAX_COLUMNS, "columns")
    sheet.freeze_panes = "B2"
    for column, title in enumerate(titles, 1):
        width = 20 if column == 1 else min(max(len(str(title)) + 3, 12), 40)
        sheet.column_dimensions[get_column_letter(column)].width = width
    header = [_typed(sheet, _escaped(str(title)), "s") for title in titles]
    for cell in header:
        cell.font = Font(bold=True)
    sheet.append(header)
    for row in rows:
        sheet.append([_stored(sheet, cell) for cell in row])


def _stored(sheet: Any, cell: Cell) -> object:
    if isinstance(cell, str):
        text = _escaped(cell)
        return _typed(sheet, text, "s") if text.startswith(("=", "#")) else text or None
    # openpyxl writes 16 digits, and a double may need 17.
    return cell if float(f"{cell:.16g}") == cell else _typed(sheet, number_text(cell), "n")


def _typed(sheet: Any, text: str, data_type: str) -> Any:
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = data_type
    return cell


def _escaped(text: str) -> str:
    return _TO_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
