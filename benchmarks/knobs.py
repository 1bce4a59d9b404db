"""Compares STD+ with 3LF+ as the generator's knobs turn, for docs/strength.md.

python benchmarks/knobs.py bounds.csv
"""

import itertools
import sys

from lotlab.studies import generate_cases, run_bound_study

SIZE = (50, 5, 15)  # retailers, warehouses, periods
SETUP_SCALES = list(itertools.product([0.01, 0.1, 1, 10], [0.1, 1, 10], [1, 10, 100]))
LUMPINESS = [0, 0.25, 0.5, 0.75]
RETAILERS_PER_WAREHOUSE = [1, 2, 5, 10, 25, 50]


def main(results):
    cases = generate_cases([SIZE], replicates=2, setup_scales=SETUP_SCALES)
    cases += generate_cases(
        [SIZE], replicates=2, lumpiness=LUMPINESS, retailers_per_warehouse=RETAILERS_PER_WAREHOUSE
    )
    study = run_bound_study(cases, ["std+", "3lf+", "mc"], results=results)
    print(study.summary(), f"{len(study.violations())} pairs out of order", sep="\n")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
