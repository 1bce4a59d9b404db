"""Finds labelled numbers beside and below a table."""

from itertools import groupby

from lotlab.io.cells.numbers import is_figure
from lotlab.io.cells.sheet import ROWS_SEARCHED, Sheet
from lotlab.io.layouts.found import Labelled
from lotlab.io.layouts.labelled import is_labelled_row, is_remark, is_worded_term, labelled_in
from lotlab.io.vocabulary.titles import is_period_title, is_total, parse_title

_WIDEST_BLOCK = 6


def take_beside(sheet: Sheet) -> list[Labelled]:
    """Take out each block of labelled numbers that has columns of its own."""
    head = sheet.head()
    filled = sorted({column for row in head for column, text in enumerate(row) if text})
    runs = [[c for _, c in run] for _, run in groupby(enumerate(filled), lambda e: e[1] - e[0])]
    found = []
    for first, start, last in ((r[0], start, r[-1]) for r in runs for start in r[-_WIDEST_BLOCK:]):
        columns = slice(start, last + 1)
        lines = [line for row in head if (line := [text for text in row[columns] if text])]
        # Without an empty column before it, a block must leave no doubt.
        sure = len(lines) > 1 and all(is_worded_term(s[0]) and is_labelled_row(s) for s in lines)
        if lines and (len(runs) > 1 if start == first else sure) and _is_block(lines):
            found += labelled_in(sheet, range(len(head)), columns)
            for row in range(len(head)):
                sheet.erase(row, columns)
    return found


def _is_block(lines: list[list[str]]) -> bool:
    roles = {parse_title(text).whole for line in lines for text in line[:2]}
    if roles & {"period", "demand", "facility", "supplier"} or any(
        is_figure(line[0]) for line in lines
    ):
        return False
    figures = [sum(map(is_figure, line)) for line in lines]
    # Under a row of titles, words beside numbers are two columns of the table.
    untitled = min(figures) == 1 and not any(is_period_title(line[0]) for line in lines)
    return max(figures) < 2 and (untitled or any(map(is_labelled_row, lines)))


def take_below(sheet: Sheet, header_row: int) -> list[Labelled]:
    """Take out the labelled numbers under the last row of data."""
    filled = sheet.filled_rows()
    start = None
    for row in filled[filled > header_row + 1][: -ROWS_SEARCHED - 1 : -1].tolist():
        cells = [text for text in sheet.row(row) if text]
        if is_labelled_row(cells) and not is_period_title(cells[0]) and _is_label(cells[0]):
            start = row
        elif len(cells) == 1 and not is_figure(cells[0]) and _is_note(cells[0]):
            start = row if row - 1 not in filled or start == row + 1 else start
        elif sum(map(is_figure, cells)) > 1 or is_period_title(cells[0]):
            break
    if start is None:
        return []
    rows = filled[filled >= start].tolist()
    found = labelled_in(sheet, rows)
    return [cell for cell in found if not is_total(cell.label)]


def _is_note(text: str) -> bool:
    return ":" in text or is_remark(text)


def _is_label(text: str) -> bool:
    """A letter alone may be the name of a facility or a period."""
    return len(text) > 3 or text[-1] in ":="
