"""The families of inequalities as the paper states them, in plain Python."""

import itertools

import numpy as np
from oracles import SHAPES, build

from lotlab.cuts import Point
from lotlab.formulations import links

AWKWARD_NAMES = ["$a_b$", "<b>x</b>", "=SUM(A1)", "Łódź", 'a,"b"[1]', "\x1b[2J\n", "Lodz"]


def with_awkward_names(instance):
    new = dict(zip(instance.names, AWKWARD_NAMES, strict=True))
    periods = [f"$w_{t}$, <i>" for t in range(instance.n_periods)]
    suppliers = map(new.get, instance.suppliers)
    return instance.replace(names=AWKWARD_NAMES, suppliers=suppliers, periods=periods, name="$_$")


def random_instance(shape, periods, seed):
    random = np.random.default_rng(seed)
    size = (len(SHAPES[shape]), periods)
    demand = random.integers(1, 20, size) * (random.random(size) > 0.2)
    demand[2:3] *= shape != "idle warehouse"
    return build(SHAPES[shape], random.uniform(0, 60, size), random.uniform(0, 2, size), demand)


def random_point(instance, formulation, seed):
    """Not feasible, and small enough to violate many inequalities in many ways."""
    random = np.random.default_rng(seed)
    rows = instance.echelon_demand
    if formulation == "3lf":
        rows = instance.demand[links(instance).retailer]
    x = random.uniform(0, 1.5, rows.shape) * rows.mean(axis=1, keepdims=True)
    y = random.uniform(0, 0.7, instance.demand.shape)
    return Point(instance, x, y, formulation=formulation)


def members(instance, formulation, family):
    """Yield (retailer, l, pieces) for each (l, splits). A piece is (facility, first, last)."""
    for retailer in [None] if formulation == "std" else instance.retailers.tolist():
        tree = range(instance.n_facilities) if retailer is None else instance.path(retailer)
        for l in range(1, instance.n_periods + 1):
            for top in tree:
                for pieces in _pieces(instance, tree, family, top, l):
                    yield retailer, l, pieces


def _pieces(instance, tree, family, top, l):
    def below(i):
        return [j for j in tree if instance.parent[j] == i]

    children = below(top)
    leaves = [j for child in children for j in below(child) or [child]]
    if family == "single-level":
        yield [(top, 1, l)]
    if family == "two-level" and children:
        for lower, a in itertools.product({tuple(children), tuple(leaves)}, range(1, l)):
            yield [(top, 1, a), *((j, a + 1, l) for j in lower)]
    if family == "three-level" and leaves != children:
        for a, c in itertools.combinations(range(1, l), 2):
            middle = [(j, a + 1, c if below(j) else l) for j in children]
            yield [(top, 1, a), *middle, *((k, c + 1, l) for j in children for k in below(j))]


def best_violation(point, retailer, l, pieces):
    """Try every subset S of every piece."""
    instance = point.instance

    def due(i, k):
        return instance.echelon_demand[i if retailer is None else retailer, k - 1 : l].sum()

    lhs = 0
    for i, first, last in pieces:
        row = point.row(instance.names[i], None if retailer is None else instance.names[retailer])
        terms = [
            (point.x[row, k - 1], due(i, k) * point.y[i, k - 1]) for k in range(first, last + 1)
        ]
        lhs += min(map(sum, itertools.product(*terms)))
    return due(pieces[0][0], 1) - lhs


def least_lhs(cut):
    """The least left-hand side over all feasible plans, for non-negative coefficients.

    Every choice of setups is tried. What is left is an LP without capacities, in which each
    demand takes its shortest path.
    """
    instance, x, s = cut.instance, cut.x, cut.s
    assert min(x.min(), s.min()) >= 0
    size = instance.demand.size
    setups = (np.arange(2**size)[:, None] >> np.arange(size) & 1).reshape(
        -1, *instance.demand.shape
    )
    total, link = (setups * cut.y).sum(axis=(1, 2)), links(instance)
    for retailer in instance.retailers:
        price = np.zeros((len(setups), instance.n_periods))
        for i, row in zip(
            instance.path(retailer), np.flatnonzero(link.retailer == retailer), strict=True
        ):
            row = i if cut.formulation == "std" else row
            price = np.where(setups[:, i], price + x[row], np.inf)
            for t in range(1, instance.n_periods):
                price[:, t] = np.minimum(price[:, t], price[:, t - 1] + s[row, t - 1])
        demand = instance.demand[retailer]
        total = total + price[:, demand > 0] @ demand[demand > 0]
    return total.min()
