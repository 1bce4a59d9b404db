"""A plan in the terminal."""

import shutil
import sys
from collections.abc import Sequence

import numpy as np
from rich.cells import cell_len

from lotlab.cli.console import print_table, say
from lotlab.io.summary import COST_HEADER, cost_rows, quantity, tree_order
from lotlab.io.text import printable, shortened
from lotlab.model import Plan

MOST_FACILITIES = 250
MOST_ORDERS = 40  # of one facility, where they are listed rather than set in a grid
PIPED_WIDTH = 160


def print_orders(plan: Plan) -> None:
    """Print a grid of facilities by periods if it fits; otherwise list each facility's orders."""
    instance = plan.instance
    shown = tree_order(instance)[:MOST_FACILITIES]
    names = [
        "  " * (len(instance.path(i)) - 1) + shortened(printable(instance.names[i]), 40)
        for i in shown
    ]
    labels = [printable(label) for label in instance.periods]
    first_width = max(map(cell_len, ["facility", *names]))
    room = shutil.get_terminal_size().columns if sys.stdout.isatty() else PIPED_WIDTH
    lines = _grid(plan.orders[shown], labels, room - first_width) or [
        "  period: order",
        *(_listing(plan.orders[i], labels) for i in shown),
    ]
    padded = [name + " " * (first_width - cell_len(name)) for name in ["facility", *names]]
    say(padded[0] + lines[0], "bold")
    print("\n".join(name + line for name, line in zip(padded[1:], lines[1:], strict=True)))
    if hidden := instance.n_facilities - len(shown):
        say(f"... and {hidden:,} more facilities; --output writes them all")


def print_costs(plan: Plan) -> None:
    print_table(COST_HEADER, cost_rows(plan))


def _grid(orders: np.ndarray, labels: Sequence[str], room: int) -> list[str]:
    if 3 * len(labels) > room:
        return []
    rows = [labels, *([quantity(x) if x else "." for x in row] for row in orders.tolist())]
    widths = [2 + max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    if sum(widths) > room:
        return []
    return [
        "".join(
            " " * (width - cell_len(cell)) + cell for cell, width in zip(row, widths, strict=True)
        )
        for row in rows
    ]


def _listing(orders: np.ndarray, labels: Sequence[str]) -> str:
    periods = np.flatnonzero(orders)
    entries = [f"{labels[t]}: {quantity(orders[t])}" for t in periods[:MOST_ORDERS]]
    if len(periods) > MOST_ORDERS:
        entries.append(f"... and {len(periods) - MOST_ORDERS:,} more")
    return "  " + ("; ".join(entries) or "no orders")
