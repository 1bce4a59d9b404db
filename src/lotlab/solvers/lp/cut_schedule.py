"""Which separators a cut loop tries in each round, and which of their cuts it takes."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import takewhile

import numpy as np

from lotlab.cuts import FAMILIES, Cuts, Inequality, Point, separate
from lotlab.cuts.batch import collect, join
from lotlab.cuts.projection import projection_cuts
from lotlab.cuts.separation import TOLERANCE, as_list, family_names
from lotlab.cuts.shapes import PROJECTION
from lotlab.model import InputError
from lotlab.model.arrays import require_real
from lotlab.solvers.control import Control

Function = Callable[[Point], Iterable[Inequality]]
Separator = str | Function


@dataclass(frozen=True, kw_only=True)
class Schedule:
    families: tuple[str, ...] = FAMILIES
    functions: tuple[Function, ...] = ()
    tolerance: float = TOLERANCE
    last_round: float = math.inf
    rounds_between: Mapping[str, int] = field(default_factory=dict)
    every: bool = False
    min_violation: float = 0.0

    @staticmethod
    def of(
        formulation: str, separators: Separator | Iterable[Separator], preset: str, tolerance: float
    ) -> "Schedule":
        if not isinstance(preset, str) or preset not in PRESETS:
            raise InputError(f"there is no preset {preset!r}; choose from {', '.join(PRESETS)}")
        given = as_list(separators)
        names = [separator for separator in given if not callable(separator)]
        families = family_names(names, (*FAMILIES, PROJECTION))
        if PROJECTION in families and formulation != "3lf":
            raise InputError("the projection of MC is in 3LF's variables; use formulation='3lf'")
        return replace(
            PRESETS[preset],
            families=families,
            functions=tuple(separator for separator in given if callable(separator)),
            tolerance=require_real(tolerance, "the tolerance", 0, 1),
        )

    def separate(self, point: Point, number: int, control: Control) -> Cuts:
        """Return the cuts of the round with this number."""
        due = [name for name in self.families if number % self.rounds_between.get(name, 1) == 0]
        cuts = separate(
            point,
            [name for name in due if name != PROJECTION],
            every=self.every,
            tolerance=self.tolerance,
            min_violation=self.min_violation,
        )
        found = [collect(point, function(point)) for function in self.functions]
        if PROJECTION in due and not len(cuts):  # an LP per retailer is the last resort
            lazily = projection_cuts(point, self.tolerance)
            found.append(collect(point, takewhile(lambda _: not control.should_stop(), lazily)))
        return join(cuts, *(self._violated(part, point) for part in found))

    def _violated(self, cuts: Cuts, point: Point) -> Cuts:
        size = np.maximum(np.abs(cuts.rhs), abs(cuts.matrix) @ np.abs(point.vector))
        return cuts[cuts.violations > self.tolerance * size]

    def nothing_is_violated(self, point: Point) -> bool:
        """Say whether a round that found no cut has shown that there is none."""
        if not self.rounds_between and not self.min_violation:
            return True
        inspected = [name for name in self.families if name != PROJECTION]
        return not len(separate(point, inspected, tolerance=self.tolerance))


PRESETS = {
    "closure": Schedule(),
    "paper": Schedule(
        last_round=20,
        rounds_between={"two-level": 5, "three-level": 10},
        every=True,
        min_violation=10.0,
    ),
}
