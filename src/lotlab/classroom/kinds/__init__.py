"""The kinds of exercise."""

from random import Random

from lotlab.classroom.kinds.code.separator import Separator
from lotlab.classroom.kinds.dp_table import DpTable
from lotlab.classroom.kinds.formulations.mapping import Mapping
from lotlab.classroom.kinds.formulations.rank_bounds import RankBounds
from lotlab.classroom.kinds.polyhedra.facet import Facet
from lotlab.classroom.kinds.polyhedra.validity import OneItemValidity, Validity
from lotlab.classroom.kinds.separation.most_violated import MostViolated, ThreeLevel, TwoLevel
from lotlab.classroom.kinds.separation.violated import SplitCut, Violated
from lotlab.classroom.questions.exercise import LEVELS, STANDARD, Exercise
from lotlab.model import InputError
from lotlab.model.arrays import require_seed

_CLASSES: tuple[type[Exercise], ...]
_CLASSES = (DpTable, Violated, MostViolated, TwoLevel, Validity, RankBounds, Separator)
_CLASSES += (OneItemValidity, ThreeLevel, Mapping, SplitCut, Facet)
BY_KIND: dict[str, type[Exercise]] = {cls.kind: cls for cls in _CLASSES}
KINDS = tuple(BY_KIND)
WEEKS = {  # of the teacher's guide
    1: ("dp-table", "one-item-validity"),
    2: ("most-violated", "separator"),
    3: ("validity", "two-level", "mapping", "3lf-cut", "rank-bounds"),
    4: ("violated", "three-level", "facet"),
}


def class_of(kind: object) -> type[Exercise]:
    if kind not in KINDS:
        raise InputError(f"there is no kind of exercise {kind!r}; choose from {', '.join(KINDS)}")
    return BY_KIND[str(kind)]


def make_exercise(kind: str, *, seed: int = 0, level: str = STANDARD) -> Exercise:
    """Draw an exercise that is small enough to do by hand.

    Parameters
    ----------
    kind : str
        One of `KINDS`: "dp-table", "violated", "most-violated", "two-level", "validity",
        "rank-bounds", "separator", "one-item-validity", "three-level", "mapping", "3lf-cut" or
        "facet".
    seed : int
        Within one release of lotlab, the same seed gives the same numbers.
    level : {"easy", "standard", "hard"}
        An easy question is smaller or has a hint; a hard one is larger or asks for more.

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
    if level not in LEVELS:
        raise InputError(f"there is no level {level!r}; choose from {', '.join(LEVELS)}")
    dice = Random(f"{kind} {level} {require_seed(seed)}")
    while (data := cls.draw(dice, level)) is None:
        pass
    return cls(data | {"level": level})
