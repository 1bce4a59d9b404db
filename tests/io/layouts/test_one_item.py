import io

import openpyxl
import pandas as pd
import pytest
from tables import lines, refusal

import lotlab

pytestmark = pytest.mark.filterwarnings("error")

ITEM = lotlab.Instance.single_item([20, 50, 10], 70, 1.5)
COSTS = "Setup cost,70 / Holding cost,1.5"
ACROSS = "Period,1,2,3 / Demand,20,50,10"
DOWN = "Period,Demand / 1,20 / 2,50 / 3,10"
BODY = " / 1,20,70,1.5 / 2,50,70,1.5 / 3,10,70,1.5"

TABLES = [
    "Period,Demand,Setup Cost,Holding Cost" + BODY,
    "Week,Gross requirements,Ordering cost,Carrying cost/unit/week" + BODY,
    "Month no.,Requirement,Cost per order,Inventory holding cost ($/unit/period)" + BODY,
    ",demand,setup_cost,inventory_cost" + BODY,
    "Unnamed: 0,demand,fixed cost,storage cost" + BODY,
    "t,d_t,K_t,h_t" + BODY,
    "i,D_i,K_i,h_i" + BODY,
    "Period j,Demand Dj (units),Setup cost Kj ($),Holding cost hj ($)" + BODY,
    "Month t,Demand d_t,Ordering cost s_t,Holding cost i_t" + BODY,
    "Period,DemandQty,Changeover cost,HoldingCost" + BODY,
    "Period,Independent demand,Cost of ordering,Cost of holding" + BODY,
    "period,dem,setup,hold" + BODY,
    "Wk,Qty required,Setup,Carry" + BODY,
    "Season,Sales,Fixed production cost,Cost of holding" + BODY,
    "Item,Lot size,Lead time,Setup cost,Holding cost / A,L4L,0,70,1.5 /  / " + ACROSS,
    "Part,Order cost,Carrying cost / A,70,1.5 /  / " + DOWN,
    "LT = 0,Week,1,2,3 / K = 70,Gross requirements,20,50,10 / h = 1.5,Net requirements,,,",
    "Period,Demand,, / 1,20,Setup cost,70 / 2,50,Holding cost,1.5 / 3,10",
    "Table 7.1 Cost data for 3 weeks / Period,Demand,K,h" + BODY,
    '"Period, t",Demand d,Setup cost (S),h (holding cost)' + BODY,
    "Period,Demand,Setup cost,Holding cost / ,units,$,$/unit"
    + BODY
    + " / Total,80,, /  / Source: us",
    "Period,Demand,Setup cost,Holding cost / 1,20,70,1.5 / 2,50,, / 3,10,,",
    "Demand,Setup cost,Holding cost / 20,70,1.5 / 50,70,1.5 / 10,70,1.5",
    ACROSS + " / Setup cost,70,70,70 / Holding cost,1.5,1.5,1.5",
    ",1,2,3,Total / Holding cost,1.5,1.5,1.5, / Demand,20,50,10,80 / Setup cost,70,70,70,",
    "Week,Unit,3,2,1 / Gross reqts,pcs,10,50,20 / Setup cost,$,70,70,70 / h,$,1.5,1.5,1.5",
    "Demand,20,50,10 / " + COSTS,
    "Month,Jan,,Feb / Week,1,2,3 / Demand,20,50,10 / " + COSTS,
    "Week,Past due,1,2,3 / Demand,,20,50,10 / " + COSTS,
    "setup_cost,holding_cost,1,2,3 / 70,1.5,20,50,10",
    *(
        f"{costs} / {table}"
        for table in (ACROSS, DOWN)
        for costs in (
            COSTS,
            "Exercise 4 / Setup cost:,,70 / Holding cost:,,1.5 / ",
            "Setup cost,70,Holding cost,1.5",
            "Setup cost,Holding cost / 70,1.5 / ",
            "Setup cost: $70 per order / Holding cost = $1.50 per unit per period",
            "K = 70; h = 1.5",
            "K=70 h=1.5",
            "Setup cost $70,Holding cost $1.50",
            "Cost to place an order,70 / Cost to hold one unit for one period,1.5",
            "Parameter,Symbol,Value,Unit / Ordering cost,K,70,EUR / Carrying cost,h,1.5,EUR/unit",
            "Lead time: 0,Lot size: LFL,Safety stock,0 / " + COSTS,
        )
    ),
    f"{DOWN} /  / {COSTS}",
    "Period,Demand,,Setup cost,70 / 1,20,,Holding cost,1.5 / 2,50 / 3,10",
    "Setup cost,70,,Period,Demand / Holding cost,1.5,,1,20 / ,,,2,50 / ,,,3,10",
]


