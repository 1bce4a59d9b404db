"""Takes out of one item's table the positions that are no periods."""

from collections.abc import Sequence

import numpy as np

from lotlab.io.cells.numbers import DASHES, is_figure, readings
from lotlab.io.cells.sheet import Cell
from lotlab.io.layouts.found import Ignored
from lotlab.io.layouts.strips import Strip, Strips
from lotlab.io.vocabulary.titles import (
    AMOUNTS,
    COSTS,
    is_period_title,
    is_total,
    is_unit,
    may_be_summer,
)

_NOTHING = ("", "0", *DASHES)


def drop_what_is_no_period(
    table: Strips, periods: Strip | None, quantity: Strip, ignored: Ignored
) -> None:
    """Drop totals, repeated titles, notes and units. Units go into their titles."""
    count = len(table.positions)
    labels = periods.texts if periods else [""] * count
    rows = list(zip(*(s.texts for s in table.strips if s is not periods), strict=True))
    clear = 2 * sum(map(is_period_title, labels)) > count
    data = [n for n in range(count) if is_period_title(labels[n]) or any(map(is_figure, rows[n]))]

    def is_note(n: int) -> bool:
        """Text before or after the data, which cannot be a period with a spoilt demand."""
        if not data or data[0] <= n <= data[-1]:
            return False
        if n < data[0]:
            return clear or not labels[n]
        parted = table.positions[n] - table.positions[data[-1]] > n - data[-1]
        fence = "".join(rows[n]) == "```"
        return parted or fence or (clear and (table.line == "row" or not any(rows[n])))

    kept: list[int] = []
    title = quantity.title
    for n, label in enumerate(labels):
        if label and (quantity.cells[n] == title or label in ignored):
            continue
        words = [label] if label else rows[n]
        if any(is_total(word) and not (may_be_summer(word) and not clear) for word in words):
            if label and not _is_sum_or_mean(quantity.cells[n], [quantity.cells[k] for k in kept]):
                ignored.note_left_out(table.sheet.where, label, "it is not the periods' sum; ")
            continue
        if not is_note(n):
            kept.append(n)
            continue
        for strip in table.having(*AMOUNTS):
            unit = str(strip.cells[n])
            if unit not in _NOTHING and (n < data[0] or table.line == "row" or is_unit(unit)):
                strip.title += f" ({unit})"
    table.keep(kept)


def _is_sum_or_mean(total: Cell, cells: Sequence[Cell]) -> bool:
    """Whether a total agrees with the cells before it, or with the last of them, as a subtotal."""
    if not is_figure(total) or not cells:
        return True
    sums = np.nancumsum([readings(cell) for cell in reversed(cells)], axis=0)
    return bool(np.isclose([*sums, sums[-1] / len(sums)], readings(total), rtol=1e-3).any())


def take_opening_stock(table: Strips, periods: Strip, quantity: Strip) -> None:
    """Drop the position before the first period, as an MRP record has. Its stock is the opening."""
    if len(table.positions) < 2:
        return
    label, following = periods.texts[:2]
    if (is_period_title(label) and label != "0") or not is_period_title(following):
        return
    stocks = [s for s in table.having("stock", "opening_stock") if is_figure(s.cells[0])]
    given = [s for s in table.having(*AMOUNTS) if s.cells[0] not in _NOTHING and s not in stocks]
    # A cost that stands here and nowhere else holds throughout. Anything else makes it a period.
    if any(s.role not in COSTS or any(s.texts[1:]) for s in given) or len(stocks) > 1:
        return
    if label == quantity.cells[0] == "0" and not stocks:
        return
    for strip in table.having(*COSTS):
        if not any(strip.texts[1:]):
            strip.cells[1] = strip.cells[0]
    for strip in stocks:  # its later cells follow from the plan
        strip.cells = ["", strip.cells[0]] + [""] * (len(table.positions) - 2)
        strip.title = f"opening_stock ({strip.title})"
    table.keep(range(1, len(table.positions)))
