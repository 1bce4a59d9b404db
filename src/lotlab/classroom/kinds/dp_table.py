"""Fill in the Wagner-Whitin table, and read a plan off it."""

from contextlib import suppress
from random import Random

import numpy as np

from lotlab.classroom.questions.exercise import Data, Exercise, Mark, instance_data
from lotlab.classroom.questions.fields import read_fields, read_numbers
from lotlab.cuts.notation import number
from lotlab.model import InputError, Instance, check_plan
from lotlab.solvers import wagner_whitin

PERIODS = 5


class DpTable(Exercise):
    kind = "dp-table"
    title = "Fill in the dynamic program"
    template = "# Five numbers after each colon, one per period.\nF:\norders:"

    @classmethod
    def draw(cls, dice: Random) -> Data | None:
        demand = [dice.randrange(10, 65, 5) for _ in range(PERIODS)]
        setup_cost = [dice.randrange(40, 160, 10) for _ in range(PERIODS)]
        holding_cost = dice.randint(1, 3)
        if np.count_nonzero(wagner_whitin(demand, setup_cost, holding_cost).orders) not in (2, 3):
            return None
        return instance_data(Instance(["Shop"], [None], [setup_cost], holding_cost, [demand]))

    def _options(self) -> list[list[float]]:
        """For each last period t, the least cost with the last order in each k <= t."""
        shop = self.instance
        demand, setup, holding = shop.demand[0], shop.setup_cost[0], shop.holding_cost[0]
        options: list[list[float]] = []
        for t in range(shop.n_periods):
            before = [0, *map(min, options)]
            held = [holding[j] * demand[j + 1 : t + 1].sum() for j in range(t)]
            options.append([float(before[k] + setup[k] + sum(held[k:])) for k in range(t + 1)])
        return options

    def _solve(self) -> tuple[str, Data]:
        options, lots = self._options(), []
        orders, stop = np.zeros(len(options)), len(options)
        while stop:
            start = int(np.argmin(options[stop - 1]))
            orders[start] = self.instance.demand[0, start:stop].sum()
            lots.append((start + 1, stop, orders[start]))
            stop = start
        costs = ", ".join(number(min(column)) for column in options)
        answer = f"F: {costs}\norders: {', '.join(map(number, orders))}"
        return answer, {"options": options, "lots": lots}

    def _mark(self, answer: str, time_limit: float) -> Mark:
        fields = read_fields(answer, ["F", "orders"])
        score, remarks, unreadable = 0.0, [], False
        for name, judge in (("F", self._judge_table), ("orders", self._judge_plan)):
            try:
                share, remark = judge(self._numbers(name, fields[name]))
            except InputError as error:
                share, remark = 0, f"{error}."
                unreadable |= bool(fields[name])
            score += share / 2
            remarks.append(remark)
        return Mark(score, " ".join(remarks), unreadable)

    def _numbers(self, name: str, text: str) -> list[float]:
        periods = self.instance.n_periods
        if name == "F":
            # The sheet states F(0) = 0, so the table may start with it.
            with suppress(InputError):
                first, *others = read_numbers(text, periods + 1, name)
                if first == 0:
                    return others
        return read_numbers(text, periods, name)

    def _judge_table(self, given: list[float]) -> tuple[float, str]:
        options = self._options()
        wrong = [t for t, column in enumerate(options) if given[t] != min(column)]
        if not wrong:
            return 1, "The table is right."
        t = wrong[0]
        least, last_order = min(options[t]), np.argmin(options[t]) + 1
        if given[t] < least:
            why = f"no plan for periods 1 to {t + 1} costs less than {number(least)}"
        else:
            why = f"with the last order in period {last_order}, it costs only {number(least)}"
        others = "".join(f" F({later + 1}) is wrong too." for later in wrong[1:])
        share = 1 - len(wrong) / len(options)
        return share, f"F({t + 1}) is not {number(given[t])}: {why}.{others}"

    def _judge_plan(self, orders: list[float]) -> tuple[float, str]:
        check, optimum = check_plan(self.instance, [orders]), min(self._options()[-1])
        if not check.feasible:
            return 0, f"The plan is not feasible: {check.violations[0]}."
        if check.cost > optimum:
            return 0, f"The plan costs {number(check.cost)}, and the best {number(optimum)}."
        return 1, "The plan is optimal."
