"""Times the exact method on the public cases, beside another version of lotlab in the same run.

    python benchmarks/versions.py PUBLIC OTHER [--every N]

OTHER is the `src` folder of a checkout that is built in place. Each version has a process of its
own, and they take turns case by case, so that a change in the machine's load strikes both.
"""

import argparse
import csv
import multiprocessing
import sys
import time
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np


def load(source):
    if source is not None:
        sys.path.insert(0, str(source))
    import lotlab

    return Path(lotlab.__file__).resolve().parent


def solve(path, row):
    """Return the CPU time, the nodes, and whether the published optimum was proved."""
    import lotlab

    instance, started = lotlab.read(path, row["network"]), time.process_time()
    result = lotlab.solve(instance, "exact", threads=1)
    seconds = time.process_time() - started
    equal = abs(result.cost / float(row["optimum"]) - 1) <= 1e-6
    return seconds, result.nodes, equal and result.status == "optimal"


def compare(versions, folder, every):
    paths = {path.stem: path for path in folder.rglob("*.dat")}
    with (folder / "published.csv").open() as file:
        rows = list(csv.DictReader(file))[::every]
    for version in versions:  # untimed, for the late imports
        version.submit(solve, paths[rows[0]["instance"]], rows[0]).result()
    by_size = defaultdict(list)
    for row in rows:
        runs = [version.submit(solve, paths[row["instance"]], row).result() for version in versions]
        by_size[row["instance"].split("P")[0]].append(runs)
    by_size["all"] = [runs for group in by_size.values() for runs in group]
    for size, group in by_size.items():
        seconds, nodes, proved = np.sum(group, axis=0).T
        print(
            f"{size:>8}: {seconds[0]:6.2f} s against {seconds[1]:6.2f} s "
            f"({seconds[0] / seconds[1]:.2f}x), {nodes[0]:.0f} against {nodes[1]:.0f} nodes; "
            f"{proved[0]:.0f} and {proved[1]:.0f} of {len(group)} proved and equal"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("public", type=Path, help="holds the .dat files and published.csv")
    parser.add_argument("other", type=Path, help="the other version's src folder")
    parser.add_argument("--every", type=int, default=1, help="take only every Nth case")
    arguments = parser.parse_args()
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, spawn) as this, ProcessPoolExecutor(1, spawn) as other:
        ours = this.submit(load, None).result()
        theirs = other.submit(load, arguments.other).result()
        if theirs == ours:
            parser.error(f"{arguments.other} holds no other version of lotlab")
        print(f"{ours} against {theirs}")
        compare([this, other], arguments.public, arguments.every)
