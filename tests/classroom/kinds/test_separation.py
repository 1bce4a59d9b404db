import itertools
import re

import numpy as np
import pytest

import lotlab
from lotlab.classroom import make_exercise
from lotlab.classroom.questions.exercise import instance_data
from lotlab.cuts import FAMILIES, separate, single_level
from lotlab.formulations import formulate


@pytest.mark.parametrize("level", ["standard", "hard"])
@pytest.mark.parametrize(
    "kind", ["violated", "most-violated", "two-level", "three-level", "3lf-cut"]
)
def test_points_lie_in_the_lp_relaxation(kind, level):
    for seed in range(15):
        point = make_exercise(kind, seed=seed, level=level).point
        to_come = np.cumsum(point.flows.demand[:, ::-1], axis=1)[:, ::-1]
        room = to_come * point.y[point.flows.facility] - point.x
        assert min(point.x.min(), point.s.min(), room.min()) > -1e-9
        assert point.y.max() <= 1
        assert (point.x == point.x.round()).all()


@pytest.mark.parametrize(("kind", "depth"), [("two-level", 1), ("three-level", 2), ("3lf-cut", 3)])
def test_the_simpler_families_hold(kind, depth):
    for seed in range(30):
        assert not separate(make_exercise(kind, seed=seed).point.to_std(), FAMILIES[:depth])


@pytest.mark.parametrize("seed", range(3))
def test_no_point_of_3lf_plus_maps_to_the_sheets_point(seed):
    import cvxpy as cp

    exercise = make_exercise("3lf-cut", seed=seed)
    point, model = exercise.point, formulate(exercise.instance, "3lf", relax=True)
    x, y = model.variables["x"], model.variables["y"]
    adding = np.equal.outer(range(exercise.instance.n_facilities), point.flows.facility) * 1.0
    maps_to_it = [*model.constraints.values(), adding @ x == point.to_std().x, y == point.y]
    cut = separate(point).most_violated()
    for extra, status in (([], "optimal"), ([cut.to_cvxpy(model)], "infeasible")):
        problem = cp.Problem(cp.Minimize(0), maps_to_it + extra)
        problem.solve(solver="HIGHS")
        assert problem.status == status
    assert all(exercise.mark(cut).correct for cut in separate(point, every=True))


@pytest.mark.parametrize("seed", range(5))
def test_any_violated_inequality_is_accepted(seed):
    exercise = make_exercise("violated", seed=seed)
    for cut in separate(exercise.point, every=True):
        assert exercise.mark(cut).correct
    assert "the point satisfies it" in exercise.mark("y[Shop,1] >= 1").feedback
    assert "not valid" in exercise.mark("y[Shop,2] >= 2").feedback
    assert exercise.mark("y[Shop,1] >= 1.0000000000001").score == 0


@pytest.mark.parametrize("seed", range(2))
def test_only_the_most_violated_of_all_subsets_get_full_marks(seed):
    exercise = make_exercise("most-violated", seed=seed)
    cuts = [
        single_level(exercise.instance, "Shop", l=l, S=itertools.compress(range(1, 8), picks))
        for l in range(1, 8)
        for picks in itertools.product([0, 1], repeat=l)
    ]
    violations = [round(cut.violation(exercise.point), 6) for cut in cuts]
    expected = [1 if v == max(violations) else 0.5 if v > 0 else 0 for v in violations]
    assert [exercise.mark(cut).score for cut in cuts] == expected


@pytest.mark.parametrize("kind", ["two-level", "three-level"])
@pytest.mark.parametrize("seed", range(5))
def test_marks_agree_with_the_compiled_separator(kind, seed):
    exercise = make_exercise(kind, seed=seed)
    cuts = separate(exercise.point, kind, every=True)
    best = np.isclose(cuts.violations, cuts.violations.max())
    assert [exercise.mark(cut).score for cut in cuts] == np.where(best, 1, 0.5).tolist()


def test_a_multiple_or_the_form_in_stocks_is_the_same_inequality():
    shop = lotlab.Instance(["Shop"], [None], 10, 1, [[10, 40, 30]])
    point = {"x": [[10, 40, 30]], "y": [[1, 0.6, 1]]}
    exercise = type(make_exercise("most-violated"))(instance_data(shop) | point)
    assert exercise.mark("x1 / 10 + 4 y2 >= 5").correct
    assert exercise.mark("s1 >= 40 (1 - y2)").correct
    assert exercise.mark("1000 x1 + 41000 y2 >= 50000").score == 0.25


