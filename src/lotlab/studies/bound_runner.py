"""Runs the ladder of bounds on many cases."""

import math
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

from lotlab.io.atomic import PathLike
from lotlab.model import InputError, Instance, SolverError
from lotlab.model.arrays import require_real
from lotlab.studies.bound_study import COLUMNS, BoundStudy
from lotlab.studies.cases import Case, describe, require_cases
from lotlab.studies.compare import bounds, rung_names
from lotlab.studies.executors import finishing, require_jobs
from lotlab.studies.journal import Journal, Row, row_key
from lotlab.studies.ladder import Ladder, Rung

# The time limit is not among these: a closed rung's value does not depend on it.
IDENTITY = ("instance", "network", "data", "plain")
OUTCOME = ("bound", "closed", "seconds", "cuts", "rounds", "note")


def run_bound_study(
    cases: Iterable[Case],
    rungs: str | Iterable[str] = "all",
    *,
    results: PathLike | None = None,
    optima: Mapping[tuple[str, str], float] | None = None,
    time_limit: float | None = None,
    plain: bool = False,
    jobs: int = 1,
    executor: Executor | None = None,
    on_progress: Callable[[int, int], object] | None = None,
) -> BoundStudy:
    """Compute these rungs and the optimum of every case.

    Parameters
    ----------
    cases : iterable of Case
        As from `read_cases` or `generate_cases`.
    rungs : str or iterable of str
        As in `lotlab.bounds`, or "all".
    results : path, optional
        A CSV file that gets a case's rows as it is finished. A rung that it holds is not repeated
        if it is closed, or was stopped by as long a time limit.
    optima : mapping, optional
        Known optima by (instance, network), as from `read_optima`.
    time_limit, plain
        For each case, as in `lotlab.bounds`.
    jobs, executor
        As in `run_study`.
    on_progress : callable, optional
        Called with the number of finished cases and the number of all cases.

    Examples
    --------
    >>> from lotlab.studies import generate_cases, run_bound_study
    >>> study = run_bound_study(generate_cases([(4, 2, 3)], replicates=1), ["std+", "3lf+"])
    >>> study.summary()["closed"].tolist(), len(study.violations())
    ([8, 8], 0)
    """
    cases, names, jobs = require_cases(cases), rung_names(rungs), require_jobs(jobs)
    if time_limit is not None:
        time_limit = require_real(time_limit, "the time limit", 0)
    options: dict[str, Any] = {"time_limit": time_limit, "plain": bool(plain)}
    heads = [describe(case) | {"plain": bool(plain)} for case in cases]

    journal, held = Journal(results, COLUMNS), _Held()
    held.add(journal.open())
    to_do = [
        (case, head, missing)
        for case, head in zip(cases, heads, strict=True)
        if (missing := _missing(held.of(head), names, time_limit))
    ]
    report = on_progress or (lambda *_: None)
    report(len(cases) - len(to_do), len(cases))
    calls = [(case.instance, missing, options) for case, _, missing in to_do]
    with finishing(climb_once, calls, executor, jobs) as finished:
        for count, (index, outcomes) in enumerate(finished, len(cases) - len(to_do) + 1):
            rows = [to_do[index][1] | options | outcome for outcome in outcomes]
            journal.append(rows)
            held.add(rows)
            report(count, len(cases))
    if held.outdates_the_file:
        journal.rewrite(row for case in held.cases.values() for row in case.values())
    return BoundStudy([held.of(head)[name] | head for head in heads for name in names], optima)


class _Held:
    """The latest row of each case and rung. The rows of a case share its best plan and optimum."""

    def __init__(self) -> None:
        self.cases: dict[tuple[Any, ...], dict[str, Row]] = {}
        self.outdates_the_file = False

    def of(self, head: Row) -> dict[str, Row]:
        return self.cases.setdefault(row_key(head, IDENTITY), {})

    def add(self, rows: Iterable[Row]) -> None:
        for row in rows:
            case = self.of(row)
            self.outdates_the_file |= row["rung"] in case
            every = [*case.values(), row]
            for key in ("optimum", "best_cost"):
                least = min((each[key] for each in every if each[key] is not None), default=None)
                for each in every:
                    self.outdates_the_file |= each[key] != least
                    each[key] = least
            case[row["rung"]] = row


def _missing(rows: dict[str, Row], names: Sequence[str], time_limit: float | None) -> list[str]:
    def had_as_long(row: Row) -> bool:
        longest = math.inf if row["time_limit"] is None else row["time_limit"]
        return longest >= (math.inf if time_limit is None else time_limit)

    def settled(row: Row) -> bool:
        return row["closed"] or ("time limit" in row["note"] and had_as_long(row))

    missing = [name for name in names if name not in rows or not settled(rows[name])]
    if missing or any(row["optimum"] is not None or had_as_long(row) for row in rows.values()):
        return missing
    return [names[0]]  # for the optimum's sake


def climb_once(instance: Instance, rungs: list[str], options: dict[str, Any]) -> list[Row]:
    try:
        with _unwinding_on_interrupt():
            ladder = bounds(instance, rungs=rungs, **options)
    except (InputError, MemoryError, SolverError) as error:
        note = f"skipped: {str(error) or 'out of memory'}"
        ladder = Ladder(instance, tuple(Rung(name=name, note=note) for name in rungs), None, None)
    case = {"optimum": ladder.optimum, "best_cost": ladder.best_cost}
    return [
        case | {"rung": rung.name} | {key: getattr(rung, key) for key in OUTCOME} for rung in ladder
    ]


@contextmanager
def _unwinding_on_interrupt() -> Iterator[None]:
    """`bounds` would answer Ctrl-C with part of a ladder, and the study would go on."""
    if (
        threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGINT) is not signal.default_int_handler
    ):
        yield
        return
    # It leaves any handler but Python's own in place.
    signal.signal(signal.SIGINT, lambda number, frame: signal.default_int_handler(number, frame))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
