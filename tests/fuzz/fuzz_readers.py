"""Feed damaged files to every reader: each must give a result or an InputError, nothing else.

python tests/fuzz/fuzz_readers.py --runs 20000 --seed 1
"""

import argparse
import io
import random
import re
import tempfile
import warnings
import zipfile
from collections import Counter
from pathlib import Path

import lotlab

READERS = (
    "instance.dat",
    "instance.json",
    "long.csv",
    "wide.csv",
    "long.xlsx",
    "two-level.dat",
    "stock.json",
    "stock.csv",
    "across.csv",
    "down.csv",
    "plan.csv",
    "plan-wide.csv",
    "plan.json",
    "plan.xlsx",
)
NUMBERS = "0|-1|1.5|1,5|1.234|1,234|1e999|1e-999|nan|inf|1000000000|²|٣|€5|$|-|#N/A|" + "9" * 23
TITLES = "facility|supplier|period|demand|order|setup_cost|demand 2|Total|capacity|year|Plant|w1|r1"
TERMS = "Item|K|h|On hand|receipts|unit_cost|Setup cost: 5|Lead time = 2|5%|per year|Past due|Week"
LABELS = "Jan|W53|Dec 30|31/02/2025|01/02/25|0000-00-00|2025-01-06 99:99|Q1 2025|1.10|'=x|(a)"
SYNTAX = '|"|\0|\ufeff|\n|\r|,|;|\t|null|true|[]|{}|[[1]]|""|"\\ud800"|{"a":1}|A1|ZZZ9'
WORDS = "|".join([NUMBERS, TITLES, TERMS, LABELS, SYNTAX]).split("|")
OPTIONS = (
    *[{}] * 6,
    {"decimal": "comma"},
    {"encoding": "utf-16"},
    {"ignore_columns": ["facility", "2"]},
)
HORIZONS = (
    "1|2|3",
    "Dec|Jan|Feb",
    "01/12/24|01/01/25|01/02/25",
    "Q4-24|Q1-25|Q2-25",
    "1 Jan|8 Jan|15 Jan",
)


def damaged(data, dice):
    """Change a few tokens, lines or bytes."""
    for _ in range(dice.choice([1, 1, 2, 3, 8])):
        pattern = dice.choice([rb'([\s,;:<>"]+)', rb"([,\n])", rb"(\n)"])
        parts = re.split(pattern, data)
        at, other = dice.randrange(len(parts)), dice.randrange(len(parts))
        match dice.randrange(10):
            case 0:
                del parts[at : at + 2]
            case 1:
                parts[at:at] = parts[other : other + 2]
            case 2:
                parts[at], parts[other] = parts[other], parts[at]
            case 3:
                parts[at] += dice.randbytes(1)
            case 4:
                del parts[max(at, other) :]
            case 5:
                word = dice.choice(WORDS).encode()
                parts = [word if part == parts[at] else part for part in parts]
            case _:
                parts[at - at % 2] = dice.choice(WORDS).encode()
        data = b"".join(parts)
    return data


def damaged_workbook(data, dice):
    """Mostly change the cells: damage to the archive never gets past its checksums."""
    if dice.random() < 0.1:
        return damaged(data, dice)

    def change(match):
        return dice.choice(WORDS).encode() if dice.random() < 0.01 else match[0]

    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(packed, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if "sheet1" in name:
                content = re.sub(rb"(?<=<[vt]>)[^<]*", change, content)
            target.writestr(name, damaged(content, dice) if dice.random() < 0.03 else content)
    return packed.getvalue()


def write_sample(instance, path):
    plan = lotlab.Plan(instance, instance.echelon_demand)
    if path.stem == "plan-wide":
        lotlab.to_frame(plan, layout="wide").to_csv(path, index=False)
    elif path.stem == "plan":
        lotlab.write_plan(plan, path)
    elif path.stem in ("across", "down"):
        rows = [["Week", "", *instance.periods], ["Demand", "", 20, 50, 10]]
        rows += [["Scheduled receipts", "", "", 8, ""], ["On hand", 25, "", "", ""]]
        rows = rows if path.stem == "across" else zip(*rows, strict=True)
        table = "".join(",".join(map(str, row)) + "\n" for row in rows)
        path.write_text("Setup cost,70\nHolding cost: 1 per period\n\n" + table)
    elif path.stem == "two-level":
        lotlab.write(lotlab.Instance("abc", [None, "a", "a"], 5, 1, [[0], [2], [3]]), path)
    elif path.stem == "stock":
        goods = {"opening_stock": instance.demand[:, 0], "receipts": instance.demand}
        lotlab.write(instance.replace(unit_cost=2, **goods), path)
    else:
        lotlab.write(instance, path, layout="wide" if path.stem == "wide" else "long")
    return path.read_bytes()


def fuzz(reader, runs, seed, folder):
    """Count the files that were read and refused. After a crash, the file stays in the folder."""
    dice, path, outcomes = random.Random(seed), folder / reader, Counter()
    instances = [
        lotlab.generate(3, 2, 3, setup_cost=dice.choice(["static", "dynamic"])).replace(
            periods=horizon.split("|")
        )
        for horizon in HORIZONS
    ]
    samples = [(instance, write_sample(instance, path)) for instance in instances]
    damage = damaged_workbook if path.suffix == ".xlsx" else damaged
    for _ in range(runs):
        instance, data = dice.choice(samples)
        path.write_bytes(damage(data, dice))
        options = dice.choice(OPTIONS)
        try:
            with warnings.catch_warnings(action="error"):
                warnings.simplefilter("ignore", UserWarning)
                if reader.startswith("plan"):
                    lotlab.read_plan(path, instance, **options)
                else:
                    lotlab.read(path, "balanced", **options)
            outcomes["read"] += 1
        except lotlab.InfeasiblePlanError:
            outcomes["read"] += 1
        except lotlab.InputError as error:
            if reader not in str(error):
                raise AssertionError(f"the message does not name {path}") from error
            outcomes["refused"] += 1
        except Exception as error:
            error.add_note(f"while reading {path} with {options}")
            raise
    return outcomes


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=5000, help="files per reader")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--reader", choices=READERS, action="append", help="by default, all")
    arguments = parser.parse_args()
    scratch = Path(tempfile.mkdtemp(prefix="lotlab-fuzz-"))
    for name in arguments.reader or READERS:
        print(name, dict(fuzz(name, arguments.runs, arguments.seed, scratch)), flush=True)
        (scratch / name).unlink()
    scratch.rmdir()
