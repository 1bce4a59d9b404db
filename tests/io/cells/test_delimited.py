import re
import unicodedata

import pytest
from tables import CLEAN, LONG, WIDE, refusal

import lotlab

pytestmark = pytest.mark.filterwarnings("error")
both_layouts = pytest.mark.parametrize("table", [LONG, WIDE], ids=["long", "wide"])


def by_row(change):
    return lambda text: "".join(
        ",".join(change(row.split(","))) + "\n" for row in text.splitlines()
    )


def in_header(change):
    return lambda text: change(text.split("\n")[0]) + text[text.index("\n") :]


def european(text):
    return text.replace(",", ";").replace(".", ",")


SAVED_AS = {
    "as it is": str,
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "semicolons": lambda text: text.replace(",", ";"),
    "tabs": lambda text: text.replace(",", "\t"),
    "bars": lambda text: text.replace(",", "|"),
    "sep line": lambda text: "sep=;\n" + european(text),
    "decimal commas": european,
    "thousands points": lambda t: european(t).replace("9000", "9.000").replace("1250", "1.250"),
    "thousands spaces": lambda text: european(text).replace("9000", "9\u202f000"),
    "thousands commas": lambda text: text.replace("9000", '"9,000"'),
    "apostrophes": lambda text: text.replace("1250.5", "1'250.50"),
    "quoted decimal commas": lambda text: re.sub(r"(\d+)\.(\d+)", r'"\1,\2"', text),
    "currency": lambda text: text.replace("9000", '"$9,000.00"').replace("0.25", "$ 0.25"),
    "exponents": lambda text: text.replace("9000", "9E+03"),
    "dashes": lambda text: text.replace(",\n", ", - \n").replace("Plant,,", "Plant,-,"),
    "all quoted": by_row(lambda row: [f'"{cell}"' for cell in row]),
    "padded": by_row(lambda row: [f" {cell}\xa0" for cell in row]),
    "padded quotes": by_row(lambda row: [f' "{cell}" ' for cell in row]),
    "columns reversed": by_row(reversed),
    "extra column": by_row(lambda row: [*row, "Region" if row[0] == "facility" else "EU 1"]),
    "empty columns": by_row(lambda row: ["", *row, "", ""]),
    "capitals": in_header(str.upper),
    "words": in_header(lambda header: header.replace("_", " ").title()),
    "camel case": in_header(lambda header: header.replace("_c", "C")),
    "units": in_header(
        lambda h: h.replace("p_cost", "p cost (EUR)").replace("g_cost", "g cost per unit")
    ),
    "synonyms": in_header(lambda h: h.replace("facility", "Site").replace("setup_", "Order ")),
    "row of units": in_header(lambda header: header + "\n,,,EUR,EUR/unit,"),
    "title": lambda text: "Demand; plan, 2025\nName,Ann\n\n" + text,
    "empty rows": lambda text: text.replace("\n", "\n\n,,,\n  \n"),
    "total": lambda text: text + "Grand Total,,,9240,,1285.5\n",
    "footnote": lambda text: text + "\nSource: the sales team\n",
    "code fence": lambda text: f"```csv\n{text}```\n",
    "header repeated": lambda text: text.replace("Shop", text.split("\n")[0] + "\nShop", 1),
    "accent stored apart": lambda t: t.replace("Köln", unicodedata.normalize("NFD", "Köln"), 1),
    "short suppliers' rows": lambda text: re.sub(",+\n", "\n", text),
}


@both_layouts
@pytest.mark.parametrize("way", SAVED_AS)
def test_a_file_as_people_save_it_reads_like_a_clean_one(saved, table, way):
    assert lotlab.read(saved(SAVED_AS[way](table))) == CLEAN


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_encodings(saved, encoding):
    assert lotlab.read(saved(LONG, "DATA.TXT", encoding)) == CLEAN


def test_windows_1252_is_read_with_a_word_to_check(saved):
    with pytest.warns(UserWarning, match="if 'Köln' looks wrong, give --encoding"):
        assert lotlab.read(saved(LONG, encoding="cp1252")) == CLEAN


@pytest.mark.parametrize(("name", "encoding"), [("Москва", "cp1251"), ("東京都", "cp932")])
def test_other_code_pages_need_the_option(saved, name, encoding):
    path = saved(LONG.replace("Köln", name), encoding=encoding)
    assert re.search("line 4: .*--encoding", refusal(path))
    assert lotlab.read(path, encoding=encoding).names[1] == name


