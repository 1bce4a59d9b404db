"""Tell valid inequalities from others, with a plan that breaks each of those."""

import re
from random import Random

import numpy as np

from lotlab.classroom.checker import decide
from lotlab.classroom.questions.drawing import CHAIN, draw_instance
from lotlab.classroom.questions.exercise import Data, Exercise, Mark, instance_data
from lotlab.classroom.questions.fields import read_fields, read_numbers
from lotlab.cuts import Inequality
from lotlab.cuts.notation import number
from lotlab.cuts.validity.claim import Claim
from lotlab.cuts.validity.parser import parse
from lotlab.io.text import quoted
from lotlab.model import InputError, Instance, Plan
from lotlab.model.arrays import Floats

LABELS = "ABC"
PERIODS = 3
VERDICTS = dict.fromkeys(["valid", "yes", "true"], True) | dict.fromkeys(
    ["not valid", "invalid", "no", "false"], False
)


class Validity(Exercise):
    kind = "validity"
    title = "Is this inequality valid?"
    template = "\n".join(
        [
            '# After each letter: "valid" or "not valid". A plan gives three orders for each',
            "# facility, in the form: Plant 1 2 3; North 4 5 6; Shop 7 8 9",
            *(f"{label}:\n{label} plan:" for label in LABELS),
        ]
    )

    @classmethod
    def draw(cls, dice: Random) -> Data | None:
        instance = draw_instance(dice, CHAIN, PERIODS)
        wanted = [True, False, dice.random() < 0.5]
        dice.shuffle(wanted)
        texts = [str(_draw_inequality(dice, instance, valid)) for valid in wanted]
        data = instance_data(instance) | {"inequalities": dict(zip(LABELS, texts, strict=True))}
        return data if len(set(texts)) == len(texts) else None

    def claims(self) -> dict[str, Claim]:
        return {k: parse(text, self.instance) for k, text in self.data["inequalities"].items()}

    def _solve(self) -> tuple[str, Data]:
        lines, cases = [], []
        for label, claim in self.claims().items():
            cut, witness = claim.inequality(), decide(claim)
            lines.append(f"{label}: {'valid' if witness is None else 'not valid'}")
            if witness is not None:
                lines.append(f"{label} plan: {self._plan_text(witness.x)}")
            cases.append({"label": label, "cut": cut, "witness": witness, "why": _argument(cut)})
        return "\n".join(lines), {"cases": cases}

    def _plan_text(self, orders: np.ndarray) -> str:
        rows = zip(self.instance.names, orders, strict=True)
        return "; ".join(" ".join([name, *map(number, row)]) for name, row in rows)

    def _mark(self, answer: str, time_limit: float) -> Mark:
        claims = self.claims()
        fields = read_fields(answer, [*claims, *(f"{label} plan" for label in claims)])
        parts = {
            k: self._judge(claim, fields[k], fields[f"{k} plan"]) for k, claim in claims.items()
        }
        return Mark(
            sum(part.score or 0 for part in parts.values()) / len(parts),
            " ".join(f"{label}: {part.feedback}" for label, part in parts.items()),
            any(part.unreadable for part in parts.values()),
        )

    def _judge(self, claim: Claim, verdict: str, plan: str) -> Mark:
        said = VERDICTS.get(verdict.casefold().strip(".!\"'\u201c\u201d"))
        if said is None:
            return Mark(0, f"expected valid or not valid, not {quoted(verdict)}.", bool(verdict))
        cut, witness = claim.inequality(), decide(claim)
        if witness is None:
            return Mark(1, "right.") if said else Mark(0, f"it is valid. {_argument(cut)}")
        if said:
            plan, left = self._plan_text(witness.x), number(cut.lhs(witness))
            return Mark(0, f"it is not valid: the plan {plan} makes the left side {left}.")
        orders = None
        try:
            orders = self._read_orders(plan)
            lhs = cut.lhs(self._feasible_plan(orders))
        except InputError as error:
            remark = f"it is not valid, but that needs a feasible plan: {error.problems[0]}."
            return Mark(0.5, remark, unreadable=bool(plan) and orders is None)
        if round(lhs, 9) >= cut.rhs:
            remark = f"it is not valid, but your plan satisfies it: {number(lhs)} on the left."
            return Mark(0.5, remark)
        return Mark(1, "right.")

    def _read_orders(self, text: str) -> Floats:
        instance = self.instance
        names = {name.casefold(): i for i, name in enumerate(instance.names)}
        _, *parts = re.split(f"({'|'.join(names)})(?: orders)? ?[:=]?", text.casefold())
        if sorted(parts[::2]) != sorted(names):
            raise InputError(f"give the orders of each of {', '.join(instance.names)} once")
        orders = np.zeros(instance.demand.shape)
        for i, numbers in zip(map(names.__getitem__, parts[::2]), parts[1::2], strict=True):
            orders[i] = read_numbers(numbers, instance.n_periods, instance.names[i])
        return orders

    def _feasible_plan(self, orders: Floats) -> Plan:
        instance = self.instance
        for i, row in enumerate(orders):
            for t, order in enumerate(row):
                if order > instance.echelon_demand[i, t:].sum():
                    raise InputError(f"x[{instance.names[i]},{t + 1}] is more than x <= D y allows")
        return Plan(instance, orders)


def _draw_inequality(dice: Random, instance: Instance, valid: bool) -> Inequality:
    """Draw one term per period. One of the paper's goes down the chain, and has D[k,l] on y[k].

    One that is not valid goes up the chain, or has too small a coefficient.
    """
    demand = instance.demand[-1]
    while True:
        l = dice.choice([2, PERIODS, PERIODS])
        rows = sorted(dice.randrange(instance.n_facilities) for _ in range(l))
        S = dice.sample(range(1, l), dice.randint(1, l - 1))
        due = [demand[k:l].sum() for k in range(l)]
        if valid:
            due[S[0]] += dice.choice([0, 0, 10])
        elif dice.random() < 0.5:
            dice.shuffle(rows)
        else:
            due[S[0]] = dice.choice([demand[S[0]], max(due[S[0]] - 10, 10)])
        x, y = np.zeros((2, *instance.demand.shape))
        for k, row in enumerate(rows):
            x[row, k], y[row, k] = (0, due[k]) if k in S else (1, 0)
        cut = Inequality(instance, x=x, y=y, rhs=demand[:l].sum())
        if valid or decide(Claim.of(cut)) is not None:
            return cut


def _argument(cut: Inequality) -> str:
    """Say why an inequality that goes down the chain is valid."""
    periods, rows = np.nonzero((cut.x + cut.y).T)
    orders = ", ".join(
        f"{cut.instance.names[i]} in {t + 1}" for t, i in zip(periods, rows, strict=True)
    )
    return (
        f"On its way from the plant, each unit that is due by period {len(periods)} is part of one "
        f"of these orders: {orders}. A term in x counts all such units in its order. So does a "
        "term in y, whose coefficient is at least their number."
    )
