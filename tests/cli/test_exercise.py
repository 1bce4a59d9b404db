import shutil
import subprocess
import sys
import zipfile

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


def test_from_a_roster_to_the_gradebook(exercise, saved, tmp_path):
    saved("First name,Surname,ID number\nAda,Ng,007\nBo,Li,008\n", "class.csv")
    make = "make week --students class.csv --week 1 --level easy --seed 2026"
    assert "2026 can be guessed" in exercise(*make.split())[2]
    solution = "week/teacher/ada-ng-solution.txt"
    with zipfile.ZipFile("answers.zip", "w") as archive:
        archive.write(solution, "Ada Ng_5_assignsubmission_file/a.txt")
    mark = "mark week answers.zip --gradebook import.csv --feedback pages"
    assert exercise(*mark.split())[0] == 0
    assert (tmp_path / "import.csv").read_text().splitlines() == [
        'First name,Surname,ID number,"Lot sizing and valid inequalities, week 1"',
        "Ada,Ng,007,2",
        "Bo,Li,008,0",
    ]
    assert "2 of 2" in (tmp_path / "pages/ada-ng.html").read_text("utf-8")

    assert exercise("precheck", solution)[0] == 0
    saved((tmp_path / solution).read_text().replace("F: ", "F: perhaps "), "mine.txt")
    status, out, _ = exercise("precheck", "mine.txt")
    assert status == 1
    assert "Question 1: F: expected a number of at least 0, not 'perhaps'" in out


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
        ("make week --week 5", "from 1 to 4"),
        ("make week --level brutal", "easy, standard, hard"),
        ("mark . . --gradebook marks.csv", "different files"),
        ("precheck none.txt", "none.txt"),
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
