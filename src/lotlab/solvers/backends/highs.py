"""HiGHS, in this process, through highspy."""

import math
import sys
from typing import Any

import highspy
import numpy as np

from lotlab.formulations.matrices import LinearModel
from lotlab.solvers.backends.base import Answer, Request, SolverError

Status = highspy.HighsModelStatus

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
START_ACCEPTED = "MIP start solution is feasible"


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


def solve(request: Request) -> Answer:
    # The pool of threads belongs to the process, and keeps its size unless it is reset.
    highspy.Highs.resetGlobalScheduler(True)
    highs = load(
        request.model,
        mip_rel_gap=request.gap,
        mip_abs_gap=0.0,
        mip_feasibility_tolerance=request.integrality,
        random_seed=request.seed % 2**31,
        threads=request.threads,
    )
    details: dict[str, Any] = {}
    if request.start is not None:
        details["start_accepted"] = False
        columns = np.arange(len(request.start), dtype=np.int32)
        require_ok(highs.setSolution(len(columns), columns, request.start), "take the start")

    def on_log(event: Any) -> None:
        if request.log:
            sys.stderr.write(event.message)
        if START_ACCEPTED in event.message:
            details["start_accepted"] = True

    def on_poll(event: Any) -> None:
        request.report(event.data_out.mip_primal_bound, event.data_out.mip_dual_bound)
        event.interrupt(request.should_stop())

    highs.cbLogging.subscribe(on_log)
    highs.cbMipInterrupt.subscribe(on_poll)
    highs.setOptionValue("time_limit", request.seconds_left())
    highs.run()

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
