from pathlib import Path

import pytest

LESSONS = sorted(path.stem for path in (Path(__file__).parents[2] / "tutorials").glob("*.py"))
PAGES = ["index", "mathematics", "inequalities", "exact", "formats", "api", "commands"]


@pytest.mark.slow
@pytest.mark.browser
@pytest.mark.parametrize("name", [*PAGES, *(f"course/{lesson}" for lesson in LESSONS)])
def test_formulas_render_images_load_and_a_phone_needs_no_sideways_scroll(site, page, name):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto((site / f"{name}.html").as_uri())
    formulas = page.locator("article .math").count()
    if formulas:
        page.evaluate("() => MathJax.startup.promise.then(() => null)")
    assert page.locator("article .math mjx-container").count() == formulas
    assert page.locator("mjx-merror, [data-mjx-error]").count() == 0
    widths = page.eval_on_selector_all("article img", "all => all.map(one => one.naturalWidth)")
    assert all(widths)
    assert widths or not name.startswith("course/")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


@pytest.mark.slow
@pytest.mark.browser
def test_search_finds_a_lesson(site, page):
    page.goto((site / "index.html").as_uri())
    page.fill("input[name=q]", "convex hull")
    page.press("input[name=q]", "Enter")
    page.locator("#search-results a", has_text="LP relaxation so weak").first.click()
    assert "02_weak_relaxation" in page.url


@pytest.mark.slow
@pytest.mark.parametrize("lesson", LESSONS)
def test_the_notebook_runs_from_top_to_bottom(site, lesson, tmp_path, monkeypatch):
    import nbclient
    import nbformat

    monkeypatch.delenv("MPLBACKEND")
    (path,) = site.glob(f"_downloads/*/{lesson}.ipynb")
    notebook = nbclient.execute(nbformat.read(path, as_version=4), cwd=tmp_path, timeout=300)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
