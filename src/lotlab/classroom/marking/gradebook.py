"""Marks the answers of a class against the teacher's key."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from lotlab.classroom.handouts.answer_files import Submission
from lotlab.classroom.handouts.assignment import Assignment
from lotlab.classroom.handouts.folder import write_folder
from lotlab.classroom.handouts.names import file_stems
from lotlab.classroom.handouts.roster import POINTS_POSSIBLE, role_of
from lotlab.classroom.marking.feedback import feedback_page
from lotlab.classroom.marking.register import Register
from lotlab.classroom.marking.uploads import uploads
from lotlab.classroom.questions.exercise import CODE_TIME_LIMIT, Exercise, Mark
from lotlab.classroom.questions.fields import written_lines
from lotlab.io.atomic import PathLike, require_output
from lotlab.io.bytes.decoding import decode
from lotlab.io.cells.delimited import write_delimited
from lotlab.io.cells.sheet import Cell
from lotlab.io.options import ReadOptions
from lotlab.io.text import printable, shortened
from lotlab.model import InputError
from lotlab.model.arrays import require_real
from lotlab.model.html import html_table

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
    answers : tuple of str
        What was marked, for each question.
    """

    marks: tuple[Mark, ...]
    files: tuple[str, ...]
    notes: tuple[str, ...]
    answers: tuple[str, ...] = ()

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
    assignment : Assignment
    """

    students: Mapping[str, StudentMarks]
    unmatched: Mapping[str, str]
    assignment: Assignment | None = None

    def write(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Write a CSV file, whole or not at all, with a row per student and per unmatched file.

        Parameters
        ----------
        path : path
        overwrite : bool
            Replace a file that exists, with any marks that were changed in it by hand.
        """
        _write_csv(path, self._rows(), overwrite)

    def write_for_import(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Write the roster's names and IDs and each total, as Moodle and Canvas import them.

        The total's column is named for the assignment. It is empty for a student with a question
        that is not marked.

        Parameters
        ----------
        path : path
        overwrite : bool
        """
        assignment = self._require_assignment()
        titles = self._titles()
        rows: list[list[Cell]] = [[*(titles or ["student"]), assignment.title]]
        if {"Student", "ID"} <= set(titles):  # Canvas's
            most = max(len(row.marks) for row in self.students.values())
            rows.append([*(POINTS_POSSIBLE * (title == "Student") for title in titles), most])
        for name, row in self.students.items():
            complete = all(mark.score is not None for mark in row.marks)
            rows.append([*(self._record(name, titles) or [name]), row.total if complete else ""])
        _write_csv(path, rows, overwrite)

    def write_feedback(self, folder: PathLike) -> None:
        """Write a page for each student: their answers, marks and the worked solutions.

        Parameters
        ----------
        folder : path
            A folder that is empty, or does not exist yet.
        """
        assignment, stems = self._require_assignment(), file_stems(self.students)

        def page(name: str, row: StudentMarks) -> tuple[Path, str]:
            sheet = assignment.sheets[name]
            text = feedback_page(assignment.title, name, sheet, row.marks, row.answers, row.total)
            return Path(f"{stems[name]}.html"), text

        write_folder(folder, (page(name, row) for name, row in self.students.items()))

    def _require_assignment(self) -> Assignment:
        if self.assignment is None:
            raise InputError("this gradebook has no assignment; get one from mark_folder")
        return self.assignment

    def _titles(self) -> list[str]:
        records = self.assignment.roster.values() if self.assignment else ()
        return list({title: None for record in records for title in record})

    def _record(self, name: str, titles: Sequence[str]) -> list[str]:
        record = self.assignment.roster.get(name, {}) if self.assignment else {}
        return [record.get(title, "") for title in titles]

    def _rows(self) -> Iterator[list[Cell]]:
        count = max(len(row.marks) for row in self.students.values())
        numbers, ids = range(1, count + 1), [t for t in self._titles() if role_of(t) == "id"]
        scores, feedback = ([f"{what} {n}" for n in numbers] for what in ("score", "feedback"))
        yield ["student", "total", "out of", "notes", "files", *scores, *feedback, *ids]
        for name, row in self.students.items():
            yield [
                *(name, row.total, len(row.marks), " ".join(row.notes), "; ".join(row.files)),
                *("" if mark.score is None else round(mark.score, 2) for mark in row.marks),
                *(mark.feedback for mark in row.marks),
                *self._record(name, ids),
            ]
        for file, reason in self.unmatched.items():
            yield ["", "", "", reason, file, *[""] * (2 * count + len(ids))]

    def __repr__(self) -> str:
        return f"<Gradebook: {len(self.students):,} students, {len(self.unmatched):,} other files>"

    def _repr_html_(self) -> str:
        header, *rows = ([str(cell) for cell in row[:4]] for row in self._rows())
        return html_table("Marks", header, rows)


def _write_csv(path: PathLike, cells: Iterable[Sequence[Cell]], overwrite: bool) -> None:
    require_marks_file(path, overwrite)
    rows = [[_one_line(c) if isinstance(c, str) else c for c in row] for row in cells]
    write_delimited(path, rows, ascii_only=all(str(row).isascii() for row in rows))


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
    """Mark the answer files and notebooks in a folder and below it, or in a zip.

    Each student is marked on the numbers in `assignment`, whatever their file says. A file that
    is broken or missing gets a note, and the rest go on.

    Parameters
    ----------
    assignment : Assignment
    folder : path
        It may be the .zip file of submissions that Moodle or Canvas gives: up to 500 MB, packed
        or unpacked, and 20,000 files.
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
    require_real(time_limit, "the time limit", 0, 86_400)
    if encoding is not None:
        decode(b"1234", "--encoding", ReadOptions(encoding=encoding))

    register = Register(assignment)
    for upload in uploads(Path(folder)):
        register.enter(upload, encoding)
    students = {}
    for name, sheet in assignment.sheets.items():
        if on_progress:
            on_progress(name)
        students[name] = _mark_student(sheet, register.files[name], run_code, time_limit)
    return Gradebook(students, register.unmatched, assignment)


def _mark_student(
    sheet: Sequence[Exercise], files: Mapping[str, Submission], run_code: bool, time_limit: float
) -> StudentMarks:
    notes = [note for submission in files.values() for note in submission.notes]
    marks, answers = [], []
    for number, exercise in enumerate(sheet, 1):
        texts = {where: submission.answers.get(number, "") for where, submission in files.items()}
        given = {where: text for where, text in texts.items() if not exercise.is_blank(text)}
        answers.append("\n".join(dict.fromkeys(given.values())))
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
    notes = notes if files else ["No file."]
    return StudentMarks(tuple(marks), tuple(files), tuple(notes), tuple(answers))
