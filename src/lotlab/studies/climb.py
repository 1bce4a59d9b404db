"""Computes the rungs of the ladder, each building on those before it."""

import time
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

from lotlab.cuts import FAMILIES, separate
from lotlab.cuts.batch import collect
from lotlab.cuts.shapes import PROJECTION
from lotlab.model import Instance, Plan, Progress, SolverError, TooLargeError
from lotlab.solvers import CutLoop
from lotlab.solvers.control import Control
from lotlab.studies.ladder import Rung

if TYPE_CHECKING:
    from lotlab.solvers.lp.commodity_bound import CommodityBound
    from lotlab.solvers.lp.interior.closure import Closure
    from lotlab.solvers.lp.interior.echelon import EchelonModel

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


class Climb:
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
        self.plan: Plan | None = None
        self.loop: CutLoop | None = None
        self.echelon: EchelonModel | None = None
        self.closure: Closure | None = None
        self.mc: CommodityBound | None = None

    def report(self, progress: Progress | None = None) -> None:
        if self.on_progress is not None:
            self.on_progress(self.name, progress.bound if progress else None)

    def rung(self, name: str) -> Rung:
        if self.control.should_stop():
            return Rung(name=name, note=f"skipped: {_REASONS[str(self.control.stopped_by)]}")
        if not len(self.instance.retailers) and not name.startswith("std"):
            # With no demand, nothing is left of these models but their setups.
            return Rung(name=name, bound=0.0, closed=True, columns=self.instance.demand.size)
        # Importing the LP solver here keeps that second off the first rung's clock.
        import_module("lotlab.solvers.lp.simplex")
        self.name, started = name, time.perf_counter()
        self.report()
        try:
            if name == "mc":
                rung = self._multi_commodity()
            else:
                rung = self._from_the_interior(name) or self._cut_loop(name)
        except (TooLargeError, SolverError) as error:
            return Rung(name=name, note=f"skipped: {str(error).split('. ')[0]}")
        return replace(rung, seconds=time.perf_counter() - started)

    def _multi_commodity(self) -> Rung:
        from lotlab.solvers.lp.commodity_bound import commodity_bound

        self.mc = mc = commodity_bound(self.instance, self.control, self.plan)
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
        rounds = sum(bool(past.added) for past in loop._rounds[before:])
        stopped_by = None if loop.closed else loop.stopped_by or "precision"
        size = loop._scaled.model.matrix.shape
        return _with_cuts(name, loop._bound, stopped_by, size, len(loop.cuts), rounds)

    def _from_the_interior(self, name: str) -> Rung | None:
        """Returns None if the cut loop has to do it."""
        from lotlab.solvers.lp.interior.closure import closure, suits
        from lotlab.solvers.lp.interior.echelon import EchelonModel

        formulation, families = _LOOPS[name]
        if formulation != "3lf" or not families or self.max_rounds is not None:
            return None
        if not suits(self.instance):
            return None
        self.echelon = model = self.echelon or EchelonModel(self.instance)
        last = self.closure
        if PROJECTION in families:
            if self.mc is None or not self.mc.solved:
                return None
            cuts = collect(model.point(model.lot_for_lot), self.mc.cuts)
            found = closure(model, (), self.control, cuts)
            found = replace(found, closed=found.bound >= self.mc.bound * (1 - SAME_BOUND), rounds=1)
        elif last is not None and last.closed and not len(separate(last.point, families)):
            found = replace(last, rounds=0)
        else:
            found = closure(model, families, self.control)
        if not found.closed and self.control.stopped_by is None:
            return None
        self.closure = found = replace(found, bound=max(found.bound, last.bound if last else 0.0))
        stopped_by = None if found.closed else self.control.stopped_by
        return _with_cuts(name, found.bound, stopped_by, model.size, len(found.cuts), found.rounds)


def _with_cuts(
    name: str, bound: float, stopped_by: str | None, size: tuple[int, int], cuts: int, rounds: int
) -> Rung:
    return Rung(
        name=name,
        bound=bound,
        closed=stopped_by is None,
        rows=size[0] + cuts,
        columns=size[1],
        cuts=cuts,
        rounds=rounds,
        note=f"a valid bound, but not the closure: {_REASONS[stopped_by]}" if stopped_by else "",
    )
