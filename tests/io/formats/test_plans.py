import csv
import json

import pytest
from tables import CLEAN, LONG, refusal

import lotlab

ORDERS = [[1285.5, 0], [1285.5, 0], [1250.5, 35]]
BY_HAND = "facility,period,order\nPlant,1,1285.5\nKöln,1,1285.5\nShop,1,1250.5\nShop,2,35\n"


@pytest.mark.parametrize(
    "text",
    [
        BY_HAND,
        BY_HAND.replace("order", "Quantity").replace("Shop", " shop ").replace(",1,", ",1.0,"),
        "My plan\n\nSite;2;1;Total\nShop;35;1.250,5;9\nKöln;;1.285,5;9\nPlant;-;1.285,5;9\n",
        "facility,order 1,order 2,stock 1\nPlant,1285.5\nKöln,1285.5\nShop,1250.5,35,0\n",
    ],
)
def test_a_plan_made_by_hand(saved, text):
    assert lotlab.read_plan(saved(text), CLEAN).orders.tolist() == ORDERS


def test_dates_that_a_spreadsheet_rewrote(saved):
    dated = CLEAN.replace(periods=["2025-01-06", "2025-02-03"])
    for first, second in (("06/01/2025", "03/02/2025"), ("1/6/25", "2/3/25")):
        text = BY_HAND.replace(",1,", f",{first},").replace(",2,", f",{second},")
        assert lotlab.read_plan(saved(text), dated).orders.tolist() == ORDERS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            BY_HAND.replace("Köln", "Koln"),
            "row 3, column 'facility': the instance has no facility 'Koln'; did you mean 'Köln'?",
        ),
        (BY_HAND.replace(",2,", ",3,"), "row 5, column 'period': the instance has no period '3'"),
        (BY_HAND.replace(",2,", ",01,"), "is already in row 4"),
        (BY_HAND.replace("35", "-35"), "row 5, column 'order': expected a number"),
        ("facility,1,3\nShop,1,1", "row 1, column '3': the instance has no period '3'"),
        ("facility;1\nShop;1.250", "--plan-decimal"),
        (LONG, "expected a column 'order'"),
    ],
)
def test_a_mistake_is_located(saved, text, message):
    assert message in refusal(saved(text), CLEAN, read=lotlab.read_plan)


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"status": "no_plan", "orders": None}, "holds no plan"),
        ({"orders": {"Shopp": [1, 2]}}, "did you mean 'Shop'?"),
        ({"orders": {"Shop": [1]}}, "orders of 'Shop': expected 2 numbers"),
        ({"orders": {"Shop": 5}}, "orders of 'Shop': expected 2 numbers"),
        ({"orders": {"Shop": [1, 2], "SHOP": [1, 2]}}, "'Shop' is listed twice"),
        ({"orders": {}, "periods": ["Jan", "Feb"]}, "but the instance has '1', '2'"),
        ({"format": "lotlab-instance"}, 'expected "format": "lotlab-plan"'),
    ],
)
def test_a_mistake_in_json(saved, document, message):
    assert message in refusal(saved(json.dumps(document), "a.json"), CLEAN, read=lotlab.read_plan)


def test_a_shortage_is_told_apart_from_a_bad_file(saved):
    with pytest.raises(lotlab.InfeasiblePlanError, match="'Shop' is 5 short in period 2"):
        lotlab.read_plan(saved(BY_HAND.replace("35", "30")), CLEAN)


def test_csv_has_stock_and_costs_and_no_formula(awkward, tmp_path):
    plan = lotlab.solve(awkward, "dph").plan
    lotlab.write_plan(plan, tmp_path / "plan.csv")
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert (rows[0]["facility"], rows[0]["period"]) == ("'=SUM(A1)", "'@$1$")
    assert [float(row["stock"]) for row in rows] == plan.stock.ravel().tolist()
    assert sum(float(row["cost"]) for row in rows) == pytest.approx(plan.cost)
    assert "expected a column 'demand'" in refusal(tmp_path / "plan.csv")


def test_only_plans_are_written(tmp_path):
    nothing = lotlab.Result(status="no_plan", plan=None, bound=None, seconds=0, method="mc")
    for wrong, message in ((nothing, "has no plan"), (CLEAN, "not Instance")):
        with pytest.raises(lotlab.InputError, match=message):
            lotlab.write_plan(wrong, tmp_path / "plan.csv")
