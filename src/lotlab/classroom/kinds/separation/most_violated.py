"""Find the most violated member of a family."""

from fractions import Fraction
from random import Random
from typing import ClassVar

from lotlab.classroom.kinds.separation.inspection import Inspection, best_of, two_level_steps
from lotlab.classroom.kinds.separation.violated import CLEAR_VIOLATION, CutExercise
from lotlab.classroom.questions.drawing import ALONE, FORK, Suppliers, draw_instance, draw_point
from lotlab.classroom.questions.exercise import Data, Mark
from lotlab.cuts import Inequality
from lotlab.cuts.notation import number
from lotlab.cuts.validity.claim import Claim, decimal


class MostViolated(CutExercise):
    kind = "most-violated"
    title = "Find the most violated (l,S) inequality"
    _family: ClassVar[str] = "(l,S)"
    _network: ClassVar[Suppliers] = ALONE
    _periods: ClassVar[int] = 5

    @classmethod
    def draw(cls, dice: Random) -> Data | None:
        data = draw_point(dice, draw_instance(dice, cls._network, cls._periods))
        violations = {step.violation for step in cls(data).steps() if step.violation > 0}
        return data if len(violations) > 1 and max(violations) >= CLEAR_VIOLATION else None

    def _mark_cut(self, claim: Claim) -> Mark:
        member = self._recognise(claim)
        if member is None:
            return Mark(0.25, f"It is valid and violated, but it is no {self._family} inequality.")
        violation, best = round(member.violation(self.point), 9), best_of(self.steps())
        if violation < best.violation:
            return Mark(
                0.5,
                f"It is violated by {number(violation)}, but one with l = {best.member.l} is "
                f"violated by {number(best.violation)}.",
            )
        return Mark(1, f"It is violated by {number(violation)}, and none by more.")

    def _recognise(self, claim: Claim) -> Inequality | None:
        """Return the member that a claim is, up to a factor and the balance equations."""
        form, first_setup = _normal_form(claim), claim.flows.first["y"]
        for member in (step.member for step in self.steps()):
            setups = {
                (j, k): first_setup + j * self.instance.n_periods + k - 1 for j, k in member.cells()
            }
            candidate = member.inequality(
                [cell for cell, column in setups.items() if column in form]
            )
            if _normal_form(Claim.of(candidate)) == form:
                return candidate
        return None


class TwoLevel(MostViolated):
    kind = "two-level"
    title = "Find the most violated two-level inequality"
    _family = "two-level"
    _network = FORK
    _periods = 4

    def steps(self) -> list[Inspection]:
        return two_level_steps(self.point, self.instance.plant)


def _normal_form(claim: Claim) -> dict[int, Fraction]:
    """Write stocks in terms of orders, and scale the right-hand side to 1 if it is positive."""
    instance, first_stock = claim.flows.instance, claim.flows.first["s"]
    terms, rhs = {k: v for k, v in claim.terms.items() if k < first_stock}, claim.rhs
    for column in claim.terms.keys() - terms.keys():
        value, (_, i, t) = claim.terms[column], claim.flows.locate(column)
        rhs += value * decimal(instance.demand[i, : t + 1].sum())
        for j in [i, *instance.children(i).tolist()]:
            for order in range(j * instance.n_periods, j * instance.n_periods + t + 1):
                terms[order] = terms.get(order, 0) + (value if j == i else -value)
    return {k: v / rhs for k, v in terms.items() if v} if rhs > 0 else {}
