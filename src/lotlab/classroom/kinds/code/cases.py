"""The points on which a student's separator is tried. Each defeats one easier method."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from random import Random

from lotlab.classroom.questions.drawing import draw_orders

TOLERANCE = 1e-6
LAST_DEMAND = 20_000  # so large that x <= D y allows tiny setups before it

Case = list[list[float]]  # demand, x and y


@dataclass(frozen=True)
class SparseCut:
    l: int
    S: list[int]
    surplus: float
    gains: list[float]

    @property
    def violation(self) -> float:
        return sum(self.gains) - self.surplus


def sparsest(case: Case) -> list[SparseCut]:
    """For each l that has one, return the most violated of the cuts with the fewest setups."""
    demand, x, y = case
    due, ordered, cuts = [0, *accumulate(demand)], list(accumulate(x)), []
    for l in range(1, len(demand) + 1):
        gains = sorted(((x[k] - (due[l] - due[k]) * y[k], k + 1) for k in range(l)), reverse=True)
        surplus = ordered[l - 1] - due[l]
        for size, total in enumerate(accumulate(gain for gain, _ in gains), 1):
            if total - surplus > TOLERANCE:
                S = sorted(k for _, k in gains[:size])
                cuts.append(SparseCut(l, S, surplus, [gain for gain, _ in gains[:size]]))
                break
    return cuts


def draw_example(dice: Random) -> Case:
    """Draw a point to try by hand, whose most violated cut is not the one with fewest setups."""
    while True:
        demand, x, y = case = _fractional(dice, 5)
        for cut in sparsest(case):
            if sum(x[k] > sum(demand[k : cut.l]) * y[k] for k in range(cut.l)) > len(cut.S):
                return case


def draw_cases(dice: Random) -> list[Case]:
    first = float(dice.randrange(10, 100, 10))
    return [
        *(_fractional(dice, periods) for periods in (4, 6, 8)),
        # Only l = 1 cuts these off: clearly, barely, and by no more than a solver's noise.
        *([[first, first], [first, first], [1 - short, 1]] for short in (0.5, 1e-5, 1e-9)),
        *(_mixture(dice, periods) for periods in (3, 5, 8, 30)),
        _joined(
            [_needing(dice, size, 8) for size in (4, 2, 5)]
        ),  # neither the first l nor the last
        _joined([_needing(dice, 1, 3, unit) for unit in (2, 4, 3)]),  # equally few setups
        _needing(dice, 14, 36),  # too many for trying the subsets by size
    ]


def _fractional(dice: Random, periods: int) -> Case:
    while True:
        demand = [float(dice.randrange(10, 100, 10)) for _ in range(periods)]
        x = draw_orders(dice, demand)
        tenths = (-(-10 * x[t] // sum(demand[t:])) + dice.choice([0, 0, 1]) for t in range(periods))
        case = [demand, x, [1, *(min(n, 10) / 10 for n in list(tenths)[1:])]]
        if sparsest(case):
            return case


def _mixture(dice: Random, periods: int) -> Case:
    """Mix three plans, which violates nothing. One period has no demand."""
    demand = [float(dice.randrange(10, 100, 10)) for _ in range(periods)]
    demand[dice.randrange(1, periods)] = 0
    x, y = [0.0] * periods, [0.0] * periods
    for tenths in dice.choice([(1, 2, 7), (3, 3, 4), (1, 3, 6)]):
        starts = [0, *(t for t in range(1, periods) if dice.random() < 0.5), periods]
        for start, stop in pairwise(starts):
            x[start] += tenths * sum(demand[start:stop]) / 10
            y[start] += tenths
    return [demand, x, [n / 10 for n in y]]


def _needing(dice: Random, size: int, orders: int, unit: int = 1) -> Case:
    """Let small orders with tiny setups meet one demand, with the `size` - 1 largest to spare."""
    x = [unit * dice.randrange(50, 90, 5) for _ in range(orders)]
    spare = sum(sorted(x, reverse=True)[: size - 1])
    demand = [10, *[0] * (orders - 1), sum(x) - spare, LAST_DEMAND]
    return [[*demand], [10, *x, LAST_DEMAND - spare], [1, *[0.005 * unit] * orders, 1]]


def _joined(cases: list[Case]) -> Case:
    return [[value for case in cases for value in case[row]] for row in range(3)]
