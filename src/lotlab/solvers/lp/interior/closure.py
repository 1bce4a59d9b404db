"""Mehrotra's predictor-corrector method, separating at every iterate.

The simplex method needs a pivot for every cut that binds, and each pivot touches all retailers.
Here a step costs one small factorisation per retailer, however many cuts there are, and cuts
that are found deep inside the region are the ones that matter at the end.
"""

from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp

from lotlab.cuts import Cuts, Point
from lotlab.cuts.batch import collect, join
from lotlab.cuts.separation import TOLERANCE, find, needed_tolerance, write
from lotlab.model import Instance
from lotlab.model.arrays import Floats
from lotlab.solvers.control import Control
from lotlab.solvers.heuristics.local_search import fair_plan
from lotlab.solvers.lp.interior.echelon import EchelonModel
from lotlab.solvers.lp.simplex import ACCURACY, dot

LEAST_RETAILERS, LEAST_DEMANDS = 20, 300  # below these, the simplex method is as quick
MOST_BLOCK_ENTRIES = 100_000_000
MOST_STEPS = 300
POLISHING_STEPS = 2  # each gains about a digit once the closure is reached
TO_BOUNDARY = 0.9
REGULARISATION = 1e-9  # caps the weight of rows that hold as equations, which would drown the rest
SPENT = 1e-15  # a mean slack times dual below which no step helps
NEARLY_BINDING = 1e3  # a slack over its dual, which tends to 0 or to infinity
LEAST_CENTRING = 0.1  # while cuts still arrive


@dataclass(frozen=True, eq=False)
class Closure:
    """`bound` is proven. If `closed`, `point` violates nothing and costs as much.

    `cuts` are those that bind, or nearly.
    """

    bound: float
    closed: bool
    point: Point
    cuts: Cuts
    rounds: int


def suits(instance: Instance) -> bool:
    retailers, horizon = len(instance.retailers), instance.n_periods
    large = retailers >= LEAST_RETAILERS and retailers * horizon >= LEAST_DEMANDS
    evenly_sized = needed_tolerance(instance.demand, "3lf") == TOLERANCE
    return large and evenly_sized and retailers * (6 * horizon) ** 2 <= MOST_BLOCK_ENTRIES


def closure(
    model: EchelonModel, families: tuple[str, ...], control: Control, given: Cuts | None = None
) -> Closure:
    """Solve 3LF's LP with the `given` cuts, and all the inequalities of these families."""
    iterate = _Iterate(model)
    found = [collect(model.point(iterate.values), [])]
    if given is not None:
        found.append(iterate.add(given[given.rhs > 0]))
    bound, rounds, accurate_steps = 0.0, 0, 0
    witness: Point | None = None
    for _ in range(MOST_STEPS):
        point = model.point(iterate.values)
        bound = max(bound, iterate.proven_bound())
        control.record(bound=bound)
        cuts = _best_cuts(point, families)
        if not len(cuts) and iterate.is_feasible() and point.cost - bound <= ACCURACY * bound:
            witness = point
        accurate_steps += witness is not None
        if accurate_steps > POLISHING_STEPS or control.should_stop():
            break
        found.append(iterate.add(cuts) if len(cuts) else cuts)
        rounds += len(found[-1]) > 0
        if not iterate.step(LEAST_CENTRING if len(found[-1]) else 0.0):
            break
    binding = (iterate.slacks < NEARLY_BINDING * iterate.duals)[len(model.rows.lower) :]
    return Closure(bound, witness is not None, witness or point, join(*found)[binding], rounds)


def _best_cuts(point: Point, families: tuple[str, ...]) -> Cuts:
    """Keep the most violated inequality for each retailer and l."""
    shapes, violations = find(point, families, False, TOLERANCE, 0.0)
    flows = point.flows
    assert flows.retailer is not None
    group = flows.retailer[shapes[:, 1]] * (point.instance.n_periods + 1) + shapes[:, 2]
    order = np.argsort(-violations, kind="stable")
    best = order[np.unique(group[order], return_index=True)[1]]
    return write(point, shapes[best], violations[best])


