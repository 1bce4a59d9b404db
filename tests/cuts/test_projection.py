import numpy as np
import pytest
from cut_oracles import least_lhs, random_instance, random_point
from oracles import tiny_instance

import lotlab
from lotlab.cuts import FAMILIES, Point, separate, separate_projection
from lotlab.formulations import formulate, links


def mc_bound(instance):
    return formulate(instance, "mc", relax=True).problem().solve(solver="HIGHS")


@pytest.mark.parametrize("seed", range(16))
def test_projection_cuts_alone_reach_the_bound_of_mc(seed):
    instance = tiny_instance(seed, most_periods=7)
    loop = lotlab.CutLoop(instance, "3lf", separators="projection").run()
    assert loop.closed
    assert loop.bound == pytest.approx(mc_bound(instance), rel=1e-6)


def test_a_projection_cut_removes_a_point_that_the_six_families_keep():
    instance = lotlab.example()
    point = lotlab.CutLoop(instance, "3lf").run().point
    assert len(separate(point)) == len(separate(point.to_std())) == 0
    cut = separate_projection(point).most_violated()
    assert cut.violation(point) > 1
    assert (cut.family, cut.s.any()) == ("projection", False)
    loop = lotlab.CutLoop(instance, "3lf", separators=[*FAMILIES, "projection"]).run()
    assert point.cost < loop.bound == pytest.approx(mc_bound(instance), rel=1e-6)


@pytest.mark.parametrize(("shape", "periods"), [("chain", 4), ("fork", 3), ("two levels", 3)])
@pytest.mark.parametrize("seed", range(3))
def test_every_cut_holds_for_every_choice_of_setups(shape, periods, seed):
    instance = random_instance(shape, periods, seed)
    loop = lotlab.CutLoop(instance, "3lf", separators="projection").run()
    cuts = [cut for past in loop.rounds for cut in past.cuts]
    cuts += separate_projection(random_point(instance, "3lf", seed))
    assert cuts
    for cut in cuts:
        assert least_lhs(cut) >= cut.rhs - 1e-9, cut


def test_goods_left_over_cannot_stand_in_for_stock():
    """All demand could come from the plant's period 1, but not within the plant's stock."""
    demand = [[0, 0, 0], [0, 0, 1]]
    instance = lotlab.Instance(["P", "R"], [None, "P"], 1, 1, demand)
    point = Point(instance, [[1, 1, 0], [1, 0, 1]], [[1, 0, 0], [0, 0, 1]], formulation="3lf")
    (cut,) = separate_projection(point)
    assert cut.s.any()
    assert least_lhs(cut) >= cut.rhs > cut.lhs(point)


@pytest.mark.parametrize("seed", range(8))
def test_the_optimum_of_mc_is_not_cut_off(seed):
    instance = tiny_instance(seed, most_periods=6)
    model = formulate(instance, "mc", relax=True)
    model.problem().solve(solver="HIGHS")
    n_links, period = len(links(instance).facility), model.keys["w"]["period"]
    x = np.zeros((n_links, instance.n_periods))
    link = np.arange(len(period)) // (len(period) // n_links)
    np.add.at(x, (link, period), model.variables["w"].value)
    point = Point(instance, x, model.variables["y"].value, formulation="3lf")
    assert len(separate_projection(point)) == len(separate(point)) == 0


def test_a_point_of_std_is_refused():
    with pytest.raises(lotlab.InputError, match="3LF"):
        separate_projection(lotlab.lp_point(lotlab.example()))
