"""Time and memory of reading a table, beside pandas.read_csv, which checks nothing.

    python benchmarks/reading.py [--rows 100000 1000000] [--repeats 3] [--xlsx]

Each figure is the best of some runs, each in a new process, with imports left out. Memory is what
reading adds to the process's peak (POSIX only).
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

import lotlab

PERIODS = 50
WAREHOUSES = 19
CASES = {
    "whole numbers": ("whole.csv", {}),
    "all numbers distinct, rows shuffled": ("distinct.csv", {}),
    "the same with decimal commas": ("commas.csv", {"sep": ";", "decimal": ","}),
}


def write_files(folder: Path, rows: int, xlsx: bool) -> None:
    instance = lotlab.generate(rows // PERIODS - WAREHOUSES - 1, WAREHOUSES, PERIODS)
    lotlab.write(instance, folder / "whole.csv")
    if xlsx:
        lotlab.write(instance, folder / "whole.xlsx")
    frame = lotlab.to_frame(instance).sample(frac=1, random_state=0)
    amounts = ["setup_cost", "holding_cost", "demand"]
    frame[amounts] *= np.random.default_rng(0).uniform(1, 2, (len(frame), len(amounts)))
    for name, options in list(CASES.values())[1:]:
        frame.to_csv(folder / name, index=False, float_format="%.8f", **options)


def peak_megabytes() -> float:
    unit = 1e6 if sys.platform == "darwin" else 1e3
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit


def measure(reader: str, path: Path, options: dict[str, str]) -> tuple[float, float]:
    before, start = peak_megabytes(), time.perf_counter()
    if reader == "lotlab":
        lotlab.read(path)
    else:
        (pd.read_excel if path.suffix == ".xlsx" else pd.read_csv)(path, **options)
    return time.perf_counter() - start, peak_megabytes() - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rows", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--xlsx", action="store_true", help="also a workbook, beside read_excel")
    arguments = parser.parse_args()
    cases = CASES | ({"whole numbers, .xlsx": ("whole.xlsx", {})} if arguments.xlsx else {})
    print("| Rows | File | lotlab, s | pandas, s | lotlab, MB | pandas, MB |")
    print("|---:|---|---:|---:|---:|---:|")
    pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1)
    with pool, tempfile.TemporaryDirectory() as scratch:
        for rows in arguments.rows:
            pool.submit(write_files, Path(scratch), rows, arguments.xlsx).result()
            for case, (name, options) in cases.items():
                runs = [
                    [
                        pool.submit(measure, reader, Path(scratch, name), options).result()
                        for reader in ("lotlab", "pandas")
                    ]
                    for _ in range(arguments.repeats)
                ]
                seconds, megabytes = np.min(runs, axis=0).T
                figures = [*(f"{s:.2f}" for s in seconds), *(f"{mb:.0f}" for mb in megabytes)]
                print(f"| {rows:,} | {case} | {' | '.join(figures)} |", flush=True)


if __name__ == "__main__":
    main()
