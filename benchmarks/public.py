"""Lays out the 960 public cases, with Cunha and Melo's results as published.csv.

git clone --depth 1 https://github.com/jesusossian/cap3lspd
git clone --depth 1 https://github.com/jesusossian/3clspd
python benchmarks/public.py cap3lspd 3clspd PUBLIC
"""

import argparse
import csv
import shutil
from itertools import product
from pathlib import Path

NETWORKS = {"bal": "balanced", "unbal": "unbalanced"}
COLUMNS = {  # ours, and theirs for DPH-pMC, which proved every optimum
    "optimum": "bestsol",
    "dph_cost": "heursol",
    "preprocess_percent": "percfixed",
    "dph_pmc_seconds": "time",
}


def published_rows(results):
    """Yield the path of each case's instance within its repository, and the case's row."""
    for network, retailers, periods in product(NETWORKS, (50, 100, 200), (15, 30)):
        name = f"uncap_{network}_randdpheurmc_N{retailers}_T{periods}_result.csv"
        with (results / "R" / "barrier" / name).open(newline="") as file:
            for row in csv.DictReader(file, delimiter=";"):
                path = Path(row["instance"])
                figures = [float(row[theirs]) for theirs in COLUMNS.values()]
                yield path, [path.stem, NETWORKS[network], *figures]


def lay_out(instances, results, output):
    paths, rows = zip(*published_rows(results), strict=True)
    for path in set(paths):  # replicates 1 to 5, of the ten that the repository has
        folder = output / "instances" / path.parent.name
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(instances / path, folder / path.name)
    with (output / "published.csv").open("w", newline="") as file:
        csv.writer(file).writerows([["instance", "network", *COLUMNS], *rows])
    print(f"{len(rows)} cases from {len(set(paths))} files, in {output}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("instances", type=Path, help="a clone of jesusossian/cap3lspd")
    parser.add_argument("results", type=Path, help="a clone of jesusossian/3clspd")
    parser.add_argument("output", type=Path, help="the folder to make")
    try:
        lay_out(**vars(parser.parse_args()))
    except OSError as error:
        parser.error(f"{error.filename}: {error.strerror}")
    except KeyError as error:
        parser.error(f"a file of results has no column {error}")
