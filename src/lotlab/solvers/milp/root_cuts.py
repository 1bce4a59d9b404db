"""The cuts that a MILP starts with, when its solver cannot ask for more."""

from dataclasses import dataclass

from lotlab.cuts import FAMILIES, Cuts
from lotlab.model import Instance
from lotlab.solvers.control import Control
from lotlab.solvers.lp.cut_loop import CutLoop
from lotlab.solvers.lp.interior.closure import closure, suits
from lotlab.solvers.lp.interior.echelon import EchelonModel


@dataclass(frozen=True, eq=False)
class RootCuts:
    cuts: Cuts
    bound: float
    closed: bool


def root_cuts(
    instance: Instance, formulation: str, control: Control, max_rounds: int | None = None
) -> RootCuts:
    if formulation == "3lf" and suits(instance):
        found = closure(EchelonModel(instance), FAMILIES, control)
        if found.closed or control.stopped_by is not None:
            return RootCuts(found.cuts, found.bound, found.closed)
    loop = CutLoop(instance, formulation)
    loop._run(control, max_rounds)
    return RootCuts(loop.cuts, loop._bound, loop.closed)
