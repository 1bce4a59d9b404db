"""A user's own separators and cuts: read in any of their forms, and tested for validity."""

import inspect
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

import numpy as np

from lotlab.cuts import Cuts, Inequality, Point, single_level
from lotlab.cuts.batch import GIVEN, collect, join
from lotlab.cuts.inequality import brief
from lotlab.cuts.separation import TOLERANCE
from lotlab.cuts.validity.claim import Claim
from lotlab.cuts.validity.counterexample import find_counterexample
from lotlab.cuts.validity.min_cost_flow import OutOfTimeError
from lotlab.cuts.validity.parser import parse
from lotlab.cuts.validity.words import breach, order_lines, plan_of
from lotlab.model import InputError, Instance, Plan
from lotlab.solvers.common.routing import plan_from_setups
from lotlab.solvers.control import Control
from lotlab.solvers.exact.witness import best_known_plan

Function = Callable[..., Any]

NOISE = 1e-9  # of an inequality's largest number; a plan must break it by more
RANDOM_PLANS = 12
PROOF_SECONDS = 0.5  # for one inequality
MOST_FAILED_PROOFS = 3  # after that, the checker is taken not to be quick here
MOST_PROVED_CELLS = 20_000


class InvalidCutWarning(UserWarning):
    """An inequality of your own cuts off a feasible plan.

    Attributes
    ----------
    inequality : Inequality
    plan : Plan
        One that it cuts off.
    """

    inequality: Inequality
    plan: Plan


class OwnSeparators:
    """Runs a user's separators, and keeps "all" of their cuts, the "unrefuted" or the "proved"."""

    def __init__(
        self,
        instance: Instance,
        functions: Sequence[Function],
        keep: Literal["all", "unrefuted", "proved"],
    ) -> None:
        self.instance, self.functions, self.keep = instance, list(map(_on_points, functions)), keep
        self.invalid: dict[Inequality, Point] = {}  # each with a feasible point that breaks it
        self.unproved: set[Inequality] = set()
        self._proved: set[Inequality] = set()
        self._failed_proofs = 0

    def __call__(self, point: Point, control: Control) -> Cuts:
        """Return the cuts that the point violates."""
        parts = [self.screen(point, function(point), control) for function in self.functions]
        return join(collect(point, []), *parts)

    def screen(self, point: Point, given: Any, control: Control, *, every: bool = False) -> Cuts:
        """Test the cuts that the point violates, or `every` one, and warn of the invalid."""
        if isinstance(given, Cuts) and not (given.shapes[:, 0] == GIVEN).any():
            return collect(point, given)
        cuts = list(_inequalities(given, self.instance))
        collected = collect(point, cuts)
        wanted = np.ones(len(cuts), bool) if every else violated(collected, point, NOISE)
        known_invalid, known_unproved = len(self.invalid), len(self.unproved)
        for n in np.flatnonzero(wanted):
            wanted[n] = not control.should_stop() and self._accepts(cuts[n])
        if fresh := list(self.invalid)[known_invalid:]:
            warnings.warn(self._warning(fresh), stacklevel=2)
        if self.keep == "proved" and self.unproved and not known_unproved:
            cut = brief(next(iter(self.unproved)))
            warnings.warn(
                f"{cut} could not be proved valid in time; it and its like are left out",
                stacklevel=2,
            )
        return collected[wanted]

    def _accepts(self, cut: Inequality) -> bool:
        by_construction = cut.pieces or cut.retailer  # built by lotlab from a family's rule
        if by_construction or cut in self._proved:
            return True
        if cut not in self.invalid and cut not in self.unproved:
            self._judge(cut)
        if cut in self.invalid:
            return self.keep == "all"
        return cut in self._proved or self.keep != "proved"

    def _judge(self, cut: Inequality) -> None:
        noise = NOISE * max(abs(cut.rhs), np.abs(cut.values).max(initial=0))
        for point in self._known_points[cut.formulation]:
            if cut.violation(point) > noise + NOISE * abs(cut.values) @ point.vector[cut.columns]:
                self.invalid[cut] = point
                return
        if self._failed_proofs >= MOST_FAILED_PROOFS or cut.flows.demand.size > MOST_PROVED_CELLS:
            self.unproved.add(cut)
            return
        claim = Claim.of(cut)
        claim = replace(claim, rhs=claim.rhs - Fraction(f"{noise:.1e}"))
        try:
            counterexample = find_counterexample(claim, time.monotonic() + PROOF_SECONDS)
        except OutOfTimeError:
            self._failed_proofs += 1
            self.unproved.add(cut)
            return
        if counterexample is None:
            self._proved.add(cut)
        else:
            self.invalid[cut] = counterexample

    @cached_property
    def _known_points(self) -> "_Points":
        """The optimum, for it alone can make a bound wrong; then plans of all kinds."""
        instance, random = self.instance, np.random.default_rng(0)
        shares = np.linspace(0, 1, RANDOM_PLANS)
        patterns = (random.random(instance.demand.shape) < share for share in shares)
        first = np.arange(instance.n_periods) == 0
        plans = (plan_from_setups(instance, pattern | first) for pattern in patterns)
        lot_for_lot = Plan(instance, instance.echelon_demand)
        return _Points([best_known_plan(instance), lot_for_lot, *plans])

    def _warning(self, cuts: list[Inequality]) -> InvalidCutWarning:
        cut, point = cuts[0], self.invalid[cuts[0]]
        fate = "A bound with it proves nothing." if self.keep == "all" else "It is left out."
        others = f" This round has {len(cuts):,} such cuts." * (len(cuts) > 1)
        lines = [
            f"{brief(cut)} is not valid.{others} {fate}",
            *breach(cut, point),
            *(f"  {line}" for line in order_lines(point)),
        ]
        warning = InvalidCutWarning("\n".join(lines))
        warning.inequality, warning.plan = cut, plan_of(point)
        return warning


