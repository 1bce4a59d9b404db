import csv
import importlib.util
import os
import shutil
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

import lotlab

os.environ.setdefault("MPLBACKEND", "Agg")
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:  # as in a shell's background job
    signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
# Hypothesis also draws on the constants of every loaded module, so despite the seed, a test's
# examples would depend on the tests before it. It has no setting for that.
vars(providers)["_get_local_constants"] = lambda: vars(providers)["_local_constants"]


give_up = pytest.fail if os.environ.get("LOTLAB_SKIP_NOTHING") == "1" else pytest.skip


@pytest.fixture(scope="session")
def site():
    """The built documentation."""
    folder = Path(__file__).parents[1] / "docs" / "_build" / "html"
    if not (folder / "index.html").exists():
        give_up("build the documentation first")
    return folder


@pytest.fixture(scope="session")
def program():
    """Find a program on PATH."""
    return lambda name: shutil.which(name) or give_up(f"needs {name} on PATH")


@pytest.fixture(params=["highs", "scip", "gurobi"])
def backend(request):
    package = {"highs": "highspy", "scip": "pyscipopt", "gurobi": "gurobipy"}[request.param]
    if not importlib.util.find_spec(package):
        give_up(f"needs {package}")
    return request.param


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


@pytest.fixture
def saved(tmp_path):
    """Save text or bytes under a name, exactly as given, and return the path."""

    def save(content, name="data.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.fixture
def awkward():
    """An instance whose names a spreadsheet, a page, a plot or a terminal might act on."""
    names = ["=SUM(A1)", "<b>x</b>", "$a_b$", "Łódź", '[red]a, "b"\x1b[2J']
    return lotlab.Instance(
        names,
        [None, names[0], names[1], names[1], names[0]],
        setup_cost=[300, 70, 30, 25, 40],
        holding_cost=[0.25, 0.5, 0.9, 1.0, 0.8],
        demand=[[0, 0, 0], [0, 0, 0], [35, 60, 20], [50, 0, 70.5], [20, 40, 30]],
        periods=["@$1$", "@$2$", "@$3$"],
        name="</title><script>document.title='run'</script>$_$",
    )


@pytest.fixture(scope="module")
def chromium():
    """The Chromium on PATH. Without it, tests skip, unless LOTLAB_SKIP_NOTHING=1."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not (program and importlib.util.find_spec("playwright")):
        give_up("needs Playwright, and chromium on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program) as b:
        yield b


@pytest.fixture
def page(chromium):
    """An offline tab. The test fails if the page asks for the network, or its script fails."""
    with chromium.new_context(offline=True) as context:
        tab, faults = context.new_page(), []

        def watch(request):
            if not request.url.startswith(("file:", "data:", "blob:")):
                faults.append(f"asked for {request.url}")

        tab.on("request", watch)
        tab.on("pageerror", lambda error: faults.append(str(error)))
        yield tab
    assert not faults
