"""A plan in the terminal."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from lotlab.cli.console import print_lines, print_table, say, table_lines, terminal_width, width_of
from lotlab.io.summary import COST_HEADER, cost_rows, quantity, tree_order
from lotlab.io.text import printable, shortened
from lotlab.model import Plan
from lotlab.model.arrays import Floats

MOST_FACILITIES = 250
MOST_ORDERS = 40  # of one facility, where they are listed rather than set in a grid
PIPED_WIDTH = 160


def print_orders(plan: Plan) -> None:
    """Print a grid of facilities by periods if it fits; otherwise list each facility's orders."""
    instance = plan.instance
    shown = tree_order(instance)[:MOST_FACILITIES]
    names = ["  " * (len(instance.path(i)) - 1) + shortened(instance.names[i], 40) for i in shown]
    rows = list(zip(names, plan.orders[shown], strict=True))
    if grid := _grid(rows, instance.periods):
        print_lines(grid)
    else:
        indent = max(width_of(printable(name)) for name in ("facility", *names)) + 2
        room = (terminal_width() or math.inf) - indent
        listings = (
            ["" if number else name, line]
            for name, orders in rows
            for number, line in enumerate(_filled(_entries(orders, instance.periods), room))
        )
        print_table(["facility", "period: order"], listings, left=2)
    if hidden := instance.n_facilities - len(shown):
        say(f"... and {hidden:,} more facilities; --output writes them all")


def print_costs(plan: Plan) -> None:
    print_table(COST_HEADER, cost_rows(plan))


def _grid(rows: Sequence[tuple[str, Floats]], periods: Sequence[str]) -> list[str]:
    room = terminal_width() or PIPED_WIDTH
    if 3 * len(periods) > room:
        return []
    cells = ([name, *(quantity(x) if x else "." for x in orders.tolist())] for name, orders in rows)
    lines = table_lines([["facility", *periods], *cells])
    return lines if width_of(lines[0]) <= room else []


def _entries(orders: Floats, labels: Sequence[str]) -> list[str]:
    periods = np.flatnonzero(orders)
    entries = [f"{labels[t]}: {quantity(orders[t])}" for t in periods[:MOST_ORDERS]]
    if len(periods) > MOST_ORDERS:
        entries.append(f"... and {len(periods) - MOST_ORDERS:,} more")
    return entries or ["no orders"]


def _filled(entries: Sequence[str], room: float) -> Iterator[str]:
    """Join entries into lines that break only between two of them."""
    line, *others = map(printable, entries)
    for entry in others:
        if width_of(f"{line}; {entry};") > room:
            yield f"{line};"
            line = entry
        else:
            line += f"; {entry}"
    yield line
