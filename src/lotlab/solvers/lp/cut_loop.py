"""Solve the LP, add the cuts that its optimum violates, and solve again."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal

import numpy as np

from lotlab.cuts import FAMILIES, Cuts, Inequality, Point
from lotlab.cuts.batch import collect, join
from lotlab.cuts.flows import Flows
from lotlab.cuts.separation import TOLERANCE, needed_tolerance
from lotlab.model import InputError, Instance, SolverError
from lotlab.model.arrays import require_integer, require_real
from lotlab.model.html import html_table
from lotlab.solvers.control import Control
from lotlab.solvers.lp.cut_schedule import Schedule, Separator

if TYPE_CHECKING:
    import cvxpy as cp

DROP_AFTER = 2  # rounds in a row in which a cut was slack
LEAST_TOLERANCE = 1e-13
PROGRESS = 1e-9  # relative; dropping cuts only after progress rules out cycles

Limit = Literal["round_limit", "time_limit", "interrupt", "precision"]


@dataclass(frozen=True, eq=False)
class Round:
    """One solve of the LP. Round 0 is the plain relaxation.

    Attributes
    ----------
    number : int
    bound : float
        The LP's value after this round.
    added : mapping of str to int
        The cuts that it added, counted by family.
    dropped : int
        The slack cuts that it removed.
    seconds : float
        For separating and solving.
    cuts : Cuts
        The cuts that it added. They remove the point of the round before.
    point : Point
        The LP's optimum after this round.
    """

    number: int
    bound: float
    added: Mapping[str, int]
    dropped: int
    seconds: float
    cuts: Cuts = field(repr=False)
    point: Point = field(repr=False)


class CutLoop:
    """The LP relaxation of STD or 3LF, strengthened round by round.

    Parameters
    ----------
    instance : Instance
    formulation : {"std", "3lf"}
    separators : str, callable, or a list of them
        Any of "single-level", "two-level", "three-level" and, for 3LF, "projection"; or your own
        function, which takes a `Point` and returns or yields `Inequality` objects. Those that
        the point does not violate are ignored. Nothing checks that yours are valid.
    preset : {"closure", "paper"}
        "closure" tries every separator in every round until nothing is violated. "paper" runs
        at most 20 rounds, with two-level cuts in every 5th and three-level cuts in every 10th,
        and adds every (l, splits) that is violated by more than 10 units.
    tolerance : float
        A cut must be violated by more than this share of its right-hand side. Up to the default,
        it is lowered if some demand would be too small a share to be seen.

    Attributes
    ----------
    closed : bool
        Nothing is violated, so `bound` is the closure bound of the separators.
    stopped_by : {None, "round_limit", "time_limit", "interrupt", "precision"}
        Why the loop ended before that, if it did. The bound is valid all the same.

    Examples
    --------
    >>> import lotlab
    >>> from lotlab import CutLoop
    >>> loop = CutLoop(lotlab.example(), "std")
    >>> round(loop.bound, 2)
    1318.49
    >>> list(loop.step().added)
    ['single-level', 'two-level', 'three-level']
    >>> round(loop.run().bound, 2), loop.closed
    (2492.57, True)
    """

    def __init__(
        self,
        instance: Instance,
        formulation: str = "std",
        *,
        separators: Separator | Iterable[Separator] = FAMILIES,
        preset: str = "closure",
        tolerance: float = TOLERANCE,
    ) -> None:
        self.flows = Flows(instance, formulation)
        self._schedule = Schedule.of(formulation, separators, preset, tolerance)
        needed = needed_tolerance(instance, formulation)
        self._sees_every_demand = needed >= LEAST_TOLERANCE
        if needed < tolerance <= TOLERANCE:
            self._schedule = replace(self._schedule, tolerance=max(needed, LEAST_TOLERANCE))
        from lotlab.solvers.lp.cut_rows import CutRows
        from lotlab.solvers.lp.simplex import SimplexLP, relaxed_model

        self._model, self._scaled = relaxed_model(instance, formulation)
        self._translator = CutRows(self.flows, self._scaled)
        self._lp = SimplexLP(self._model, self._scaled)
        self._rounds: list[Round] = []
        self._bound = 0.0
        self._accurate = True
        self._cuts = collect(self._translator.point(np.zeros_like(self._scaled.units)), [])
        self._slack_for = np.zeros(0, dtype=np.intp)
        self._control = Control()
        self.closed = False
        self.stopped_by: Limit | None = None

    @property
    def instance(self) -> Instance:
        """The instance."""
        return self.flows.instance

    @property
    def formulation(self) -> str:
        """The formulation's name, "std" or "3lf"."""
        return self.flows.formulation

    @property
    def rounds(self) -> tuple[Round, ...]:
        """The history, from round 0."""
        self._start()
        return tuple(self._rounds)

    @property
    def bound(self) -> float:
        """The LP's value: no plan costs less, if all cuts are valid."""
        if self.stopped_by is None:
            self._start()
        return self._bound

    @property
    def point(self) -> Point:
        """The LP's optimum."""
        return self.rounds[-1].point

    @property
    def cuts(self) -> Cuts:
        """The cuts that are in the LP now."""
        return self._cuts

    def step(self) -> Round:
        """Run one round: separate, add the cuts, and solve again.

        If nothing is violated, the round adds no cut and sets `closed`.
        """
        self._start()
        self._step()
        return self._rounds[-1]

    def add(self, cuts: Inequality | Iterable[Inequality]) -> Round:
        """Run one round with these cuts, whether or not they are violated."""
        self._solve(collect(self.point, cuts), time.perf_counter())
        return self._rounds[-1]

    def run(
        self,
        *,
        max_rounds: int | None = None,
        time_limit: float | None = None,
        on_round: Callable[[Round], object] | None = None,
    ) -> "CutLoop":
        """Run rounds until nothing is violated, a limit is reached or Ctrl-C is pressed.

        Parameters
        ----------
        max_rounds : int, optional
            Of this call.
        time_limit : float, optional
            Of this call, in seconds.
        on_round : callable, optional
            Called with each new `Round`.

        Returns
        -------
        CutLoop
            The loop itself. It can be run further.
        """
        if max_rounds is not None:
            require_integer(max_rounds, "max_rounds", 0, 10**9)
        if time_limit is not None:
            require_real(time_limit, "the time limit", 0)
        control = Control(time_limit)
        with control.catching_interrupt():
            self._run(control, max_rounds, on_round)
        return self

    def problem(self) -> "cp.Problem":
        """Return the relaxation with its cuts. Solving it gives `bound`."""
        import cvxpy as cp

        plain = self._model.problem()
        return cp.Problem(plain.objective, [*plain.constraints, *self._cuts.to_cvxpy(self._model)])

    def _run(
        self,
        control: Control,
        max_rounds: int | None = None,
        on_round: Callable[[Round], object] | None = None,
    ) -> None:
        self.stopped_by = None
        with self._under(control):
            self._start()
            last = self._schedule.last_round
            if max_rounds is not None:
                last = min(last, len(self._rounds) - 1 + max_rounds)
            while not self.closed and self.stopped_by is None:
                if control.should_stop():
                    self.stopped_by = control.stopped_by
                elif len(self._rounds) > last:
                    self.stopped_by = "round_limit"
                elif self._step() and on_round is not None:
                    on_round(self._rounds[-1])

    @contextmanager
    def _under(self, control: Control) -> Iterator[None]:
        self._control = control
        try:
            yield
        finally:
            self._control = Control()

    def _separate_with(self, separators: Iterable[Separator]) -> None:
        """Go on from the present LP with other separators."""
        schedule = self._schedule
        self._schedule = Schedule.of(self.formulation, separators, "closure", schedule.tolerance)
        self.closed = False

    def _aim_at(self, closure: float, cuts: Iterable[Inequality], control: Control) -> None:
        """Add cuts that should reach a known closure bound, which then needs no separation."""
        with self._under(control):
            self._start()
            if self._rounds and self._bound < closure:
                self.add(cuts)
        self.closed = self._bound >= closure

    def _start(self) -> None:
        if not self._rounds:
            self._solve(self._cuts, time.perf_counter())

    def _step(self) -> bool:
        started, before, number = time.perf_counter(), self._rounds[-1], len(self._rounds)
        cuts = self._schedule.separate(before.point, number, self._control)
        if self._control.stopped_by is not None:
            self.stopped_by = self._control.stopped_by
            return False
        if len(cuts):
            solved = self._solve(cuts, started)
            point = self._rounds[-1].point
            moved = cuts.rhs - cuts.matrix @ point.vector < 0.999 * cuts.violations
            if solved and not moved.any():  # the violations are too small for the LP to see
                self.stopped_by = "precision"
            return solved
        precise = self._accurate and self._sees_every_demand
        self.closed = precise and self._schedule.nothing_is_violated(before.point)
        self.stopped_by = None if precise else "precision"
        seconds = time.perf_counter() - started
        self._rounds.append(Round(number, self._bound, {}, 0, seconds, cuts, before.point))
        return True

    def _solve(self, cuts: Cuts, started: float) -> bool:
        """Add the cuts and record a round. Returns False if the LP was left unsolved."""
        self.closed, self.stopped_by = False, None
        if len(cuts):
            self._lp.add(self._translator.rows(cuts))
        solution = self._lp.solve(self._control)
        if solution.values is None or solution.slack is None:
            self._lp.drop(np.arange(len(self._cuts) + len(cuts)) >= len(self._cuts))
            self.stopped_by = self._control.stopped_by or "precision"
            if solution.status == "infeasible" and self._has_foreign(cuts):
                self.stopped_by = None
                raise InputError("no point satisfies these cuts, so at least one is not valid")
            if not self._rounds and self.stopped_by == "precision":
                raise SolverError("HiGHS could not solve the LP relaxation")
            return False

        progressed = solution.bound > self._bound * (1 + PROGRESS)
        self._bound, self._accurate = max(solution.bound, self._bound), solution.status == "solved"
        self._slack_for = (np.pad(self._slack_for, (0, len(cuts))) + 1) * solution.slack
        self._cuts = join(self._cuts, cuts)
        stale = (self._slack_for >= DROP_AFTER) & progressed
        if stale.any():
            self._lp.drop(stale)
            self._cuts, self._slack_for = self._cuts[~stale], self._slack_for[~stale]
        point, seconds = self._translator.point(solution.values), time.perf_counter() - started
        number, dropped = len(self._rounds), int(stale.sum())
        self._rounds.append(
            Round(number, self._bound, cuts.by_family(), dropped, seconds, cuts, point)
        )
        self._control.record(bound=self._bound)
        return True

    def _has_foreign(self, cuts: Cuts) -> bool:
        """Whether any cut, old or new, has coefficients that a user chose."""
        given = join(self._cuts, cuts).given
        return any(cut is not None and not cut.pieces and not cut.retailer for cut in given)

    def _summary(self) -> str:
        bound, rounds = self.bound, max(len(self._rounds) - 1, 0)
        state = "the closure" if self.closed else "not the closure"
        if self.stopped_by is not None:
            state += f" ({self.stopped_by.replace('_', ' ')})"
        after = f"after {rounds} round{'' if rounds == 1 else 's'}"
        return f"CutLoop on {self.formulation.upper()}: bound {bound:,.10g} {after}, {state}"

    def __repr__(self) -> str:
        return f"<{self._summary()}>"

    def _repr_html_(self) -> str:
        caption = self._summary()
        families = list(dict.fromkeys(name for past in self._rounds for name in past.added))
        rows = (
            [
                r.number,
                r.bound,
                *(r.added.get(f, 0) for f in families),
                r.dropped,
                f"{r.seconds:.3f}",
            ]
            for r in self._rounds
        )
        return html_table(caption, ["round", "bound", *families, "dropped", "seconds"], rows)


def lp_point(instance: Instance, formulation: str = "std") -> Point:
    """Return the optimum of the LP relaxation of "std" or "3lf".

    Examples
    --------
    >>> from lotlab import Instance, lp_point
    >>> shop = Instance(["Shop"], [None], setup_cost=50, holding_cost=1, demand=[[10, 40]])
    >>> lp_point(shop).y.round(6).tolist()
    [[0.2, 1.0]]
    """
    return CutLoop(instance, formulation).point
