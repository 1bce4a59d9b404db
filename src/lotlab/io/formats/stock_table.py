"""Checks the unit costs, opening stock and receipts of a table, and settles where they apply."""

from collections.abc import Mapping, Sequence

import numpy as np

from lotlab.io.layouts.schema import INSTANCE
from lotlab.io.tables.table import Table
from lotlab.io.text import quoted
from lotlab.io.vocabulary.titles import is_net_demand
from lotlab.model.arrays import Floats, Indices


def stock_terms(
    table: Table,
    names: Sequence[str],
    suppliers: Sequence[str | None],
    tables: Mapping[str, Floats],
    row_of: Indices,
) -> dict[str, Floats]:
    """Return the opening stock, if any, as one number per facility. Periods are in order."""
    header = table.header
    for role in (role for role in INSTANCE.extras if role in tables and tables[role].any()):
        if message := _unplaced(table, role, row_of.shape):
            if cell := header.labelled.get(role):
                advice = header.ignored.advice(cell.label, "delete it")
                header.problems.add(-1, f"{cell.place}: {message}; {advice}")
            else:
                header.complain(header.columns(role)[0], message)
        elif role != "unit_cost":
            _refuse_upstream(table, role, names, set(suppliers), tables[role], row_of)
    header.problems.raise_any()
    terms = {}
    if (stock := tables.get("opening_stock")) is not None:
        # Once in the first period, or the same in every row of a facility.
        wrong = stock[:, 1:].any(axis=1) & (stock != stock[:, :1]).any(axis=1)
        table.complain(
            [row_of[i, 1 + stock[i, 1:].nonzero()[0][0]] for i in np.flatnonzero(wrong)],
            header.single.get("opening_stock"),
            "expected the opening stock in the first period only, as later stock follows from the "
            "plan; empty the later cells, or give goods that arrive later as 'receipts'",
        )
        terms["opening_stock"] = stock[:, 0]
    table.problems.raise_any()
    return terms


def _unplaced(table: Table, role: str, shape: tuple[int, ...]) -> str:
    """Say which two readings an amount has, if it has."""
    header = table.header
    if role in header.labelled and shape[0] > 1:
        return f"nothing says which facility has this {role}; give it in a column"
    undated = role in header.labelled or (header.wide and role in header.single)
    if role == "receipts" and undated and shape[1] > 1:
        return "nothing says when these receipts arrive; give them by period, as the demand is"
    if role != "unit_cost" and is_net_demand(header.titles[header.columns("demand")[0]]):
        return "net requirements may have this taken off already; give the gross requirements"
    return ""


def _refuse_upstream(
    table: Table,
    role: str,
    names: Sequence[str],
    supplying: set[str | None],
    values: Floats,
    row_of: Indices,
) -> None:
    upstream = [i for i in np.flatnonzero(values.any(axis=1)).tolist() if names[i] in supplying]
    columns = table.header.columns(role)
    table.complain_of_cells(
        len(upstream),
        (
            (
                row_of[i, values[i].nonzero()[0][0]],
                columns[0] if len(columns) == 1 else None,
                f"{quoted(names[i])} supplies other facilities, and the model has no {role} "
                "upstream; share it out among the retailers below, or empty the cell",
            )
            for i in upstream
        ),
    )
