import json

import openpyxl
import pytest
import typer
from tables import CLEAN, LONG, WIDE

import lotlab
from lotlab.cli import app, main
from lotlab.studies.journal import Journal

BY_HAND = "facility,1,2\nPlant,1250.5,35\nKöln,1250.5,35\nShop,1250.5,35\n"


@pytest.fixture
def run(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return (stop.value.code, *capsys.readouterr())

    return run


def test_solve_without_a_file_shows_the_example(run):
    status, out, err = run("solve")
    assert (status, err) == (0, "")
    assert "optimal: cost 2,513.00" in out
    assert [line.split()[0] for line in out.splitlines()[3:6]] == ["Plant", "North", "Shop"]


def test_what_solve_prints_or_saves_can_be_checked(run, saved, tmp_path):
    data = saved(LONG)
    outputs = [tmp_path / f"plan.{suffix}" for suffix in ("csv", "XLSX", "json")]
    status, out, _ = run("solve", data, "--json", *(f"--output={path}" for path in outputs))
    assert (status, json.loads(out)["cost"]) == (0, 9268)
    for plan in (*outputs, saved(out, "printed.json")):
        status, text, _ = run("check", data, plan)
        assert (status, text.splitlines()[-1]) == (0, "It is optimal.")


def test_check_prices_a_plan_against_the_optimum(run, saved):
    files = saved(LONG), saved(BY_HAND, "plan.csv")
    assert "9,212.00 (99.40%) more than the optimum, 9,268.00" in run("check", *files)[1]
    document = json.loads(run("check", *files, "--json")[1])
    assert (document["cost"], document["optimum"], document["excess"]) == (18480, 9268, 9212)
    assert json.loads(run("check", *files, "--json", "--no-compare")[1])["optimum"] is None


def test_an_infeasible_plan_exits_with_1(run, saved):
    files = saved(LONG), saved(BY_HAND.replace("Shop,1250.5", "Shop,1250"), "plan.csv")
    assert run("check", *files)[:2] == (1, "infeasible\n  'Shop' is 0.5 short in period 1\n")
    status, out, _ = run("check", *files, "--json")
    assert (status, json.loads(out)["feasible"], len(json.loads(out)["violations"])) == (
        1,
        False,
        1,
    )


def test_reading_options_reach_the_reader(run, saved):
    text = "facility;setup_cost;holding_cost;capacity;a, b;c\nŁódź;5;1;9;1.250;2\n"
    options = ["--encoding=cp1250", "--decimal=comma", "--ignore-column=capacity"]
    out = run("solve", saved(text, encoding="cp1250"), *options, '--periods=c,"a, b"', "--json")[1]
    assert json.loads(out)["orders"] == {"Łódź": [2, 1250]}


def test_an_assumption_is_a_warning_on_standard_error(run, saved):
    status, out, err = run("solve", saved(LONG, encoding="cp1252"), "--json")
    assert (status, json.loads(out)["cost"]) == (0, 9268)
    assert err.startswith("warning: ")


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx", "a.json"])
@pytest.mark.parametrize("layout", ["long", "wide"])
def test_generate_writes_a_template(run, tmp_path, name, layout):
    options = ["--retailers=4", "--warehouses=2", "--periods=3", "--seed=7", "--demand=static"]
    assert run("generate", *options, "--layout", layout, "-o", tmp_path / name)[0] == 0
    assert lotlab.read(tmp_path / name) == lotlab.generate(4, 2, 3, seed=7, demand="static")


def test_generate_prints_csv_or_names_the_network(run, saved, tmp_path):
    assert lotlab.read(saved(run("generate")[1])) == lotlab.generate()
    err = run("generate", "--network=unbalanced", "-o", tmp_path / "a.dat")[2]
    assert "--network 40,3,3,2,2" in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve missing.csv", "missing.csv: No such file"),
        ("solve --method exakt", "there is no method 'exakt'"),
        ("solve --time-limit nan", "the time limit must be"),
        ("solve --network balanced", "--network needs"),
        ("check data.csv data.csv", "expected a column 'order'"),
        ("generate --retailers 1000000000", "retailers must be"),
    ],
)
def test_bad_input_exits_with_2(run, saved, monkeypatch, arguments, message):
    monkeypatch.chdir(saved(LONG).parent)
    status, out, err = run(*arguments.split())
    assert (status, out) == (2, "")
    assert err.startswith("error: ")
    assert message in err


@pytest.mark.parametrize("option", ["-o=./data.csv", "-o=a.doc", "-o=no/a.csv", "--plot=a.csv"])
def test_outputs_are_checked_before_solving(run, saved, monkeypatch, option):
    monkeypatch.chdir(saved(LONG).parent)
    monkeypatch.setattr(lotlab, "solve", lambda *_, **__: pytest.fail("it started to solve"))
    assert run("solve", "data.csv", *option.split("="))[0] == 2
    assert lotlab.read("data.csv") == CLEAN


