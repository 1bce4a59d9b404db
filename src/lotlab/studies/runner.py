"""Runs many cases by many methods."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

from lotlab.io.atomic import PathLike
from lotlab.model import InputError, Instance, MissingExtraError, SolverError
from lotlab.solvers import solve
from lotlab.studies.cases import Case, describe, require_cases
from lotlab.studies.executors import finishing, require_jobs
from lotlab.studies.journal import Journal, Row, row_key
from lotlab.studies.study import COLUMNS, Study

# A row of an earlier run is reused only if all of these are the same.
IDENTITY = ("instance", "network", "data", "method")
SETTINGS = ("backend", "time_limit", "target_gap", "seed", "threads")
OUTCOME = ("status", "cost", "bound", "gap", "seconds", "nodes")


def run_study(
    cases: Iterable[Case],
    methods: Sequence[str] = ("exact",),
    *,
    results: PathLike | None = None,
    optima: Mapping[tuple[str, str], float] | None = None,
    time_limit: float | None = None,
    gap: float = 1e-6,
    seed: int = 0,
    threads: int = 1,
    backend: str = "highs",
    jobs: int = 1,
    executor: Executor | None = None,
    on_progress: Callable[[int, int], object] | None = None,
) -> Study:
    """Solve every case by every method.

    Parameters
    ----------
    cases : iterable of Case
        As from `read_cases` or `generate_cases`.
    methods : sequence of str
    results : path, optional
        A CSV file that gets each row as it is finished. Runs that it already holds, with the same
        data and settings, are not repeated.
    optima : mapping, optional
        Known optima by (instance, network), as from `read_optima`.
    time_limit, gap, seed, threads, backend
        For each run, as in `lotlab.solve`.
    jobs : int
        Runs at a time. Without `executor`, more than one means as many processes.
    executor : concurrent.futures.Executor, optional
        Where to run them, such as a Dask client's ``get_executor()``.
    on_progress : callable, optional
        Called with the number of finished runs and the number of all runs.

    Examples
    --------
    >>> from lotlab.studies import generate_cases, run_study
    >>> study = run_study(generate_cases([(6, 2, 4)], replicates=1), ["exact", "dph"])
    >>> study.summary()["solved"].tolist()
    [8, 0]
    """
    cases, jobs = require_cases(cases), require_jobs(jobs)
    methods = list(dict.fromkeys([methods] if isinstance(methods, str) else methods))
    if not methods:
        raise InputError("a study needs at least one method")
    options: dict[str, Any] = {
        "time_limit": time_limit,
        "gap": gap,
        "seed": seed,
        "threads": threads,
        "backend": backend,
    }
    for method in methods:  # a bad option or a missing extra shows at once
        solve(Instance(["Shop"], [None], 1, 1, [[1]]), method, **options)

    settings = dict(zip(SETTINGS, (backend, time_limit, gap, seed, threads), strict=True))
    runs = [
        (case, described | settings | {"method": method})
        for case, described in zip(cases, map(describe, cases), strict=True)
        for method in methods
    ]
    journal = Journal(results, COLUMNS)
    done = {_key(row): row for row in journal.open() if row["status"] != "error"}
    to_do = [(case, row) for case, row in runs if _key(row) not in done]
    report = on_progress or (lambda *_: None)
    report(len(runs) - len(to_do), len(runs))
    calls = [(case.instance, row["method"], options) for case, row in to_do]
    with finishing(run_once, calls, executor, jobs) as finished:
        for count, (index, outcome) in enumerate(finished, len(runs) - len(to_do) + 1):
            row = to_do[index][1] | outcome
            journal.append([row])
            done[_key(row)] = row
            report(count, len(runs))
    return Study([done[_key(row)] | row for _, row in runs], optima or {})


def _key(row: Row) -> tuple[Any, ...]:
    return row_key(row, IDENTITY + SETTINGS)


def run_once(instance: Instance, method: str, options: dict[str, Any]) -> Row:
    try:
        result = solve(instance, method, **options)
    except (InputError, MissingExtraError, MemoryError, SolverError) as error:
        return dict.fromkeys(OUTCOME) | {"status": "error", "error": str(error) or "out of memory"}
    if result.stopped_by == "interrupt":
        raise KeyboardInterrupt  # half a run is no result
    return {key: getattr(result, key) for key in OUTCOME} | {"error": ""}