@pytest.mark.parametrize(
    "answer",
    [
        "l=2, S={2}",
        "inequality: S = [2] and l = 2.",
        "(l,S) = (2, {2})",
        "(2, [2])",
        r"$\ell = 2, S = \{2\}$",
        r"x_1 + 40 y_2 \ge 50",
        r"x_1 + D_{2,2} \, y_2 \ge D_{1,2}.",
        "0,1 x1 + 4 y2 >= 5",
        "l = 2, S = {2}, violated by 16",
        "l=2, S={2} -> 34 < 50",
        "x_Shop_1 + 40 y_Shop,2 >= 50 (34 < 50)",
        "l=2, S={2}: x1 + 40 y2 >= 50",
        "l=2, S={2}\n40 y2 + x1 >= 50  # the best",
        "x1 + 40 y2 >= 50 (l=2, S={2})",
        "`x1 + 40 y2 >= 50`, since the left side is 34",
    ],
)
def test_an_inequality_as_students_write_it(answer):
    shop = lotlab.Instance(["Shop"], [None], 10, 1, [[10, 40, 30]])
    point = {"x": [[10, 40, 30]], "y": [[1, 0.6, 1]]}
    assert type(make_exercise("most-violated"))(instance_data(shop) | point).mark(answer).correct


@pytest.mark.parametrize(
    "kind", ["violated", "most-violated", "two-level", "three-level", "3lf-cut"]
)
@pytest.mark.parametrize("seed", range(4))
def test_a_cut_may_be_given_in_latex_or_by_its_parameters(kind, seed):
    exercise = make_exercise(kind, seed=seed)
    cut = exercise.best.inequality()
    splits = [f"{name}={split}" for name, split in zip("ac", cut.splits, strict=False)]
    subsets = [f"S_{name.replace(' ', '')} = {set(S) or '{}'}" for name, S in cut.S.items()]
    named = ", ".join([cut.retailer or "", f"l={cut.l}", *splits, *subsets])
    assert exercise.mark(named).correct
    assert exercise.mark(re.sub(r"S_Shop(.) = {(\d)}", r"Shop \1: \2", named)).correct
    assert exercise.mark(re.sub("Shop ?(?=[AB])", "", named)).correct
    assert exercise.mark(re.sub("Shop (?=[AB])", "", str(cut))).correct
    assert exercise.mark(cut.latex()).correct


def test_a_false_cut_of_3lf_is_broken_by_orders_for_each_shop():
    feedback = make_exercise("3lf-cut").mark("x[North,Shop A,2] >= 1").feedback
    assert re.search(r"North orders \d+, 0, [\d, ]+ for Shop A;", feedback)


@pytest.mark.parametrize("kind", ["most-violated", "two-level", "three-level"])
def test_the_sheets_sample_answer_can_be_read(kind):
    exercise = make_exercise(kind)
    (sample,) = re.findall("`(l=.*?)`", exercise.question())
    assert not exercise.unreadable_parts(sample)


def test_a_cut_of_3lf_may_be_written_as_the_lessons_write_it():
    exercise = make_exercise("3lf-cut")
    for form in (
        r"x^{Shop \1}_{North,\2}",
        r"x_{\\text{North},\2}^{\\text{Shop \1}}",
        r"x^\1_{North,\2}",
        r"x^\\text{Shop \1}_{North,\2}",
    ):
        text = re.sub(r"x\[North,Shop (.),(.)\]", form, str(exercise.best.inequality()))
        assert "^" in text
        assert exercise.mark(text).correct


@pytest.mark.parametrize(
    ("kind", "answer", "words"),
    [
        ("violated", "l=2, S={2}", "name one facility"),
        ("3lf-cut", "l=2, S={2}", "name one shop"),
        ("most-violated", "l=2, S={3}", "no term in that period"),
        ("most-violated", "l=2 or l=3, S={2}", "given once"),
        ("most-violated", "l=4, S={2..4}", "expected a form"),
        ("two-level", "l=2, a=2, S={2}", "a < c < l"),
    ],
)
def test_parameters_that_name_no_one_inequality_are_explained(kind, answer, words):
    mark = make_exercise(kind).mark(answer)
    assert mark.unreadable
    assert words in mark.feedback
