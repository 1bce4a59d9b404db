"""Runs an installed lotlab and its commands, and records its optima and bounds.

    python tools/survey.py FIGURES.json

If FIGURES.json exists, the figures are compared with it instead, and a difference is an error.
Between them, the runs pass through every compiled kernel.
"""

import csv
import itertools
import json
import math
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

import lotlab

TOLERANCE = 1e-6  # the gap to which the solvers close a bound
INSTANCES = {
    "paper": lotlab.generate(20, 3, 15),
    "static": lotlab.generate(20, 4, 20, demand="static", setup_cost="static"),
    "stocked": lotlab.generate(6, 2, 8, unit_cost=3, opening_stock=1),
    "wide": lotlab.generate(30, 4, 12),
}
LADDERS = ("stocked", "wide")  # by the simplex method, and by the interior-point method
MILPS = [("paper", "dph-pmc"), ("stocked", "3lf+")]  # the first gets a process of its own


def optima_and_bounds() -> dict[str, float]:
    figures = {}
    searches = itertools.product(INSTANCES, ("exact", "local-search", "dph"))
    for name, method in (*searches, *MILPS):
        result = lotlab.solve(INSTANCES[name], method)
        figures[f"{name} {method} cost"] = result.cost
        if method not in ("dph", "local-search"):
            assert result.status == "optimal", (name, result)
            figures[f"{name} {method} bound"] = result.bound
    for name in LADDERS:
        for rung in lotlab.bounds(INSTANCES[name]):
            assert rung.closed, (name, rung)
            figures[f"{name} rung {rung.name}"] = rung.bound
    return figures


def run(*arguments: str) -> str:
    program = shutil.which("lotlab", path=sysconfig.get_path("scripts"))
    assert program, "lotlab is not installed for this Python"
    done = subprocess.run([program, *arguments], stdin=subprocess.DEVNULL, capture_output=True)
    if done.returncode:
        sys.exit(f"lotlab {' '.join(arguments)}: status {done.returncode}\n{done.stderr!r}")
    return done.stdout.decode(errors="replace")


def use_commands() -> None:
    assert "optimal: cost 2,513.00" in run("solve", "-o", "report.html")
    assert "2,503.49" in run("bounds")
    run("explore", "-o", "explorer.html")
    assert "<script" in Path("explorer.html").read_text("utf-8")
    run("course", "course")
    assert len(list(Path("course").glob("*.ipynb"))) >= 9
    run("exercise", "make", "sheets", "--seed", "1")
    Path("answers").mkdir()
    shutil.copy("sheets/teacher/student-01-solution.txt", "answers/student-01.txt")
    run("exercise", "mark", "sheets", "answers", "--run-code", "--time-limit", "600")
    with open("marks.csv", encoding="utf-8-sig", newline="") as file:
        marks = next(csv.DictReader(file))
    assert float(marks["total"]) == float(marks["out of"]) > 0, marks


def compare(figures: dict[str, float], known: dict[str, float]) -> None:
    assert figures.keys() == known.keys()
    apart = {name: abs(figures[name] / known[name] - 1) for name in known}
    for name in known:
        if not math.isclose(figures[name], known[name], rel_tol=TOLERANCE):
            sys.exit(f"{name} is {figures[name]}, not {known[name]}")
    print(
        f"{len(known)} costs and bounds agree: {list(apart.values()).count(0)} to the last bit, "
        f"all to {max(apart.values()):.0e}."
    )


if __name__ == "__main__":
    record = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory(prefix="Zoë's Łódź ") as folder:
        os.chdir(folder)
        try:
            figures = optima_and_bounds()
            use_commands()
        finally:
            os.chdir(record.parent)  # Windows does not remove a folder that is in use
    if record.exists():
        compare(figures, json.loads(record.read_text()))
    else:
        record.write_text(json.dumps(figures, indent=1))
        print(f"Recorded {len(figures)} costs and bounds.")