class _Points(dict[str, list[Point]]):
    """Plans as points, made for a formulation when it is first asked for."""

    def __init__(self, plans: list[Plan]) -> None:
        self.plans = plans

    def __missing__(self, name: str) -> list[Point]:
        self[name] = [Point.from_plan(plan, formulation=name) for plan in self.plans]
        return self[name]


def violated(cuts: Cuts, point: Point, tolerance: float = TOLERANCE) -> np.ndarray:
    size = np.maximum(np.abs(cuts.rhs), abs(cuts.matrix) @ np.abs(point.vector))
    return cuts.violations > tolerance * size


def _inequalities(given: Any, instance: Instance) -> Iterator[Inequality]:
    if isinstance(given, str | Inequality):
        given = [given]
    if not isinstance(given, Iterable):
        raise InputError(f"expected a list of Inequality objects or of texts, not {given!r}")
    for cut in given:
        if isinstance(cut, str):
            claim = parse(cut, instance)
            yield claim.inequality()
            if claim.equation:
                yield claim.reversed().inequality()
        else:
            yield cut


def _on_points(function: Function) -> Function:
    """Let ``separate(demand, x, y)``, which knows one item, serve every row of a point."""
    if _takes(function, 1) or not _takes(function, 3):
        return function

    def separate(point: Point) -> Iterator[Inequality]:
        flows = point.flows
        for row, facility in enumerate(flows.facility):
            tables = (flows.demand[row], point.x[row], point.y[facility])
            name, *retailer = flows.names(row)
            for l, S in _pairs(function(*(table.tolist() for table in tables))):
                yield single_level(
                    point.instance, name, l=l, S=S, retailer=retailer[0] if retailer else None
                )

    return separate


def _takes(function: Function, count: int) -> bool:
    try:
        inspect.signature(function).bind(*[None] * count)
    except TypeError:
        return False
    except ValueError:  # it has no signature to read
        pass
    return True


def _pairs(found: Any) -> list[Any]:
    """Read None, one pair (l, S), or several."""
    found = [] if found is None else list(found) if isinstance(found, Iterable) else [found]
    pairs = [found] if found and not isinstance(found[0], tuple | list) else found
    for pair in pairs:
        if not (
            isinstance(pair, tuple | list) and len(pair) == 2 and isinstance(pair[1], Iterable)
        ):
            raise InputError(f"separate(demand, x, y) must return None or (l, S), not {pair!r}")
    return pairs
