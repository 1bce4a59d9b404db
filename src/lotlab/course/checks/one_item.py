"""The checks of lessons 1 to 3."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from lotlab.course.checks.answers import (
    NotYet,
    face_and_hull,
    function,
    inequality,
    is_multiple,
    is_valid,
    need,
    need_numbers,
    need_truth,
    need_valid,
    numbers,
)
from lotlab.cuts import Inequality, Point, separate, single_level
from lotlab.model import Instance, check_plan
from lotlab.solvers import CutLoop, lp_point, wagner_whitin

FIVE_WEEKS = (20, 50, 10, 60, 30)  # lessons 1 and 3
THREE_WEEKS = (20, 30, 50)  # lesson 2


def shop(demand: Sequence[float], setup_cost: float) -> Instance:
    return Instance(["Shop"], [None], setup_cost, 1, [demand])


def _lot_cost(demand: Sequence[int], setup_cost: int, k: int, l: int) -> int:
    lot = demand[k - 1 : l]
    return setup_cost * any(lot) + sum(weeks * units for weeks, units in enumerate(lot))


def _least_costs(demand: Sequence[int], setup_cost: int) -> list[float]:
    return [wagner_whitin(demand[:l], setup_cost, 1).cost for l in range(1, len(demand) + 1)]


def dearer_setups(F: object) -> None:
    hint = "F(l) is the least of F(k-1) + c(k,l) over all k, and each lot now pays 140."
    need_numbers(F, "F", _least_costs(FIVE_WEEKS, 140), hint)


def skipping_entries(least_costs: object) -> None:
    demand, asked = (30, 10, 70, 20, 45, 5, 80, 15, 60, 25), set()
    cost = partial(_lot_cost, demand, 72)

    def counted(k: int, l: int) -> int:
        asked.add((k, l))
        return cost(k, l)

    right = _least_costs(demand, 72)
    found = function(least_costs, "least_costs")(counted, len(demand))
    need_numbers(found, "its result", right, "A star may also stay in the same column.")
    F, star = [0, *right], 1
    for l in range(1, len(demand) + 1):
        wasted = [k for k in range(1, star) if (k, l) in asked]
        need(not wasted, f"The costs are right, but line {l} looks left of the star above it.")
        star = next(k for k in range(1, l + 1) if F[k - 1] + cost(k, l) == F[l])


def empty_lots(optimum: object, mended_cost: object) -> None:
    best = wagner_whitin((0, *FIVE_WEEKS[1:]), 70, 1).cost
    need_numbers(optimum, "optimum", best, "Must the shop order in week 1?")
    cost = function(mended_cost, "mended_cost")
    for demand in [(0, *FIVE_WEEKS[1:]), (0, 0, 40, 0, 10)]:
        for k, l in product(range(1, 6), repeat=2):
            if k <= l:
                name, right = f"mended_cost({list(demand)}, {k}, {l})", _lot_cost(demand, 70, k, l)
                need_numbers(cost(list(demand), k, l), name, right, "Which lots need no setup?")


def single_order(setup_cost: object) -> None:
    def is_optimal(cost: int) -> bool:
        return _lot_cost(FIVE_WEEKS, cost, 1, 5) <= wagner_whitin(FIVE_WEEKS, cost, 1).cost

    cost = float(numbers(setup_cost, "setup_cost"))
    need(cost.is_integer() and 0 < cost <= 10**9, "Give a whole setup cost, from 1 to a billion.")
    need(is_optimal(int(cost)), "Several orders are still cheaper than one at that setup cost.")
    lower = "A single order is optimal there, but also at a lower setup cost."
    need(not is_optimal(int(cost) - 1), lower)


def writing_out(cut: object, cuts_off: object) -> None:
    instance = shop(THREE_WEEKS, 60)
    right = single_level(instance, "Shop", l=3, S=[2])
    hint = "Periods in S get D[k,l] y[k], the others get x[k], and the right side is D[1,l]."
    need(is_multiple(inequality(cut, "cut", instance), right), hint)
    violated = right.violation(lp_point(instance)) > 1e-6
    need_truth(cuts_off, "cuts_off", violated, "Put the point's values into the left side.")


def in_stocks(cut: object) -> None:
    instance = shop(THREE_WEEKS, 60)
    given = inequality(cut, "cut", instance)
    need(not given.x.any(), "It still has an order x in it.")
    right = Inequality(instance, s=[[1, 0, 0]], y=[[0, 30, 0]], rhs=30)
    need(is_multiple(given, right), "The balance of period 1 says that x[1] = 20 + s[1].")


def measuring_a_face(valid: object, face_dimension: object, facet: object) -> None:
    cut = inequality("x1 + x2 + 50 y3 >= 100", "cut", shop(THREE_WEEKS, 60))
    face, hull = face_and_hull(cut)
    need_truth(valid, "valid", is_valid(cut), "Is it one of the (l,S) inequalities?")
    hint = "Which of the six plans are tight? Then look for an equation that all tight plans share."
    need_numbers(face_dimension, "face_dimension", face, hint)
    need_truth(facet, "facet", face == hull - 1, "Compare its dimension with the hull's.")


def strengthening(cut: object) -> None:
    given = inequality(cut, "cut", shop((*THREE_WEEKS, 40), 60))
    form = "Keep x[Shop,1] and the right side 100, and change only the numbers before the two y."
    need(given.formulation == "std" and given.rhs > 0 and not given.s.any(), form)
    need(np.allclose(100 * given.x / given.rhs, [1, 0, 0, 0]) and not given.y[0, ::3].any(), form)
    need_valid(given)
    face, hull = face_and_hull(given)
    need(face == hull - 1, f"It is valid, but its face has dimension {face}, not {hull - 1}.")


def longer_horizons(percents: object) -> None:
    shops = [shop(THREE_WEEKS * times, 60) for times in (2, 4, 8)]
    right = [100 * lp_point(s).cost / wagner_whitin(s.demand[0], 60, 1).cost for s in shops]
    need_numbers(percents, "percents", right, "It is 100 times the bound over the optimum.", 0.51)


def inspection(S: Any, violation: object) -> None:
    point = lp_point(shop(FIVE_WEEKS, 70))
    demand = np.array(FIVE_WEEKS[:4])
    x, by_setup = point.x[0, :4], demand[::-1].cumsum()[::-1] * point.y[0, :4]
    right = set((np.flatnonzero(by_setup < x) + 1).tolist())
    need(isinstance(S, list | tuple | set | range), "Give S as a list of periods, counted from 1.")
    chosen = set(numbers(list(S), "S", (len(S),)).tolist())
    need(chosen == right, "A period is in S when D[k,4] y[k] is less than x[k].")
    hint = "It is the demand of periods 1 to 4, less the sum of the smaller numbers."
    need_numbers(violation, "violation", demand.sum() - np.minimum(x, by_setup).sum(), hint, 0.05)


def _trial_points() -> Iterator[Point]:
    """Some fractional points of lesson 3's shop, and then a plan."""
    instance = shop(FIVE_WEEKS, 70)
    yield lp_point(instance)
    yield Point(instance, [[30, 45, 65, 0, 30]], [[1, 0.4, 0.7, 0, 1]])
    yield Point(instance, [[80, 0, 15, 60, 15]], [[1, 0, 0.2, 0.7, 0.5]])
    yield Point(instance, [[80, 0, 0, 90, 0]], [[1, 0, 0, 1, 0]])


