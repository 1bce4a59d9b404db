"""Instances and plans as pandas DataFrames."""

import math
from typing import TYPE_CHECKING, Literal

from lotlab.io.formats.instance_rows import instance_rows
from lotlab.io.formats.plan_table import plan_rows
from lotlab.io.plans import plan_of
from lotlab.model import InputError, Instance, Plan, Result

if TYPE_CHECKING:
    from pandas import DataFrame


def to_frame(
    data: Instance | Plan | Result, *, layout: Literal["long", "wide"] = "long"
) -> "DataFrame":
    """Return the table that `write` or `write_plan` would save, as a DataFrame.

    Parameters
    ----------
    data : Instance, Plan or Result
    layout : {"long", "wide"}
        A row per facility and period, or a row per facility. A wide plan has only the orders.

    Examples
    --------
    >>> from lotlab import Instance, Plan, to_frame
    >>> shop = Instance(["Shop"], [None], setup_cost=50, holding_cost=1, demand=[[10, 20]])
    >>> to_frame(Plan(shop, [[30, 0]]))
      facility period  order  stock  setup_cost  holding_cost  cost
    0     Shop      1   30.0   20.0        50.0          20.0  70.0
    1     Shop      2    0.0    0.0         0.0           0.0   0.0
    """
    from pandas import DataFrame

    if isinstance(data, Instance):
        rows = instance_rows(data, layout)
    elif layout == "long":
        rows = plan_rows(plan_of(data))
    elif layout == "wide":
        plan = plan_of(data)
        frame = DataFrame(plan.orders, columns=list(plan.instance.periods), copy=True)
        frame.insert(0, "facility", list(plan.instance.names), allow_duplicates=True)
        return frame
    else:
        raise InputError(f"the layout must be long or wide, not {layout!r}")
    titles = list(next(rows))
    return DataFrame([[math.nan if c == "" else c for c in row] for row in rows], columns=titles)
