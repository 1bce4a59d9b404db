"""HiGHS, in this process, through highspy."""

import math
import re
import sys
import threading
from typing import Any

import highspy
import numpy as np

from lotlab.formulations.matrices import LinearModel
from lotlab.model import SolverError
from lotlab.model.arrays import Floats
from lotlab.solvers.backends.base import Answer, Request

Status = highspy.HighsModelStatus

SEPARATES = False  # HiGHS has no callback that takes cuts
# Whether each native status leaves a bound that can be trusted. Any other is an error.
HAS_BOUND = {
    Status.kOptimal: True,
    Status.kTimeLimit: True,
    Status.kInterrupt: True,
    # Every instance is feasible and bounded, so these only say that rounding errors won.
    Status.kInfeasible: False,
    Status.kUnboundedOrInfeasible: False,
    Status.kSolveError: False,
    Status.kUnknown: False,
}
POLL_SECONDS = 0.05
GRACE_SECONDS = 1.0
START_ACCEPTED = re.compile(
    r"MIP start solution is feasible|feasibility of MIP solution.*: feasible"
)


def require_ok(status: Any, action: str) -> None:
    """highspy reports errors by its return value."""
    if status == highspy.HighsStatus.kError:
        raise SolverError(f"HiGHS could not {action}")


def load(model: LinearModel, **options: object) -> highspy.Highs:
    """Return a quiet HiGHS that holds the model."""
    highs = highspy.Highs()
    for option, value in ({"log_to_console": False} | options).items():
        require_ok(highs.setOptionValue(option, value), f"set {option} to {value}")
    matrix = model.matrix
    status = highs.passModel(
        matrix.shape[1],
        matrix.shape[0],
        matrix.nnz,
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMinimize),
        0.0,
        model.cost,
        np.zeros_like(model.upper),
        model.upper,
        model.row_lower,
        model.row_upper,
        matrix.indptr.astype(np.int32),
        matrix.indices.astype(np.int32),
        matrix.data,
        model.integer.astype(np.int32),
    )
    require_ok(status, "load the model")
    return highs


class _Run:
    """HiGHS on a thread of its own, and what its callbacks have told so far.

    It calls nothing back while it solves an LP, which can take minutes. The calling thread stays
    free to answer Ctrl-C, and HiGHS ends by itself at its next callback. Its pool of workers
    belongs to the thread too, so each run can choose their number.
    """

    def __init__(self, highs: highspy.Highs, log: bool) -> None:
        self.values: Floats | None = None
        self.cost, self.bound, self.nodes = math.inf, -math.inf, 0
        self.start_accepted = self.cancelled = False
        self._highs, self._log = highs, log
        highs.cbLogging.subscribe(self._on_log)
        highs.cbMipInterrupt.subscribe(self._on_poll)
        highs.cbMipImprovingSolution.subscribe(self._on_solution)
        self.thread = threading.Thread(target=self._run, daemon=True)
        self.thread.start()

    def _run(self) -> None:
        self._highs.run()
        highspy.Highs.resetGlobalScheduler(False)

    def _on_log(self, event: Any) -> None:
        if self._log and not self.cancelled:
            sys.stderr.write(event.message)
        self.start_accepted |= bool(START_ACCEPTED.search(event.message))

    def _on_poll(self, event: Any) -> None:
        data = event.data_out
        self.cost, self.bound = data.mip_primal_bound, data.mip_dual_bound
        self.nodes = data.mip_node_count
        event.interrupt(self.cancelled)

    def _on_solution(self, event: Any) -> None:
        self.values = np.array(event.data_out.mip_solution)


def solve(request: Request) -> Answer:
    highs = load(
        request.model,
        mip_rel_gap=request.gap,
        mip_abs_gap=0.0,
        mip_feasibility_tolerance=request.integrality,
        random_seed=request.seed % 2**31,
        threads=request.threads,
    )
    if request.start is not None:
        columns = np.arange(len(request.start), dtype=np.int32)
        require_ok(highs.setSolution(len(columns), columns, request.start), "take the start")
    highs.setOptionValue("time_limit", request.seconds_left())

    run = _Run(highs, request.log)
    try:
        while run.thread.is_alive() and not request.should_stop():
            request.report(run.cost, run.bound)
            run.thread.join(POLL_SECONDS)
    finally:
        run.cancelled = True
    run.thread.join(GRACE_SECONDS)

    details = {} if request.start is None else {"start_accepted": run.start_accepted}
    if run.thread.is_alive():
        bound = run.bound if math.isfinite(run.bound) else None
        return Answer(
            values=run.values, bound=bound, nodes=run.nodes, timed_out=False, details=details
        )
    status, info = highs.getModelStatus(), highs.getInfo()
    if status not in HAS_BOUND:
        raise SolverError(f"HiGHS stopped with the status {highs.modelStatusToString(status)!r}")
    has_values = info.primal_solution_status == highspy.kSolutionStatusFeasible
    has_bound = HAS_BOUND[status] and math.isfinite(info.mip_dual_bound)
    return Answer(
        values=np.array(highs.getSolution().col_value) if has_values else None,
        bound=info.mip_dual_bound if has_bound else None,
        nodes=max(info.mip_node_count, 0),
        timed_out=status == Status.kTimeLimit,
        details=details,
    )
