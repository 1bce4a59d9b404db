import pytest

from lotlab import InputError
from lotlab.classroom import make_assignment
from lotlab.classroom.handouts.answer_files import answer_file
from lotlab.classroom.marking.precheck import precheck


@pytest.mark.parametrize("level", ["easy", "standard", "hard"])
def test_right_and_wrong_answers_get_the_same_report(saved, level):
    mine, other = make_assignment(2, seed=5, level=level).sheets.values()
    right, wrong = (
        precheck(saved(answer_file("Ada", mine, [e.solution().answer for e in sheet]), "a.txt"))
        for sheet in (mine, other)
    )
    assert right.problems == wrong.problems == []
    assert sum("readable" in remark for remark in right.remarks) == len(mine)


@pytest.mark.parametrize("suffix", [".txt", ".ipynb"])
def test_a_fresh_file_has_no_answers_yet(handouts, suffix):
    found = precheck(handouts / f"students/student-01/student-01{suffix}")
    assert found.problems == []
    assert all("no answer yet" in remark for remark in found.remarks[1:])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[question 3]", "# question 3", "Question 3: its heading or cell is missing"),
        ("[question 3]", "[question 30]", "no question 30"),
        ("\nsheet:", "\n#", "sheet line is missing"),
        ("y[North,", "y[Nort,", "did you mean 'North'"),
        (" plan: Plant", " plan: Factory", "give the orders of each"),
        ("def separate(demand, x, y):", "def separate(demand, x, y)", "not Python"),
        ("def separate", "def separator", "no function called separate"),
    ],
)
def test_what_marking_could_not_read_is_named(handouts, saved, old, new, words):
    text = (handouts / "teacher/student-01-solution.txt").read_text("utf-8")
    assert words in " ".join(precheck(saved(text.replace(old, new), "a.txt")).problems)


def test_a_file_that_lists_no_questions_is_not_passed(saved):
    with pytest.raises(InputError, match="no 'questions' line"):
        precheck(saved("student: Ada\n[question 1]\nF: 1", "a.txt"))