def cut_for_every_l(separator: object) -> None:
    for point in _trial_points():
        found = function(separator, "separator")(point)
        cuts = list(found) if isinstance(found, Iterable) else [found]
        built = all(isinstance(cut, Inequality) and cut.l for cut in cuts)
        need(built, "Yield inequalities, each built by single_level.")
        need(all(cut.instance == point.instance for cut in cuts), "Build them on point.instance.")
        mine = sorted((cut.l, round(cut.violation(point), 6)) for cut in cuts)
        best = sorted((c.l, round(c.violation(point), 6)) for c in separate(point, "single-level"))
        at = f"At x = {_listed(point.x[0])}, y = {_listed(point.y[0])}"
        wanted = [l for l, _ in best]
        need([l for l, _ in mine] == wanted, f"{at}, the l with a violated cut are {wanted}.")
        need(mine == best, f"{at}, another S is violated by more.")


def _listed(values: np.ndarray) -> str:
    return f"[{', '.join(f'{value + 0.0:g}' for value in values.round(3))}]"


def lazy_separator(lazy: object, bound: object) -> None:
    instance = shop(FIVE_WEEKS, 70)
    family = {l: single_level(instance, "Shop", l=l, S=[l]) for l in range(1, 6)}
    for point in _trial_points():
        x, y = point.x[0], point.y[0]
        found = function(lazy, "lazy")(list(FIVE_WEEKS), x.tolist(), y.tolist())
        violated = [(l, [l]) for l, cut in family.items() if cut.violation(point) > 1e-6]
        try:
            pair = None if found is None else (int(found[0]), [int(k) for k in found[1]])
        except (TypeError, ValueError, LookupError):
            raise NotYet("Return a pair (l, [l]), or None.") from None
        at = f"At x = {_listed(x)}, y = {_listed(y)} it returns {pair}"
        need(pair or not violated, f"{at}, but one of its inequalities is violated.")
        need(not pair or pair in violated, f"{at}, which is no violated cut with S = [l].")
    closure = CutLoop(instance).add(family.values()).bound
    need_numbers(bound, "bound", closure, "Run a CutLoop with your separator until it is closed.")


def invalid_cut(orders: object) -> None:
    plan = check_plan(shop(FIVE_WEEKS, 70), [_quantities(orders)])
    need(plan.feasible, f"That is no plan. {''.join(plan.violations)}")
    best = wagner_whitin(FIVE_WEEKS, 70, 1).cost
    need(plan.cost <= best + 1e-6, f"That plan costs {plan.cost:g}. A cheaper one exists.")


def _quantities(orders: object) -> np.ndarray:
    values = numbers(orders, "orders", (len(FIVE_WEEKS),))
    need(((values >= 0) & (values <= 1e9)).all(), "Orders lie between 0 and a billion.")
    return values


CHECKS: dict[str, Callable[..., None]] = {
    "1.1": dearer_setups,
    "1.2": skipping_entries,
    "1.3": empty_lots,
    "1.4": single_order,
    "2.1": writing_out,
    "2.2": in_stocks,
    "2.3": measuring_a_face,
    "2.4": strengthening,
    "2.5": longer_horizons,
    "3.1": inspection,
    "3.2": cut_for_every_l,
    "3.3": lazy_separator,
    "3.4": invalid_cut,
}
