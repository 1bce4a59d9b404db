"""The kinds of exercise."""

from random import Random

from lotlab.classroom.kinds.code.separator import Separator
from lotlab.classroom.kinds.dp_table import DpTable
from lotlab.classroom.kinds.formulations.rank_bounds import RankBounds
from lotlab.classroom.kinds.polyhedra.validity import Validity
from lotlab.classroom.kinds.separation.most_violated import MostViolated, TwoLevel
from lotlab.classroom.kinds.separation.violated import Violated
from lotlab.classroom.questions.exercise import Exercise
from lotlab.model import InputError
from lotlab.model.arrays import require_seed

_CLASSES = (DpTable, Violated, MostViolated, TwoLevel, Validity, RankBounds, Separator)
BY_KIND: dict[str, type[Exercise]] = {cls.kind: cls for cls in _CLASSES}
KINDS = tuple(BY_KIND)


def class_of(kind: object) -> type[Exercise]:
    if kind not in KINDS:
        raise InputError(f"there is no kind of exercise {kind!r}; choose from {', '.join(KINDS)}")
    return BY_KIND[str(kind)]


def make_exercise(kind: str, *, seed: int = 0) -> Exercise:
    """Draw an exercise that is small enough to do by hand.

    Parameters
    ----------
    kind : str
        One of `KINDS`: "dp-table", "violated", "most-violated", "two-level", "validity",
        "rank-bounds" or "separator".
    seed : int
        Within one release of lotlab, the same seed gives the same numbers.

    Examples
    --------
    >>> from lotlab.classroom import make_exercise
    >>> exercise = make_exercise("violated", seed=1)
    >>> exercise.mark("y[Shop,2] >= 1").correct
    False
    >>> exercise.mark(exercise.solution().answer).correct
    True
    """
    cls = class_of(kind)
    dice = Random(f"{kind} {require_seed(seed)}")
    while (data := cls.draw(dice)) is None:
        pass
    return cls(data)
