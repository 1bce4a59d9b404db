"""Decides whose each file is: by who uploaded it, its path, its student line, then its sheet."""

import re
import unicodedata
from collections import defaultdict
from pathlib import PurePosixPath

from lotlab.classroom.handouts.answer_files import Submission, read_submission
from lotlab.classroom.handouts.assignment import Assignment, sheet_code
from lotlab.classroom.handouts.names import file_stems, name_key
from lotlab.classroom.handouts.roster import ids_of
from lotlab.classroom.marking.uploads import Upload
from lotlab.io.text import quoted
from lotlab.model import InputError

# Moodle's number is the grading worksheet's "Participant", and Canvas's the gradebook's ID.
_MOODLE = re.compile(r"(?P<name>.+?)_(?P<id>[0-9]+)_assignsubmission_")
_CANVAS = re.compile(r"(?P<name>[^_]+)_(?:(?i:late)_)?(?P<id>[0-9]+)_[0-9]+_.")


class Register:
    def __init__(self, assignment: Assignment) -> None:
        self.code = {name: sheet_code(sheet) for name, sheet in assignment.sheets.items()}
        self.by_code = {code: name for name, code in self.code.items()}
        self.by_name = {name_key(name): name for name in self.code}
        self.by_stem = self.by_name | {stem: name for name, stem in file_stems(self.code).items()}
        self.by_account: dict[tuple[str, str], list[str]] = defaultdict(list)
        for name in self.code:
            record = assignment.roster.get(name, {})
            ids = ids_of(dict(record))
            for spelling in _spellings(name.removesuffix(f" ({ids[0]})") if ids else name):
                self.by_account["name", spelling].append(name)
            for title, value in record.items():
                if number := re.fullmatch(r"(Participant ?)?([0-9]+)", value):
                    system = "moodle" if number[1] else "canvas" if title == "ID" else ""
                    self.by_account[system, number[2]].append(name)
        self.files: dict[str, dict[str, Submission]] = {name: {} for name in self.code}
        self.unmatched: dict[str, str] = {}

    def enter(self, upload: Upload, encoding: str | None) -> None:
        where, submission = str(upload.path), _read(upload, encoding)
        stated, code = (submission.header.get(key, "") for key in ("student", "sheet"))
        named, holder = self.by_name.get(name_key(stated)), self.by_code.get(code.lower())
        places = (*upload.path.parts[:-1], upload.path.name.partition(".")[0])
        claims = [*(self.by_stem.get(name_key(place)) for place in places), named, holder]
        uploaders = self._uploaders(upload.path)
        if len(uploaders) == 1:
            claims = list(uploaders)
        owner = next((c for c in claims if c and (c in uploaders or not uploaders)), None)
        if owner is None:
            whom = "more than one student" if uploaders else "no student of this class"
            self.unmatched[where] = " ".join([f"{where} names {whom}.", *submission.notes])
            return
        if not uploaders and any(map(_MOODLE.match, upload.path.parts)):
            submission.notes.append(f"{where} was uploaded under a name that is not on the list.")
        if stated and named != owner:
            submission.notes.append(f"{where} gives the name {quoted(stated)}.")
        if submission.answers and holder != owner:
            sheet = f"the sheet of {quoted(holder)}" if holder else "no sheet of this assignment"
            submission.notes.append(
                f"{where} names {sheet}; it was marked on the student's own, {self.code[owner]}."
            )
        while where in self.files[owner]:  # a zip can hold one name twice
            where += " (again)"
        self.files[owner][where] = submission

    def _uploaders(self, path: PurePosixPath) -> list[str]:
        """Return who may have uploaded a file that Moodle or Canvas named: namesakes, at worst."""
        for part in path.parts:
            for system, pattern in (("moodle", _MOODLE), ("canvas", _CANVAS)):
                if match := pattern.match(part):
                    by_name = self.by_account.get(("name", _letters(match["name"])), [])
                    return self.by_account.get((system, match["id"]), by_name)
        return []


def _read(upload: Upload, encoding: str | None) -> Submission:
    if upload.problem:
        return Submission(notes=[f"{upload.problem}."])
    try:
        submission = read_submission(upload.data, str(upload.path), encoding)
    except InputError as error:
        return Submission(notes=[f"{error}."])
    if not submission.answers:
        submission.notes.append(f"{upload.path} has no heading such as [question 1].")
    return submission


def _letters(name: str) -> str:
    """File names lose spaces, punctuation and often accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold())))


def _spellings(name: str) -> set[str]:
    """First and last names come in either order."""
    words = name.split()
    return {_letters("".join(words[n:] + words[:n])) for n in range(len(words))}
