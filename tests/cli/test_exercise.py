import shutil
import subprocess
import sys

import pytest

from lotlab.classroom import KINDS
from lotlab.cli import main


@pytest.fixture
def exercise(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["exercise", *arguments])
        return stop.value.code, *capsys.readouterr()

    return run


def test_make_then_mark(exercise, saved, tmp_path):
    saved("student-01\nstudent-02\n", "class.txt")
    kinds = ["--kind", "dp-table", "--kind", "separator"]
    assert exercise("make", "week", "--students", "class.txt", *kinds)[0] == 0
    (tmp_path / "answers").mkdir()
    shutil.copy("week/teacher/student-02-solution.txt", "answers")

    status, out, err = exercise("mark", "week", "answers")
    assert status == 0
    assert "student-02  1.00 of 2" in out
    assert "student-01: No file." in err
    assert "--run-code" in err
    assert exercise("mark", "week", "answers", "--run-code")[0] == 2
    assert "2.00 of 2" in exercise("mark", "week", "answers", "--run-code", "--overwrite")[1]
    assert "student-02,2,2," in (tmp_path / "marks.csv").read_text()


def test_kinds_lists_them_all(exercise):
    assert tuple(line.split()[0] for line in exercise("kinds")[1].splitlines()[1:]) == KINDS


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [("y[North,1] >= 1", 0, "is valid"), ("y[North,2] >= 1", 1, "not valid"), ("y[N", 2, "^")],
)
def test_check_tells_its_verdict_by_its_status(exercise, text, status, words):
    code, out, err = exercise("check", "-i", text)
    assert code == status
    assert words in out + err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("make week --kind dp", "choose from dp-table"),
        ("make week --count 0", "number of students"),
        ("make week --seed -1", "seed"),
        ("make week --students none.txt", "none.txt"),
        ("make week --students a --count 2", "not both"),
        ("make no/week", "does not exist"),
        ("mark . .", "key.json"),
        ("mark . . -o marks.xlsx", ".csv"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(exercise, tmp_path, arguments, words):
    status, _, err = exercise(*arguments.split())
    assert status == 2
    assert words in err
    assert not list(tmp_path.iterdir())


def test_other_commands_do_not_load_the_classroom():
    code = "import sys, lotlab.cli; print('lotlab.classroom' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
