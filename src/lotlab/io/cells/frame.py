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
        yield [title(name) for name in frame.columns]
        yield from zip(*map(cells, range(frame.shape[1])), strict=True)

    return Sheet(rows(), where, row_names=row_names)
