"""Find any valid inequality that cuts off a point."""

from fractions import Fraction
from random import Random

from lotlab.classroom.checker import breach, decide, order_lines, plan_of
from lotlab.classroom.kinds.separation.inspection import Inspection, best_of, single_level_steps
from lotlab.classroom.questions.drawing import CHAIN, draw_instance, draw_point
from lotlab.classroom.questions.exercise import Data, Exercise, Mark
from lotlab.classroom.questions.fields import read_fields
from lotlab.cuts import Point
from lotlab.cuts.notation import number
from lotlab.cuts.validity.claim import Claim, decimal
from lotlab.cuts.validity.parser import parse
from lotlab.model import InputError

CLEAR_VIOLATION = 4


class CutExercise(Exercise):
    """A question whose answer is one inequality that is valid, and violated by the point."""

    template = "inequality:"
    point: Point

    def steps(self) -> list[Inspection]:
        facilities = range(self.instance.n_facilities)
        return [step for i in facilities for step in single_level_steps(self.point, i)]

    def _solve(self) -> tuple[str, Data]:
        steps = self.steps()
        best = best_of(steps)
        return f"inequality: {best.inequality()}", {"steps": steps, "best": best}

    def _mark(self, answer: str, time_limit: float) -> Mark:
        claim = parse(read_fields(answer, ["inequality"])["inequality"], self.instance)
        if claim.flows.formulation != "std" or claim.equation:
            raise InputError("expected >= or <=, and variables with a facility and a period")
        if (witness := decide(claim)) is not None:
            why = " ".join(breach(claim.inequality(), witness))
            return Mark(0, f"It is not valid. {why} {'; '.join(order_lines(plan_of(witness)))}.")
        # Validity gave long numbers the benefit of the doubt, so they must not also count here.
        judged = claim.loosened() if claim.approximate else claim
        if self._lhs(judged) >= judged.rhs:
            return Mark(
                0,
                f"It is valid, but the point satisfies it: {claim.inequality()} has the left side "
                f"{number(float(self._lhs(claim)))} there.",
            )
        return self._mark_cut(claim)

    def _lhs(self, claim: Claim) -> Fraction:
        return sum((v * decimal(self.point.vector[k]) for k, v in claim.terms.items()), Fraction(0))

    def _mark_cut(self, claim: Claim) -> Mark:
        violation = number(float(claim.rhs - self._lhs(claim)))
        return Mark(1, f"It is valid, and the point violates it by {violation}.")


class Violated(CutExercise):
    kind = "violated"
    title = "Find a violated inequality"

    @classmethod
    def draw(cls, dice: Random) -> Data | None:
        data = draw_point(dice, draw_instance(dice, CHAIN, 3))
        return data if best_of(cls(data).steps()).violation >= CLEAR_VIOLATION else None
