import datetime
import io
import zipfile

import openpyxl
import pytest
from tables import CLEAN, LONG, WIDE, refusal

import lotlab

pytestmark = pytest.mark.filterwarnings("error")


def typed(cell):
    try:
        return float(cell)
    except ValueError:
        return cell or None


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append([typed(cell) for cell in line.split(",")])
    return book


@pytest.fixture
def stored(saved):
    """Save a workbook, with its XML changed as another program would have written it."""

    def save(book, changes=(), name="data.xlsx"):
        original, changed = io.BytesIO(), io.BytesIO()
        book.save(original)
        with zipfile.ZipFile(original) as source, zipfile.ZipFile(changed, "w") as target:
            for part in source.namelist():
                content = (
                    source.read(part).replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
                )
                for old, new in changes:
                    content = content.replace(old, new)
                target.writestr(part, content)
        return saved(changed.getvalue(), name)

    return save


@pytest.mark.parametrize("table", [LONG, WIDE])
def test_the_table_is_found_among_notes(stored, table):
    book = workbook(Notes="Name,Ann\nDemand", Data="Our plan\n\n" + table, Old=LONG)
    book["Old"].sheet_state = "hidden"
    book["Data"].insert_cols(1)
    book["Data"]["K5"] = "ask Bo"
    book["Data"]["XFD9000"] = "a stray cell"
    assert lotlab.read(stored(book)) == CLEAN


def test_a_workbook_named_csv_and_text_named_xlsx(stored, saved):
    assert lotlab.read(stored(workbook(Data=LONG), name="data.csv")) == CLEAN
    assert lotlab.read(saved(LONG, "data.xlsx")) == CLEAN


def test_two_tables_need_the_option(stored):
    path = stored(workbook(Low=LONG, High=LONG.replace(",35", ",99")))
    assert "'Low', 'High'; choose one with --sheet" in refusal(path)
    assert lotlab.read(path, sheet="high").demand[2, 1] == 99
    assert "no sheet 'Mid', only 'Low', 'High'" in refusal(path, sheet="Mid")


def test_dates_and_numbers_stored_as_text(stored):
    book = workbook(Data=WIDE)
    sheet = book["Data"]
    sheet["E1"], sheet["F1"] = datetime.datetime(2025, 1, 6), datetime.date(2025, 2, 3)
    sheet["E4"] = "1.250,5"
    assert lotlab.read(stored(book)) == CLEAN.replace(periods=["2025-01-06", "2025-02-03"])


def test_merged_cells(stored):
    book = workbook(Data=LONG)
    for cells in ("A2:A3", "A6:A7", "B6:B7", "D4:D5"):
        book["Data"].merge_cells(cells)
    assert lotlab.read(stored(book)) == CLEAN
    book = workbook(Data=WIDE.replace("1,2\n", "Demand,\n,,,,1,2\n"))
    for cells in ("A1:A2", "B1:B2", "C1:C2", "D1:D2", "E1:F1"):
        book["Data"].merge_cells(cells)
    assert lotlab.read(stored(book)) == CLEAN


@pytest.mark.parametrize("value", ["#N/A", True, datetime.date(2025, 3, 5)])
def test_a_demand_that_is_no_number_is_not_zero(stored, value):
    book = workbook(Data=LONG)
    book["Data"]["F7"] = value
    assert "sheet 'Data', row 7, column 'demand': expected a number" in refusal(stored(book))


@pytest.mark.parametrize(("style", "shown"), [("0%", "80%"), ("0.0 %", "80%"), ('0.0"%"', "0.8%")])
def test_a_percentage_is_refused_as_in_csv(stored, style, shown):
    book = workbook(Data=WIDE)
    book["Data"]["D4"].number_format = style
    message = refusal(stored(book))
    assert "row 4, column 'holding_cost'" in message
    assert repr(shown) in message
    book["Data"]["D4"].number_format = "0.00_%"
    assert lotlab.read(stored(book)) == CLEAN


def test_formulas_count_by_their_saved_result(stored):
    book = workbook(Data=LONG.replace(",35", ",=5*7"))
    zero, calculated = (b"<v></v>", b"<v>0</v>"), (b'fullCalcOnLoad="1"', b"")
    assert lotlab.read(stored(book, [(b"<v></v>", b"<v>35</v>")])) == CLEAN
    assert lotlab.read(stored(book, [zero, calculated])).demand[2, 1] == 0
    assert lotlab.read(stored(book, [(b'<c r="F7"', b'<c r="F7" t="str"')])).demand[2, 1] == 0
    assert "'F7' have no saved result" in refusal(stored(book))
    assert "'F7' have no saved result" in refusal(stored(book, [zero]))


def test_a_wrong_stated_size_loses_no_rows(stored):
    assert lotlab.read(stored(workbook(Data=LONG), [(b"A1:F7", b"A1:B2")])) == CLEAN


def test_what_cannot_be_opened(stored, saved, monkeypatch):
    data = stored(workbook(Data=LONG)).read_bytes()
    assert "is damaged" in refusal(saved(data[:-200], "cut.xlsx"))
    assert "is damaged" in refusal(stored(workbook(Data=LONG), [(b"</sheetData>", b"")]))
    assert "has a password" in refusal(saved(b"\xd0\xcf\x11\xe0" + bytes(99), "locked.xlsx"))
    monkeypatch.setattr("lotlab.io.cells.workbook.MAX_FILE_BYTES", 1000)
    assert "unpacks to more than" in refusal(saved(data, "large.xlsx"))


def test_names_are_written_as_text(awkward, tmp_path):
    lotlab.write_plan(lotlab.solve(awkward, "dph"), tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert (book["Plan"]["A2"].value, book["Plan"]["A2"].data_type) == ("=SUM(A1)", "s")
    assert dict(book["Summary"].values)["status"] == "feasible"


@pytest.mark.parametrize("name", ["x" * 32_768, "🚚" * 16_384, "a" + "\x1b" * 5000], ids=len)
def test_a_name_that_a_cell_cannot_hold_is_not_cut(tmp_path, name):
    shop, path = lotlab.Instance(["Shop"], [None], 1, 1, [[1]]), tmp_path / "a.xlsx"
    for instance in (shop.replace(names=[name]), shop.replace(periods=[name])):
        with pytest.raises(lotlab.TooLargeError, match="a cell holds 32,767 characters"):
            lotlab.write(instance, path)
        with pytest.raises(lotlab.TooLargeError, match="a cell holds 32,767 characters"):
            lotlab.write_plan(lotlab.Plan(instance, [[1]]), path)
    assert not list(tmp_path.iterdir())
    lotlab.write(longest := shop.replace(names=["x" * 32_767]), path)
    assert lotlab.read(path) == longest


def test_more_than_a_sheet_holds(tmp_path):
    long = lotlab.generate(1, 1, 17_000, setup_cost="static")
    with pytest.raises(lotlab.TooLargeError, match="16,384 columns"):
        lotlab.write(long, tmp_path / "wide.xlsx", layout="wide")
    assert not list(tmp_path.iterdir())
