"""`lotlab.bounds`: the ladder of LP bounds."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from lotlab.cuts.separation import as_list
from lotlab.model import InputError, Instance
from lotlab.model.arrays import require_integer, require_real
from lotlab.solvers import solve
from lotlab.solvers.solve import require_choice
from lotlab.studies.climb import RUNGS, SAME_BOUND, Climb
from lotlab.studies.ladder import Ladder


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
        Called now and then with the name of the rung in hand and the best bound so far, or None.

    Examples
    --------
    >>> import lotlab
    >>> ladder = lotlab.bounds(lotlab.example(), rungs=["std", "std+", "mc"])
    >>> [round(rung.bound, 2) for rung in ladder], ladder.optimum
    ([1318.49, 2492.57, 2513.0], 2513.0)
    """
    asked = {require_choice(name, "rung", RUNGS) for name in as_list(rungs)}
    if not asked:
        raise InputError(f"name at least one rung; choose from {', '.join(RUNGS)}")
    if max_rounds is not None:
        require_integer(max_rounds, "max_rounds", 0, 10**9)
    if time_limit is not None:
        time_limit = require_real(time_limit, "the time limit", 0)

    climb = Climb(instance, time_limit, max_rounds, on_progress)
    result = solve(instance, time_limit=time_limit and time_limit / 2, on_progress=climb.report)
    climb.plan = result.plan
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
