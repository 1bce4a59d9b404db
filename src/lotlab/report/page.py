"""Fills the template. The page has no script, and fetches nothing."""

import base64
import io
from dataclasses import dataclass, field
from importlib import resources

import jinja2
import numpy as np
from matplotlib.axes import Axes

import lotlab
from lotlab.io.atomic import PathLike, require_output, write_text
from lotlab.io.plans import plan_of
from lotlab.io.summary import cost_table, money, percent, quantity, tree_order, verdict
from lotlab.io.text import printable
from lotlab.model import InputError, Instance, Plan, Result
from lotlab.model.arrays import Floats
from lotlab.model.plan import item_record
from lotlab.plots import plot_network, plot_plan
from lotlab.plots.style import render

MOST_CELLS = 100_000  # of one table; a browser labours past that
MOST_PERIODS = 1_000


@dataclass(frozen=True, eq=False)
class Table:
    """A row per facility. Its `columns` are the periods unless they are given."""

    key: str
    title: str
    values: Floats
    columns: list[str] | None = None
    costs: dict[str, Floats] = field(default_factory=dict)  # further columns, of money
    zero: str = ""


def write_report(result: Result, path: PathLike) -> None:
    """Write a page with the plan, its costs, the proven gap, pictures and all the data.

    Parameters
    ----------
    result : Result
        As from `lotlab.solve`. It must have a plan.
    path : path
        Ends in .html. An existing file is replaced only by a complete one.
    """
    if not isinstance(result, Result):
        raise InputError(f"expected a Result, as from lotlab.solve, not {type(result).__name__}")
    plan = plan_of(result)
    require_output(path, (".html",))
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(
        money=money, percent=percent, quantity=quantity, text=printable, figure=_figure
    )
    template = resources.files("lotlab.report").joinpath("page.html").read_text("utf-8")
    instance = plan.instance
    lone = instance.n_facilities == 1
    periods = instance.periods[:MOST_PERIODS]
    page = environment.from_string(template).render(
        result=result,
        instance=instance,
        verdict=verdict(result),
        costs=cost_table(plan),
        record=_record(plan) if lone else None,
        plan_tables=[] if lone else _plan_tables(plan),
        data_tables=[] if lone else _data_tables(instance),
        periods=periods,
        facilities=tree_order(instance)[: MOST_CELLS // max(len(periods), 10)],
        plan_picture=_embedded(plot_plan(plan)),
        network_picture=None if lone else _embedded(plot_network(instance)),
        version=lotlab.__version__,
    )
    write_text(path, page)


def _record(plan: Plan) -> dict[str, Floats]:
    """One item's plan and data share a table, as in a textbook."""
    return item_record(plan) | {name: rate[0] for name, rate in _rates(plan.instance).items()}


def _rates(instance: Instance) -> dict[str, Floats]:
    rates = {"setup cost": instance.setup_cost, "holding cost": instance.holding_cost}
    return rates | ({"unit cost": instance.unit_cost} if instance.unit_cost.any() else {})


def _plan_tables(plan: Plan) -> list[Table]:
    ordering = {"setup cost": plan.setup_costs.sum(axis=1)}
    if plan.instance.unit_cost.any():
        ordering["unit costs"] = plan.unit_costs.sum(axis=1)
    holding = {"holding cost": plan.holding_costs.sum(axis=1)}
    return [
        Table("orders", "Orders", plan.orders, costs=ordering),
        Table("stock", "Stock at the end of each period", plan.stock, costs=holding),
    ]


def _data_tables(instance: Instance) -> list[Table]:
    """All that a reader needs to check the plan. What never changes shares one table."""
    tables = [Table("demand", "Demand", instance.demand)]
    if instance.receipts.any():
        tables.append(
            Table("receipts", "Receipts that were already on their way", instance.receipts)
        )
    steady = {"opening stock": instance.opening_stock} if instance.opening_stock.any() else {}
    for name, rate in _rates(instance).items():
        if np.ptp(rate, axis=1).any():
            tables.append(Table(name.replace(" ", "-"), name.capitalize(), rate, zero="0"))
        else:
            steady[name] = rate[:, 0]
    if steady:
        values = np.column_stack(list(steady.values()))
        tables.append(
            Table("steady", ", ".join(steady).capitalize(), values, list(steady), zero="0")
        )
    return tables


def _figure(value: float) -> str:
    """Enough digits to check a cost with, short of the noise of adding up doubles."""
    return f"{value:,.12g}"


def _embedded(picture: Axes) -> str:
    file = io.BytesIO()
    render(picture, file, "svg")
    return "data:image/svg+xml;base64," + base64.b64encode(file.getvalue()).decode()
