import json

import pytest
from tables import CLEAN, lines, refusal

import lotlab

pytestmark = pytest.mark.filterwarnings("error")

STOCKED = CLEAN.replace(
    unit_cost=[3, 0, 0], opening_stock=[0, 0, 4], receipts=[[0, 0], [0, 0], [0, 7]]
)
WIDE = (
    "facility,supplier,setup_cost,holding_cost,Purchase price,On hand,Receipts 2,1,2"
    " / Plant,,9000,0.25,3,,,, / Köln,Plant,200,0.5,,,,, / Shop,Köln,40,0.8,,4,7,1250.5,35"
)


def test_terms_as_people_give_them(saved):
    assert lotlab.read(saved(lines(WIDE))) == STOCKED
    frame = lotlab.to_frame(STOCKED)
    assert lotlab.read(frame.assign(opening_stock=[0, 0, 0, 0, 4, 4])) == STOCKED
    assert lotlab.read(frame.iloc[[1, 0, 3, 2, 5, 4]]) == STOCKED


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.5,,,", "0.5,,9,", "row 3, column 'On hand': 'Köln' supplies other facilities"),
        ("0.5,,,", "0.5,,,9", "the model has no receipts upstream; share it out"),
        ("Receipts 2", "Receipts", "nothing says when these receipts arrive"),
        ("Receipts 2", "Receipts 3", "no column has the demand of '3'"),
        ("Purchase price", "Price", "a purchase price or a selling price"),
        ("Purchase price", "Freight cost", "may be paid per unit or per order"),
        ("Purchase price", "Unit cost 1", "no column 'unit_cost 2'"),
        ("On hand", "Stock", "may be the stock before the first period"),
        (",4,", ",-4,", "row 4, column 'On hand': expected a number"),
    ],
)
def test_what_is_unclear_or_upstream_is_refused(saved, old, new, message):
    assert message in refusal(saved(lines(WIDE.replace(old, new))))


def test_a_labelled_cell_does_not_say_whose_stock_it_is(saved):
    path = saved(lines("Opening stock,4 / " + WIDE))
    assert "nothing says which facility" in refusal(path, ignore_columns="On hand")


def test_a_gap_in_the_prices_is_no_zero():
    frame = lotlab.to_frame(STOCKED).assign(unit_cost=[3, None, None, None, None, None])
    assert "row 1, column 'unit_cost': the cell is empty" in refusal(frame)


def test_only_the_new_terms_raise_the_version(tmp_path):
    path = tmp_path / "a.json"
    for instance, version in ((CLEAN, 1), (STOCKED, 2)):
        lotlab.write(instance, path)
        assert json.loads(path.read_text("utf-8"))["version"] == version
        lotlab.write_plan(lotlab.Plan(instance, instance.echelon_demand), path)
        assert json.loads(path.read_text("utf-8"))["version"] == version


@pytest.mark.parametrize("layout", ["long", "wide"])
def test_receipts_come_with_a_title_that_the_first_release_refuses(layout):
    instance = CLEAN.replace(receipts=STOCKED.receipts)
    frame = lotlab.to_frame(instance, layout=layout)
    assert "opening_stock" in frame
    assert lotlab.read(frame) == instance


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [("receipts", 5, "expected a list"), ("opening_stock", [4], "expected one number")],
)
def test_json_of_the_wrong_shape(tmp_path, key, value, message):
    lotlab.write(STOCKED, path := tmp_path / "a.json")
    document = json.loads(path.read_text("utf-8"))
    document["facilities"][2][key] = value
    path.write_text(json.dumps(document))
    assert f"{key}: {message}" in refusal(path)


def test_a_saved_plan_adds_up():
    plan = lotlab.Plan(STOCKED, STOCKED.echelon_demand)
    frame = lotlab.to_frame(plan)
    assert frame["unit_cost"].sum() == 3 * (1285.5 - 4 - 7)
    assert frame["cost"].sum() == pytest.approx(plan.cost)
