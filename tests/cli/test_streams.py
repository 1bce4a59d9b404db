import io
import os
import subprocess
import sys

import pytest
from tables import LONG

from lotlab import Progress
from lotlab.cli import progress

LOTLAB = [sys.executable, "-m", "lotlab"]


def test_a_table_is_solved_without_the_slow_imports_on_an_ascii_stream(saved):
    command = [sys.executable, "-X", "importtime", "-m", "lotlab", "solve", saved(LONG)]
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*command, "--method=dph"], capture_output=True, env=ascii_only)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert "lotlab.io.tables.table" in loaded
    assert not loaded & {"cvxpy", "jinja2", "matplotlib", "openpyxl", "pandas", "scipy"}
    assert rb"K\xf6ln" in done.stdout


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_closed_pipe_is_quiet_and_loses_no_file(tmp_path, unbuffered):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*LOTLAB, "solve", "--method=dph", "-o", "plan.csv"],
        stdout=writer,
        stderr=subprocess.PIPE,
        cwd=tmp_path,
        env=os.environ | {"PYTHONUNBUFFERED": unbuffered, "PYTHONPATH": os.pathsep.join(sys.path)},
    )
    os.close(writer)
    assert (done.returncode, done.stderr.splitlines()) == (141, [b"Wrote plan.csv"])
    assert (tmp_path / "plan.csv").exists()


def test_progress_in_a_log_is_a_line_now_and_then(capsys, monkeypatch):
    for seconds, expected in (
        (3600, ""),
        (0, "Solving: 2 s, cost 10.00, bound 9.00, gap 10.000%\n"),
    ):
        monkeypatch.setattr(progress, "SECONDS_BETWEEN_LOG_LINES", seconds)
        with progress.solve_progress("Solving") as report:
            report(Progress(2, 10, 9))
        assert capsys.readouterr() == ("", expected)


def test_progress_in_a_terminal_is_one_literal_line(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    with progress.progress_line("Reading") as update:
        update("[red]x\x07")
    assert "Reading: [red]x\\x07" in screen.getvalue()
