"""Marks a folder of answers against the teacher's key."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from lotlab.classroom.handouts.answer_files import SUFFIXES, Submission, read_submission
from lotlab.classroom.handouts.assignment import (
    KEY_PATH,
    Assignment,
    file_stems,
    name_key,
    sheet_code,
)
from lotlab.classroom.questions.exercise import CODE_TIME_LIMIT, Exercise, Mark
from lotlab.classroom.questions.fields import written_lines
from lotlab.io.atomic import PathLike, require_output
from lotlab.io.bytes.decoding import decode
from lotlab.io.cells.delimited import write_delimited
from lotlab.io.cells.sheet import Cell
from lotlab.io.options import ReadOptions
from lotlab.io.text import printable, quoted, shortened
from lotlab.model import InputError
from lotlab.model.arrays import require_real
from lotlab.model.html import html_table

NOT_ANSWERS = (".html", ".csv", ".json")  # sheets, marks and keys
MAX_FEEDBACK = 2_000


@dataclass(frozen=True)
class StudentMarks:
    """One student's row of a `Gradebook`.

    Attributes
    ----------
    marks : tuple of Mark
        One per question.
    files : tuple of str
        The files taken to be this student's, relative to the folder of answers.
    notes : tuple of str
        What the teacher should look at, such as a missing file or another student's sheet.
    """

    marks: tuple[Mark, ...]
    files: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def total(self) -> float:
        """The sum of the scores, as the CSV file rounds them."""
        return round(sum(round(mark.score or 0, 2) for mark in self.marks), 2)


@dataclass(frozen=True, repr=False)
class Gradebook:
    """The marks of a class, from `mark_folder`.

    Attributes
    ----------
    students : mapping of str to StudentMarks
        Everyone in the assignment, in its order.
    unmatched : mapping of str to str
        The files that belong to no student, each with the reason.
    """

    students: Mapping[str, StudentMarks]
    unmatched: Mapping[str, str]

    def write(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Write a CSV file, whole or not at all, with a row per student and per unmatched file.

        Parameters
        ----------
        path : path
        overwrite : bool
            Replace a file that exists, with any marks that were changed in it by hand.
        """
        require_marks_file(path, overwrite)
        rows = [[_one_line(c) if isinstance(c, str) else c for c in row] for row in self._rows()]
        write_delimited(path, rows, ascii_only=all(str(row).isascii() for row in rows))

    def _rows(self) -> Iterator[list[Cell]]:
        count = max(len(row.marks) for row in self.students.values())
        numbers = range(1, count + 1)
        scores, feedback = ([f"{what} {n}" for n in numbers] for what in ("score", "feedback"))
        yield ["student", "total", "out of", "notes", "files", *scores, *feedback]
        for name, row in self.students.items():
            yield [
                *(name, row.total, len(row.marks), " ".join(row.notes), "; ".join(row.files)),
                *("" if mark.score is None else round(mark.score, 2) for mark in row.marks),
                *(mark.feedback for mark in row.marks),
            ]
        for file, reason in self.unmatched.items():
            yield ["", "", "", reason, file, *[""] * (2 * count)]

    def __repr__(self) -> str:
        return f"<Gradebook: {len(self.students):,} students, {len(self.unmatched):,} other files>"

    def _repr_html_(self) -> str:
        header, *rows = ([str(cell) for cell in row[:4]] for row in self._rows())
        return html_table("Marks", header, rows)


def _one_line(text: str) -> str:
    # A parser's message ends in a line that only points at the one above.
    lines = (line.strip() for line in text.split("\n") if line.strip() != "^")
    return shortened(printable(" | ".join(lines)), MAX_FEEDBACK)


def require_marks_file(path: PathLike, overwrite: bool) -> None:
    if require_output(path, (".csv",)).exists() and not overwrite:
        raise InputError(f"{path} exists; choose another name, or give --overwrite")


def mark_folder(
    assignment: Assignment,
    folder: PathLike,
    *,
    run_code: bool = False,
    time_limit: float = CODE_TIME_LIMIT,
    encoding: str | None = None,
    on_progress: Callable[[str], object] | None = None,
) -> Gradebook:
    """Mark the answer files and notebooks in a folder and below it.

    Each student is marked on the numbers in `assignment`, whatever their file says. A file that
    is broken or missing gets a note, and the rest go on.

    Parameters
    ----------
    assignment : Assignment
    folder : path
    run_code : bool
        Run the separators that students wrote, with your own rights: this is no sandbox.
        Otherwise those answers are left unmarked.
    time_limit : float
        Seconds for each student's code.
    encoding : str, optional
        The code page of files that are not Unicode. By default Windows-1252.
    on_progress : callable, optional
        Called with each student's name.
    """
    if not isinstance(assignment, Assignment):
        raise InputError(f"expected an Assignment, as from read_assignment, not {assignment!r}")
    if not Path(folder).is_dir():
        raise InputError(f"{folder} is not a folder")
    require_real(time_limit, "the time limit", 0, 86_400)
    if encoding is not None:
        decode(b"1234", "--encoding", ReadOptions(encoding=encoding))

    register = _Register(assignment)
    for path in _files(Path(folder)):
        register.enter(path, path.relative_to(folder), encoding)
    students = {}
    for name, sheet in assignment.sheets.items():
        if on_progress:
            on_progress(name)
        students[name] = _mark_student(sheet, register.files[name], run_code, time_limit)
    return Gradebook(students, register.unmatched)


