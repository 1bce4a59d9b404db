"""Fills the template. The page has no script, and fetches nothing."""

import base64
import io
from collections.abc import Iterator
from importlib import resources
from typing import Any

import jinja2
from matplotlib.axes import Axes

import lotlab
from lotlab.io.atomic import PathLike, require_output, write_text
from lotlab.io.plans import plan_of
from lotlab.io.summary import COST_HEADER, cost_rows, money, percent, quantity, tree_order, verdict
from lotlab.io.text import printable
from lotlab.model import InputError, Plan, Result
from lotlab.plots import plot_network, plot_plan
from lotlab.plots.style import render

MOST_CELLS = 100_000  # of one table; a browser labours past that
MOST_PERIODS = 1_000


def write_report(result: Result, path: PathLike) -> None:
    """Write a page with the plan, its costs, two pictures and the proven gap.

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
    environment.filters.update(money=money, percent=percent, quantity=quantity, text=printable)
    template = resources.files("lotlab.report").joinpath("page.html").read_text("utf-8")
    periods = plan.instance.periods[:MOST_PERIODS]
    page = environment.from_string(template).render(
        result=result,
        instance=plan.instance,
        verdict=verdict(result),
        cost_header=COST_HEADER,
        cost_rows=cost_rows(plan),
        periods=periods,
        facilities=list(_facilities(plan, len(periods))),
        plan_picture=_embedded(plot_plan(plan)),
        network_picture=_embedded(plot_network(plan.instance)),
        version=lotlab.__version__,
    )
    write_text(path, page)


def _facilities(plan: Plan, periods: int) -> Iterator[dict[str, Any]]:
    instance = plan.instance
    for i in tree_order(instance)[: MOST_CELLS // max(periods, 10)]:
        yield {
            "name": instance.names[i],
            "depth": len(instance.path(i)) - 1,
            "orders": plan.orders[i, :periods].tolist(),
            "stock": plan.stock[i, :periods].tolist(),
            "setup": plan.setup_costs[i].sum(),
            "holding": plan.holding_costs[i].sum(),
        }


def _embedded(picture: Axes) -> str:
    file = io.BytesIO()
    render(picture, file, "svg")
    return "data:image/svg+xml;base64," + base64.b64encode(file.getvalue()).decode()
