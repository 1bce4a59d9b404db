"""Write a separator for the (l,S) inequalities."""

from collections.abc import Callable, Sequence
from random import Random
from textwrap import dedent
from typing import Any

import numpy as np

from lotlab.classroom.kinds.code.running import TOO_SLOW, run_separator
from lotlab.classroom.kinds.code.trial import call
from lotlab.classroom.kinds.separation.inspection import best_of, single_level_steps
from lotlab.classroom.kinds.separation.violated import CLEAR_VIOLATION
from lotlab.classroom.questions.drawing import ALONE, draw_instance, draw_point
from lotlab.classroom.questions.exercise import Data, Exercise, Mark
from lotlab.cuts import Point, separate_single_item
from lotlab.cuts.notation import number
from lotlab.io.text import shortened

HORIZONS = (3, 4, 5, 6, 8, 40)  # the last is too long for trying every subset

MODEL_ANSWER = """\
def separate(demand, x, y):
    for l in range(1, len(demand) + 1):
        S, left = [], 0
        for k in range(1, l + 1):
            setup_term = sum(demand[k - 1 : l]) * y[k - 1]
            if setup_term < x[k - 1]:
                S.append(k)
            left += min(setup_term, x[k - 1])
        if left < sum(demand[:l]) - 1e-6:
            return l, S
    return None"""


class Separator(Exercise):
    kind = "separator"
    title = "Write a separator"
    template = "def separate(demand, x, y):\n    ..."
    takes_code = True
    point: Point

    @classmethod
    def draw(cls, dice: Random) -> Data | None:
        data = draw_point(dice, draw_instance(dice, ALONE, 4))
        if best_of(single_level_steps(cls(data).point, 0)).violation < CLEAR_VIOLATION:
            return None
        cases = [_draw_case(dice, T, violated) for T in HORIZONS for violated in (True, False)]
        # One point that only l = 1 cuts off, since every other has y = 1 in period 1.
        first = dice.randrange(10, 100, 10)
        return data | {"cases": [*cases, [[first, first], [first, first], [0.5, 1]]]}

    def _solve(self) -> tuple[str, Data]:
        steps = single_level_steps(self.point, 0)
        return MODEL_ANSWER, {"steps": steps, "best": best_of(steps)}

    def _mark(self, answer: str, time_limit: float) -> Mark:
        return self._judge(*run_separator(dedent(answer), self.data["cases"], time_limit))

    def _mark_function(self, function: Callable[..., object]) -> Mark:
        return self._judge([call(function, case) for case in self.data["cases"]], "")

    def _judge(self, replies: list[Data], why_stopped: str) -> Mark:
        """Multiply the shares passed with and without a cut, so a constant reply earns nothing."""
        cases = self.data["cases"]
        if not replies:
            return Mark(0, f"It {why_stopped}.", unreadable=not why_stopped.startswith(TOO_SLOW))
        replies = replies + [{"error": why_stopped}] * (len(cases) - len(replies))
        passed: dict[bool, list[bool]] = {True: [], False: []}
        remarks = []
        for case, reply in zip(cases, replies, strict=False):
            violated = len(separate_single_item(*case)) > 0
            fault = reply.get("error") or _fault(reply.get("value"), case, violated)
            passed[violated].append(not fault)
            if fault:
                demand, x, y = (shortened(", ".join(map(number, row)), 80) for row in case)
                remarks.append(f"With demand = [{demand}], x = [{x}] and y = [{y}], it {fault}.")
        summary = f"It passes {len(cases) - len(remarks)} of {len(cases)} tests."
        score = float(np.mean(passed[True]) * np.mean(passed[False]))
        return Mark(score, " ".join([summary, *remarks[:1]]))


def _draw_case(dice: Random, periods: int, violated: bool) -> list[list[float]]:
    while True:
        instance = draw_instance(dice, ALONE, periods)
        demand = instance.demand.copy()
        demand[0, dice.randrange(1, periods)] *= dice.choice([0, 1, 1])
        data = draw_point(dice, instance.replace(demand=demand))
        case = [demand[0].tolist(), data["x"][0], data["y"][0]]
        # Raising setups one at a time leaves a point that is fractional, yet violates nothing.
        while (cuts := separate_single_item(*case)) and not violated:
            k = dice.choice([k for k in cuts.most_violated().S["item"] if case[2][k - 1] < 1])
            case[2][k - 1] = min(round(case[2][k - 1] + 0.5, 1), 1.0)
        if bool(cuts) == violated:
            return case


def _fault(value: Any, case: Sequence[Sequence[float]], violated: bool) -> str:
    if value is None:
        return "returns None, but an inequality is violated" if violated else ""
    demand, x, y = case
    match value:
        case [int(l), list(S)] if 1 <= l <= len(demand) and all(k in range(1, l + 1) for k in S):
            terms = (sum(demand[k:l]) * y[k] if k + 1 in S else x[k] for k in range(l))
            left, right = round(sum(terms), 9), sum(demand[:l])
            holds = f"which is not violated: {number(left)} >= {number(right)}"
            return (
                "" if left < right else f"returns l = {l} and S = {shortened(str(S), 80)}, {holds}"
            )
    shown = shortened(str(value), 80)
    return f"returns {shown}, not None or a pair (l, S) with S in 1..l, and periods counted from 1"
