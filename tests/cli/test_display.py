import lotlab
from lotlab.cli.display import print_costs, print_orders


def printed(capsys, instance):
    plan = lotlab.solve(instance).plan
    print_orders(plan)
    print_costs(plan)
    return [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]


def test_one_item_reads_like_a_textbook(capsys):
    item = lotlab.Instance.single_item([10, 20, 5], 50, 1, unit_cost=2, opening_stock=12)
    assert printed(capsys, item) == [
        "period 1 2 3",
        "opening stock 12 2 5",
        "demand 10 20 5",
        "order . 23 .",
        "closing stock 2 5 .",
        "cost amount",
        "setup (1 order) 50.00",
        "holding 7.00",
        "unit 46.00",
        "total 103.00",
    ]


def test_a_long_horizon_runs_down(capsys):
    lines = printed(capsys, lotlab.Instance.single_item([10] * 300, 15, 1))
    assert lines[:3] == ["period demand order closing stock", "1 10 20 10", "2 10 . ."]
    assert lines[251].startswith("... and 50 more periods")


def test_a_network_shows_unit_costs_only_if_it_has_any(capsys):
    assert "level orders setup holding total" in printed(capsys, lotlab.example())
    priced = lotlab.example().replace(unit_cost=1)
    assert printed(capsys, priced)[-1].split()[-2] == f"{3 * priced.demand.sum():,.2f}"