def typed(cell):
    return float(cell) if cell.replace(".", "").isdigit() else cell or None


@pytest.mark.parametrize("table", TABLES)
def test_one_item_as_people_lay_it_out(saved, tmp_path, table):
    assert lotlab.read(saved(lines(table))) == ITEM
    if '"' not in table:
        rows = [[typed(cell) for cell in row.split(",")] for row in table.split(" / ")]
        book = openpyxl.Workbook()
        for row in [[], *rows]:
            book.active.append([None, *row])
        book.save(tmp_path / "a.xlsx")
        assert lotlab.read(tmp_path / "a.xlsx") == ITEM
        assert lotlab.read(frame_of(rows)) == ITEM
        assert lotlab.read(pd.read_excel(tmp_path / "a.xlsx", header=None)) == ITEM


def frame_of(rows):
    width = max(map(len, rows))
    titles, *body = ([*row, *[None] * (width - len(row))] for row in rows)
    return pd.DataFrame(body, columns=[title or "" for title in titles], dtype=object)


def test_decimal_commas_hold_for_labelled_cells_too(saved):
    text = lines(f"{COSTS} / {ACROSS}").replace(",", ";").replace(".", ",")
    assert lotlab.read(saved(text)) == ITEM
    assert "expected a decimal" in refusal(saved(text.replace("20", "20.5")))


def test_a_first_row_of_costs_that_pandas_took_for_titles():
    text = lines("Setup cost,70,70,70 / Holding cost,1.5,1.5,1.5 / Demand,20,50,10")
    assert lotlab.read(pd.read_csv(io.StringIO(text))) == ITEM


def test_frames():
    frame = pd.DataFrame({"demand": [20, 50, 10], "setup_cost": 70, "holding_cost": 1.5})
    months = frame.set_axis(["Jan", "Feb", "Mar"])
    for data in (frame, frame.set_axis([1, 2, 3]), frame.set_axis([1, 2, 3]).T):
        assert lotlab.read(data) == ITEM
    for data in (months, months.T, months[::-1], pd.read_csv(io.StringIO(months.to_csv()))):
        assert lotlab.read(data) == ITEM.replace(periods=months.index)