def test_one_stray_byte_does_not_garble_a_utf8_file(saved):
    assert "line 6: byte 0xE9" in refusal(saved(LONG.encode().replace(b"Shop", b"Caf\xe9")))


def test_rows_come_in_any_order(saved):
    header, *rows = LONG.splitlines()
    instance = lotlab.read(saved("\n".join([header, *(rows[n] for n in (5, 0, 3, 4, 2, 1))])))
    assert instance.names == ("Shop", "Plant", "Köln")
    assert instance.demand[0].tolist() == [1250.5, 35]


def test_names_given_once_hold_for_their_block(saved):
    assert lotlab.read(saved(re.sub(r"\n\w+,\w*,2,", "\n,,2,", LONG))) == CLEAN


def test_ids_that_pandas_made_floats_of(saved):
    text = WIDE.replace("\nPlant", "\n10").replace("Plant", "10.0")
    assert lotlab.read(saved(text)).suppliers[1] == "10"


@pytest.mark.parametrize("name", ["NA", "None", "Total", "007", "-", "#1"])
def test_names_that_look_like_something_else(saved, name):
    assert lotlab.read(saved(WIDE.replace("Plant", name))).names == (name, "Köln", "Shop")


def test_one_facility_needs_no_supplier(saved):
    shop = lotlab.read(saved("facility,period,setup_cost,holding_cost,demand\nShop,1,5,1,3"))
    assert (shop.suppliers, shop.demand.tolist(), shop.name) == ((None,), [[3]], "data")


@pytest.mark.parametrize(
    ("delimiter", "cell", "point", "comma"),
    [(";", "1.250", 1.25, 1250), ("\t", "1,250", 1250, 1.25), (",", '"1,250"', 1250, 1.25)],
)
def test_a_mark_that_may_be_either_needs_the_option(saved, delimiter, cell, point, comma):
    rows = [["facility", "setup_cost", "holding_cost", "Jan"], ["Shop", "5", "1", cell]]
    path = saved("\n".join(delimiter.join(row) for row in rows))
    assert re.search("row 2, column 'Jan': '1.250' may be .* --decimal point", refusal(path))
    assert lotlab.read(path, decimal="point").demand[0, 0] == point
    assert lotlab.read(path, decimal="comma").demand[0, 0] == comma


def test_a_point_in_a_comma_separated_file_is_decimal(saved):
    path = saved("facility,setup_cost,holding_cost,Jan\nShop,5,1.125,3")
    assert lotlab.read(path).holding_cost[0, 0] == 1.125


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",35", ",-35", "row 7, column 'demand': expected a number from 0 to 1e+15, not '-35'"),
        (",35", ",nan", "not 'nan'"),
        (",35", ",1e999", "not '1e999'"),
        (",35", ",#N/A", "not '#N/A'"),
        (",35", ",3_5", "not '3_5'"),
        (",35", ",3 5", "not '3 5'"),
        (",35", ",35%", "not '35%'"),
        (",35", ',"3,5"', "expected a decimal point, as in '0.25', not '3,5'"),
        ("2,40,0.8", "2,$40,€0.8", "expected one currency, $, not '€0.8'"),
        ("2,40,", "2,,", "row 7, column 'setup_cost': the cell is empty"),
        ("2,40,0.8", "2,40,0,8", "row 7: expected 6 cells, as in the header, not 7"),
        (",35\n", "", "row 7, column 'demand': the row ends before this column"),
        ("Shop,Köln,1", 'Shop,"Köln,1', "row 6: expected a double quote at both ends"),
        (
            ",Köln,",
            ",Koln,",
            "column 'supplier': 'Shop' has the unknown supplier 'Koln'; did you mean 'Köln'?",
        ),
        ("Shop,Köln,2", "Shop,Plant,2", "has the supplier 'Plant' here, but 'Köln' in row 6"),
        (
            "Shop,Köln,2",
            "Shop,Köln,1",
            "row 7, column 'facility': 'Shop' in period '1' is already in row 6",
        ),
        ("Shop,Köln,2", "Shopp,Köln,2", "no row for period '1'; is it the same as 'Shop'?"),
        ("Shop,Köln,2", "Shop,Köln,22", "row 7, column 'period': only 1 of 3 facilities have"),
        ("Shop,Köln,2", "Shop,Köln,", "row 7, column 'period': the period is missing"),
        ("Shop,Köln,2", ",Köln,2", "row 7, column 'facility': the facility is missing"),
        ("Shop,Köln,2", "#REF!,Köln,2", "expected a facility, not #REF!"),
        ("Köln,Plant", "Köln,", "row 4, column 'supplier': 'Plant' and 'Köln' both have no"),
        ("Plant,,", "Plant,Shop,", "form a cycle"),
        ("35\n", "35\nKiosk,Shop,1,1,1,1\nKiosk,Shop,2,1,1,1\n", "'Kiosk' is too deep"),
        ("2,200,0.5,", "2,200,0.5,7", "row 5, column 'demand': 'Köln' supplies other facilities"),
        ("demand", "demnad", "row 1: expected a column 'demand'; is it misspelt as 'demnad'?"),
        ("supplier", "suplier", "expected a column 'supplier', as there are several facilities"),
        ("demand", "demand,Demand", "column 6, 'demand', gives the demand too"),
        ("holding_cost", "holding cost (%)", "expected money, not a percentage"),
        (LONG, "a,b\n1,2\n", "found no header"),
        (LONG, " \n", "is empty"),
        (LONG[LONG.index("\n") :], "", "has no rows below its header"),
    ],
)
def test_a_mistake_is_located(saved, old, new, message):
    text = refusal(saved(LONG.replace(old, new)))
    assert message in text
    assert all("data.csv" in line for line in text.splitlines())


