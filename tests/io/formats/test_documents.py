import json
from pathlib import Path

import pytest
from tables import CLEAN, refusal

import lotlab

# Written by the first release. Every later one must open them, so they never change.
SAVED = Path(__file__).parent / "saved"
INSTANCE = (SAVED / "instance-v1.json").read_text("utf-8")


def test_version_1_files_open():
    assert lotlab.read(SAVED / "instance-v1.json") == CLEAN
    assert lotlab.read_plan(SAVED / "plan-v1.json", CLEAN).cost == 9268


def test_what_version_1_can_hold_is_saved_as_it_was(tmp_path):
    instance = lotlab.read(SAVED / "instance-v1.json")
    lotlab.write(instance, tmp_path / "a.json")
    assert (tmp_path / "a.json").read_text("utf-8") == INSTANCE


def test_remarks_and_unlabelled_periods(saved):
    document = json.loads(INSTANCE) | {"comment": "week 3"}
    del document["periods"]
    assert lotlab.read(saved(json.dumps(document), "a.json", "utf-16")) == CLEAN


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 3', "reads up to version 2; upgrade lotlab"),
        ('"version": 1,', "", 'expected "version": 1 or 2, not null'),
        (
            "lotlab-instance",
            "lotlab-plan",
            'expected "format": "lotlab-instance", not "lotlab-plan"',
        ),
        ("35.0", "NaN", 'facility 3 ("Shop"), demand, period 2: expected a number'),
        ("35.0", '"35"', 'not "35"'),
        ("35.0", "true", "not true"),
        ("35.0", "9" * 5000, "a number is too long"),
        ("35.0", "[" * 100_000, "nested too deeply"),
        (", 35.0", "", "expected 2 numbers, one per period, not 1"),
        ('"demand"', '"demnad"', "unknown key 'demnad'; did you mean 'demand'?"),
        ('"demand"', '"capacity": 5, "demand"', "the model has no capacities"),
        ('"demand"', '"demand": 1, "demand"', "the key 'demand' appears twice"),
        ('"setup_cost": 40.0,', "", "the setup_cost is missing"),
        ('"supplier": "Köln"', '"supplier": "Koln"', "did you mean 'Köln'?"),
        ("]\n}", "", "the file ends too soon"),
        (INSTANCE, "[]", "expected a JSON object"),
    ],
    ids=lambda text: text[:20],
)
def test_a_mistake_is_located(saved, old, new, message):
    text = refusal(saved(INSTANCE.replace(old, new), "a.json"))
    assert "a.json" in text
    assert message in text
