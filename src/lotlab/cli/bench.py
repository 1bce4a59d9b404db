"""``lotlab bench``."""

import math
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lotlab.cli.console import print_table, say, tell
from lotlab.cli.failures import INTERRUPTED
from lotlab.cli.options import (
    SOLVE_DEFAULTS,
    BackendOption,
    GapOption,
    IgnoreColumnOption,
    SeedOption,
    ThreadsOption,
    TimeLimitOption,
    warn_of_unused_backend,
)
from lotlab.cli.progress import progress_line
from lotlab.io.atomic import require_output
from lotlab.io.cells.delimited import write_delimited
from lotlab.model import InputError
from lotlab.studies import Study, generate_cases, read_cases, read_optima
from lotlab.studies.cases import NETWORKS

if TYPE_CHECKING:
    from pandas import DataFrame

FILES = ("results.csv", "summary.csv", "groups.csv", "solved.png", "times.png", "profile.png")
FIGURES = {
    "cases": ",d",
    "solved": ",d",
    "seconds": ",.3f",
    "slowest": ",.3f",
    "nodes": ",.1f",
    "gap": "z.4%",
    "excess": "z.4%",
}
SPARE = ("nodes", "slowest", "excess", "gap")  # left to the CSV files in a narrow terminal


def bench(
    folders: Annotated[
        list[Path] | None,
        typer.Argument(metavar="DIR...", help="Folders of instances, or single files."),
    ] = None,
    generate: Annotated[
        list[str] | None,
        typer.Option(metavar="RxWxT", help="Draw cases of this size, as 50x5x15. May be repeated."),
    ] = None,
    replicates: Annotated[
        int, typer.Option(metavar="N", min=1, max=1000, help="Drawn cases in each group.")
    ] = 5,
    method: Annotated[
        list[str] | None,
        typer.Option(metavar="M", help="May be repeated, or hold commas. By default exact."),
    ] = None,
    network: Annotated[
        list[str] | None,
        typer.Option(metavar="N", help="May be repeated. By default balanced and unbalanced."),
    ] = None,
    optima: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Known optima: a CSV of instance, network, optimum."),
    ] = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="Where all results go.")
    ] = Path("bench-results"),
    jobs: Annotated[int, typer.Option(metavar="N", help="Runs at a time.")] = 1,
    dask: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler instead.")
    ] = None,
    backend: BackendOption = SOLVE_DEFAULTS["backend"],
    time_limit: TimeLimitOption = None,
    gap: GapOption = SOLVE_DEFAULTS["gap"],
    seed: SeedOption = SOLVE_DEFAULTS["seed"],
    threads: ThreadsOption = SOLVE_DEFAULTS["threads"],
    ignore_column: IgnoreColumnOption = None,
) -> None:
    """Solve many cases by many methods. Run the same command again to resume."""
    from lotlab.studies import run_study
    from lotlab.studies.executors import dask_cluster

    known = None if optima is None else read_optima(optima)
    networks, paths = network or NETWORKS, [output / name for name in FILES]
    cases = generate_cases(map(_size, generate or ()), networks=networks, replicates=replicates)
    cases += read_cases(
        *folders or (),
        networks=networks,
        exclude=[*paths, *filter(None, [optima])],
        ignore_columns=ignore_column or (),
    )
    if not cases:
        raise InputError("there are no cases; name a folder of instances, or --generate 50x5x15")
    output.mkdir(parents=True, exist_ok=True)
    for path in paths:
        require_output(path, inputs=[optima, *(folders or ())])
    if not paths[0].exists() and (taken := [path for path in paths if path.exists()]):
        raise InputError(f"{taken[0]} is not from a study; choose another folder for --output")

    methods = [name.strip() for names in method or ["exact"] for name in names.split(",")]
    warn_of_unused_backend(backend, methods)
    with _resumable(paths[0]), ExitStack() as stack:
        executor = None
        if dask is not None:
            executor, jobs = stack.enter_context(dask_cluster(dask))
        update = stack.enter_context(progress_line("bench"))
        study = run_study(
            cases,
            methods,
            results=paths[0],
            optima=known,
            time_limit=time_limit,
            gap=gap,
            seed=seed,
            threads=threads,
            backend=backend,
            jobs=jobs,
            executor=executor,
            on_progress=lambda done, total: update(f"{done:,} of {total:,} runs"),
        )
    _save(study, paths)
    _print(study, compared=optima is not None)
    tell(f"Wrote {', '.join(FILES)} in {output}")
    if study.runs["conflict"].any() or (study.runs["status"] == "error").any():
        raise typer.Exit(1)


@contextmanager
def _resumable(results: Path) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        tell(f"Interrupted. The finished rows are kept in {results}.")
        tell("Run the same command again to resume.")
        raise typer.Exit(INTERRUPTED) from None


def _size(text: str) -> tuple[int, int, int]:
    if not (match := re.fullmatch(r"(\d{1,9})x(\d{1,9})x(\d{1,9})", text.strip().lower())):
        raise InputError(
            f"--generate takes retailers x warehouses x periods, as 50x5x15; not {text!r}"
        )
    return int(match[1]), int(match[2]), int(match[3])


def _save(study: Study, paths: list[Path]) -> None:
    from lotlab.plots import plot_profile, plot_solved, plot_times
    from lotlab.plots.style import save_figure

    for table, path in zip((study.summary(), study.groups()), paths[1:3], strict=True):
        cells = table.astype(object).where(table.notna(), "").to_numpy().tolist()
        write_delimited(path, [list(table.columns), *cells], ascii_only=True)
    for plot, path in zip((plot_solved, plot_times, plot_profile), paths[3:], strict=True):
        save_figure(plot(study), path)


def _print(study: Study, *, compared: bool) -> None:
    _print_frame(study.summary(["network", "periods"]))
    say()
    _print_frame(study.summary())
    runs = study.runs
    for run in runs[runs["status"] == "error"].itertuples():
        tell(f"{run.instance} {run.network} by {run.method} failed: {run.error}", "red")
    for run in runs[runs["conflict"]].itertuples():
        say(
            f"{run.instance} {run.network} by {run.method}: cost {run.cost:,.10g} and bound "
            f"{run.bound:,.10g} conflict with the known optimum {run.known_optimum:,.10g}"
        )
    if compared:
        say(
            f"{runs['known_optimum'].count():,} of {len(runs):,} runs have a known optimum; "
            f"{runs['conflict'].sum():,} conflict with it."
        )


def _print_frame(table: "DataFrame") -> None:
    def text(column: str, value: object) -> str:
        missing = isinstance(value, float) and math.isnan(value)
        return "-" if missing else format(value, FIGURES.get(column, ""))

    rows = [[text(*cell) for cell in row.items()] for row in table.to_dict("records")]
    print_table(list(table.columns), rows, left=len(table.columns) - len(FIGURES), spare=SPARE)
