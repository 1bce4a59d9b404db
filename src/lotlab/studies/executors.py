"""Where the runs of a study take place."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any

from lotlab.model import InputError
from lotlab.model.errors import missing_extra


class ThisProcess(Executor):
    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future:
        future: Future = Future()
        future.set_result(function(*args, **kwargs))
        return future


@contextmanager
def process_pool(jobs: int) -> Iterator[Executor]:
    """The workers end with this block, or with this process, even in the middle of a solve."""
    context = multiprocessing.get_context("spawn")  # a fork would copy the solvers' locks
    lifeline, our_end = context.Pipe(duplex=False)
    with (
        lifeline,
        ProcessPoolExecutor(jobs, context, _start_worker, (lifeline,)) as pool,
        our_end,
    ):
        yield pool


def _start_worker(lifeline: Connection) -> None:
    def exit_when_cut() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    threading.Thread(target=exit_when_cut, daemon=True).start()


@contextmanager
def dask_cluster(address: str) -> Iterator[tuple[Executor, int]]:
    """Yield an executor on the scheduler at this address, and how many runs it can hold."""
    try:
        from distributed import Client
    except ImportError:
        raise missing_extra("--dask", "dask") from None
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
    with client:
        yield client.get_executor(pure=False), max(sum(client.nthreads().values()), 1)
