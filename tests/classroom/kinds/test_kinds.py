import itertools
import re
from collections import Counter

import numpy as np
import pytest
from oracles import brute_force

import lotlab
from lotlab.classroom import KINDS, make_exercise
from lotlab.classroom.questions.exercise import instance_data
from lotlab.cuts import separate, separate_single_item, single_level
from lotlab.formulations import standard


def function_of(code):
    namespace = {}
    exec(code, namespace)
    return namespace["separate"]


def spoiled(kind, answer):
    """Make a plausible slip."""
    if kind == "dp-table":
        return re.sub(r"F: (\d+)", r"F: \g<1>5", answer)
    if kind == "validity":
        return answer.replace(": not valid", ": valid", 1)
    if kind == "rank-bounds":
        return re.sub(r": (\w) <= (\w)", r": \2 <= \1", answer)
    if kind == "separator":
        return answer.replace("demand[k - 1 : l]", "demand[k - 1 :]")
    return answer + " + 10"


@pytest.mark.parametrize("kind", KINDS)
def test_for_100_seeds_the_solution_gets_full_marks_and_a_slip_does_not(kind):
    exercises = [make_exercise(kind, seed=seed) for seed in range(100)]
    for exercise in exercises:
        right = exercise.solution().answer
        answers = [right, spoiled(kind, right)]
        good, bad = map(
            exercise.mark, map(function_of, answers) if kind == "separator" else answers
        )
        assert good.correct, good
        assert bad.score < 1, answers
        assert "cannot be read" not in bad.feedback
        assert exercise.mark(exercise.template).score == 0
    assert len(set(map(str, exercises))) == 100
    assert exercises[7] == make_exercise(kind, seed=7)


@pytest.mark.parametrize("seed", range(10))
def test_the_table_holds_the_optimum_of_each_horizon(seed):
    exercise = make_exercise("dp-table", seed=seed)
    shop = exercise.instance
    tables = {
        "demand": shop.demand,
        "setup_cost": shop.setup_cost,
        "holding_cost": shop.holding_cost,
    }
    F = [
        brute_force(shop.replace(periods=None, **{k: v[:, :t] for k, v in tables.items()}))
        for t in range(1, 6)
    ]
    orders = lotlab.solve(shop).plan.orders[0]
    assert exercise.mark(f"f = {list(map(float, F))}\nOrders: {orders}").correct


def test_every_optimal_plan_is_accepted_and_others_are_explained():
    shop = lotlab.Instance(["Shop"], [None], 10, 1, [[10] * 5])
    exercise = type(make_exercise("dp-table"))(instance_data(shop))

    def mark(orders):
        return exercise.mark(f"F: 10 20 30 40 50\norders: {orders}")

    assert mark("10 10 10 10 10").correct
    assert mark("20 0 10 20 0").correct
    assert "costs 60, and the best 50" in mark("30 0 0 10 10").feedback
    assert "10 short in period 2" in mark("10 0 20 10 10").feedback
    assert mark("10 10").score == 0.5


@pytest.mark.parametrize("kind", ["violated", "most-violated", "two-level"])
def test_points_lie_in_the_lp_relaxation(kind):
    for seed in range(30):
        point = make_exercise(kind, seed=seed).point
        to_come = np.cumsum(point.instance.echelon_demand[:, ::-1], axis=1)[:, ::-1]
        assert min(point.x.min(), point.s.min(), (to_come * point.y - point.x).min()) > -1e-9
        assert point.y.max() <= 1


@pytest.mark.parametrize("seed", range(5))
def test_any_violated_inequality_is_accepted(seed):
    exercise = make_exercise("violated", seed=seed)
    for cut in separate(exercise.point, every=True):
        assert exercise.mark(cut).correct
    assert "the point satisfies it" in exercise.mark("y[Shop,1] >= 1").feedback
    assert "not valid" in exercise.mark("y[Shop,2] >= 2").feedback
    assert exercise.mark("y[Shop,1] >= 1.0000000000001").score == 0


@pytest.mark.parametrize("seed", range(4))
def test_only_the_most_violated_of_all_subsets_get_full_marks(seed):
    exercise = make_exercise("most-violated", seed=seed)
    cuts = [
        single_level(exercise.instance, "Shop", l=l, S=itertools.compress(range(1, 6), picks))
        for l in range(1, 6)
        for picks in itertools.product([0, 1], repeat=l)
    ]
    violations = [round(cut.violation(exercise.point), 6) for cut in cuts]
    expected = [1 if v == max(violations) else 0.5 if v > 0 else 0 for v in violations]
    assert [exercise.mark(cut).score for cut in cuts] == expected


@pytest.mark.parametrize("seed", range(10))
def test_two_level_marks_agree_with_the_compiled_separator(seed):
    exercise = make_exercise("two-level", seed=seed)
    cuts = separate(exercise.point, "two-level", every=True)
    best = np.isclose(cuts.violations, cuts.violations.max())
    assert [exercise.mark(cut).score for cut in cuts] == np.where(best, 1, 0.5).tolist()


def test_a_multiple_or_the_form_in_stocks_is_the_same_inequality():
    shop = lotlab.Instance(["Shop"], [None], 10, 1, [[10, 40, 30]])
    point = {"x": [[10, 40, 30]], "y": [[1, 0.6, 1]]}
    exercise = type(make_exercise("most-violated"))(instance_data(shop) | point)
    assert exercise.mark("x1 / 10 + 4 y2 >= 5").correct
    assert exercise.mark("s1 >= 40 (1 - y2)").correct
    assert exercise.mark("1000 x1 + 41000 y2 >= 50000").score == 0.25


