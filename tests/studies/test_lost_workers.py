import asyncio
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from types import SimpleNamespace

import pandas as pd
import pytest

import lotlab
from lotlab.studies import Case, executors, generate_cases, run_bound_study, run_study

CASES = generate_cases([(4, 2, 3)], replicates=1)
LOCAL = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}


def start(*arguments):
    command = [sys.executable, "-m", "lotlab", "bench", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)


def wait_for_rows(path, bench):
    while not (path.exists() and path.read_text().count("\n") > 3):
        assert bench.poll() is None, bench.stderr.read()
        time.sleep(0.02)


class Fatal:
    """Ends the process that unpickles it, as the kernel ends one that is out of memory."""

    def __init__(self, instance):
        self.instance = instance

    def __getattr__(self, name):
        return getattr(self.instance, name)

    def __reduce__(self):
        return os._exit, (9,)


class Failing(Executor):
    """Hands out four runs at once: the first meets this fate, and the others end well."""

    def __init__(self, fate):
        self.fates = [fate]

    def submit(self, function, *arguments):
        future = Future()
        self.fates.pop()(future) if self.fates else future.set_result(function(*arguments))
        return future


@pytest.mark.parametrize(
    ("fate", "message"),
    [
        (Future.cancel, "shut down"),
        (lambda future: future.set_exception(ConnectionResetError()), "connection"),
        (lambda future: future.set_exception(ModuleNotFoundError("lotlab")), "need this release"),
    ],
)
def test_a_lost_run_is_named_and_those_that_ended_are_kept(tmp_path, fate, message):
    with pytest.raises(lotlab.InputError, match=message):
        run_study(CASES, results=tmp_path / "results.csv", executor=Failing(fate), jobs=2)
    assert pd.read_csv(tmp_path / "results.csv")["instance"].tolist() == [
        case.name for case in CASES[1:4]
    ]


def test_a_fault_in_the_run_itself_is_not_blamed_on_the_workers():
    with pytest.raises(ZeroDivisionError):
        run_study(CASES, executor=Failing(lambda future: future.set_exception(ZeroDivisionError())))


def test_an_executor_that_has_shut_down():
    with ThreadPoolExecutor(1) as pool:
        pass
    with pytest.raises(lotlab.InputError, match="take no more runs"):
        run_bound_study(CASES, "std", executor=pool)


def test_a_killed_worker_of_a_process_pool():
    with pytest.raises(lotlab.InputError, match="a worker died"):
        run_study([Case(Fatal(lotlab.example()), "fatal")], jobs=2)


@pytest.mark.parametrize("address", ["tcp://127.0.0.1:{port}", "nonsense://127.0.0.1:{port}"])
def test_a_scheduler_that_cannot_be_reached(monkeypatch, address):
    import socket

    pytest.importorskip("distributed")
    monkeypatch.setattr(executors, "SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(lotlab.InputError, match="cannot reach a Dask scheduler"):
            executors.dask_cluster(address.format(port=deaf.getsockname()[1])).__enter__()


@pytest.mark.slow
def test_a_cluster_without_workers_is_a_warning(monkeypatch, recwarn):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(executors, "SECONDS_BETWEEN_HEADCOUNTS", 0.01)
    with (
        distributed.LocalCluster(n_workers=0, **LOCAL) as cluster,
        executors.dask_cluster(cluster.scheduler_address),
    ):
        deadline = time.monotonic() + 20
        while not any("no workers" in str(warning.message) for warning in recwarn):
            assert time.monotonic() < deadline
            time.sleep(0.01)


class SilentClient:
    """Loses its scheduler as a run is handed in, and never answers."""

    status = "running"

    def __init__(self, *_, **__):
        pass

    def __enter__(self):
        return self

    def __exit__(self, *_):
        pass

    def nthreads(self):
        return {"worker": 1}

    def get_executor(self, **_):
        return self

    def submit(self, *_):
        self.status = "connecting"
        return Future()


def test_a_run_handed_in_as_the_scheduler_goes_is_not_awaited(monkeypatch):
    monkeypatch.setattr(pytest.importorskip("distributed"), "Client", SilentClient)
    with executors.dask_cluster("nowhere") as (executor, _):
        assert isinstance(executor.submit(print).exception(timeout=60), ConnectionError)
        with pytest.raises(lotlab.InputError, match="the workers shut down"):
            run_study(CASES, executor=executor)


def test_a_result_that_dask_loses_on_its_way():
    class Lost:
        status = "lost"

        async def _result(self, **_):
            return 1, 2, 3, 4

    async def call(function, *arguments):
        await function(*arguments)

    loop = SimpleNamespace(add_callback=lambda *given: asyncio.run(call(*given)))
    client = SimpleNamespace(loop=loop, submit=lambda *_, **__: Lost())
    executor = pytest.importorskip("distributed.cfexecutor").ClientExecutor(client)
    with pytest.raises(lotlab.InputError, match="the workers shut down"):
        run_study(CASES, executor=executor)


@pytest.mark.slow
@pytest.mark.parametrize("how", ["closed", "killed"])
def test_a_cluster_that_ends_in_mid_study(tmp_path, how):
    pytest.importorskip("distributed")
    code = (
        f"import distributed as d; c = d.LocalCluster(n_workers=1, processes=False, **{LOCAL},"
        " protocol='tcp://'); print(c.scheduler_address, flush=True); input(); c.close()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    arguments = ["--generate", "4x2x3", "--replicates", 50, "-o", tmp_path]
    with subprocess.Popen([sys.executable, "-c", code], text=True, **pipes) as cluster:
        bench = start(*arguments, "--dask", cluster.stdout.readline().strip())
        try:
            wait_for_rows(tmp_path / "results.csv", bench)
            cluster.kill() if how == "killed" else cluster.communicate("\n")
            said = bench.communicate(timeout=90)[1]
        finally:
            bench.kill()
    assert [line for line in said.splitlines() if not line.startswith("bench:")] == [
        "error: the workers shut down, or the connection to them was lost",
        f"The finished rows are kept in {tmp_path / 'results.csv'}.",
        "Run the same command again to resume.",
    ]
    assert bench.returncode == 2
    kept = (tmp_path / "results.csv").read_bytes()
    run_study(generate_cases([(4, 2, 3)], replicates=50), results=tmp_path / "results.csv")
    assert (tmp_path / "results.csv").read_bytes().startswith(kept)
    assert len(pd.read_csv(tmp_path / "results.csv")) == 400


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_leaves_only_whole_ladders(tmp_path, jobs):
    arguments = ["--generate=8x2x6", "--replicates=100", "--rungs=std,std+,3lf+", "--jobs", jobs]
    bench = start(*arguments, "-o", tmp_path)
    try:
        wait_for_rows(tmp_path / "bounds.csv", bench)
        bench.send_signal(signal.SIGINT)
        said = bench.communicate(timeout=60)[1]
    finally:
        bench.kill()
    assert (bench.returncode, "Traceback" in said, "to resume" in said) == (130, False, True)
    rows = pd.read_csv(tmp_path / "bounds.csv")
    assert rows["closed"].all()
    assert set(rows.groupby(["instance", "network"]).size()) == {3}
