"""The exercises of a whole class, and the teacher's key that stores them."""

import hashlib
import json
import secrets
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from lotlab.classroom.handouts.names import name_key
from lotlab.classroom.kinds import KINDS, class_of, make_exercise
from lotlab.classroom.questions.exercise import STANDARD, Exercise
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
SEED_DIGITS = 15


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
    roster : mapping of str to mapping
        The names and IDs of each student, if they came from `read_roster`.
    """

    title: str
    seed: int
    sheets: Mapping[str, tuple[Exercise, ...]]
    roster: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Assignment {self.title!r}: {len(self.sheets):,} sheets>"


def make_assignment(
    students: int | Iterable[str] = 1,
    *,
    kinds: str | Iterable[str] = KINDS,
    seed: int | None = None,
    title: str = TITLE,
    level: str = STANDARD,
) -> Assignment:
    """Draw the same kinds of exercise for each student, with other numbers.

    Parameters
    ----------
    students : int or iterable of str
        Their names, what `read_roster` returns, or how many: student-01, student-02 and so on.
    kinds : str or iterable of str
        The questions, in order. A kind may be repeated. By default, each of `KINDS`.
        ``WEEKS[n]`` holds those of a week of the teacher's guide.
    seed : int, optional
        By default, one that nobody can guess. A sheet depends only on the seed and the student's
        name, so a name can be added later.
    title : str
    level : {"easy", "standard", "hard"}

    Examples
    --------
    >>> from lotlab.classroom import make_assignment
    >>> assignment = make_assignment(2, kinds=["dp-table", "validity"], seed=1)
    >>> [exercise.kind for exercise in assignment.sheets["student-02"]]
    ['dp-table', 'validity']
    """
    kinds = as_texts(kinds)
    require_integer(len(kinds), "the number of questions", 1, MAX_QUESTIONS)
    seed = _random_seed() if seed is None else require_seed(seed)
    sheets = {
        name: tuple(
            make_exercise(kind, seed=int(_digest([seed, name, number])[:15], 16), level=level)
            for number, kind in enumerate(kinds)
        )
        for name in _names(students)
    }
    records = zip(sheets, students.values(), strict=True) if isinstance(students, Mapping) else ()
    roster = {
        name: {str(title): str(value) for title, value in record.items()}
        for name, record in records
        if isinstance(record, Mapping) and record
    }
    return Assignment(str(title), seed, sheets, roster)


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


def is_guessable(seed: int) -> bool:
    """One sheet is enough to test a guess, and a computer tests thousands a second.

    >>> is_guessable(2026), is_guessable(123456789123456789), is_guessable(7304195528816402)
    (True, True, False)
    """
    digits = str(seed)
    steps = Counter((int(b) - int(a)) % 10 for a, b in pairwise(digits))
    repeats = digits[:5] in digits[1:]
    return len(digits) < SEED_DIGITS or repeats or max(steps.values()) > len(digits) / 2


def _random_seed() -> int:
    while is_guessable(seed := secrets.randbits(53)):
        pass
    return seed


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
        | ({"roster": dict(assignment.roster[name])} if name in assignment.roster else {})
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
                roster = {s["name"]: _read_record(s, where) for s in students if "roster" in s}
                return Assignment(title, seed, dict(sheets), roster)
    raise InputError(f'{where}: expected "title", "seed" and "students", each of them once')


def _read_record(student: dict[str, object], where: str) -> dict[str, str]:
    record = student["roster"]
    if not isinstance(record, dict) or not all(isinstance(v, str) for v in record.values()):
        raise InputError(f'{where}: expected each "roster" to hold texts by their titles')
    return record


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