@pytest.mark.parametrize(
    "table",
    [
        "Week,,1,2,3 / Gross requirements,,20,50,10 / Scheduled receipts,,,8, "
        "/ Projected on hand,25,5,0,0 / Unit cost,2",
        "t,,1,2,3 / d_t,,20,50,10 / SR,,,8, / Projected ending inventory,25,,, / p_t,,2,2,2",
        "Week,,1,2,3 / GR,,20,50,10 / SR,,,8, / Available,25,,, / Prod cost,2",
        "Week,1,2,3 / GR,20,50,10 / SR,,8, / On hand (25),,, / c,2",
        "Stock at the start of week 1,25 / Week,1,2,3 / GR,20,50,10 / SR,,8, / c,2",
        "Week,1,2,3 / GR,20,50,10 / SR,,8, / Projected on hand 25,,, / c,2",
        "Item A,Week,1,2,3 / On hand: 25,GR,20,50,10 / c = 2,SR,,8,",
        "Lead time,On hand,Unit cost,Week,1,2,3 / 0,25,2,GR,20,50,10 / ,,,SR,,8,",
        "Week,0,1,2,3 / GR,,20,50,10 / SR,,0,8,0 / On hand,25,,, / c,,2,2,2",
        "On-hand inventory,25 / Purchase price,2 / Period,Demand,Open orders"
        " / 1,20, / 2,50,8 / 3,10,",
        "Period,Demand,Receipts,Production cost,Initial stock"
        " / 1,20,0,2,25 / 2,50,8,2, / 3,10,0,2,",
        "Period,Demand,Receipts,Cost per unit,Inventory"
        " / 0,,,2,25 / 1,20,,,5 / 2,50,8,,0 / 3,10,,,0",
    ],
)
def test_an_mrp_record(saved, table):
    expected = ITEM.replace(unit_cost=2, opening_stock=[25], receipts=[[0, 8, 0]])
    assert lotlab.read(saved(lines(f"{COSTS} / {table}"))) == expected


def test_an_item_keeps_its_name(saved):
    for table in ("Item,1,2,3 / Bolt,20,50,10", "SKU,Demand / Bolt,20 / Bolt,50 / Bolt,10"):
        assert lotlab.read(saved(lines(f"{COSTS} / {table}"))) == ITEM.replace(names=["Bolt"])


@pytest.mark.parametrize(
    "table",
    [
        "Item,facility,1,2 / A,Shop,5,5 / B,Shop,7,7",
        "Product,Period,Demand / A,1,5 / B,1,7",
        "Part no,1,2 / 17,5,5 / 18,7,7",
        "Period,Demand A,Demand B / 1,5,7 / 2,5,7",
        "Period,Product A,Product B / 1,5,7 / 2,5,7",
        "Period,1,2 / Product A,5,5 / Product B,7,7",
        "Item,Row,1,2 / A,Demand,5,5 / B,Demand,7,7",
        "Period,Demand / 1,5 / 2,5 /  / Period,Demand / 1,7 / 2,7",
    ],
)
def test_several_items_are_refused_by_name(saved, table):
    assert "several items" in refusal(saved(lines(f"{COSTS} / {table}")))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (f"{ACROSS} /  / {DOWN}", "can be read in two ways"),
        ("Week,1,2 / Demand,5,6 / Week,3,4 / Demand,7,8", "join them in one row"),
        ("Kind,Demand / Bolt,5 / Nut,7", "column 'Kind' may hold periods, items or facilities"),
        ("Demand,1,2,3 / Shop,20,50,10", "row 'Shop' may hold periods, items or facilities"),
        ("Demand / 20 /  / 10 / 30", "row 6: the gap before this may be a period"),
        ("Demand,1000", "expected a row or a column titled 'demand'"),
        ("Period,1,2,3 / Demnad,20,50,10", "is it misspelt as 'Demnad'"),
        (
            "Week,Past due,1,2 / Demand,5,20,50",
            "column 2: expected a period like '1', not 'Past due'",
        ),
        ("Period,1,2,3 / Demand,20,x,10", "column 3, row 'Demand': expected a number"),
        ("Period,1,2,3 / Demand,20,50", "row 4: the row ends before column 4"),
        ("Period,Demand / 1,1,250 / 2,5", "row 4: expected 2 cells"),
        (ACROSS + " / Capacity,9,9,9", "row 'Capacity': the model has no capacities"),
        (ACROSS + " / Projected on hand,5,0,0", "may be the stock before the first period"),
        (ACROSS + " / Beginning inventory,25,5,0", "opening stock in the first period only"),
        ("Lead time: 2 weeks / " + DOWN, "row 3, 'Lead time': the model has no lead times"),
        ("Setup cost,80 / " + DOWN, "the setup_cost is given twice"),
        ("Opening stock,1,000 / " + DOWN, "expected one number"),
        ("Opening stock,#REF! / " + DOWN, "row 3, 'Opening stock': expected a number"),
        ("LT = 2,1,2,3 / Demand,20,50,10", "'LT': the model has no lead times"),
        ("Item A,Week,1,2 / Lead time 2,Demand,20,50", "the model has no lead times"),
        ("Final inventory,5 / " + DOWN, "the model has no final stock"),
        ("Unit cost,20¢ / " + DOWN, "'Unit cost': this is in cents, and another cost is not"),
        ("Period,Quantity / 1,5 / 2,5", "expected a row or a column titled 'demand'"),
        ("Opening stock,2k / " + DOWN, "not '2k'"),
        ("Scheduled receipts,10 / " + ACROSS, "nothing says when these receipts arrive"),
        ("On hand,9 / Week,Net requirements / 1,5", "may have this taken off already"),
    ],
)
def test_what_is_unclear_or_wrong_is_located(saved, table, message):
    assert message in refusal(saved(lines(f"{COSTS} / {table}")))


