"""An instance as a table: a row per facility and period (long), or a row per facility (wide)."""

import warnings
from collections.abc import Iterator, Sequence

import numpy as np

from lotlab.io.cells.sheet import Cell, Sheet
from lotlab.io.options import ReadOptions
from lotlab.io.tables.header import INSTANCE
from lotlab.io.tables.table import SPREADSHEET_ERRORS, Names, Table
from lotlab.io.text import listed, quoted, tidy
from lotlab.io.vocabulary.labels import identity, parse_label
from lotlab.io.vocabulary.periods import Order, order_periods
from lotlab.model import InputError, Instance
from lotlab.model.arrays import Floats, Indices
from lotlab.model.limits import require_size
from lotlab.model.network import network_problems, suggestion

LAYOUTS = ("long", "wide")

_AMOUNTS = ("setup_cost", "holding_cost", "demand")
_NO_SUPPLIER = {"-", "--", "\u2013", "\u2014", "none", "(none)", "null", "n/a", "na", "nan"}


def parse_instance(sheet: Sheet, title: str, options: ReadOptions) -> Instance:
    table = Table(sheet, INSTANCE, options)
    facilities = table.names("facility")
    require_size(len(facilities.texts), 1, sheet.where)
    suppliers = _suppliers(table, facilities)
    amounts = table.amounts(_AMOUNTS)
    _check_demand(table, facilities, suppliers, amounts[-1])
    arrange = _arrange_wide if table.header.wide else _arrange_long
    periods, as_listed, tables = arrange(table, facilities, amounts)
    order = order_periods(periods, as_listed, sheet.where, options)
    setup_cost, holding_cost, demand = (values[:, order] for values in tables)
    labels = [periods[t] for t in order]
    return Instance(
        facilities.texts, suppliers, setup_cost, holding_cost, demand, periods=labels, name=title
    )


def _suppliers(table: Table, facilities: Names) -> list[str | None]:
    """Return each facility's supplier, which one of its rows is enough to give."""
    names = facilities.texts
    if "supplier" not in table.header.single:
        if len(names) > 1:
            hint = suggestion("supplier", table.header.titles[:200])
            raise InputError(
                f"{table.header.place(table.header.row)}: expected a column 'supplier', as there "
                f"are several facilities{hint.replace('did you mean', 'is it misspelt as')}"
            )
        return [None] * len(names)
    column, given = table.header.single["supplier"], table.names("supplier", required=False)
    known = set(names)
    meant = [_supplier_meant(text, known) for text in given.texts] + [None]
    numbers = {name: n for n, name in enumerate(meant)}
    choice = np.array([numbers[name] for name in meant])[given.index]
    rows = np.flatnonzero((choice != numbers[None]) & (facilities.index >= 0))
    deciding = facilities.first.copy()
    supplied, first = np.unique(facilities.index[rows], return_index=True)
    deciding[supplied] = rows[first]

    def conflict(row: int) -> str:
        other = deciding[facilities.index[row]]
        return (
            f"{quoted(facilities.of(row))} has the supplier {meant[choice[row]]!r} here, "
            f"but {meant[choice[other]]!r} in {table.row_name(other)}; expected one supplier"
        )

    table.complain(rows[choice[rows] != choice[deciding[facilities.index[rows]]]], column, conflict)
    suppliers = [meant[n] for n in choice[deciding]]
    problems = network_problems(names, suppliers)
    table.complain_of_cells(len(problems), ((deciding[i], column, text) for i, text in problems))
    return suppliers


def _supplier_meant(text: str, names: set[str]) -> str | None:
    if text in names:
        return text
    if text.removesuffix(".0") in names:  # pandas makes floats of a column of ids with a gap
        return text.removesuffix(".0")
    return None if text.casefold() in _NO_SUPPLIER else text


def _check_demand(
    table: Table, facilities: Names, suppliers: Sequence[str | None], demand: Floats
) -> None:
    names, columns, supplying = facilities.texts, table.columns("demand"), set(suppliers)
    supplies = np.array([name in supplying for name in names] + [False])[facilities.index]
    rows = np.flatnonzero(supplies & (demand > 0).any(axis=1)).tolist()
    table.complain_of_cells(
        len(rows),
        (
            (
                row,
                columns[(demand[row] > 0).argmax()],
                f"{quoted(facilities.of(row))} supplies other facilities, so it cannot "
                "have demand; give that demand to a retailer below it",
            )
            for row in rows
        ),
    )
    # An empty demand is zero, but one that is not there at all may have been cut off.
    cut = table.ends_before(max(columns)) & ~supplies
    if not table.header.wide:
        cut[:-1] = False
    table.complain(
        np.flatnonzero(cut),
        max(columns),
        "the row ends before this column; if the file is complete, write 0 for no demand",
    )


def _arrange_wide(
    table: Table, facilities: Names, amounts: list[Floats]
) -> tuple[list[str], Order | None, list[Floats]]:
    table.refuse_repeats(facilities.index, lambda row: quoted(facilities.of(row)))
    table.problems.raise_any()
    periods = list(table.header.by_period["demand"])
    shape = (len(facilities.texts), len(periods))
    return periods, list(range(len(periods))), [np.broadcast_to(a, shape) for a in amounts]