def test_without_a_plan_no_file_is_written(run, monkeypatch, tmp_path):
    stopped = lotlab.Result(
        status="no_plan", plan=None, bound=5.0, seconds=1, method="mc", stopped_by="time_limit"
    )
    monkeypatch.setattr(lotlab, "solve", lambda *_, **__: stopped)
    status, out, _ = run("solve", "-o", tmp_path / "a.csv")
    assert (status, list(tmp_path.iterdir())) == (1, [])
    assert "The time ran out. No plan was found yet. None costs less than 5.00." in out


def test_ctrl_c_outside_a_solve(run, monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    monkeypatch.setattr(lotlab, "example", interrupt)
    assert run("solve") == (130, "", "Interrupted.\n")


def test_names_stay_text(run, awkward, tmp_path):
    lotlab.write(awkward, tmp_path / "a.json")
    out = run("solve", tmp_path / "a.json", "--method=dph")[1]
    assert '[red]a, "b"\\x1b[2J' in out
    assert "\x1b" not in out


def test_a_long_horizon_is_listed_and_a_large_network_cut_short(run, tmp_path):
    lotlab.write(lotlab.generate(260, 1, 60), tmp_path / "a.json")
    out = run("solve", tmp_path / "a.json", "--method=dph")[1]
    assert "period: order" in out
    assert "... and 12 more facilities" in out


def test_version(run):
    assert run("--version")[:2] == (0, f"lotlab {lotlab.__version__}\n")


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx", "a.json"])
def test_generate_keeps_a_table_with_other_data(run, saved, name):
    command = ["generate", "--retailers=3", "-o", path := saved("", name)]
    assert [run(*command, *more)[0] for more in ([], [], ["--layout=wide"])] == [0, 0, 0]
    lotlab.write(CLEAN, path)
    status, _, err = run(*command)
    if name != "a.json":
        assert (status, "--overwrite" in err, lotlab.read(path)) == (2, True, CLEAN)
        status = run(*command, "--overwrite")[0]
    assert (status, lotlab.read(path)) == (0, lotlab.generate(3, 3))


@pytest.mark.parametrize("sheet", ["Instance", "Notes"])
def test_generate_keeps_notes_beside_the_same_instance(run, tmp_path, sheet):
    command = ["generate", "--retailers=3", "-o", path := tmp_path / "a.xlsx"]
    run(*command)
    book = openpyxl.load_workbook(path)
    (book[sheet] if sheet in book else book.create_sheet(sheet))["J2"] = "ask the buyer"
    book.save(path)
    before = path.read_bytes()
    assert (run(*command)[0], path.read_bytes()) == (2, before)


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx", "plan.json", "by-hand.csv"])
def test_swapped_files_are_recognised(run, saved, tmp_path, name):
    data, plan = saved(WIDE), saved(BY_HAND, name)
    if name.startswith("plan"):
        run("solve", data, "-o", plan)
    status, _, err = run("check", plan, data)
    assert (status, err.count("\n")) == (2, 1)
    assert f"{name} looks like a plan" in err
    assert "give the instance first" in err


def test_a_plan_and_an_instance_are_not_taken_for_each_other(run, saved, tmp_path):
    data, plan = saved(WIDE), tmp_path / "plan.csv"
    status, out, err = run("check", data, data)
    assert (status, out, "looks like an instance" in err) == (2, "", True)
    run("solve", data, "-o", plan)
    status, _, err = run("solve", plan)
    assert (status, "looks like a plan" in err, "delete" in err) == (2, True, False)


def test_an_interrupted_bench_says_how_to_resume(run, monkeypatch, tmp_path):
    def append_and_interrupt(*arguments):
        append(*arguments)
        raise KeyboardInterrupt

    append = Journal.append
    monkeypatch.setattr(Journal, "append", append_and_interrupt)
    status, _, err = run("bench", "--generate=2x1x3", "-o", tmp_path)
    assert (status, len((tmp_path / "results.csv").read_text().splitlines())) == (130, 2)
    assert f"kept in {tmp_path / 'results.csv'}" in err
    assert "same command again to resume" in err


@pytest.mark.parametrize("method", ["exact", "local-search", "dph", "dph-pmc", "std+"])
def test_a_backend_without_effect_is_a_warning(run, monkeypatch, method):
    result = lotlab.solve(lotlab.example(), method)
    monkeypatch.setattr(lotlab, "solve", lambda *_, **__: result)
    err = run("solve", "--method", method, "--backend=scip")[2]
    assert ("--backend scip has no effect" in err) == ("backend" not in result.details)
    assert run("solve", "--method", method)[2] == ""


def test_no_summary_of_a_command_is_cut_off():
    commands = typer.main.get_command(app).commands
    every = [*commands.values(), *commands["exercise"].commands.values()]
    summaries = [command.get_short_help_str(45) for command in every]
    assert [text for text in summaries if not text or text.endswith("...")] == []
