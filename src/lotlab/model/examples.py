"""Small built-in instances, each named for the one effect that it shows."""

from collections.abc import Callable

from lotlab.model.errors import InputError
from lotlab.model.instance import Instance


def _shops() -> Instance:
    return Instance(
        names=["Plant", "North", "South", "Shop A", "Shop B", "Shop C", "Shop D"],
        suppliers=[None, "Plant", "Plant", "North", "North", "South", "South"],
        setup_cost=[300, 70, 60, 30, 25, 40, 20],
        holding_cost=[0.25, 0.5, 0.5, 0.9, 1.0, 0.8, 1.0],
        demand=[
            *[[0] * 8] * 3,
            [35, 60, 20, 75, 90, 40, 55, 30],
            [50, 25, 70, 45, 80, 65, 20, 60],
            [20, 40, 30, 10, 55, 35, 70, 25],
            [65, 15, 45, 50, 60, 20, 40, 75],
        ],
        name="shops",
    )


EXAMPLES: dict[str, Callable[[], Instance]] = {"shops": _shops}


def example(name: str = "shops") -> Instance:
    """Return a built-in instance.

    Examples
    --------
    >>> example()
    <Instance shops: 2 warehouses, 4 retailers, 8 periods>
    """
    if name not in EXAMPLES:
        raise InputError(f"there is no example {name!r}; choose from {', '.join(EXAMPLES)}")
    return EXAMPLES[name]()
