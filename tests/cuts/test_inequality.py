import pickle

import cvxpy as cp
import numpy as np
import pytest
from cut_oracles import least_lhs, random_instance, random_point, with_awkward_names
from oracles import SHAPES, tiny_instance

import lotlab
from lotlab.cuts import Inequality, Point, separate, single_level, three_level, two_level
from lotlab.formulations import formulate, links

SHOPS = lotlab.example()


def rebuilt(cut):
    top, common = cut.pieces[0].facility, {"l": cut.l, "S": cut.S, "retailer": cut.retailer}
    if cut.family == "single-level":
        return single_level(cut.instance, top, **common)
    if cut.family == "three-level":
        return three_level(cut.instance, a=cut.splits[0], c=cut.splits[1], **common)
    skips = any(
        cut.instance.suppliers[cut.instance.index(p.facility)] != top for p in cut.pieces[1:]
    )
    lower = "retailers" if skips else None
    return two_level(cut.instance, top, a=cut.splits[0], lower=lower, **common)


@pytest.mark.parametrize("formulation", ["std", "3lf"])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_separated_cut_can_be_rebuilt_from_l_splits_and_s(shape, formulation):
    cuts = separate(random_point(random_instance(shape, 5, 3), formulation, 3), every=True)
    assert len(cuts)
    for cut in cuts:
        assert rebuilt(cut) == cut
        assert rebuilt(cut).pieces == cut.pieces


def test_each_warehouse_may_pick_its_own_split():
    instance = random_instance("two warehouses", 4, 0)
    S = {"f1": [2], "f2": [3], "f3": [3, 4], "f5": [4]}
    cut = three_level(instance, l=4, a=1, c={"f1": 2, "f2": 3}, S=S)
    assert [(p.first, p.last) for p in cut.pieces if p.facility in ("f3", "f5")] == [(3, 4), (4, 4)]
    model = formulate(instance, "std")
    shortfall = cp.Maximize(cut.to_cvxpy(model).expr)
    assert cp.Problem(shortfall, list(model.constraints.values())).solve("HIGHS") <= 1e-5


def test_text_latex_and_coefficients_agree():
    cut = two_level(SHOPS, "Plant", l=2, a=1, S={"North": [2]})
    assert str(cut) == "x[Plant,1] + 85 y[North,2] + x[South,2] >= 310"
    assert cut.latex() == (
        r"x_{\text{Plant},1} + 85\, y_{\text{North},2} + x_{\text{South},2} \ge 310"
    )
    assert np.argwhere(cut.x).tolist() == [[0, 0], [2, 1]]
    assert cut.y[1, 1] == cut.y.sum() == 85
    assert Inequality(SHOPS, x=cut.x, y=cut.y, rhs=310) == pickle.loads(pickle.dumps(cut))
    negated = Inequality(SHOPS, x=-cut.x, s=2.5 * cut.x, rhs=-1)
    assert str(negated) == "-x[Plant,1] + 2.5 s[Plant,1] - x[South,2] + 2.5 s[South,2] >= -1"
    assert str(Inequality(SHOPS, rhs=0)) == "0 >= 0"


def test_periods_are_numbers_or_labels():
    months = SHOPS.replace(periods=["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug"])
    cut = single_level(months, "Shop A", l="Feb", S=["Feb"])
    assert cut == single_level(months, "Shop A", l=2, S=[2])
    assert str(cut) == "x[Shop A,Jan] + 60 y[Shop A,Feb] >= 95"


def test_names_stay_text():
    instance = with_awkward_names(SHOPS)
    cut = three_level(instance, l=3, a=1, c=2, S={})
    assert 'x["a,""b""[1]","$w_2$, <i>"]' in str(cut)
    assert str(cut).isprintable()
    assert r"x_{\$\text{a}\_\text{b}\$," in cut.latex()
    assert "<b>" not in cut._repr_latex_()
    point = lotlab.lp_point(instance)
    for shown in (point, separate(point)):
        assert "<b>" not in shown._repr_html_()
        assert "&lt;b&gt;" in shown._repr_html_()