@pytest.mark.parametrize("seed", range(8))
def test_validity_agrees_with_a_milp_solver(seed):
    import cvxpy as cp

    exercise = make_exercise("validity", seed=seed)
    model, lines = standard(exercise.instance), []
    for label, claim in exercise.claims().items():
        cut, x, y = claim.inequality(), model.variables["x"], model.variables["y"]
        left = cp.sum(cp.multiply(cut.x, x) + cp.multiply(cut.y, y))
        least = cp.Problem(cp.Minimize(left), model.problem().constraints).solve(solver="HIGHS")
        rows = zip(exercise.instance.names, np.abs(x.value.round(3)).tolist(), strict=True)
        lines += [f"{label}: {'yes' if least > cut.rhs - 0.1 else 'Invalid.'}"]
        lines += [f"{label} plan:", *(f"{name}: {orders}" for name, orders in rows)]
    assert exercise.mark("\n".join(lines)).correct
    no_stock = re.sub(r"Plant: .*", "Plant 0 0 0", "\n".join(lines))
    assert "'Plant' is" in exercise.mark(no_stock).feedback
    assert not exercise.mark("A: no\nB: no\nC: no").correct


@pytest.mark.parametrize("seed", range(3))
def test_a_ranking_may_break_ties_either_way(seed):
    exercise = make_exercise("rank-bounds", seed=seed)
    assert exercise.by_hand()["std"] == pytest.approx(lotlab.lp_point(exercise.instance).cost)
    values = {label: round(value, 3) for label, value in exercise._values.items()}
    assert len(set(values.values())) < len(values)
    for letters in ("ABCDEFG", "GFEDCBA"):
        ranking = sorted(letters, key=values.get)
        assert exercise.mark(", ".join(ranking).lower()).correct
        assert exercise.mark(" >= ".join(reversed(ranking))).correct
        assert "does not equal" in exercise.mark(" = ".join(ranking)).feedback


def test_no_one_ranking_fits_most_students():
    hands = (make_exercise("rank-bounds", seed=seed).by_hand() for seed in range(100))
    orders = Counter(tuple(sorted(values, key=values.get)) for values in hands)
    assert len(orders) == 4
    assert max(orders.values()) < 50


def test_another_separator_is_accepted_and_a_constant_one_is_not():
    def last_violated(demand, x, y):
        cuts = list(separate_single_item(demand, x, y))
        return (np.int64(cuts[-1].l), set(cuts[-1].S["item"])) if cuts else None

    exercise = make_exercise("separator")
    assert exercise.mark(last_violated).correct
    assert exercise.mark(lambda *point: None).score == 0
    assert exercise.mark(lambda *point: (2, [2])).score == 0
    assert "counted from 1" in exercise.mark(lambda *point: (1, [0])).feedback


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("while True: print('x' * 1000)", "does not finish within 1 s"),
        ("def separate(d, x, y) return", "SyntaxError"),
        ("def separate(d, x, y): return input()", "EOFError"),
        ("def separator(d, x, y): pass", "no function called separate"),
        ("import os; os._exit(3)", "status 3"),
    ],
)
def test_code_that_fails_is_explained(code, words):
    limit = 1 if "while" in code else 60
    mark = make_exercise("separator").mark(code, run_code=True, time_limit=limit)
    assert mark.score == 0
    assert words in mark.feedback


def test_code_runs_only_when_asked(tmp_path):
    exercise, trace = make_exercise("separator"), tmp_path / "ran"
    code = f"open({str(trace)!r}, 'w').close()\n{exercise.solution().answer}"
    assert exercise.mark(code).score is None
    assert not trace.exists()
    assert exercise.mark(code, run_code=True, time_limit=60).correct
    assert trace.exists()


@pytest.mark.parametrize(
    ("before", "after", "score"),
    [
        ("", "print(separate(d,x,y))", 1),
        ("from __future__ import annotations", "def f(a: Unknown): pass\nraise SystemExit", 1),
        ("import no_such_module as m", "def separate(d, x, y): return m.cut(d)", 0),
        ("", "print(", 0),
    ],
)
def test_a_separator_is_marked_on_its_function(before, after, score):
    exercise = make_exercise("separator")
    code = "\n".join([before, exercise.solution().answer, after])
    mark = exercise.mark(code, run_code=True, time_limit=60)
    assert (mark.score, mark.unreadable) == (score, not score)
    assert ("cannot be loaded" in mark.feedback) == (not score)


def test_the_table_may_start_with_f_of_0():
    exercise = make_exercise("dp-table")
    answer = exercise.solution().answer
    assert exercise.mark(answer.replace("F: ", "F: 0, ")).correct
    mark = exercise.mark(answer.replace("F: ", "F: 5, "))
    assert (mark.score, mark.unreadable) == (0.5, True)


@pytest.mark.parametrize(
    ("kind", "answer", "unreadable"),
    [
        ("dp-table", "F: 1 2 3 4 5", False),
        ("validity", "A: valid", False),
        ("validity", "A: perhaps", True),
        ("validity", "\n".join(f"{k}: not valid\n{k} plan: Plant ten" for k in "ABC"), True),
    ],
)
def test_a_blank_part_is_not_an_unreadable_one(kind, answer, unreadable):
    assert make_exercise(kind).mark(answer).unreadable == unreadable
