"""The LP bounds of one instance, each by the quickest method that covers it."""

from dataclasses import dataclass

from lotlab.cuts import Cuts
from lotlab.cuts.flows import Flows
from lotlab.cuts.shapes import PROJECTION
from lotlab.model import Instance, Plan
from lotlab.model.sizes import model_size
from lotlab.solvers.control import Control
from lotlab.solvers.isolation import isolated, load
from lotlab.solvers.lp.cut_schedule import Schedule
from lotlab.solvers.lp.cutting_planes import CuttingPlanes, Limit


@dataclass(frozen=True)
class LPBound:
    """`value` is proven. It is the LP's own, unless `stopped_by` says why not."""

    value: float
    stopped_by: Limit | None = None
    cuts: int = 0
    rounds: int = 0


@dataclass(frozen=True, eq=False)
class ClosureCuts:
    """With these cuts alone, the LP's value is at least `bound`."""

    cuts: Cuts
    bound: float
    closed: bool


class Rungs:
    """Ask for weaker bounds first: each starts from the one before.

    With `plain`, every bound comes from its cvxpy model, by the simplex method.
    """

    def __init__(
        self, instance: Instance, control: Control, max_rounds: int | None, *, plain: bool = False
    ) -> None:
        self.instance, self.control, self.max_rounds = instance, control, max_rounds
        self.plain = plain
        self._mc: LPBound | None = None
        self._planes: CuttingPlanes | None = None

    def bound(self, formulation: str, schedule: Schedule, plan: Plan) -> LPBound:
        """The closure of "std" or "3lf" under the schedule's separators, or the value of "mc"."""
        if formulation != "std" and not len(self.instance.retailers):
            return LPBound(0.0)  # with no demand, nothing is left of these models but their setups
        if formulation == "mc":
            return self._multi_commodity(plan)
        if PROJECTION in schedule.families and not self._by_definition(schedule):
            return self._multi_commodity(plan)  # a projection keeps the LP's value
        return self._by_cutting_planes(formulation, schedule)

    def _by_definition(self, schedule: Schedule) -> bool:
        return self.plain or self.max_rounds is not None or schedule.own is not None

    def _by_cutting_planes(self, formulation: str, schedule: Schedule) -> LPBound:
        planes = self._planes
        if planes is None or planes.flows.formulation != formulation or schedule.own is not None:
            planes = self._planes = None  # frees the last LP before the next is built
            load("lotlab.solvers.lp.simplex", self.control)
            planes = self._planes = CuttingPlanes(Flows(self.instance, formulation), schedule)
        before = len(planes.rounds)
        planes.follow(schedule)
        separates = schedule.families or schedule.own
        planes.run(self.control, self.max_rounds if separates else None)
        stopped_by = None if planes.closed else planes.stopped_by or "precision"
        rounds = sum(bool(past.added) for past in planes.rounds[before:])
        return LPBound(planes.bound, stopped_by, len(planes.cuts), rounds)

    def _multi_commodity(self, plan: Plan) -> LPBound:
        self._mc = self._mc or self._whole_mc(plan)
        return self._mc

    def _whole_mc(self, plan: Plan) -> LPBound:
        value, solved = isolated(
            "lotlab.solvers.lp.commodity_bound",
            "commodity_bound",
            (self.instance, plan),
            self.control,
            variables=model_size(self.instance, "mc").columns,
        ) or (0.0, False)
        return LPBound(value, None if solved else self.control.stopped_by or "precision")


def closure_cuts(
    instance: Instance,
    formulation: str,
    schedule: Schedule,
    control: Control,
    max_rounds: int | None = None,
) -> ClosureCuts:
    """Find the cuts that a MILP starts with, when its solver cannot ask for more."""
    planes = CuttingPlanes(Flows(instance, formulation), schedule)
    planes.run(control, max_rounds)
    return ClosureCuts(planes.cuts, planes.bound, planes.closed)
