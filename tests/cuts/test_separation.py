import cvxpy as cp
import numpy as np
import pytest
from cut_oracles import least_lhs, random_instance, random_point
from hypothesis import given
from hypothesis import strategies as st

import lotlab
from lotlab.cuts import FAMILIES, Point, separate, separate_single_item, single_level
from lotlab.formulations import formulate

FORMULATIONS = ["std", "3lf"]


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize(
    ("shape", "periods"),
    [("chain", 4), ("fork", 3), ("alone", 6), ("two levels", 3), ("direct retailer", 3)],
)
def test_every_cut_holds_for_every_choice_of_setups(shape, periods, formulation):
    point = random_point(random_instance(shape, periods, 1), formulation, 1)
    cuts = separate(point, every=True)
    assert len(cuts) > 3
    for cut in cuts[:: 4 if shape == "direct retailer" else 1]:
        assert least_lhs(cut) >= cut.rhs - 1e-9, cut


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize(
    "shape", ["two warehouses", "idle warehouse", "shuffled", "direct retailer"]
)
def test_a_milp_finds_no_plan_that_breaks_a_cut(shape, formulation):
    instance = random_instance(shape, 4, 2)
    model, point = formulate(instance, formulation), random_point(instance, formulation, 2)
    for family in FAMILIES:
        cut = separate(point, family).most_violated()
        shortfall = cp.Maximize(cut.to_cvxpy(model).expr)
        assert cp.Problem(shortfall, list(model.constraints.values())).solve("HIGHS") <= 1e-5


def test_the_oracle_of_validity_can_fail():
    instance = random_instance("chain", 3, 0)
    cut = single_level(instance, "f1", l=3, S=[2])
    assert least_lhs(lotlab.cuts.Inequality(instance, x=cut.x, rhs=cut.rhs)) < cut.rhs


@given(st.lists(st.tuples(*[st.integers(0, 9)] * 3), min_size=1, max_size=12))
def test_single_item_separation_equals_the_textbook_loop(rows):
    d, x, y = np.array(rows, dtype=float).T / [[1], [1], [16]]
    expected = {}
    for l in range(1, len(d) + 1):
        lhs = sum(min(x[k], d[k:l].sum() * y[k]) for k in range(l))
        if lhs < d[:l].sum():
            expected[l] = d[:l].sum() - lhs
    cuts = separate_single_item(d, x, y)
    assert dict(zip([cut.l for cut in cuts], cuts.violations, strict=True)) == expected


def test_tolerances_are_relative_or_in_units():
    point = lotlab.lp_point(lotlab.example())
    cuts = separate(point)
    relative, absolute = separate(point, tolerance=0.5), separate(point, min_violation=100)
    assert 0 < len(relative) == (cuts.violations > 0.5 * cuts.rhs).sum() < len(cuts)
    assert 0 < len(absolute) == (cuts.violations > 100).sum() < len(cuts)


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_a_plan_violates_nothing(formulation):
    plan = lotlab.solve(lotlab.example(), "dph").plan
    cuts = separate(Point.from_plan(plan, formulation=formulation), every=True)
    assert list(cuts) == []
    with pytest.raises(lotlab.InputError, match="no cut"):
        cuts.most_violated()


def test_cuts_index_like_a_sequence_and_an_array():
    cuts = separate(lotlab.lp_point(lotlab.example()))
    listed = list(cuts)
    assert cuts[-1] == listed[-1]
    assert list(cuts[::-7]) == listed[::-7]
    assert list(cuts[cuts.violations > 300]) == [
        cut for cut, violation in zip(listed, cuts.violations, strict=True) if violation > 300
    ]
    assert len(cuts[[]]) == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: separate([[1.0]]), "expected a Point"),
        (lambda: separate(lotlab.lp_point(lotlab.example()), "four-level"), "no family"),
        (lambda: separate(lotlab.lp_point(lotlab.example()), tolerance=np.nan), "tolerance"),
        (lambda: separate_single_item([1, 2], [1], [1, 1]), "one number per period"),
        (lambda: separate_single_item([1, 2], [1, np.inf], [1, 1]), "x must be finite"),
        (lambda: separate_single_item([1, -2], [1, 1], [1, 1]), "demand"),
        (lambda: separate_single_item([], [], []), "at least one"),
        (lambda: separate_single_item(["a"], [1], [1]), "real numbers"),
        (lambda: separate_single_item(np.ones(20_000), *np.zeros((2, 20_000))), "coefficients"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(lotlab.InputError, match=message):
        call()
