"""Separation by inspection, step by step, as a worked solution shows it."""

from dataclasses import dataclass

from lotlab.cuts import Inequality, Point, single_level, two_level
from lotlab.cuts.notation import number
from lotlab.model import Instance


@dataclass(frozen=True)
class Member:
    """An (l,S) inequality if ``a == l``, else a two-level one. Periods are numbered from 1."""

    instance: Instance
    top: int
    l: int
    a: int

    def cells(self) -> list[tuple[int, int]]:
        """List the facility and the period of each term."""
        below = self.instance.children(self.top).tolist()
        own = [(self.top, k) for k in range(1, self.a + 1)]
        return own + [(j, k) for j in below for k in range(self.a + 1, self.l + 1)]

    def due(self, facility: int, first: int) -> float:
        return float(self.instance.echelon_demand[facility, first - 1 : self.l].sum())

    def inequality(self, chosen: list[tuple[int, int]]) -> Inequality:
        """Build it with a term in y at each chosen cell."""
        names = self.instance.names
        S = {names[j]: [k for i, k in chosen if i == j] for j, _ in chosen}
        if self.a == self.l:
            return single_level(self.instance, names[self.top], l=self.l, S=S)
        return two_level(self.instance, names[self.top], l=self.l, a=self.a, S=S)


@dataclass(frozen=True)
class Inspection:
    """The least left-hand side for one choice of l and a."""

    member: Member
    chosen: list[tuple[int, int]]
    terms: str
    lhs: float
    rhs: float

    @property
    def violation(self) -> float:
        return round(self.rhs - self.lhs, 9)

    def inequality(self) -> Inequality:
        return self.member.inequality(self.chosen)


def inspect(member: Member, point: Point) -> Inspection:
    chosen, terms, lhs = [], [], 0.0
    for j, k in member.cells():
        x, due, y = point.x[j, k - 1], member.due(j, k), point.y[j, k - 1]
        if round(due * y, 9) < x:
            chosen.append((j, k))
        terms.append(f"{number(due)} \\cdot {number(y)}" if (j, k) in chosen else number(x))
        lhs += min(x, due * y)
    return Inspection(member, chosen, " + ".join(terms), float(lhs), member.due(member.top, 1))


def single_level_steps(point: Point, facility: int) -> list[Inspection]:
    periods = range(1, point.instance.n_periods + 1)
    return [inspect(Member(point.instance, facility, l, l), point) for l in periods]


def two_level_steps(point: Point, facility: int) -> list[Inspection]:
    splits = ((l, a) for l in range(2, point.instance.n_periods + 1) for a in range(1, l))
    return [inspect(Member(point.instance, facility, l, a), point) for l, a in splits]


def best_of(steps: list[Inspection]) -> Inspection:
    return max(steps, key=lambda step: step.violation)
