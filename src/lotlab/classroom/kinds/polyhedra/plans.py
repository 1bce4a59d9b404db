"""A plan as a student types it: ``Plant 1 2 3; North 4 5 6; Shop 7 8 9``."""

import re

import numpy as np

from lotlab.classroom.questions.drawing import remaining
from lotlab.classroom.questions.fields import read_numbers, without_reason
from lotlab.model import InputError, Instance, Plan
from lotlab.model.arrays import Floats

_HEADING = r"""(?:/ )?(?:x[_\[{{]{{1,2}})?({})["'\]}}]?(?: orders)? ?[:=]?"""  # North, x_North =
_SETUPS = re.compile(r"\by ?[:=] ?[(\[]?[01, ]+[)\]]?$")  # they follow from the orders


def read_orders(text: str, instance: Instance) -> Floats:
    names = {name.casefold(): i for i, name in enumerate(instance.names)}
    text = _SETUPS.sub("", without_reason(text).casefold())
    _, *parts = re.split(_HEADING.format("|".join(names)), text)
    if len(names) == 1 and len(parts) != 2:
        parts = [*names, re.sub(r"^(?:x|orders) ?[:=]", "", text.strip())]
    elif not parts and len(rows := re.split(r";|[\])], ?[\[(]", text)) == len(names):
        parts = [part for pair in zip(names, rows, strict=True) for part in pair]  # from the top
    if sorted(parts[::2]) != sorted(names):
        raise InputError(f"give the orders of each of {', '.join(instance.names)} once")
    orders = np.zeros(instance.demand.shape)
    for i, numbers in zip(map(names.__getitem__, parts[::2]), parts[1::2], strict=True):
        orders[i] = read_numbers(numbers, instance.n_periods, instance.names[i])
    return orders


def feasible_plan(instance: Instance, orders: Floats) -> Plan:
    for i, t in np.argwhere(orders > remaining(instance.echelon_demand)):
        raise InputError(f"x[{instance.names[i]},{t + 1}] is more than x <= D y allows")
    return Plan(instance, orders)
