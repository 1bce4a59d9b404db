"""The exercises of a whole class, and the teacher's key that stores them."""

import hashlib
import json
import re
import secrets
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from lotlab.classroom.kinds import KINDS, class_of, make_exercise
from lotlab.classroom.questions.exercise import Exercise
from lotlab.io.atomic import PathLike
from lotlab.io.bytes.decoding import decode
from lotlab.io.bytes.files import read_bytes
from lotlab.io.formats.documents import load_document, require_format
from lotlab.io.options import ReadOptions, as_texts
from lotlab.io.text import printable, quoted, tidy
from lotlab.model import InputError
from lotlab.model.arrays import require_integer, require_seed

KEY_FORMAT, KEY_VERSION = "lotlab-assignment", 1
KEY_PATH = Path("teacher", "key.json")
TITLE = "Lot sizing and valid inequalities"
MAX_STUDENTS = 2_000
MAX_QUESTIONS = 50
MAX_NAME = 200


@dataclass(frozen=True, repr=False)
class Assignment:
    """A sheet of exercises for each student, from `make_assignment` or `read_assignment`.

    Attributes
    ----------
    title : str
    seed : int
        Keep it from the students: with it, they could draw their own solutions.
    sheets : mapping of str to tuple of Exercise
        By student.
    """

    title: str
    seed: int
    sheets: Mapping[str, tuple[Exercise, ...]]

    def __repr__(self) -> str:
        return f"<Assignment {self.title!r}: {len(self.sheets):,} sheets>"


def make_assignment(
    students: int | Iterable[str] = 1,
    *,
    kinds: str | Iterable[str] = KINDS,
    seed: int | None = None,
    title: str = TITLE,
) -> Assignment:
    """Draw the same kinds of exercise for each student, with other numbers.

    Parameters
    ----------
    students : int or iterable of str
        Their names, or how many: student-01, student-02 and so on.
    kinds : str or iterable of str
        The questions, in order. A kind may be repeated. By default, each of `KINDS`.
    seed : int, optional
        By default, one that nobody can guess. A sheet depends only on the seed and the student's
        name, so a name can be added later.
    title : str

    Examples
    --------
    >>> from lotlab.classroom import make_assignment
    >>> assignment = make_assignment(2, kinds=["dp-table", "validity"], seed=1)
    >>> [exercise.kind for exercise in assignment.sheets["student-02"]]
    ['dp-table', 'validity']
    """
    kinds = as_texts(kinds)
    require_integer(len(kinds), "the number of questions", 1, MAX_QUESTIONS)
    seed = secrets.randbits(53) if seed is None else require_seed(seed)
    sheets = {
        name: tuple(
            make_exercise(kind, seed=int(_digest([seed, name, number])[:15], 16))
            for number, kind in enumerate(kinds)
        )
        for name in _names(students)
    }
    return Assignment(str(title), seed, sheets)


def _names(students: int | Iterable[str]) -> list[str]:
    if not isinstance(students, Iterable):
        count = require_integer(students, "the number of students", 1, MAX_STUDENTS)
        return [f"student-{n:0{max(len(str(count)), 2)}}" for n in range(1, count + 1)]
    names = [printable(" ".join(tidy(name).split())) for name in as_texts(students)]
    require_integer(len(names), "the number of students", 1, MAX_STUDENTS)
    problems = [
        f"a student's name needs 1 to {MAX_NAME} characters, unlike {quoted(name)}"
        for name in names
        if not 0 < len(name) <= MAX_NAME
    ]
    repeated = [name for name, count in Counter(map(name_key, names)).items() if count > 1]
    problems += [f"{quoted(name)} is listed twice; add a student number" for name in repeated]
    if problems:
        raise InputError(problems)
    return names


def name_key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", tidy(name)).casefold().split())


def file_stems(students: Iterable[str]) -> dict[str, str]:
    """Give each student a file name that is safe, and distinct, on every system.

    >>> list(file_stems(["=SUM(A1)", "sum a1", "con"]).values())
    ['sum-a1', 'sum-a1-2', 'con-2']
    """
    taken = {"con", "prn", "aux", "nul", *(f"{p}{n}" for p in ("com", "lpt") for n in range(10))}
    stems = {}
    for name in students:
        stem = base = "-".join(re.findall(r"[^\W_]+", name_key(name)))[:50] or "student"
        number = 1
        while stem in taken:
            number += 1
            stem = f"{base}-{number}"
        taken.add(stem)
        stems[name] = stem
    return stems


def sheet_code(sheet: Sequence[Exercise]) -> str:
    """Return a fingerprint of a sheet's numbers. Saved answers hold it, so it must never change."""
    return _code(_stored(sheet))


def _stored(sheet: Sequence[Exercise]) -> list[dict[str, object]]:
    return [{"kind": exercise.kind, "data": exercise.data} for exercise in sheet]


def _code(stored: object) -> str:
    return _digest(json.loads(json.dumps(stored), parse_int=float))[:8]  # 35 is 35.0


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def key_text(assignment: Assignment) -> str:
    students = [
        {"name": name, "sheet": sheet_code(sheet), "exercises": _stored(sheet)}
        for name, sheet in assignment.sheets.items()
    ]
    head = {"format": KEY_FORMAT, "version": KEY_VERSION, "title": assignment.title}
    return json.dumps(head | {"seed": assignment.seed, "students": students}) + "\n"


def key_path(path: PathLike) -> Path:
    """Find the key, given itself or a folder that `write_handouts` made."""
    inside = (Path(path, KEY_PATH), Path(path, KEY_PATH.name))
    return (
        next((p for p in inside if p.is_file()), inside[0]) if Path(path).is_dir() else Path(path)
    )


def read_assignment(path: PathLike) -> Assignment:
    """Read a teacher's key. It holds the numbers themselves, so any later release reads the same.

    Parameters
    ----------
    path : path
        The folder that `write_handouts` made, or the ``teacher/key.json`` in it.
    """
    path = key_path(path)
    where = str(path)
    document = load_document(decode(read_bytes(path), where, ReadOptions()), where)
    require_format(document, KEY_FORMAT, where)
    match document:
        case {"title": str(title), "seed": int(seed), "students": [*students]} if students:
            sheets = [_read_sheet(student, where) for student in students]
            if len(dict(sheets)) == len(sheets):
                return Assignment(title, seed, dict(sheets))
    raise InputError(f'{where}: expected "title", "seed" and "students", each of them once')


def _read_sheet(student: object, where: str) -> tuple[str, tuple[Exercise, ...]]:
    match student:
        case {"name": str(name), "sheet": code, "exercises": [*stored]} if code == _code(stored):
            try:
                return name, tuple(class_of(entry["kind"])(entry["data"]) for entry in stored)
            except InputError as error:
                raise InputError(f"{where}: {error}; a later lotlab may have made it") from None
        case {"name": str(name)}:
            raise InputError(f"{where}: the sheet of {quoted(name)} was changed after it was made")
    raise InputError(f'{where}: expected each student to have "name", "sheet" and "exercises"')
