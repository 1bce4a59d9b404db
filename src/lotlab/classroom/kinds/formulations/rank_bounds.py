"""Put bounds in order: some by theory, the others by a short calculation."""

import re
from functools import cached_property
from itertools import combinations, pairwise
from random import Random

import numpy as np

from lotlab.classroom.questions.drawing import TREE, draw_instance
from lotlab.classroom.questions.exercise import Data, Exercise, Mark, instance_data
from lotlab.classroom.questions.fields import read_fields
from lotlab.model import InputError, Plan
from lotlab.model.arrays import Floats
from lotlab.studies import bounds

LABELS = "ABCDEFG"
BY_HAND = ("std", "first-setups", "lot-for-lot", "order-once")
BY_THEORY = ("std+single", "std+", "3lf+", "mc", "optimum")  # each is at most the next
CLEAR_GAP = 0.02
TIE = 1e-6


class RankBounds(Exercise):
    kind = "rank-bounds"
    title = "Rank these bounds"
    template = "# The seven letters, from the least value to the greatest.\nranking:"

    @classmethod
    def draw(cls, dice: Random) -> Data | None:
        instance = draw_instance(dice, TREE, 3)
        # With later setups at times much cheaper, both calculations can come out either way.
        tenths = [10, *dice.choice([(1, 2), (2, 5), (5, 5), (10, 2), (10, 10)])]
        instance = instance.replace(setup_cost=instance.setup_cost * tenths / 10)
        names = [*BY_HAND, *dice.sample(BY_THEORY, len(LABELS) - len(BY_HAND))]
        dice.shuffle(names)
        data = instance_data(instance) | {"bounds": dict(zip(LABELS, names, strict=True))}
        values = sorted(cls(data).by_hand().values())
        return data if all(b > a * (1 + CLEAR_GAP) for a, b in pairwise(values)) else None

    def _prices(self) -> Floats:
        """The least cost of a unit at each facility in STD's LP, where y = x / D."""
        instance = self.instance
        price = np.zeros(instance.demand.shape)
        for i, t in np.ndindex(price.shape):
            above = price[instance.parent[i], t] if i != instance.plant else 0
            ordered = above + instance.setup_cost[i, t] / instance.echelon_demand[i, t:].sum()
            held = price[i, t - 1] + instance.holding_cost[i, t - 1] if t else np.inf
            price[i, t] = min(ordered, held)
        return price

    def by_hand(self) -> dict[str, float]:
        instance = self.instance
        at_once = np.zeros(instance.demand.shape)
        at_once[:, 0] = instance.echelon_demand.sum(axis=1)
        return {
            "std": float((self._prices() * instance.demand).sum()),
            "first-setups": float(instance.setup_cost[:, 0].sum()),
            "lot-for-lot": Plan(instance, instance.echelon_demand).cost,
            "order-once": Plan(instance, at_once).cost,
        }

    @cached_property
    def _values(self) -> dict[str, float]:
        names = self.data["bounds"]
        rungs = [name for name in names.values() if name in BY_THEORY[:-1]]
        ladder = bounds(self.instance, rungs=rungs).to_dict()
        values = self.by_hand() | ladder["bounds"] | {"optimum": ladder["optimum"]}
        return {label: values[name] for label, name in names.items()}

    def _solve(self) -> tuple[str, Data]:
        names, hand = self.data["bounds"], self.by_hand()
        order = [*sorted(BY_HAND[:2], key=hand.__getitem__), *BY_THEORY]
        order += sorted(BY_HAND[2:], key=hand.__getitem__)
        ranking = sorted(names, key=lambda label: order.index(names[label]))
        shown = {"ranking": ranking, "names": names, "values": self._values, "hand": hand}
        return f"ranking: {' <= '.join(ranking)}", shown | {"prices": self._prices()}

    def _mark(self, answer: str, time_limit: float) -> Mark:
        text = read_fields(answer, ["ranking"])["ranking"].upper()
        letters, values = re.findall(r"\w", text), self._values
        if sorted(letters) != sorted(values):
            raise InputError(f"expected each of the letters {', '.join(values)} once")
        if re.search("[>\u2265]", text):
            if re.search("[<\u2264]", text):
                raise InputError("expected one direction, not both < and >")
            letters.reverse()

        def above(first: str, second: str) -> bool:
            return values[first] > values[second] * (1 + TIE)

        def fault(first: str, second: str, what: str) -> str:
            sizes = f"{first} is {values[first]:.2f} and {second} is {values[second]:.2f}"
            return f"{first} {what} {second}: {sizes}."

        faults = [fault(a, b, "is above") for a, b in combinations(letters, 2) if above(a, b)]
        for pair in re.findall(r"(?=(\w) ?==? ?(\w))", text):
            low, high = sorted(pair, key=letters.index)
            if above(high, low):
                faults.append(fault(low, high, "does not equal"))
        return Mark(max(1 - len(faults) / 4, 0), " ".join(faults[:4]) or "The order is right.")