def _arrange_long(
    table: Table, facilities: Names, amounts: list[Floats]
) -> tuple[list[str], Order | None, list[Floats]]:
    periods = table.names("period", identity)
    shape = (len(facilities.texts), len(periods.texts))
    require_size(*shape, table.sheet.where)
    cells = table.cells_of(facilities, facilities.index, periods, periods.index, shape[1])
    if (cells >= 0).all():  # a row without a name would be reported as missing too
        _refuse_gaps(table, facilities, periods, cells)
    table.problems.raise_any()
    row_of = np.argsort(cells).reshape(shape)
    sequences = np.argsort(row_of, axis=1)
    as_listed = sequences[0].tolist() if (sequences == sequences[0]).all() else None
    return periods.texts, as_listed, [values[row_of, 0] for values in amounts]


def _refuse_gaps(table: Table, facilities: Names, periods: Names, cells: Indices) -> None:
    """Report missing rows. A name that few rows have is more likely a misspelling."""
    present = np.zeros((len(facilities.texts), len(periods.texts)), dtype=bool)
    present.flat[cells] = True
    rare = 2 * present.sum(axis=0) < len(present)
    usual = [text for text, seldom in zip(periods.texts, rare, strict=True) if not seldom]

    def rare_period(row: int) -> str:
        t = periods.index[row]
        return (
            f"only {present[:, t].sum():,} of {len(present):,} facilities have the period "
            f"{quoted(periods.texts[t])}{suggestion(periods.texts[t], usual[:2000])}"
        )

    def missing_rows(row: int) -> str:
        i = facilities.index[row]
        name, missing = facilities.texts[i], np.flatnonzero(~present[i] & ~rare)
        # Two spellings of one name have the rows that each other lacks.
        partners = np.flatnonzero(~(present & present[i]).any(axis=1))[:2000]
        hint = suggestion(name, (facilities.texts[j] for j in partners))
        hint = hint.replace("did you mean", "is it the same as")
        return (
            f"{quoted(name)} has no row for period {listed([periods.texts[t] for t in missing])}"
            + (hint or "; expected a row for every facility and period")
        )

    table.complain(periods.first[rare], table.header.single["period"], rare_period)
    incomplete = (~present & ~rare).any(axis=1)
    table.complain(facilities.first[incomplete], table.header.single["facility"], missing_rows)


def instance_rows(instance: Instance, layout: str) -> Iterator[Sequence[Cell]]:
    """Return the header and the rows of an instance."""
    if layout not in LAYOUTS:
        raise InputError(f"the layout must be {' or '.join(LAYOUTS)}, not {layout!r}")
    return _long_rows(instance) if layout == "long" else _wide_rows(instance)


def _demands(instance: Instance, facility: int) -> Sequence[Cell]:
    demand = instance.demand[facility]
    return demand.tolist() if demand.any() else [""] * len(demand)


def _long_rows(instance: Instance) -> Iterator[Sequence[Cell]]:
    yield INSTANCE.roles
    for i, (name, supplier) in enumerate(zip(instance.names, instance.suppliers, strict=True)):
        costs = instance.setup_cost[i].tolist(), instance.holding_cost[i].tolist()
        for cells in zip(instance.periods, *costs, _demands(instance, i), strict=True):
            yield name, supplier or "", *cells


def _wide_rows(instance: Instance) -> Iterator[Sequence[Cell]]:
    titles, costs = ["facility", "supplier"], []
    for role in INSTANCE.costs:
        values = getattr(instance, role)
        varies = (values != values[:, :1]).any()
        titles += [f"{role} {period}" for period in instance.periods] if varies else [role]
        costs.append(values if varies else values[:, :1])
    plain = len(titles) == 4 and all(parse_label(period).is_period for period in instance.periods)
    yield titles + [period if plain else f"demand {period}" for period in instance.periods]
    for i, row in enumerate(np.hstack(costs)):
        yield instance.names[i], instance.suppliers[i] or "", *row.tolist(), *_demands(instance, i)


def require_faithful(instance: Instance, layout: str, where: str) -> None:
    """Refuse to write a table that would read back as another instance."""
    if lost := [n for n in instance.names if tidy(n) != n or n in SPREADSHEET_ERRORS]:
        raise InputError(f"{where}: a table cannot keep the names {listed(lost)}; write .json")
    # One facility is enough to try the periods, with costs that vary as the real ones do.
    setup, holding = (
        values[[(values != values[:, :1]).any(axis=1).argmax()]]
        for values in (instance.setup_cost, instance.holding_cost)
    )
    sample = Instance(["a"], [None], setup, holding, np.ones_like(setup), periods=instance.periods)
    rows = instance_rows(sample, layout)
    try:
        with warnings.catch_warnings(action="ignore"):
            faithful = parse_instance(Sheet(rows, where), "", ReadOptions()) == sample
    except InputError:
        faithful = False
    if not faithful:
        raise InputError(
            f"{where}: the periods {listed(instance.periods)} would not read back from a table "
            "as they are; write .json"
        )
