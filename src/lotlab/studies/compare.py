"""`lotlab.bounds`: the ladder of LP bounds."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from lotlab.cuts import FAMILIES
from lotlab.cuts.separation import as_list
from lotlab.cuts.shapes import PROJECTION
from lotlab.model import InputError, Instance, Plan, Progress, SolverError, TooLargeError
from lotlab.model.arrays import require_integer, require_real
from lotlab.model.sizes import model_size
from lotlab.solvers import solve
from lotlab.solvers.control import Control
from lotlab.solvers.lp.cut_schedule import Schedule, Separator, read_separators
from lotlab.solvers.lp.own_cuts import OwnSeparators
from lotlab.solvers.lp.rungs import LPBound, Rungs
from lotlab.solvers.solve import require_choice
from lotlab.studies.ladder import Ladder, Rung

_STEPS = {"": (), "+single": FAMILIES[:1], "+two": FAMILIES[:2], "+": FAMILIES}
_FAMILIES = {base + step: cuts for base in ("std", "3lf") for step, cuts in _STEPS.items()}
_FAMILIES["3lf+projection"] = (*FAMILIES, PROJECTION)
RUNGS = (*_FAMILIES, "mc")

SAME_BOUND = 5e-7  # relative; a closed rung may be a little below its LP's value
_REASONS = {
    "round_limit": "the limit on rounds was reached",
    "time_limit": "the time limit was reached",
    "interrupt": "it was interrupted",
    "precision": "the LP solver ran out of precision",
}

Separators = Separator | Iterable[Separator]


def bounds(
    instance: Instance,
    *,
    rungs: str | Iterable[str] = RUNGS,
    time_limit: float | None = None,
    max_rounds: int | None = None,
    separators: Separators | Mapping[str, Separators] | None = None,
    plain: bool = False,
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
    separators : callable, list or mapping, optional
        Separators as for `CutLoop`. Their closure on STD is one more rung, "std+own". Give
        ``{"3lf": separators}`` for "3lf+own", or both keys. An invalid cut gets a warning, and is
        left out.
    plain : bool
        Compute each rung from its definition: the cvxpy model, by the cut loop and the simplex
        method. It is far slower on large instances, and is there to check a value.
    on_progress : callable, optional
        Called now and then with the name of the rung in hand and the best bound so far, or None.

    Examples
    --------
    >>> import lotlab
    >>> ladder = lotlab.bounds(lotlab.example(), rungs=["std", "std+", "mc"])
    >>> [round(rung.bound, 2) for rung in ladder], ladder.optimum
    ([1318.49, 2492.57, 2513.0], 2513.0)
    """
    asked = rung_names(rungs)
    if max_rounds is not None:
        require_integer(max_rounds, "max_rounds", 0, 10**9)
    if time_limit is not None:
        time_limit = require_real(time_limit, "the time limit", 0)
    own = _own_schedules(instance, separators)

    climb = _Climb(instance, time_limit, max_rounds, bool(plain), on_progress)
    result = solve(instance, time_limit=time_limit and time_limit / 2, on_progress=climb.report)
    if result.stopped_by == "interrupt":
        climb.control.stopped_by = "interrupt"
    assert result.plan is not None
    # The projection takes MC's value, so the time for that belongs to MC.
    in_turn = sorted(("std", *asked), key=lambda name: name == "3lf+projection")
    schedules = {name: Schedule(families=_FAMILIES.get(name, ())) for name in in_turn}
    with climb.control.catching_interrupt():
        found = {
            name: climb.rung(name, each, result.plan) for name, each in (schedules | own).items()
        }

    del climb.rungs  # or a cycle through `control` would keep the last LP in memory

    optimum = result.cost if result.status == "optimal" else None
    foot = found["std"].bound if found["std"].closed else None
    measured = (
        replace(found[name], gap_closed=_gap_closed(found[name].bound, foot, optimum))
        for name in (*asked, *own)
    )
    return Ladder(instance, tuple(measured), optimum, result.cost)


def rung_names(rungs: str | Iterable[str]) -> tuple[str, ...]:
    """Check the names, and put them in the ladder's order. "all" stands for every rung."""
    asked = {require_choice(name, "rung", (*RUNGS, "all")) for name in as_list(rungs)}
    if not asked:
        raise InputError(f"name at least one rung; choose from {', '.join(RUNGS)}")
    return tuple(name for name in RUNGS if {name, "all"} & asked)


def _own_schedules(
    instance: Instance, separators: Separators | Mapping[str, Separators] | None
) -> dict[str, Schedule]:
    if not isinstance(separators, Mapping):
        separators = {} if separators is None else {"std": separators}
    schedules = {}
    for name, given in separators.items():
        families, functions = read_separators(
            require_choice(name, "formulation", ("std", "3lf")), given
        )
        own = OwnSeparators(instance, functions, keep="unrefuted")
        schedules[f"{name}+own"] = Schedule(families=families, own=own)
    return schedules


class _Climb:
    """Times each rung, and says in words why one falls short."""

    def __init__(
        self,
        instance: Instance,
        time_limit: float | None,
        max_rounds: int | None,
        plain: bool,
        on_progress: Callable[[str, float | None], object] | None,
    ) -> None:
        self.instance, self.on_progress, self.name = instance, on_progress, "optimum"
        self.control = Control(time_limit, self.report)
        self.rungs = Rungs(instance, self.control, max_rounds, plain=plain)

    def report(self, progress: Progress | None = None) -> None:
        if self.on_progress is not None:
            self.on_progress(self.name, progress.bound if progress else None)

    def rung(self, name: str, schedule: Schedule, plan: Plan) -> Rung:
        if self.control.should_stop():
            return Rung(name=name, note=f"skipped: {_REASONS[str(self.control.stopped_by)]}")
        formulation = name.split("+")[0]
        self.name, started = name, self.control.seconds
        self.report()
        try:
            found = self.rungs.bound(formulation, schedule, plan)
        except (TooLargeError, SolverError) as error:
            return Rung(name=name, note=f"skipped: {str(error).split('. ')[0]}")
        size, note = model_size(self.instance, formulation), _note(name, schedule, found)
        return Rung(
            name=name,
            bound=found.value,
            closed=not note,
            rows=size.rows + found.cuts,
            columns=size.columns,
            cuts=found.cuts,
            rounds=found.rounds,
            seconds=self.control.seconds - started,
            note=note,
        )


def _note(name: str, schedule: Schedule, found: LPBound) -> str:
    if isinstance(own := schedule.own, OwnSeparators) and own.unproved:
        return f"a bound only if your cuts are valid: {len(own.unproved):,} could not be proved"
    if found.stopped_by is not None:
        value = "LP's value" if name == "mc" else "closure"
        return f"a valid bound, but not the {value}: {_REASONS[found.stopped_by]}"
    if isinstance(own, OwnSeparators) and own.invalid:
        count = len(own.invalid)
        cuts = "1 invalid cut was" if count == 1 else f"{count:,} invalid cuts were"
        return f"a valid bound, but not the closure: {cuts} left out"
    return ""


def _gap_closed(bound: float | None, foot: float | None, optimum: float | None) -> float | None:
    if bound is None or foot is None or optimum is None:
        return None
    if optimum - bound <= SAME_BOUND * optimum:
        return 1.0
    return max(bound - foot, 0.0) / max(optimum - foot, SAME_BOUND * optimum)
