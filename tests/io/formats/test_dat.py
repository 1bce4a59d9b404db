import pytest
from tables import refusal

import lotlab
from lotlab.studies import read_cases

DAT = "2 2 0 1 1\n0 0.25\n900 800\nw1 0.5\n90 80\nr1 0.75\n9 8\n5 6\nr2 1\n7 6\n3 4\n"


@pytest.mark.parametrize("space", ["\n", "\r\n", "\r", " \t"])
def test_tokens_between_any_white_space(saved, space):
    instance = lotlab.read(saved(DAT.replace("\n", space), "case.dat", "utf-8-sig"), "balanced")
    assert (instance.name, instance.names) == ("case", ("Plant", "w1", "r1", "r2"))
    assert instance.setup_cost.tolist() == [[900, 800], [90, 80], [9, 8], [7, 6]]
    assert instance.holding_cost[:, 1].tolist() == [0.25, 0.5, 0.75, 1]
    assert instance.demand[2:].tolist() == [[5, 6], [3, 4]]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("5 6", "5 -6", "line 8: expected the demand of r1 in period 2"),
        ("90 80", "nan 80", "line 5: expected the setup cost of w1 in period 1"),
        ("0.75", "0,75", "line 6: expected the holding cost of r1"),
        ("3 4\n", "3", "line 11: the file ends too soon; expected the demand of r2 in period 2"),
        (DAT[9:], "", "line 1: the file ends too soon; expected the name of Plant"),
        ("90 80", "90", "line 6: expected the setup cost of w1 in period 2"),
        ("3 4\n", "3 4\nr3 1", "line 12: expected the file to end after its 2 retailers, not 'r3'"),
        ("2 2 0", "2 x 0", "line 1: expected the number of periods"),
        ("0 1 1", "0 2 1", "one plant, not 2"),
        ("2 2 0", "1000000000 2 0", "1,000,000,002 facilities; the limit is"),
        ("r2", "r1", "facility 'r1' appears 2 times"),
        (DAT, "2 2", "ends too soon; expected a header"),
    ],
)
def test_one_message_says_where(saved, old, new, message):
    (line,) = refusal(saved(DAT.replace(old, new), "case.dat"), "balanced").splitlines()
    assert "case.dat" in line
    assert message in line


def test_the_network_must_be_given_and_fit(saved):
    assert "give --network" in refusal(saved(DAT, "case.dat"))
    assert "2 retailers and 1 warehouses" in refusal(saved(DAT, "case.dat"), "1,1")


def test_what_the_format_cannot_hold(tmp_path, awkward):
    with pytest.raises(lotlab.InputError, match="each below a warehouse"):
        lotlab.write(awkward, tmp_path / "case.dat")
    shops = lotlab.example()
    with pytest.raises(lotlab.InputError, match="no unit costs"):
        lotlab.write(shops.replace(unit_cost=1), tmp_path / "case.dat")
    with pytest.raises(lotlab.InputError, match="one holding cost per facility"):
        lotlab.write(shops.replace(holding_cost=shops.demand), tmp_path / "case.dat")


TWO_LEVELS = "2 2 07\n0 0.5\n90 80\n1 0.75\n9 8\n5 6\n2 1\n7 6\n3 4\n"


def test_one_warehouse_and_its_retailers(saved, tmp_path):
    instance = lotlab.read(path := saved(TWO_LEVELS, "case.dat"))
    assert instance == lotlab.Instance(
        ["Warehouse", "r1", "r2"],
        [None, "Warehouse", "Warehouse"],
        setup_cost=[[90, 80], [9, 8], [7, 6]],
        holding_cost=[0.5, 0.75, 1],
        demand=[[0, 0], [5, 6], [3, 4]],
    )
    assert [case.instance for case in read_cases(path)] == [instance]
    with pytest.warns(UserWarning, match="--network has no effect"):
        lotlab.read(path, "balanced")
    lotlab.write(instance, tmp_path / "again.dat")
    assert (tmp_path / "again.dat").read_text() == TWO_LEVELS.replace("07", "0")
    message = refusal(saved(TWO_LEVELS.replace("5 6", "5 x"), "case.dat"))
    assert "line 6: expected the demand of r1 in period 2" in message


def test_the_public_files(public_cases):
    paths = sorted(public_cases.rglob("*.dat"))
    assert len(paths) == 480
    for path in paths:
        instance = lotlab.read(path, "unbalanced")
        assert path.stem.startswith(f"N{len(instance.retailers)}T{instance.n_periods}P1")
