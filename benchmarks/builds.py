"""Times builds of lotlab side by side, and checks that their results are the same.

    python benchmarks/builds.py BUILD... --public DIR [--every N]

A build is a folder that holds the package: an unpacked wheel, or `src`. Each has a process of its
own, and they take turns on every case, so that a busy machine slows all alike. Times are CPU
seconds, with their ratio to the first build's.
"""

import argparse
import csv
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path


def use(build):
    sys.path.insert(0, str(build))
    import lotlab

    assert Path(lotlab.__file__).is_relative_to(build), f"{build} does not hold lotlab"


def exact(path, network):
    import lotlab

    instance = lotlab.read(path, network=network)
    started = time.process_time()
    result = lotlab.solve(instance, threads=1)
    return time.process_time() - started, (result.cost, result.bound)


@cache
def fractional_point(formulation):
    import lotlab

    return lotlab.lp_point(lotlab.generate(200, 10, 30), formulation)


def separation(formulation):
    from lotlab.cuts import separate

    point = fractional_point(formulation)
    started = time.process_time()
    cuts = separate(point)
    return time.process_time() - started, len(cuts)


def compare(title, workers, work, cases):
    totals = [0.0] * len(workers)
    for case in cases:
        runs = [worker.submit(work, *case).result() for worker in workers]
        assert len({result for _, result in runs}) == 1, (case, runs)
        totals = [total + seconds for total, (seconds, _) in zip(totals, runs, strict=True)]
    print(f"{title}:", ", ".join(f"{total:.2f} s ({total / totals[0]:.3f})" for total in totals))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("builds", nargs="+", type=Path)
    parser.add_argument("--public", type=Path, required=True, help="the public benchmark's folder")
    parser.add_argument("--every", type=int, default=1, help="take every Nth case only")
    options = parser.parse_args()
    paths = {path.stem: path for path in options.public.rglob("*.dat")}
    with (options.public / "published.csv").open() as file:
        cases = [(paths[row["instance"]], row["network"]) for row in csv.DictReader(file)]
    cases = cases[:: options.every]
    spawn = multiprocessing.get_context("spawn")
    workers = [ProcessPoolExecutor(1, spawn, use, (build.resolve(),)) for build in options.builds]
    compare(f"{len(cases)} public cases", workers, exact, cases)
    for name in ("std", "3lf"):
        compare(f"500 rounds of separation, {name.upper()}", workers, separation, [(name,)] * 500)
