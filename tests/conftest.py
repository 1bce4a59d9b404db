import csv
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("MPLBACKEND", "Agg")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def public_cases():
    """The public benchmark. Tests that need it skip unless LOTLAB_BENCHMARK names its folder."""
    if not os.environ.get("LOTLAB_BENCHMARK"):
        pytest.skip("set LOTLAB_BENCHMARK to the folder of the public benchmark")
    return Path(os.environ["LOTLAB_BENCHMARK"])


@pytest.fixture(scope="session")
def published(public_cases):
    """The published results, each with the path of its instance."""
    paths = {path.stem: path for path in public_cases.rglob("*.dat")}
    with (public_cases / "published.csv").open() as file:
        return [row | {"path": paths[row["instance"]]} for row in csv.DictReader(file)]
