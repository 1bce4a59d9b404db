import random

import pytest
from tables import refusal

import lotlab

pytestmark = pytest.mark.filterwarnings("error")

MONTHS = "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec"


@pytest.fixture
def table(saved):
    """A file that lists the periods as given; shuffled, its facilities disagree on the order."""

    def save(labels, shuffled=False):
        if shuffled:
            labels = random.Random(0).sample(labels, len(labels))
        rows = [f"Plant;;{label};9;1;" for label in (labels[::-1] if shuffled else labels)]
        rows += [f"Shop;Plant;{label};9;1;5" for label in labels]
        return saved("\n".join(["facility;supplier;period;setup_cost;holding_cost;demand", *rows]))

    return save


@pytest.mark.parametrize(
    "horizon",
    [
        "8|9|10|11",
        "-1|0|1",
        "0.5|1|1.5",
        "202411|202412|202501",
        "2025.9|2025.10|2025.11",
        "W8|W9|W10|W11",
        "Week 51|Week 52|Week 1|Week 2",
        "KW 52|KW 53|KW 1",
        "stage 9|stage 10",
        MONTHS,
        "November|December|January|February",
        "Dec|Jan",
        "Jan|Apr|Jul|Oct",
        "März|April|Mai|Juni",
        "févr.|mars|avr.",
        "Mon|Tue|Wed",
        "Sat|Sun|Mon",
        "Q1|Q2|Q3|Q4",
        "Q3 2024|Q4 2024|Q1 2025",
        "Q4-24|Q1-25|Q2-25",
        "FY24 Q4|FY25 Q1",
        "2024-W52|2025-W01|2025-W02",
        "11/2024|12/2024|1/2025",
        "2024-12|2025-01",
        "Dec 2024|Jan 2025|Feb 2025",
        "Nov-24|Dec-24|Jan-25",
        "|".join(f"{month}-{year}" for year in (25, 26) for month in MONTHS.split("|")),
        "Dec 23|Dec 30|Jan 6|Jan 13",
        "27 Jan|3 Feb|10 Feb",
        "27.01.|03.02.|10.02.",
        "2024-12-30|2025-01-06",
        "2025-01-06 06:00|2025-01-06 14:00|2025-01-07 06:00",
        "30/12/2024|06/01/2025|13/01/2025",
        "12/30/24|1/6/25|1/13/25",
        "01/11/2024|01/12/2024|01/01/2025",
        "Mon 30th Dec 2024|Mon 6th Jan 2025",
        "w/c 30.12.2024|w/c 06.01.2025",
        "2025-01-06|13/01/2025|20 Jan 2025",
    ],
)
@pytest.mark.parametrize("shuffled", [False, True])
def test_natural_order(table, horizon, shuffled):
    labels = horizon.split("|")
    assert list(lotlab.read(table(labels, shuffled)).periods) == labels


@pytest.mark.parametrize(
    "horizon", ["Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|Jan|Feb|Mar", "Q3|Q4|Q1|Q2", "51|52|1|2"]
)
def test_a_year_starts_where_the_file_starts_it(table, horizon):
    assert "|".join(lotlab.read(table(horizon.split("|"))).periods) == horizon


def test_a_column_of_years_beside_the_months(saved):
    rows = ["Shop,2025,1,5,1,3", "Shop,2024,12,5,1,2", "Shop,2024,1,5,1,1"]
    header = "facility,Year,Month,setup_cost,holding_cost,demand"
    assert lotlab.read(saved("\n".join([header, *rows]))).periods == ("1 2024", "12 2024", "1 2025")
    assert lotlab.read(saved("\n".join([header, rows[0]]))).periods == ("1",)


def test_months_sorted_as_text(table):
    assert "|".join(lotlab.read(table(sorted(MONTHS.split("|")))).periods) == MONTHS


def test_spellings_of_one_period_are_one_period(table, saved):
    text = table(["W1", "W2"]).read_text().replace("Plant;W1", "Plant;w01")
    assert lotlab.read(saved(text)).periods == ("W1", "W2")


def test_dates_that_may_run_either_way_need_the_option(table):
    path = table(["01/02/2025", "02/01/2025"])
    assert "--date-order day-first or --date-order month-first" in refusal(path)
    assert lotlab.read(path, date_order="day-first").periods[0] == "02/01/2025"
    assert lotlab.read(path, date_order="month-first").periods[0] == "01/02/2025"
    wrong = refusal(table(["13/01/2025", "14/01/2025"]), date_order="month-first")
    assert "'13/01/2025' is no month-first date" in wrong


@pytest.mark.parametrize(
    ("horizon", "shuffled"), [("low|peak|clearance", True), ("Jan|Feb|Nov|Dec", False)]
)
def test_other_doubts_need_the_list_of_periods(table, horizon, shuffled):
    labels = horizon.split("|")
    path = table(labels, shuffled)
    assert "--periods" in refusal(path)
    assert list(lotlab.read(path, periods=labels[::-1]).periods) == labels[::-1]
    assert "each of the" in refusal(path, periods=labels[1:])
    assert "names 'x'" in refusal(path, periods=["x"])


def test_assumptions_are_said_aloud(table):
    with pytest.warns(UserWarning, match="taken as listed"):
        assert lotlab.read(table(["peak", "low"])).periods == ("peak", "low")
    with pytest.warns(UserWarning, match="no period stands between '2' and '4'"):
        assert lotlab.read(table(["1", "2", "4"])).n_periods == 3
