import csv
import runpy
from itertools import product
from pathlib import Path

import lotlab
from lotlab.studies import read_cases, read_optima

SCRIPT = Path(__file__).parents[2] / "benchmarks" / "public.py"


def test_the_script_takes_the_cases_that_have_results(tmp_path):
    """The repositories' folders and columns, around made-up data."""
    theirs, ours = tmp_path / "clones", tmp_path / "public"
    (theirs / "R" / "barrier").mkdir(parents=True)
    for network, r, t in product(("bal", "unbal"), (50, 100, 200), (15, 30)):
        stem = f"instances/N{r}T{t}/N{r}T{t}P1W5DD_DF"
        (theirs / stem).parent.mkdir(parents=True, exist_ok=True)
        for replicate in (1, 10):
            lotlab.write(lotlab.generate(3, 1, 2), theirs / f"{stem}{replicate}.dat")
        (theirs / f"R/barrier/uncap_{network}_randdpheurmc_N{r}_T{t}_result.csv").write_text(
            "instance;form;heursol;bestbound;bestsol;gap;time;numnodes;percfixed\n"
            f"{stem}1.dat;randdpheurmc;9.5e3;1.0;{r}.{len(network)};0.0;2.5;0;40.5 \n"
        )
    runpy.run_path(str(SCRIPT))["lay_out"](theirs, theirs, ours)

    optima = read_optima(ours / "published.csv")
    assert {(case.name, case.network) for case in read_cases(ours / "instances")} == set(optima)
    assert (len(optima), optima["N200T15P1W5DD_DF1", "unbalanced"]) == (12, 200.5)
    first = next(csv.DictReader((ours / "published.csv").read_text().splitlines()))
    columns = ("optimum", "dph_cost", "preprocess_percent", "dph_pmc_seconds")
    assert [float(first[column]) for column in columns] == [50.3, 9500, 40.5, 2.5]
