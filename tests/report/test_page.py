import pytest

import lotlab
from lotlab.cli import main
from lotlab.report import write_report


@pytest.mark.browser
def test_the_page_in_a_browser(page, awkward, tmp_path):
    lotlab.write(awkward, tmp_path / "a.json")
    with pytest.raises(SystemExit, match="0"):
        main(["solve", str(tmp_path / "a.json"), "-o", str(tmp_path / "report.html")])
    page.goto((tmp_path / "report.html").as_uri())

    assert page.title() == f"Plan for {awkward.name}"
    assert page.locator("script, b").count() == 0
    assert page.inner_text("#cost") == f"{lotlab.solve(awkward).cost:,.2f}"
    assert (page.inner_text("#status"), page.inner_text("#gap")) == ("optimal", "0.00%")
    assert set(awkward.names[:4]) < set(page.locator("#orders tbody th").all_inner_texts())
    assert page.inner_text("#orders tbody td") == "325.5"
    assert page.evaluate("[...document.images].map(i => i.naturalWidth > 300)") == [True, True]
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_heuristic_claims_no_gap_and_a_cut_table_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr("lotlab.report.page.MOST_CELLS", 30)
    write_report(lotlab.solve(lotlab.example(), "dph"), tmp_path / "report.html")
    text = (tmp_path / "report.html").read_text("utf-8")
    assert '<dd id="gap">unknown</dd>' in text
    assert "shows 3 of 7 facilities" in text


@pytest.mark.browser
def test_a_phone_breaks_no_word_of_a_table(page, tmp_path):
    write_report(lotlab.solve(lotlab.generate(50, 5, 15), "dph"), tmp_path / "report.html")
    page.set_viewport_size({"width": 390, "height": 700})
    page.goto((tmp_path / "report.html").as_uri())
    count_lines = """cells => cells.map(cell => {
        const range = document.createRange();
        range.selectNodeContents(cell);
        return range.getClientRects().length;
    })"""
    assert set(page.locator("th:first-child").evaluate_all(count_lines)) == {1}
