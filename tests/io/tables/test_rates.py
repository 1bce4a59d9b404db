import pytest
from tables import lines, refusal

import lotlab

pytestmark = pytest.mark.filterwarnings("error")


def shop(holding="holding_cost", periods="Jan,Feb", setup="setup_cost"):
    return lines(f"facility,{setup},{holding},{periods} / Shop,5,12,2,3")


@pytest.mark.parametrize(
    ("table", "cost"),
    [
        (shop("Holding cost (per year)"), 1),
        (shop("Annual holding cost", "2025-01-01,2025-02-01"), 1),
        (shop("Holding cost (par an)"), 1),
        ("Holding costs are per unit and year\n" + shop(), 1),
        (shop() + "\n* Setup cost per order and carrying cost is annual\n", 1),
        (lines("K,5 / h,12 / Month,1,2 / Demand,2,3 /  / Note: holding cost per annum"), 1),
        (shop("holding_cost_per_year", "Dec-24,Jan-25"), 1),
        (shop("Holding cost p.a.", "Q1 2025,Q2 2025"), 3),
        (shop("Holding cost ($/unit/yr)", "Jan,Apr"), 3),
        (shop("Holding cost per month", "Q4,Q1"), 36),
        (shop(periods="Jan,Feb / ,EUR,EUR/year,,"), 1),
        (lines("K,5 / Holding cost,12,per unit and year / Month,1,2 / Demand,2,3"), 1),
        (
            lines(
                "facility,setup_cost,Holding cost/yr,,Demand, / ,,M1,M2,M1,M2 / Shop,5,12,12,2,3"
            ),
            1,
        ),
    ],
)
def test_a_holding_cost_is_converted_where_that_is_exact(saved, table, cost):
    with pytest.warns(UserWarning, match="converted from a cost per"):
        assert lotlab.read(saved(table)).holding_cost.tolist() == [[cost, cost]]


@pytest.mark.parametrize(
    "table",
    [
        shop("Holding cost per month"),
        shop("Weekly holding cost", "W52,W1"),
        shop("Holding cost/week", "2025-01-06,2025-01-13"),
        shop("Holding cost per unit per period", "1,2"),
        shop("Holding cost (this year)", "1,2"),
        shop("Holding cost/€"),
        shop("Holding cost ($)", setup="Setup cost (USD)"),
        lines("K,5 / Holding cost per shift,12 / Shift,1,2 / Demand,2,3"),
        "Holding costs are per month\n" + shop(),
        "The holding cost is annual in the source\n" + shop("Holding cost per period"),
        ",,,Year 1\n" + shop(),
    ],
)
def test_a_cost_per_period_stays(saved, table):
    assert lotlab.read(saved(table)).holding_cost.tolist() == [[12, 12]]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            shop("Holding cost per year", "1,2"),
            "per year': this is given per year, but nothing says",
        ),
        (shop("Holding cost per year", "W1,W2"), "per year, but a period is a week"),
        (shop("Holding cost per day"), "per day, but a period is a month"),
        (shop("Holding cost per 2 weeks", "W1,W2"), "per 2 weeks, but a period is a week"),
        (shop("Holding cost per month", "Jan,Jun"), "nothing says how long"),
        (shop("Holding cost per season"), "per season, but a period is a month"),
        ("Holding costs are per year\n" + shop(periods="W1,W2"), "row 1, 'Holding costs are per"),
        ("Holding costs are in %\n" + shop(), "not a percentage"),
        (shop("Holding cost (USD)", setup="Setup (€)"), "in USD, and another cost in EUR"),
        (shop(setup="Setup (min)"), "the model has no setup times"),
        (lines("K,5 / h,1 / Week,Demand (cumulative) / 1,2 / 2,5"), "not a running total"),
        (shop(setup="Fixed cost per year"), "give it per order"),
        (shop(setup="Order cost per unit"), "a setup cost is paid per order"),
        (shop("Holding cost (percent)"), "not a percentage"),
        (shop("Carrying charge"), "not a percentage"),
        (shop("Holding cost (share of unit cost)"), "not a percentage"),
        (shop(periods="Jan,Feb / ,EUR,%,,"), "not a percentage"),
        (lines("K,5 / h,2% / Month,1,2 / Demand,2,3"), "row 2, 'h': expected a number"),
        (lines("K,5 / h,1 / Week,Daily demand / 1,2"), "per day, but a period is a week"),
        (lines("K,5 / h,1 / Opening stock (EUR),9 / Demand,2,3"), "not a value"),
    ],
)
def test_other_units_are_refused_by_name(saved, table, message):
    assert message in refusal(saved(table))


@pytest.mark.parametrize("periods", ["Spring,Summer", "Low,High"])
def test_seasons_take_a_cost_per_season(saved, periods):
    title = "Period" if "Spring" in periods else "Season"
    table = lines(f"K,5 / Holding cost per season,12 / {title},{periods} / Demand,2,3")
    item = lotlab.read(saved(table), periods=periods.split(","))
    assert item.holding_cost.tolist() == [[12, 12]]


def test_a_scale_is_pointed_out(saved):
    with pytest.warns(UserWarning, match="taken as they stand"):
        assert lotlab.read(saved(shop(setup="Setup cost (thousands)"))).setup_cost[0, 0] == 5
