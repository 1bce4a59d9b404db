import itertools
from xml.etree import ElementTree

import pytest
from matplotlib import pyplot
from matplotlib.collections import PathCollection
from oracles import SHAPES, tiny_instance

import lotlab
from lotlab.plots import plot_network, plot_plan
from lotlab.plots.style import save_figure

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def marks(ax):
    return sum(len(c.get_offsets()) for c in ax.collections if isinstance(c, PathCollection))


def plan_for(instance):
    return lotlab.solve(instance, "dph", iterations=1).plan


@pytest.mark.parametrize("seed", range(len(SHAPES)), ids=list(SHAPES))
def test_every_facility_and_order_has_a_mark_on_the_callers_axes(seed):
    instance = tiny_instance(seed)
    plan = plan_for(instance)
    _, (left, right) = pyplot.subplots(1, 2)
    assert (plot_network(instance, left), plot_plan(plan, right)) == (left, right)
    assert (marks(left), marks(right)) == (instance.n_facilities, plan.setups.sum())


@pytest.mark.parametrize(("retailers", "warehouses"), [(3, 2), (200, 20)])
def test_labels_do_not_touch(retailers, warehouses):
    instance = lotlab.generate(retailers, warehouses, 30, network="unbalanced")
    network, plan = plot_network(instance), plot_plan(plan_for(instance))
    for ax in (network, plan):
        ax.figure.draw_without_rendering()
    for labels in (network.texts, plan.get_yticklabels(), plan.get_xticklabels()):
        boxes = [label.get_window_extent() for label in labels]
        assert len(boxes) > warehouses
        assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_names_stay_text(awkward, tmp_path):
    for ax in (plot_network(awkward), plot_plan(plan_for(awkward))):
        save_figure(ax, tmp_path / "a.svg")
        texts = set(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
        assert set(awkward.names[:4]) <= texts


@pytest.mark.parametrize(("name", "mark"), [("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF")])
def test_the_suffix_gives_the_format(tmp_path, name, mark):
    save_figure(plot_network(lotlab.example()), tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(mark)
    assert not pyplot.get_fignums()


def test_the_wrong_kind_of_argument():
    for plot in (plot_network, plot_plan):
        with pytest.raises(lotlab.InputError, match="not str"):
            plot("data.csv")


def test_opening_stock_comes_in_from_the_left_and_receipts_are_marked():
    item = lotlab.Instance.single_item([5, 5, 5], 9, 1, opening_stock=10, receipts=[0, 0, 5])
    ax = plot_plan(lotlab.solve(item))
    *_, stock, _orders, receipts = ax.collections
    assert [band[:, 0].tolist() for band in stock.get_segments()] == [[-1, 1]]
    assert receipts.get_offsets()[:, 0].tolist() == [2]