class _Iterate:
    """For ``matrix @ values - slacks = lower``, with positive slacks and duals."""

    def __init__(self, model: EchelonModel) -> None:
        self.model, self.matrix, self.lower = model, model.rows.matrix, model.rows.lower
        self.cost_unit = fair_plan(model.flows.instance).cost / len(model.cost) or 1.0
        self.cost = model.cost / self.cost_unit
        self.values = model.lot_for_lot / 2
        self.slacks = np.maximum(self.matrix @ self.values - self.lower, 0.5)
        self.duals = 1 / self.slacks
        # A cut stays violated for some steps after it is added. Its key tells it from a new one.
        self.probe = np.random.default_rng(0).random(len(self.cost))
        self.keys = np.empty(0)

    def add(self, cuts: Cuts) -> Cuts:
        """Return those that were new."""
        rows = self.model.cut_rows(cuts)
        keys, first = np.unique(rows.matrix @ self.probe + rows.lower, return_index=True)
        is_new = ~np.isin(keys, self.keys)
        matrix, lower = rows.matrix[first[is_new]], rows.lower[first[is_new]]
        mu = (self.slacks * self.duals).mean()
        slacks = np.maximum(np.abs(matrix @ self.values - lower), np.sqrt(mu))
        self.matrix = sp.vstack([self.matrix, matrix], format="csr")
        self.lower, self.keys = np.append(self.lower, lower), np.append(self.keys, keys[is_new])
        self.slacks, self.duals = np.append(self.slacks, slacks), np.append(self.duals, mu / slacks)
        return cuts[first[is_new]]

    def proven_bound(self) -> float:
        reduced = self.cost - self.duals @ self.matrix
        bound = dot(self.duals, self.lower) + dot(np.minimum(reduced, 0), self.model.limits)
        return bound * self.cost_unit

    def is_feasible(self) -> bool:
        return bool((self.lower - self.matrix @ self.values).max() <= TOLERANCE)

    @np.errstate(all="ignore")
    def step(self, least_centring: float) -> bool:
        """Returns False, and stays put, once rounding errors have taken over."""
        matrix, slacks, duals, normal = self.matrix, self.slacks, self.duals, self.model.normal
        softened = slacks + REGULARISATION * duals
        normal.factor(matrix, duals / softened)
        primal_error = self.lower + slacks - matrix @ self.values
        dual_error = self.cost - duals @ matrix

        def direction(change: Floats) -> tuple[Floats, Floats, Floats]:
            """Newton's step that changes each slack times its dual by this much."""
            pull = (change + duals * primal_error) / softened
            to_values = normal.solve(pull @ matrix - dual_error)
            to_rows = matrix @ to_values
            to_duals = pull - duals * to_rows / softened
            return to_values, to_rows - primal_error + REGULARISATION * to_duals, to_duals

        products = slacks * duals
        if products.mean() < SPENT:
            return False
        _, to_slacks, to_duals = direction(-products)
        predicted = (slacks + _length(slacks, to_slacks, 1) * to_slacks) * (
            duals + _length(duals, to_duals, 1) * to_duals
        )
        centring = max((predicted.sum() / products.sum()) ** 2, least_centring)
        to_values, to_slacks, to_duals = direction(
            centring * products.mean() - products - to_slacks * to_duals
        )
        primal, dual = (
            _length(slacks, to_slacks, TO_BOUNDARY),
            _length(duals, to_duals, TO_BOUNDARY),
        )
        values = self.values + primal * to_values
        if not (np.abs(values).max() < 1e20 and np.isfinite(to_duals).all()):
            return False
        self.values = values
        self.slacks, self.duals = slacks + primal * to_slacks, duals + dual * to_duals
        return True


def _length(positive: Floats, direction: Floats, share: float) -> float:
    """Go at most one step, and at most this share of the way to zero."""
    return share / max(float((-direction / positive).max()), share)
