"""Which rung is never above which: Cunha and Melo's theorem, and what the definitions give."""

from collections.abc import Sequence
from itertools import permutations

ACCURACY = 1e-6  # relative: of a closed rung, from below, and of the optimum, from above
STRICT = 2 * ACCURACY  # a smaller step may be two errors

# A rung is at most any other that has as strong a formulation and as many families.
_PLACES = {
    base + cuts: (formulation, families)
    for formulation, base in enumerate(("std", "3lf"))
    for families, cuts in enumerate(("", "+single", "+two", "+"))
} | {"3lf+projection": (2, 3), "mc": (2, 3), "optimum": (3, 3)}


def ordered_pairs(names: Sequence[str]) -> list[tuple[str, str]]:
    """Return each (weaker, stronger). Two rungs of equal value come both ways round."""
    return [
        (weaker, stronger)
        for weaker, stronger in permutations(names, 2)
        if all(a <= b for a, b in zip(_PLACES[weaker], _PLACES[stronger], strict=True))
    ]


def steps_between(names: Sequence[str]) -> list[tuple[str, str]]:
    """Return the pairs with no rung between them: the families, then the changes of formulation.

    >>> steps_between(["std", "std+", "3lf", "3lf+"])
    [('std', 'std+'), ('3lf', '3lf+'), ('std', '3lf'), ('std+', '3lf+')]
    """
    names = list({_PLACES[name]: name for name in names}.values())  # mc speaks for the projection
    below = ordered_pairs(names)
    steps = [
        (a, b) for a, b in below if not any((a, c) in below and (c, b) in below for c in names)
    ]
    return sorted(steps, key=lambda step: _PLACES[step[0]][0] != _PLACES[step[1]][0])
