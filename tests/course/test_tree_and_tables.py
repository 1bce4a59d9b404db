import matplotlib.pyplot as plt
import pytest

import lotlab
from lotlab.course import plot_tree, show, tree
from lotlab.cuts import Inequality, Point, single_level

SHOP = lotlab.Instance(["Shop"], [None], 60, 1, [[20, 30, 50]])


@pytest.mark.parametrize("name", ["3lf-single-level", "every-gap"])
@pytest.mark.parametrize("with_cuts", [False, True])
def test_the_tree_proves_the_optimum(name, with_cuts):
    instance = lotlab.example(name)
    loop = lotlab.CutLoop(instance)
    root = tree.branch_and_bound(instance, loop.run().cuts if with_cuts else [])
    leaves = [node for node in root.walk() if not node.children]
    (best,) = (leaf for leaf in leaves if leaf.fate == "best plan")
    assert root.bound == pytest.approx(loop.bound)
    assert best.bound == pytest.approx(lotlab.solve(instance).cost)
    assert min(leaf.bound for leaf in leaves) == pytest.approx(best.bound)
    assert sum(0.5 ** len(leaf.fixed) for leaf in leaves) == 1  # they cover every choice of setups


def test_the_picture_has_each_bound_and_each_branch():
    ax = plot_tree(SHOP, single_level(SHOP, "Shop", l=2, S=[2]))
    texts = {text.get_text().strip() for text in ax.texts}
    assert {"150", "infeasible", "y[1] = 0", "y[1] = 1"} <= texts
    assert ax.get_title() == "With 1 cut: 3 nodes"
    plt.close(ax.figure)


def test_what_cannot_be_drawn_is_refused(monkeypatch):
    with pytest.raises(lotlab.InputError, match="not valid"):
        plot_tree(SHOP, Inequality(SHOP, y=[[1, 0, 0]], rhs=2))
    with pytest.raises(lotlab.InputError, match="Inequality"):
        plot_tree(SHOP, [3])
    monkeypatch.setattr(tree, "MOST_NODES", 5)
    with pytest.raises(lotlab.TooLargeError, match="over 5 nodes"):
        plot_tree(SHOP)


def rows(capsys):
    return [line.replace("|", "").split() for line in capsys.readouterr().out.splitlines()[2:]]


def test_a_table_hides_the_solvers_noise(capsys):
    show(Point(SHOP, [[49.99999999999892, -1e-13, 50]], [[1, 1 / 3, 1]]))
    assert rows(capsys) == [["Shop", "50", "0", "50", "1", "0.3333", "1", "30", "0", "0"]]


def test_an_instance_shows_the_demand_below_and_costs_that_change(capsys):
    show(lotlab.Instance(["P", "S"], [None, "P"], [9, 8], [[1, 2], [3, 3]], [[0, 0], [5, 6]]))
    assert rows(capsys) == [list("P569912"), list("S568833")]


def test_an_instance_shows_its_net_demand_and_unit_costs(capsys):
    show(lotlab.Instance(["S"], [None], 9, 1, [[5, 6]], opening_stock=[7], unit_cost=3))
    assert rows(capsys) == [list("S049913")]


def test_a_name_stays_text(awkward, capsys):
    show(lotlab.lp_point(awkward, "3lf"))
    assert "\x1b" not in capsys.readouterr().out
