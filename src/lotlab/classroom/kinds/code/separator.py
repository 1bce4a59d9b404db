"""Write a separator that finds a violated (l,S) inequality with the fewest setups."""

import ast
from collections.abc import Callable
from functools import cached_property
from random import Random
from textwrap import dedent
from typing import Any

import numpy as np

from lotlab.classroom.kinds.code.cases import TOLERANCE, Case, draw_cases, draw_example, sparsest
from lotlab.classroom.kinds.code.running import TOO_SLOW, run_separator
from lotlab.classroom.kinds.code.trial import call
from lotlab.classroom.questions.exercise import HARD, Data, Exercise, Mark, Readers, instance_data
from lotlab.cuts import Point
from lotlab.cuts.notation import number
from lotlab.io.text import shortened
from lotlab.model import InputError, Instance

MODEL_ANSWER = """\
def separate(demand, x, y):
    found = []
    for l in range(1, len(demand) + 1):
        gain = {k: x[k - 1] - sum(demand[k - 1 : l]) * y[k - 1] for k in range(1, l + 1)}
        S, violation = [], sum(demand[:l]) - sum(x[:l])
        for k in sorted(gain, key=gain.get, reverse=True):
            S.append(k)
            violation += gain[k]
            if violation > 1e-6:
                found.append((len(S), -violation, l, sorted(S)))
                break
    return min(found)[2:] if found else None"""


class Separator(Exercise):
    kind = "separator"
    title = "Write a separator"
    template = "def separate(demand, x, y):\n    ..."
    takes_code = True
    point: Point

    @classmethod
    def draw(cls, dice: Random, level: str) -> Data | None:
        demand, x, y = draw_example(dice)
        shop = Instance(["Shop"], [None], setup_cost=100, holding_cost=1, demand=[demand])
        return instance_data(shop) | {"x": [x], "y": [y], "cases": draw_cases(dice)}

    def _solve(self) -> tuple[str, Data]:
        case = [table[0].tolist() for table in (self.instance.demand, self.point.x, self.point.y)]
        return MODEL_ANSWER, {"cuts": sparsest(case)}

    def _readers(self) -> Readers:
        return {"code": _require_function}

    def _fields(self, answer: str) -> dict[str, str]:
        return {"code": dedent(answer)}

    def _mark(self, answer: str, time_limit: float) -> Mark:
        return self._judge(*run_separator(dedent(answer), self.data["cases"], time_limit))

    def _mark_function(self, function: Callable[..., object]) -> Mark:
        return self._judge([call(function, case) for case in self.data["cases"]], "")

    @cached_property
    def _best(self) -> list[tuple[int, float] | None]:
        """For each case, the fewest setups in a cut, and the greatest violation with that many."""
        found = map(sparsest, self.data["cases"])
        return [min(((len(c.S), -c.violation) for c in cuts), default=None) for cuts in found]

    def _judge(self, replies: list[Data], why_stopped: str) -> Mark:
        """Multiply the shares passed with and without a cut, so a constant reply earns nothing."""
        cases = self.data["cases"]
        if not replies:
            return Mark(0, f"It {why_stopped}.", unreadable=not why_stopped.startswith(TOO_SLOW))
        replies = replies + [{"error": why_stopped}] * (len(cases) - len(replies))
        passed: dict[bool, list[bool]] = {True: [], False: []}
        remarks = []
        for case, best, reply in zip(cases, self._best, replies, strict=False):
            fault = reply.get("error") or self._fault(reply.get("value"), case, best)
            passed[best is not None].append(not fault)
            if fault:
                demand, x, y = (shortened(", ".join(map(number, row)), 80) for row in case)
                remarks.append(f"With demand = [{demand}], x = [{x}] and y = [{y}], it {fault}.")
        summary = f"It passes {len(cases) - len(remarks)} of {len(cases)} tests."
        score = float(np.mean(passed[True]) * np.mean(passed[False]))
        return Mark(score, " ".join([summary, *remarks[:1]]))

    def _fault(self, value: Any, case: Case, best: tuple[int, float] | None) -> str:
        if value is None:
            return "returns None, but an inequality is violated" if best else ""
        demand, x, y = case
        match value:
            case [int(l), list(S)] if 1 <= l <= len(x) and all(k in range(1, l + 1) for k in S):
                left = sum(sum(demand[k:l]) * y[k] if k + 1 in S else x[k] for k in range(l))
                violation = sum(demand[:l]) - left
            case _:
                shown = shortened(str(value), 80)
                return f"returns {shown}, not None or (l, S) with S in 1..l, counted from 1"
        given = f"returns l = {l} and S = {shortened(str(S), 80)}"
        if best is None or violation <= TOLERANCE:
            sides = f"{number(round(left, 9))} against {number(sum(demand[:l]))}"
            return f"{given}, which is not violated by more than 1e-6: {sides}"
        if "level" not in self.data:  # a sheet of 0.1.0, which asked for any violated inequality
            return ""
        if len(set(S)) > best[0]:
            return f"{given}, but one with {best[0]} in S is violated"
        if self.level == HARD and violation < -best[1] - TOLERANCE:
            return f"{given}, but one with as few in S is violated by {-best[1]:.6g}, which is more"
        return ""


def _require_function(code: str) -> None:
    try:
        tree = ast.parse(code)
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        raise InputError(f"it is not Python: {error}") from None
    names = (getattr(node, "name", getattr(node, "id", "")) for node in ast.walk(tree))
    if "separate" not in names:
        raise InputError("it defines no function called separate")
