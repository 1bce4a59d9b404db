"""The instances of a study."""

import hashlib
import itertools
import warnings
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lotlab.io import read
from lotlab.io.atomic import PathLike
from lotlab.io.instances import INSTANCE_SUFFIXES, needs_network
from lotlab.model import InputError, Instance, generate
from lotlab.model.generator import Variation

NETWORKS = ("balanced", "unbalanced")
VARIATIONS: tuple[Variation, ...] = ("static", "dynamic")


@dataclass(frozen=True)
class Case:
    """An instance under a name. `network` tells apart the cases that come from one .dat file."""

    instance: Instance
    name: str
    network: str = ""


def read_cases(
    *paths: PathLike,
    networks: Sequence[str] = NETWORKS,
    exclude: Collection[PathLike] = (),
    ignore_columns: Sequence[str] = (),
) -> list[Case]:
    """Read instance files, and folders of them with their subfolders.

    Parameters
    ----------
    *paths : path
        In a folder, a file that is no instance is skipped with a warning.
    networks : sequence of str
        A three-level .dat file gives one case for each.
    exclude : collection of path
        Files and folders to leave out.
    ignore_columns : sequence of str
        As for `lotlab.read`.
    """
    excluded = {Path(path).resolve() for path in exclude}
    cases = []
    for path in map(Path, paths):
        if not path.is_dir():
            cases += _cases_of(path, networks, ignore_columns)
            continue
        for file in sorted(path.rglob("*")):
            wanted = file.suffix.lower() in INSTANCE_SUFFIXES and not file.name.startswith(".")
            if wanted and excluded.isdisjoint([file.resolve(), *file.resolve().parents]):
                try:
                    cases += _cases_of(file, networks, ignore_columns)
                except InputError as error:
                    warnings.warn(f"skipped {error.problems[0]}", stacklevel=2)
    return cases


def _cases_of(path: Path, networks: Sequence[str], ignore_columns: Sequence[str]) -> list[Case]:
    if needs_network(path):
        return [Case(read(path, network), path.stem, network) for network in networks]
    return [Case(read(path, ignore_columns=ignore_columns), path.stem)]


def generate_cases(
    sizes: Iterable[tuple[int, int, int]],
    *,
    networks: Sequence[str] = NETWORKS,
    replicates: int = 5,
) -> list[Case]:
    """Draw the paper's experiment: static and dynamic demand, by static and dynamic setup costs.

    Parameters
    ----------
    sizes : iterable of (retailers, warehouses, periods)
    networks : sequence of str
    replicates : int
        Cases in each group. They are drawn with the seeds 1, 2, and so on.

    Examples
    --------
    >>> from lotlab.studies import generate_cases
    >>> len(generate_cases([(6, 2, 4)], replicates=3))
    24
    """
    cases = []
    for size, network, demand, setup_cost, seed in itertools.product(
        sizes, networks, VARIATIONS, VARIATIONS, range(1, replicates + 1)
    ):
        instance = generate(*size, network=network, demand=demand, setup_cost=setup_cost, seed=seed)
        cases.append(Case(instance, instance.name, network))
    return cases


def describe(case: Case) -> dict[str, object]:
    """Return the columns that name a case, place it in its group, and fingerprint its data."""
    instance, digest = case.instance, hashlib.sha256()
    arrays = [instance.parent, instance.demand, instance.setup_cost, instance.holding_cost]
    if instance.has_unit_costs_or_stock:  # saved studies know the others by these four alone
        arrays += [instance.unit_cost, instance.opening_stock, instance.receipts]
    for array in arrays:
        digest.update(array.astype("<f8").tobytes())
    return {
        "instance": case.name,
        "network": case.network,
        "retailers": len(instance.retailers),
        "periods": instance.n_periods,
        "warehouses": len(instance.warehouses),
        "demand": VARIATIONS[int(np.ptp(instance.demand, axis=1).any())],
        "setup_cost": VARIATIONS[int(np.ptp(instance.setup_cost, axis=1).any())],
        "data": "h" + digest.hexdigest()[:15],  # the letter stops a spreadsheet seeing a number
    }
