import re
import sys

import pytest

import lotlab
from lotlab.cli import main


@pytest.fixture
def shown(capsys, monkeypatch):
    """Run a command, and return its lines as a terminal of this width, or a pipe, gets them."""

    def run(width, *arguments):
        monkeypatch.setenv("COLUMNS", str(width or 80))
        monkeypatch.setattr(sys.stdout, "isatty", lambda: bool(width))
        with pytest.raises(SystemExit, match="0"):
            main([str(argument) for argument in arguments])
        return re.sub(r"\x1b\[[0-9;]*m", "", capsys.readouterr().out).splitlines()

    return run


def test_orders_break_only_between_entries(shown, tmp_path):
    lotlab.write(lotlab.generate(50, 5, 30), path := tmp_path / "a.json")
    narrow, wide = (shown(width, "solve", path, "--method=dph") for width in (80, None))
    assert max(map(len, narrow)) <= 80 < max(map(len, wide))
    entries = [re.findall(r"\d+: [\d,]+", "\n".join(lines)) for lines in (narrow, wide)]
    assert entries[0] == entries[1] != []


def test_bench_drops_columns_in_a_terminal_only(shown, tmp_path):
    command = ["bench", "--generate=2x1x3", "--replicates=1", "--method=exact,local-search"]
    narrow, piped = (shown(width, *command, "-o", tmp_path) for width in (80, None))
    assert max(map(len, narrow)) <= 80 < max(map(len, piped))
    assert "nodes" in piped[0]
    assert "nodes" in (tmp_path / "groups.csv").read_text()


@pytest.mark.parametrize("width", [60, 80])
def test_a_ladder_that_was_stopped_fits(shown, width):
    lines = shown(width, "bounds", "--max-rounds=1")
    assert max(map(len, lines)) <= width
    assert "not the closure" in " ".join(" ".join(lines).split())
