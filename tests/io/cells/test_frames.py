import io

import pandas as pd
import pytest
from tables import CLEAN, LONG, WIDE, refusal

import lotlab


def frame(text=LONG, **options):
    return pd.read_csv(io.StringIO(text), **options)


@pytest.mark.parametrize(
    "data",
    [
        frame(),
        frame(WIDE),
        frame(WIDE).rename(columns={"1": 1, "2": 2.0}),
        frame(dtype=str),
        frame(header=None),
        frame().convert_dtypes(),
        frame().astype({"facility": "category", "period": float}),
        frame().set_index(["facility", "period"]),
        frame().set_index("facility", drop=False),
        frame().pivot(index=["facility", "supplier"], columns="period").loc[list(CLEAN.names)],
    ],
)
def test_frames_as_people_hold_them(data):
    before = data.copy()
    assert lotlab.read(data) == CLEAN
    pd.testing.assert_frame_equal(data, before)


@pytest.mark.parametrize(
    ("values", "first"),
    [
        (pd.date_range("2024-12-01", periods=2, freq="MS"), "2024-12-01"),
        (pd.period_range("2024-12", periods=2, freq="M"), "2024-12"),
        (pd.period_range("2024-12-23", periods=2, freq="W"), "2024-12-23/2024-12-29"),
    ],
)
def test_dates_and_periods(values, first):
    instance = lotlab.read(frame().assign(period=list(values) * 3)[::-1])
    assert (instance.periods[0], instance.demand[0, 0]) == (first, 1250.5)


def test_a_mistake_is_located_by_the_index():
    data = frame().set_axis(list("abcdef"))
    data.loc["e", "setup_cost"] = None
    assert refusal(data).startswith("the DataFrame, row e, column 'setup_cost': the cell is empty")
    assert "found no header" in refusal(pd.DataFrame())


@pytest.mark.parametrize("layout", ["long", "wide"])
def test_round_trip(awkward, layout):
    plan = lotlab.solve(awkward, "dph").plan
    assert lotlab.read(lotlab.to_frame(awkward, layout=layout)) == awkward
    assert lotlab.read_plan(lotlab.to_frame(plan, layout=layout), awkward).cost == plan.cost


def test_amounts_are_numeric_columns():
    assert lotlab.to_frame(CLEAN)["demand"].sum() == 1285.5
    result = lotlab.solve(CLEAN, "dph")
    assert lotlab.to_frame(result)["cost"].sum() == pytest.approx(result.cost)
