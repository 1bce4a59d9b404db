"""Writes each student's sheet, notebook and answer file, and the teacher's solutions."""

import os
import shutil
from collections.abc import Callable, Sequence
from pathlib import Path

from lotlab.classroom.handouts.answer_files import answer_file
from lotlab.classroom.handouts.assignment import (
    KEY_PATH,
    Assignment,
    file_stems,
    key_text,
    sheet_code,
)
from lotlab.classroom.handouts.notebook import notebook_text
from lotlab.classroom.questions.exercise import Exercise, Solution
from lotlab.classroom.questions.typesetting import as_html, section, template
from lotlab.io.atomic import PathLike
from lotlab.model import InputError


def write_handouts(
    assignment: Assignment,
    folder: PathLike,
    *,
    on_progress: Callable[[str], object] | None = None,
) -> None:
    """Make a folder, whole or not at all, with ``students/`` to hand out and ``teacher/`` to keep.

    Each student gets a printable sheet, an answer file for it, and a notebook. The teacher gets
    the same three with worked solutions, and ``key.json``, which marking needs.

    Parameters
    ----------
    assignment : Assignment
    folder : path
        A folder that is empty, or does not exist yet.
    on_progress : callable, optional
        Called with each student's name.
    """
    if not isinstance(assignment, Assignment):
        raise InputError(f"expected an Assignment, as from make_assignment, not {assignment!r}")
    target = require_new_folder(folder)
    draft = target.with_name(f".lotlab-{os.urandom(6).hex()}")
    try:
        _write(draft / KEY_PATH, key_text(assignment))
        for student, stem in file_stems(assignment.sheets).items():
            if on_progress:
                on_progress(student)
            sheet = assignment.sheets[student]
            for base, solutions in (
                (draft / "students" / stem / stem, []),
                (draft / KEY_PATH.parent / f"{stem}-solution", [e.solution() for e in sheet]),
            ):
                for suffix, text in _texts(assignment.title, student, sheet, solutions).items():
                    _write(base.with_suffix(suffix), text)
        if target.exists():  # it may be somebody's working directory, so it is not replaced
            require_new_folder(folder)
            for part in list(draft.iterdir()):
                part.rename(target / part.name)
        else:
            draft.rename(target)
    except UnicodeEncodeError:
        raise InputError(
            "this system cannot spell a student's name in a file name; set PYTHONUTF8=1"
        ) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def require_new_folder(folder: PathLike) -> Path:
    target = Path(os.path.realpath(folder))
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise InputError(f"{folder} exists and is not an empty folder; choose a new name")
    if not target.parent.is_dir():
        raise InputError(f"{folder}: the folder {target.parent} does not exist")
    if not os.access(target.parent, os.W_OK | os.X_OK):
        raise InputError(f"{folder}: the folder {target.parent} cannot be written to")
    return target


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode("utf-8", "backslashreplace"))


def _texts(
    title: str, student: str, sheet: Sequence[Exercise], solutions: Sequence[Solution]
) -> dict[str, str]:
    code = sheet_code(sheet)
    answers = [solution.answer for solution in solutions] or [e.template for e in sheet]
    page = template("sheet.html").render(
        title=title,
        student=student,
        code=code,
        notation=as_html(section("sheet", "notation")),
        instructions=as_html(section("sheet", "on_paper")),
        sheet=sheet,
        questions=[as_html(exercise.question()) for exercise in sheet],
        workings=[as_html(solution.working) for solution in solutions],
        answers=answers,
    )
    return {
        ".html": page,
        ".txt": answer_file(student, code, sheet, answers),
        ".ipynb": notebook_text(title, student, sheet, answers, [s.working for s in solutions]),
    }