def _files(folder: Path) -> Iterator[Path]:
    """Leave out the teacher's solutions, and hidden files such as Jupyter's old copies."""
    hidden = (".", "__", "~$")
    for parent, folders, names in os.walk(folder):
        shown = (name for name in folders if not name.startswith(hidden))
        folders[:] = sorted(n for n in shown if not Path(parent, n, KEY_PATH.name).exists())
        for name in sorted(names):
            if not name.startswith(hidden) and not name.lower().endswith((*NOT_ANSWERS, "~")):
                yield Path(parent, name)


class _Register:
    """Decides whose each file is: by its folder or name, its student line, then its sheet."""

    def __init__(self, assignment: Assignment) -> None:
        self.code = {name: sheet_code(sheet) for name, sheet in assignment.sheets.items()}
        self.by_code = {code: name for name, code in self.code.items()}
        self.by_name = {name_key(name): name for name in self.code}
        self.by_stem = self.by_name | {stem: name for name, stem in file_stems(self.code).items()}
        self.files: dict[str, dict[str, Submission]] = {name: {} for name in self.code}
        self.unmatched: dict[str, str] = {}

    def enter(self, path: Path, relative: Path, encoding: str | None) -> None:
        where = relative.as_posix()
        try:
            if path.suffix.lower() not in (*SUFFIXES, ".md", ".py", ""):
                raise InputError(f"{where} was not read: answers are {' or '.join(SUFFIXES)} files")
            submission = read_submission(path, where, encoding)
            if not submission.answers:
                submission.notes.append(f"{where} has no heading such as [question 1].")
        except InputError as error:
            submission = Submission(notes=[f"{error}."])
        except OSError as error:
            submission = Submission(notes=[f"{where}: {error.strerror}."])

        stated, code = (submission.header.get(key, "") for key in ("student", "sheet"))
        named, holder = self.by_name.get(name_key(stated)), self.by_code.get(code.lower())
        places = (*relative.parts[:-1], relative.name.partition(".")[0])
        owners = [*(self.by_stem.get(name_key(place)) for place in places), named, holder]
        owner = next(filter(None, owners), None)
        if owner is None:
            self.unmatched[where] = " ".join(
                [f"{where} names no student of this class.", *submission.notes]
            )
            return
        if stated and named != owner:
            submission.notes.append(f"{where} gives the name {quoted(stated)}.")
        if submission.answers and holder != owner:
            sheet = f"the sheet of {quoted(holder)}" if holder else "no sheet of this assignment"
            submission.notes.append(
                f"{where} names {sheet}; it was marked on the student's own, {self.code[owner]}."
            )
        self.files[owner][where] = submission


def _mark_student(
    sheet: Sequence[Exercise], files: Mapping[str, Submission], run_code: bool, time_limit: float
) -> StudentMarks:
    notes = [note for submission in files.values() for note in submission.notes]
    marks = []
    for number, exercise in enumerate(sheet, 1):
        texts = {where: submission.answers.get(number, "") for where, submission in files.items()}
        given = {where: text for where, text in texts.items() if not exercise.is_blank(text)}
        if len({tuple(written_lines(text)) for text in given.values()}) > 1:
            marks.append(Mark(None, f"The answers in {' and '.join(given)} differ; keep one."))
            continue
        try:
            answer = next(iter(given.values()), "")
            marks.append(exercise.mark(answer, run_code=run_code, time_limit=time_limit))
        except Exception as error:  # even a fault of lotlab's must not cost the class its marks
            marks.append(Mark(None, f"Marking failed, so mark it by hand: {error!r}"))
    notes += [f"Question {n} is not marked." for n, m in enumerate(marks, 1) if m.score is None]
    notes += [f"Question {n} could not be read." for n, m in enumerate(marks, 1) if m.unreadable]
    return StudentMarks(tuple(marks), tuple(files), tuple(notes if files else ["No file."]))
