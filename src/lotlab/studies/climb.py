"""Computes the ladder of LP bounds, each rung starting from the LP of the one before."""

import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from lotlab.cuts import FAMILIES
from lotlab.cuts.separation import listed
from lotlab.cuts.shapes import PROJECTION
from lotlab.model import InputError, Instance, Progress, TooLargeError
from lotlab.model.arrays import require_integer, require_real
from lotlab.solvers import CutLoop, solve
from lotlab.solvers.control import Control
from lotlab.solvers.solve import require_choice
from lotlab.studies.ladder import Ladder, Rung

if TYPE_CHECKING:
    from lotlab.solvers.commodity_bound import CommodityBound

_STEPS = {"": (), "+single": FAMILIES[:1], "+two": FAMILIES[:2], "+": FAMILIES}
_LOOPS = {base + step: (base, cuts) for base in ("std", "3lf") for step, cuts in _STEPS.items()}
_LOOPS["3lf+projection"] = ("3lf", (*FAMILIES, PROJECTION))
RUNGS = (*_LOOPS, "mc")

SAME_BOUND = 1e-7  # relative
_REASONS = {
    "round_limit": "the limit on rounds was reached",
    "time_limit": "the time limit was reached",
    "interrupt": "it was interrupted",
    "precision": "the LP solver ran out of precision",
}


def bounds(
    instance: Instance,
    *,
    rungs: str | Iterable[str] = RUNGS,
    time_limit: float | None = None,
    max_rounds: int | None = None,
    on_progress: Callable[[str, float | None], object] | None = None,
) -> Ladder:
    """Compute the ladder of LP bounds from STD to MC, and the optimum.

    A rung that a limit or Ctrl-C cuts short keeps a valid bound and is marked as not closed.
    One that is not reached, or is too large, is skipped.

    Parameters
    ----------
    instance : Instance
    rungs : str or iterable of str
        By default all: "std", "std+single", "std+two", "std+", "3lf", "3lf+single", "3lf+two",
        "3lf+", "3lf+projection" and "mc".
    time_limit : float, optional
        In seconds, for everything. The optimum gets at most half.
    max_rounds : int, optional
        For each rung.
    on_progress : callable, optional
        Called now and then with the name of the rung in hand and its bound so far, or None.

    Examples
    --------
    >>> import lotlab
    >>> ladder = lotlab.bounds(lotlab.example(), rungs=["std", "std+", "mc"])
    >>> [round(rung.bound, 2) for rung in ladder], ladder.optimum
    ([1318.49, 2492.57, 2513.0], 2513.0)
    """
    asked = {require_choice(name, "rung", RUNGS) for name in listed(rungs)}
    if not asked:
        raise InputError(f"name at least one rung; choose from {', '.join(RUNGS)}")
    if max_rounds is not None:
        require_integer(max_rounds, "max_rounds", 0, 10**9)
    if time_limit is not None:
        time_limit = require_real(time_limit, "the time limit", 0)

    climb = _Climb(instance, time_limit, max_rounds, on_progress)
    result = solve(instance, time_limit=time_limit and time_limit / 2, on_progress=climb.report)
    if result.stopped_by == "interrupt":
        climb.control.stopped_by = "interrupt"
    # MC goes before the projection, which starts from its dual.
    order = [*RUNGS[:-2], "mc", "3lf+projection"]
    with climb.control.catching_interrupt():
        found = {name: climb.rung(name) for name in order if name in asked | {"std"}}

    optimum = result.cost if result.status == "optimal" else None
    foot = found["std"].bound if found["std"].closed else None
    measured = (
        replace(found[name], gap_closed=_gap_closed(found[name].bound, foot, optimum))
        for name in RUNGS
        if name in asked
    )
    return Ladder(instance, tuple(measured), optimum, result.cost)


def _gap_closed(bound: float | None, foot: float | None, optimum: float | None) -> float | None:
    if bound is None or foot is None or optimum is None:
        return None
    if optimum - bound <= SAME_BOUND * optimum:
        return 1.0
    return max(bound - foot, 0.0) / max(optimum - foot, SAME_BOUND * optimum)


class _Climb:
    def __init__(
        self,
        instance: Instance,
        time_limit: float | None,
        max_rounds: int | None,
        on_progress: Callable[[str, float | None], object] | None,
    ) -> None:
        self.instance, self.max_rounds, self.on_progress = instance, max_rounds, on_progress
        self.control = Control(time_limit, self.report)
        self.name = "optimum"
        self.loop: CutLoop | None = None
        self.mc: CommodityBound | None = None

    def report(self, _: Progress | None = None) -> None:
        if self.on_progress is not None:
            loop = self.loop if self.loop and self.name.startswith(self.loop.formulation) else None
            self.on_progress(self.name, None if loop is None else loop._bound)

    def rung(self, name: str) -> Rung:
        if self.control.should_stop():
            return Rung(name=name, note=f"skipped: {_REASONS[str(self.control.stopped_by)]}")
        from lotlab.solvers.backends.base import SolverError  # also keeps imports off the clock

        self.name, started = name, time.perf_counter()
        self.report()
        try:
            rung = self._multi_commodity() if name == "mc" else self._cut_loop(name)
        except (TooLargeError, SolverError) as error:
            return Rung(name=name, note=f"skipped: {str(error).split('. ')[0]}")
        return replace(rung, seconds=time.perf_counter() - started)

    def _multi_commodity(self) -> Rung:
        from lotlab.solvers.commodity_bound import commodity_bound

        self.mc = mc = commodity_bound(self.instance, self.control)
        reason = _REASONS[self.control.stopped_by or "precision"]
        return Rung(
            name="mc",
            bound=mc.bound,
            closed=mc.solved,
            rows=mc.rows,
            columns=mc.columns,
            note="" if mc.solved else f"a valid bound, but not the LP's value: {reason}",
        )

    def _cut_loop(self, name: str) -> Rung:
        formulation, families = _LOOPS[name]
        if self.loop is None or self.loop.formulation != formulation:
            self.loop = None  # frees the last LP before the next is built
            self.loop = CutLoop(self.instance, formulation)
        loop, before = self.loop, len(self.loop._rounds)
        loop._separate_with(families)
        if PROJECTION in families and self.mc and self.mc.solved and self.max_rounds != 0:
            loop._aim_at(self.mc.bound * (1 - SAME_BOUND), self.mc.cuts, self.control)
        loop._run(self.control, self.max_rounds if families else None)

        rows, columns = loop._scaled.model.matrix.shape
        reason = _REASONS[loop.stopped_by or "precision"]
        return Rung(
            name=name,
            bound=loop._bound,
            closed=loop.closed,
            rows=rows + len(loop.cuts),
            columns=columns,
            cuts=len(loop.cuts),
            rounds=sum(bool(past.added) for past in loop._rounds[before:]),
            note="" if loop.closed else f"a valid bound, but not the closure: {reason}",
        )
