"""``lotlab exercise --load``: a teacher's own kinds of exercise."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from lotlab.cli.loading import blaming, run_file
from lotlab.model import InputError

if TYPE_CHECKING:
    from lotlab.classroom.kinds import Kind


@contextmanager
def loaded_kinds(paths: list[Path] | None) -> Iterator[dict[str, "Kind"]]:
    """Yield the built-in kinds and those of the files. A failure in their code names its line."""
    from lotlab.classroom.kinds import with_own

    files = {path.resolve(): path for path in paths or []}.values()
    table = with_own(kind for path in files for kind in _kinds_in(path))
    with blaming(*files, always=False):
        yield table


def _kinds_in(path: Path) -> list["Kind"]:
    from lotlab.classroom import Exercise

    classes = (value for value in run_file(path).values() if isinstance(value, type))
    kinds = [cls for cls in classes if issubclass(cls, Exercise) and "kind" in vars(cls)]
    if not kinds:
        raise InputError(f"{path} must define a subclass of lotlab.classroom.Exercise with a kind")
    return kinds