@pytest.mark.parametrize("formulation", ["std", "3lf"])
def test_the_cvxpy_constraint_has_the_same_violation(formulation):
    point, model = lotlab.lp_point(SHOPS, formulation), formulate(SHOPS, formulation, relax=True)
    for name, variable in model.variables.items():
        variable.value = np.maximum(getattr(point, name), 0)
    assert model.cost.value == pytest.approx(point.cost)
    assert np.abs(model.constraints["balance"].expr.value).max() < 1e-6
    x, y, s = np.random.default_rng(0).normal(size=(3, *SHOPS.demand.shape))
    for cut in (separate(point).most_violated(), Inequality(SHOPS, x=x, y=y, s=s, rhs=7)):
        assert cut.to_cvxpy(model).expr.value == pytest.approx(cut.violation(point))


@pytest.mark.parametrize("seed", range(24))
def test_a_plan_splits_by_retailer_and_adds_up_again(seed):
    instance = tiny_instance(seed, most_periods=6)
    orders = lotlab.solve(instance, "dph", iterations=1).plan.orders.copy()
    orders[instance.plant, -1] += 3  # left over
    plan = lotlab.Plan(instance, orders)
    point, link = Point.from_plan(plan, formulation="3lf"), links(instance)
    assert min(point.x.min(), point.s.min()) >= -1e-9
    assert point.to_std().x == pytest.approx(plan.orders)
    assert point.cost == pytest.approx(plan.cost)
    names = np.array(instance.names)
    rows = map(point.row, names[link.facility], names[link.retailer])
    assert list(rows) == list(range(len(point.x)))


def test_a_cut_of_std_is_valid_in_3lf():
    instance = random_instance("fork", 3, 0)
    cut = two_level(instance, "f1", l=3, a=1, S={"f2": [2], "f3": [3]})
    assert least_lhs(cut.to_3lf()) == least_lhs(cut) >= cut.rhs


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: single_level(SHOPS, "Nord", l=2), "did you mean 'North'"),
        (lambda: single_level(SHOPS, "North", l=0), "from 1 to 8"),
        (lambda: single_level(SHOPS, "North", l=2, S=[3]), r"covers 1\.\.2"),
        (lambda: single_level(SHOPS, "North", l=2, S=2), "list of periods"),
        (lambda: single_level(SHOPS, "North", l=2, retailer="Shop C"), "not on the path"),
        (lambda: single_level(SHOPS, "North", l=2, retailer="South"), "not a retailer"),
        (lambda: two_level(SHOPS, "North", l=2, a=2, S={}), "a < l"),
        (lambda: two_level(SHOPS, "Shop A", l=2, a=1, S={}), "supplies nobody"),
        (lambda: two_level(SHOPS, "North", l=2, a=1, S={"Shop C": [2]}), "no piece"),
        (lambda: two_level(SHOPS, "North", l=2, a=1, S=[2]), "must map"),
        (lambda: two_level(SHOPS, "North", l=2, a=1, S={}, lower="warehouses"), "lower"),
        (lambda: three_level(SHOPS, l=3, a=2, c=2, S={}), "a < c < l"),
        (lambda: three_level(SHOPS, l=3, a=1, c={"North": 2}, S={}), "South"),
        (lambda: Inequality(SHOPS, x=[[1]], rhs=0), r"shape \(7, 8\)"),
        (lambda: Inequality(SHOPS, rhs=np.nan), "rhs"),
        (lambda: Inequality(SHOPS, rhs=0, formulation="mc"), "'std' or '3lf'"),
        (lambda: Inequality(SHOPS, rhs=0).lhs(lotlab.lp_point(tiny_instance(0))), "different"),
        (lambda: Inequality(SHOPS, rhs=0).to_3lf().lhs(lotlab.lp_point(SHOPS)), "point of STD"),
        (lambda: Inequality(SHOPS, rhs=0).to_cvxpy(formulate(SHOPS, "mc")), "needs that"),
        (lambda: Point(SHOPS, SHOPS.demand, SHOPS.demand * np.nan), "y must be finite"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(lotlab.InputError, match=message):
        call()
