"""Time and memory of reading a table, beside libraries that check nothing.

    python benchmarks/reading.py [--rows 100000 1000000] [--repeats 3] [--xlsx]

CSV stands beside pandas.read_csv. With --xlsx, a workbook is read instead, beside the bare cells
from openpyxl and from python-calamine (pip install python-calamine).

Each figure is the best of some runs, each in a new process, with imports left out. Time is CPU
time. Memory is what reading adds to the process's peak (POSIX only).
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
import openpyxl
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
    if xlsx:
        return lotlab.write(instance, folder / "whole.xlsx")
    lotlab.write(instance, folder / "whole.csv")
    frame = lotlab.to_frame(instance).sample(frac=1, random_state=0)
    amounts = ["setup_cost", "holding_cost", "demand"]
    frame[amounts] *= np.random.default_rng(0).uniform(1, 2, (len(frame), len(amounts)))
    for name, options in list(CASES.values())[1:]:
        frame.to_csv(folder / name, index=False, float_format="%.8f", **options)


def peak_megabytes() -> float:
    unit = 1e6 if sys.platform == "darwin" else 1e3
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit


def measure(reader: str, path: Path, options: dict[str, str]) -> tuple[float, float]:
    if reader == "calamine":
        from python_calamine import load_workbook
    before, start = peak_megabytes(), time.process_time()
    if reader == "lotlab":
        lotlab.read(path)
    elif reader == "pandas":
        pd.read_csv(path, **options)
    elif reader == "openpyxl":
        list(openpyxl.load_workbook(path, read_only=True, data_only=True).active.values)
    else:
        load_workbook(path).get_sheet_by_index(0).to_python()
    return time.process_time() - start, peak_megabytes() - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rows", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--xlsx", action="store_true", help="a workbook instead of CSV")
    arguments = parser.parse_args()
    cases = {"whole numbers, .xlsx": ("whole.xlsx", {})} if arguments.xlsx else CASES
    readers = ("lotlab", "openpyxl", "calamine") if arguments.xlsx else ("lotlab", "pandas")
    print(f"| Rows | File | {' | '.join(readers)} |")
    print("|---:|---|" + "---:|" * len(readers))
    pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1)
    with pool, tempfile.TemporaryDirectory() as scratch:
        for rows in arguments.rows:
            pool.submit(write_files, Path(scratch), rows, arguments.xlsx).result()
            for case, (name, options) in cases.items():
                runs = [
                    [
                        pool.submit(measure, reader, Path(scratch, name), options).result()
                        for reader in readers
                    ]
                    for _ in range(arguments.repeats)
                ]
                figures = [f"{s:.2f} s, {mb:.0f} MB" for s, mb in np.min(runs, axis=0)]
                print(f"| {rows:,} | {case} | {' | '.join(figures)} |", flush=True)


if __name__ == "__main__":
    main()
