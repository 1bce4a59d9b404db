"""One step of Mehrotra's (1992) predictor-corrector method, on an LP that gains rows."""

from collections.abc import Callable

import numpy as np

from lotlab.model.arrays import Floats, dot
from lotlab.solvers.lp.interior.newton import NormalEquations
from lotlab.solvers.lp.interior.program import Program, Rows

START_SLACK = 0.5
TO_BOUNDARY = 0.97
# Each caps the weight of rows that hold as equations, which would drown the rest.
REGULARISATIONS = (1e-9, 1e-7, 1e-5)
NEAR_THE_END = 1e-5  # a mean slack times dual that is seldom raised but by rounding errors
SPENT = 1e-16  # a mean slack times dual below which no step helps
NEW_PRODUCT = 2.0  # a new cut's slack times its dual, over the mean
LEAST_CENTRING = 0.2  # while cuts still arrive
OVERRUN = 0.001  # the share of the rows that a step may violate
KEPT_SLACK = 0.2  # the least that such a row keeps


class Iterate:
    """Positive slacks and duals for ``A values - slacks = lower`` and ``A' duals = cost``.

    Neither equation need hold. The steps mend both, and drive each slack times its dual to 0.
    """

    def __init__(self, program: Program, typical_cost: float, poll: Callable[[], object]) -> None:
        self.program, self.rows, self.values = program, program.rows, program.start
        self.cost_unit = typical_cost / len(program.cost)
        self.cost = program.cost / self.cost_unit
        self.shortfalls = self.rows.lower - self.rows.matrix @ self.values
        self.weights = program.tree.weight[self.rows.block]
        self.equations = NormalEquations(program.tree, poll)
        self.centre()

    def centre(self) -> None:
        """Start from the present values and rows, with large and even products."""
        # Duals that start far below the costs make the steps diverge.
        mu = max(float(np.abs(self.cost).mean()), 1)
        self.slacks = np.maximum(-self.shortfalls, START_SLACK)
        self.duals = mu * self.weights / self.slacks
        self.products = mu * float(self.weights.sum())

    def add(self, cuts: Rows) -> None:
        """Give each cut a slack and a dual that are about as central as the others'."""
        mu, weights = self.products / self.weights.sum(), self.program.tree.weight[cuts.block]
        shortfalls = cuts.lower - cuts.matrix @ self.values
        slacks = np.maximum(shortfalls, min(np.sqrt(mu), 1))
        self.rows += cuts
        self.shortfalls = np.append(self.shortfalls, shortfalls)
        self.weights = np.append(self.weights, weights)
        self.slacks = np.append(self.slacks, slacks)
        self.duals = np.append(self.duals, NEW_PRODUCT * mu * weights / slacks)
        self.products += NEW_PRODUCT * mu * weights.sum()

    def step(self, cuts_arrive: bool) -> bool:
        """Returns False, and stays put, once rounding errors have taken over."""
        if self.products < SPENT * self.weights.sum():
            return False
        return any(self._try_step(cuts_arrive, softness) for softness in REGULARISATIONS)

    @np.errstate(all="ignore")
    def _try_step(self, cuts_arrive: bool, softness: float) -> bool:
        slacks, duals, mu = self.slacks, self.duals, self.products / self.weights.sum()
        self.equations.factor(self.rows, duals / (slacks + softness * duals))

        least_centring, overrun = (LEAST_CENTRING, OVERRUN) if cuts_arrive else (0.0, 0.0)

        # The predictor aims at products of zero. How near it gets sets the corrector's aim.
        _, to_slacks, to_duals = self._direction(None, softness)
        primal, dual = _length(slacks, to_slacks, overrun), _length(duals, to_duals, overrun)
        second_order = to_slacks * to_duals
        predicted = (
            self.products
            + primal * dot(to_slacks, duals)
            + dual * dot(slacks, to_duals)
            + primal * dual * second_order.sum()
        )
        centring = min(max((predicted / self.products) ** 3, least_centring), 1)
        to_values, to_slacks, to_duals = self._direction(
            (centring * mu * self.weights - second_order) / duals, softness
        )

        primal = _length(slacks, to_slacks, overrun, TO_BOUNDARY)
        dual = _length(duals, to_duals, 0, TO_BOUNDARY)
        values = self.values + primal * to_values
        new_slacks, new_duals = slacks + primal * to_slacks, duals + dual * to_duals
        # A few retailers would hold up all the others. Their rows start afresh, like new cuts.
        crossed = np.flatnonzero(new_slacks < 0.99 * (1 - TO_BOUNDARY) * slacks)
        new_slacks[crossed] = np.maximum(-new_slacks[crossed], KEPT_SLACK * slacks[crossed])
        products = dot(new_slacks, new_duals)
        wary = mu < NEAR_THE_END and not cuts_arrive and softness < REGULARISATIONS[-1]
        most = 2 * self.products if wary else np.inf
        if not (np.abs(values).max() < 1e20 and products < most):
            return False
        self.values, self.shortfalls = values, self.rows.lower - self.rows.matrix @ values
        self.slacks, self.duals, self.products = new_slacks, new_duals, products
        return True

    def _direction(self, aim: Floats | None, softness: float) -> tuple[Floats, Floats, Floats]:
        """Newton's step towards a product of `aim` times the present dual in each row."""
        targets = self.shortfalls if aim is None else self.shortfalls + aim
        to_values, to_slacks, to_duals = self.equations.solve(targets, self.duals, self.cost)
        to_slacks += softness * to_duals
        to_slacks -= self.slacks if aim is None else self.slacks - aim
        return to_values, to_slacks, to_duals


def _length(positive: Floats, direction: Floats, overrun: float, share: float = 1.0) -> float:
    """The ratio test: at most one step, and this share of the way to zero for all but a few."""
    ratios = direction / positive
    blocking, spared = ratios[ratios < -share], int(overrun * len(ratios))
    if len(blocking) <= spared:
        return 1.0
    return -share / float(np.partition(blocking, spared)[spared])
