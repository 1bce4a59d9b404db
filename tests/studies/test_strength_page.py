import runpy
from pathlib import Path

import pytest

import lotlab
from lotlab.studies import generate_cases, read_bounds

SCRIPT = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "strength.py"))
pytestmark = pytest.mark.skipif(not SCRIPT["PAGE"].exists(), reason="the archive has no docs")


def test_the_pages_tables_are_those_of_the_data():
    page = SCRIPT["PAGE"].read_text(encoding="utf-8")
    assert len(SCRIPT["TABLE"].findall(page)) == 5
    assert SCRIPT["redrawn"](page) == page


@pytest.mark.parametrize("table", ["PUBLIC", "KNOBS"])
def test_the_data_is_closed_and_in_the_theorems_order(table):
    study = read_bounds(SCRIPT[table])
    assert len(study.cases()) == 960
    assert study.rows["closed"].all()
    assert study.violations().empty


def test_a_case_of_the_data_gives_the_same_bounds_today():
    case = generate_cases([(50, 5, 15)], lumpiness=[0.5], retailers_per_warehouse=[5])[0]
    saved = read_bounds(SCRIPT["KNOBS"]).cases().set_index(["instance", "network"])
    for rung in lotlab.bounds(case.instance, rungs=["std+", "3lf+", "mc"]):
        assert rung.bound == pytest.approx(saved[rung.name][case.name, case.network], rel=1e-6)
