import re

import numpy as np
import pytest

from lotlab import Instance
from lotlab.classroom import check_inequality, make_exercise
from lotlab.classroom.kinds.polyhedra.plans import read_orders
from lotlab.classroom.questions.exercise import instance_data
from lotlab.cuts import Point
from lotlab.formulations import standard


@pytest.mark.parametrize("kind", ["validity", "one-item-validity"])
@pytest.mark.parametrize("seed", range(3))
def test_validity_agrees_with_a_milp_solver(kind, seed):
    import cvxpy as cp

    exercise = make_exercise(kind, seed=seed)
    model, lines = standard(exercise.instance), []
    for label, (cut, _) in exercise.cases.items():
        x, y = model.variables["x"], model.variables["y"]
        left = cp.sum(cp.multiply(cut.x, x) + cp.multiply(cut.y, y))
        least = cp.Problem(cp.Minimize(left), model.problem().constraints).solve(solver="HIGHS")
        rows = zip(exercise.instance.names, np.abs(x.value.round(3)).tolist(), strict=True)
        lines += [f"{label}: {'yes' if least > cut.rhs - 0.1 else 'Invalid.'}"]
        lines += [f"{label} plan:", *(f"{name}: {orders}" for name, orders in rows)]
    assert exercise.mark("\n".join(lines)).correct
    no_stock = re.sub(r"Shop: .*", "Shop" + " 0" * exercise.instance.n_periods, "\n".join(lines))
    assert "'Shop' is" in exercise.mark(no_stock).feedback
    assert not exercise.mark("A: no\nB: no\nC: no").correct


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (r"valid$", "valid, since every unit is counted (or not)"),
        (r"valid$", "valid because of the first setup.\nThat covers the rest."),
        (r"^(.): ", r"\1 is "),
        (r"^(.): ", r"(\1) it is "),
        (r"\n. plan:", ", plan:"),
        (r"^(.) plan:", r"Plan \1:"),
        (r": valid$", ": valid inequality, since\nD = 20 and\nC is stronger"),
        (r"^(.): valid$", r"\1: valid\n\1 plan: none"),
        (r"(plan: .*)", r"\1 (left side too small)"),
        (r"(Plant|North|Shop) ([0-9 ]+)", r"x_\1 = (\2)"),
        (r"(Plant|North|Shop) ([0-9 ]+)", r'"\1": [\2]'),
        (r"Plant|North|Shop", ""),
        (r";? ?(Plant|North|Shop) ", "\n"),
        (r"(Plant|North|Shop) (\d+) (\d+) (\d+)", r"x[\1,1]=\2, x[\1,3]=\4, x[\1,2]=\3"),
        (r"(plan: .*)", r"\1 (70 < 90)"),
        (r"^(.): ", r"\1: \1 is "),
        (r"^(.): ", r"\1: The inequality is "),
    ],
)
def test_verdicts_and_plans_as_students_write_them(old, new):
    exercise = make_exercise("validity")
    answer, changes = re.subn(old, new, exercise.solution().answer, flags=re.M)
    assert changes
    assert exercise.mark(answer).correct
    assert not exercise.unreadable_parts(answer)


def test_facilities_may_share_a_row_of_orders():
    orders = read_orders(
        "Plant = North = (9, 0, 0), Shop: 2 3 4", make_exercise("validity").instance
    )
    assert orders.tolist() == [[9, 0, 0], [9, 0, 0], [2, 3, 4]]


@pytest.mark.parametrize(
    ("answer", "unreadable"),
    [
        ("A: valid", False),
        *((f"A: {hedge}", True) for hedge in ("perhaps", "no idea", "valid or not", "yes, no")),
        ("\n".join(f"{k}: not valid\n{k} plan: Plant ten" for k in "ABCD"), True),
    ],
)
def test_a_blank_part_is_not_an_unreadable_one(answer, unreadable):
    assert make_exercise("validity").mark(answer).unreadable == unreadable


@pytest.mark.parametrize("level", ["easy", "standard", "hard"])
def test_the_counted_dimensions_are_those_that_the_checker_measures(level):
    for seed in range(15):
        exercise = make_exercise("facet", seed=seed, level=level)
        shop = exercise.instance
        point = Point(shop, shop.demand, np.ones(shop.demand.shape))
        given, facet = (check_inequality(c, point=point) for c in (exercise.given, exercise.facet))
        assert (given.face_dimension, given.dimension) == (
            exercise.dimension,
            2 * shop.n_periods - 1,
        )
        assert facet.is_facet


def test_a_plan_is_also_judged_by_the_students_own_inequality():
    shop = Instance(["Shop"], [None], 1, 1, [[10, 20, 30, 40]])
    drawn = make_exercise("facet")
    numbers = instance_data(shop) | {"l": 3, "S": [2, 3], "extra": [0, 20, 0, 0]}
    slip = "dimension: 4\ninequality: x1 + 40 y2 + 30 y3 >= 60\nplan: "  # 50 y2 is right
    exercise = type(drawn)(drawn.data | numbers)
    scores = [exercise.mark(slip + plan).score for plan in ("20 80 0 0", "30 70 0 0")]
    assert scores == pytest.approx([2 / 3, 1 / 3])