def test_what_a_worked_plan_paid_is_no_rate(saved):
    table = "Week,Demand,Order,Holding cost,Setup cost / 1,20,70,50,70 / 2,50,0,0,0 / 3,10,10,0,70"
    assert "may be what a plan paid" in refusal(saved(lines(table)))


@pytest.mark.parametrize(
    ("table", "name"),
    [
        (f"{DOWN} / Total,90", "Total"),
        ("Week,Days,Demand / 1,5,20 / 2,4,50 / 3,5,10", "Days"),
        ("Week,1,2,3 / Forecast,9,9,9 / Gross requirements,20,50,10", "Forecast"),
        ("Period,Demand,,Truck,15 / 1,20 / 2,50 / 3,10", "Truck"),
        (f"There are 15 units on hand / {ACROSS}", "There are 15 units on hand"),
        (f"Opening stock = 1/2 / {ACROSS}", "Opening stock = 1/2"),
        (f"We start with 15 units / {DOWN}", "We start with 15 units"),
        (f"{DOWN} /  / 15 units are on hand", "15 units are on hand"),
        (f"Opening stock 2020 / {DOWN}", "Opening stock 2020"),
        (f"Periods,12 / {ACROSS}", "Periods"),
        ("Week,Demand,Lead time / 1,20,0 / 2,50,0 / 3,10,0", "Lead time"),
        (f"Capacity review,3 / {ACROSS}", "Capacity review"),
        (f"p = 5 / {ACROSS}", "p"),
    ],
)
def test_what_is_left_out_is_named(saved, table, name):
    path = saved(lines(f"{COSTS} / {table}"))
    with pytest.warns(UserWarning, match=f"left out .*--ignore-column '{name}'"):
        assert lotlab.read(path) == ITEM
    assert lotlab.read(path, ignore_columns=name) == ITEM


@pytest.mark.parametrize(
    "periods", ["1,3,6", "2025-01-06,2025-01-13,2025-01-27", "01/01/25,01/02/25,01/04/25"]
)
def test_a_missing_period_is_pointed_out(saved, periods):
    with pytest.warns(UserWarning, match="no period stands between"):
        lotlab.read(saved(lines(f"{COSTS} / Period,{periods} / Demand,20,50,10")))


def test_rows_labels_and_periods_can_be_ignored(saved):
    path = saved(lines(f"Lead time,2 / {COSTS} / Week,PD,1,2,3 / Demand,5,20,50,10 / Max,9,9,9,9"))
    assert lotlab.read(path, ignore_columns=["lead time", "max", "PD"]) == ITEM


@pytest.mark.parametrize(
    "plan", ["Period,Order / 1,20 / 2,60", "Week,1,2,3 / Demand,20,50,10 / Planned orders,20,60,"]
)
def test_the_plan_of_one_item_needs_no_facility(saved, plan):
    assert lotlab.read_plan(saved(lines(plan)), ITEM).orders.tolist() == [[20, 60, 0]]
