"""A pandas DataFrame as a sheet, whose first row holds the titles."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from lotlab.io.cells.sheet import Cell, Sheet, as_cell, require_table_size

if TYPE_CHECKING:
    from pandas import DataFrame


def sheet_of_frame(frame: "DataFrame") -> Sheet:
    where = "the DataFrame"
    require_table_size(len(frame), frame.size, where)
    row_names = frame.index
    # Read with header=None, a sheet keeps its own titles among its rows.
    untitled = all(a.names == [None] and a.tolist() == list(range(len(a))) for a in frame.axes)
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    elif frame.index.names == [None] and frame.index.tolist() != list(range(len(frame))):
        # An index without a name may hold the periods, or the titles of rows.
        frame = frame.rename_axis("").reset_index(allow_duplicates=True)

    def title(name: object) -> str:
        parts = [str(as_cell(part)) for part in (name if isinstance(name, tuple) else (name,))]
        return " ".join(part for part in parts if part and not part.startswith("Unnamed: "))

    def cells(column: int) -> list[Cell]:
        series = frame.iloc[:, column]
        missing = series.isna().tolist()
        return ["" if gap else as_cell(v) for v, gap in zip(series.tolist(), missing, strict=True)]

    def rows() -> Iterator[Sequence[Cell]]:
        yield [] if untitled else _as_in_the_file([title(name) for name in frame.columns])
        yield from zip(*map(cells, range(frame.shape[1])), strict=True)

    return Sheet(rows(), where, row_names=row_names)


def _as_in_the_file(titles: list[str]) -> list[str]:
    """Undo how pandas numbers repeats: a first row of costs 70, 70 becomes 70, 70.1."""
    if "facility" in titles:  # 1 and 1.1 are periods there
        return titles
    repeats: dict[str, int] = {}
    restored = []
    for text in titles:
        stem, _, number = text.rpartition(".")
        restored.append(stem if stem and str(repeats.get(stem)) == number else text)
        repeats[restored[-1]] = repeats.get(restored[-1], 0) + 1
    return restored
