"""A page for each student, with their answers, their marks and the worked solutions."""

from collections.abc import Sequence

from lotlab.classroom.handouts.assignment import sheet_code
from lotlab.classroom.questions.exercise import MAX_ANSWER, Exercise, Mark
from lotlab.classroom.questions.typesetting import as_html, template
from lotlab.io.text import printable, shortened


def feedback_page(
    title: str,
    student: str,
    sheet: Sequence[Exercise],
    marks: Sequence[Mark],
    answers: Sequence[str],
    total: float,
) -> str:
    return template("feedback.html").render(
        title=title,
        student=student,
        code=sheet_code(sheet),
        total=total,
        parts=list(zip(sheet, marks, answers, strict=True)),
        html=as_html,
        lines=_lines,
    )


def _lines(text: str) -> str:
    lines = shortened(text.strip("\n"), MAX_ANSWER).expandtabs(4).splitlines()
    return "\n".join(map(printable, lines))
