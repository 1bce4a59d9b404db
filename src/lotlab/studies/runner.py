"""Runs many cases by many methods."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import AbstractContextManager, nullcontext
from itertools import islice
from pathlib import Path
from typing import Any

from lotlab.io.atomic import PathLike
from lotlab.io.text import listed, printable
from lotlab.model import InputError, Instance, MissingExtraError, SolverError
from lotlab.model.arrays import require_integer
from lotlab.solvers import solve
from lotlab.studies.cases import Case, describe
from lotlab.studies.executors import ThisProcess, process_pool
from lotlab.studies.journal import Row, append_row, open_journal
from lotlab.studies.study import Study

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
    cases = list(cases)
    methods = list(dict.fromkeys([methods] if isinstance(methods, str) else methods))
    jobs = require_integer(jobs, "jobs", 1, 10_000)
    _require_distinct(cases, methods)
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
    earlier = [] if results is None else open_journal(Path(results))
    done = {_key(row): row for row in earlier if row["status"] != "error"}
    to_do = [(case, row) for case, row in runs if _key(row) not in done]
    report = on_progress or (lambda *_: None)
    report(len(runs) - len(to_do), len(runs))
    with _place(executor, jobs) as place:
        finished = _finish(to_do, options, place, 1 if jobs == 1 else 2 * jobs)
        for count, row in enumerate(finished, len(runs) - len(to_do) + 1):
            if results is not None:
                append_row(Path(results), row)
            done[_key(row)] = row
            report(count, len(runs))
    return Study([done[_key(row)] | row for _, row in runs], optima or {})


def _require_distinct(cases: list[Case], methods: list[str]) -> None:
    if not cases or not methods:
        raise InputError("a study needs at least one case and one method")
    counts = Counter((case.name, case.network) for case in cases)
    if twice := [name for (name, _), count in counts.items() if count > 1]:
        raise InputError(f"several cases have the same name and network: {listed(twice)}")


def _key(row: Row) -> tuple[Any, ...]:
    values = (row[key] for key in IDENTITY + SETTINGS)
    return tuple(printable(value) if isinstance(value, str) else value for value in values)


def _place(executor: Executor | None, jobs: int) -> AbstractContextManager[Executor]:
    if executor is not None:
        return nullcontext(executor)
    return process_pool(jobs) if jobs > 1 else ThisProcess()


def _finish(
    runs: list[tuple[Case, Row]], options: dict[str, Any], place: Executor, most_waiting: int
) -> Iterator[Row]:
    """Yield each row as it is finished, keeping only a few runs handed out."""
    queue = iter(runs)
    waiting: dict[Future, Row] = {}
    try:
        while True:
            for case, row in islice(queue, most_waiting - len(waiting)):
                waiting[place.submit(run_once, case.instance, row["method"], options)] = row
            if not waiting:
                return
            for future in sorted(wait(waiting, return_when=FIRST_COMPLETED).done, key=_failed):
                yield waiting.pop(future) | future.result()
    except BrokenExecutor:
        raise InputError(
            "a worker died, most likely for lack of memory; run again with fewer jobs to go on"
        ) from None
    finally:
        for future in waiting:
            future.cancel()


def _failed(future: Future) -> bool:
    return future.exception() is not None


def run_once(instance: Instance, method: str, options: dict[str, Any]) -> Row:
    try:
        result = solve(instance, method, **options)
    except (InputError, MissingExtraError, MemoryError, SolverError) as error:
        return dict.fromkeys(OUTCOME) | {"status": "error", "error": str(error) or "out of memory"}
    if result.stopped_by == "interrupt":
        raise KeyboardInterrupt  # half a run is no result
    return {key: getattr(result, key) for key in OUTCOME} | {"error": ""}