def test_an_unquoted_thousand_does_not_spill_into_the_notes(saved):
    noted = by_row(lambda row: [*row, "notes" if row[0] == "facility" else ""])(LONG)
    assert "row 6: expected 7 cells" in refusal(saved(noted.replace("1250.5", "1,250.5")))


def test_mistakes_are_listed_together_in_the_order_of_the_file(saved):
    text = LONG.replace(",35", ",x").replace(",Köln,", ",Koln,").replace("1,9000", "1,-1")
    assert re.findall(r"row (\d)", refusal(saved(text))) == ["2", "6", "7"]


def test_a_repeated_mistake_does_not_hide_the_others(saved):
    rows = "".join(f"s{n},Köln,x,1,1,1\n" for n in range(500))
    lines = refusal(saved(WIDE + rows + "last,Kohln,1,1,1,1\n")).splitlines()
    assert "unknown supplier" in lines[-2]
    assert lines[-1] == "... and 490 more"


@both_layouts
@pytest.mark.parametrize(
    "title",
    [
        "Capacity",
        "max_order",
        "LeadTime",
        "lead time (days)",
        "safety_stock",
        "backorder cost",
        "MOQ",
        "Quantity discount",
        "setup time",
    ],
)
def test_what_the_model_lacks_is_never_ignored_silently(saved, table, title):
    path = saved(by_row(lambda row: [*row, title if row[0] == "facility" else "5"])(table))
    assert re.search(f"{re.escape(title)}': the model has no .* --ignore-column", refusal(path))
    assert lotlab.read(path, ignore_columns=title.upper()) == CLEAN


def test_options_that_do_nothing_are_pointed_out(saved):
    for options in ({"network": "balanced"}, {"sheet": "a"}, {"ignore_columns": ["cap"]}):
        with pytest.warns(UserWarning, match="no effect|no column 'cap' to ignore"):
            assert lotlab.read(saved(LONG), **options) == CLEAN


@pytest.mark.parametrize(
    "options", [{"decimal": "x"}, {"date_order": "x"}, {"encoding": "x"}, {"encoding": "hex"}]
)
def test_wrong_options(saved, options):
    assert "--" + next(iter(options)).replace("_", "-") in refusal(saved(LONG), **options)


def test_what_is_no_table(saved, tmp_path):
    assert "is a folder" in refusal(tmp_path)
    assert "ends in .csv" in refusal(saved(LONG, "data.pdf"))
    assert "a path or a pandas DataFrame, not int" in refusal(3)
    with pytest.raises(FileNotFoundError):
        lotlab.read(tmp_path / "missing")


def test_sizes_past_the_limits(saved, monkeypatch):
    diagonal = "".join(f"s{n},Köln,{n},1,1,1\n" for n in range(5000))
    with pytest.raises(lotlab.TooLargeError, match="facility-periods"):
        lotlab.read(saved(LONG + diagonal))
    monkeypatch.setattr("lotlab.io.cells.sheet.MAX_TABLE_ROWS", 5)
    assert "limit of 5 rows" in refusal(saved(LONG))
    monkeypatch.setattr("lotlab.io.bytes.files.MAX_FILE_BYTES", 50)
    assert "limit of 50 bytes" in refusal(saved(LONG))
