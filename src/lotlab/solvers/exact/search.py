"""Branch and bound: first on the plant's setups, then on each warehouse's by itself."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from lotlab._ext.relaxation import Relaxation
from lotlab.model import Instance, Plan
from lotlab.model.arrays import Flags, Floats
from lotlab.solvers.control import Control, Options, Outcome, Stopped, cheapest
from lotlab.solvers.dph import solve_dph
from lotlab.solvers.exact.ascent import Climb, ascend
from lotlab.solvers.exact.frontier import Frontier
from lotlab.solvers.exact.relaxation import CLOSED, FREE, OPEN, build_relaxation
from lotlab.solvers.exact.scopes import OneWarehouse, Scope, WholeTree
from lotlab.solvers.incumbent import Incumbent
from lotlab.solvers.layout import lay_out
from lotlab.solvers.local_search import improve

WIDE_GAP = 0.03
ROUNDING = 1e-12  # taken off every bound, so that a rounding error cannot lift it past the optimum

Report = Callable[[float], None]


def solve_exact(instance: Instance, options: Options, control: Control) -> Outcome:
    if not instance.demand.any():
        return Outcome(Plan(instance, instance.demand), bound=0.0)
    control.record(bound=0.0)
    search = None
    with suppress(Stopped):
        layout = lay_out(instance, control.poll)
        relaxation = build_relaxation(layout, options.threads)
        gap = max(options.gap - 4 * ROUNDING, ROUNDING)
        search = Search(relaxation, Incumbent(layout, control), gap, control)
        search.run(options.start)
    plan = search.incumbent.plan() if search else None
    if control.stopped_by:
        plan = cheapest(plan, solve_dph(instance, replace(options, iterations=1), control).plan)
    nodes, steps = (search.nodes, search.relaxation.evaluations) if search else (0, 0)
    return Outcome(plan, control.bound, nodes, {"steps": steps})


class Search:
    """Every bound here is the least over all nodes, open or discarded, so it holds at any time."""

    def __init__(
        self, relaxation: Relaxation, incumbent: Incumbent, gap: float, control: Control
    ) -> None:
        self.relaxation, self.incumbent = relaxation, incumbent
        self.gap, self.control = gap, control
        self.nodes = 0
        self._setup_cost = incumbent.layout.upper_setup
        incumbent.allowed = relaxation.status  # moves keep off the closed setups

    def run(self, start: Plan | None) -> None:
        if start is not None:
            self.incumbent.offer(self.incumbent.layout.patterns(start), polish=False)

        def report(bound: float) -> None:
            self.control.record(bound=min(bound, self.incumbent.cost) * (1 - ROUNDING))

        self._branch_and_bound(WholeTree(self.incumbent, self.gap), 0.0, report)

    def _branch_and_bound(
        self, scope: Scope, bound: float, report: Report, most_nodes: float = math.inf
    ) -> float:
        """Return the scope's bound, and report it on the way."""
        relaxation, rows = self.relaxation, slice(scope.first, scope.end)
        frontier, discarded, explored = Frontier(), math.inf, 0
        frontier.push(bound, relaxation.status[rows].copy(), relaxation.shares[scope.shares].copy())

        def report_node(node_bound: float) -> None:
            report(min(node_bound, discarded, frontier.bound))
            self.control.poll()

        def after_round(climb: Climb) -> bool:
            report_node(min(climb.bound, climb.discarded))
            return bool(self._undecided(scope).any())

        while frontier and frontier.bound < scope.cutoff() and explored < most_nodes:
            report_node(math.inf)
            node, explored = frontier.pop(), explored + 1
            relaxation.status[rows], relaxation.shares[scope.shares] = node.status, node.shares
            self.nodes += 1
            at_root = explored == 1 and most_nodes > 1
            climb = ascend(relaxation, scope, node.bound, at_root=at_root, after_round=after_round)
            discarded = min(discarded, climb.discarded)
            if climb.bound >= scope.cutoff():
                discarded = min(discarded, climb.bound)
                continue
            assert climb.shares is not None
            assert climb.votes is not None
            relaxation.shares[scope.shares] = climb.shares
            if not self._undecided(scope).any():
                settled = self._settle(scope, report_node)
                discarded = min(discarded, max(climb.bound, settled))
                continue
            if at_root and scope.first == 0:
                self._improve_plan(climb.bound)
            for status in self._children(scope, climb.votes[scope.first]):
                frontier.push(climb.bound, status, climb.shares)
        bound = min(discarded, frontier.bound)
        report(bound)
        return bound

    def _improve_plan(self, bound: float) -> None:
        """Before the first branching, work on the plan in proportion to the gap."""
        self.incumbent.try_rhythms()
        if bound < self.incumbent.cost * (1 - WIDE_GAP):
            improve(self.incumbent, 0, self.control)

    def _undecided(self, scope: Scope) -> Flags:
        """The setups left to branch on. One that costs nothing has no shares to argue over."""
        return (self.relaxation.status[scope.first] == FREE) & (self._setup_cost[scope.first] > 0)

    def _children(self, scope: Scope, votes: Floats) -> list[np.ndarray]:
        """Split on the dearest disagreement, or else the most used setup. The likelier is last."""
        doubt = np.minimum(votes, 1 - votes) + 1e-3 * votes + 1e-9
        t = np.where(self._undecided(scope), doubt * self._setup_cost[scope.first], -1).argmax()
        children = []
        for decision in (CLOSED, OPEN) if votes[t] > 0.5 else (OPEN, CLOSED):
            children.append(self.relaxation.status[scope.first : scope.end].copy())
            children[-1][0, t] = decision
        return children

    def _settle(self, scope: Scope, report: Report) -> float:
        """Return the bound of a node in which the scope's first row has nothing undecided."""
        self.relaxation.focus(scope.first, scope.end)
        bound = self.relaxation.evaluate()
        if bound >= scope.cutoff():
            return bound
        if scope.first == 0:
            return self._close_warehouses(scope, report)
        used = np.ceil(self.relaxation.votes)
        scope.find_plans(used, used, polish=False)
        return bound

    def _close_warehouses(self, whole: Scope, report: Report) -> float:
        """With the plant settled the warehouses are independent: their trees add, not multiply."""
        relaxation, incumbent = self.relaxation, self.incumbent
        trial, plant = incumbent.trial, relaxation.status[0] == OPEN
        if incumbent.best.has_plant(plant):
            trial.copy_from(incumbent.best)
        elif not trial.has_plant(plant):
            trial.move_plant(plant)
        trial.offer_rows(relaxation.votes > 0.5, 1, whole.end)
        incumbent.keep_if_better(trial)

        bounds, status = relaxation.row_bounds.copy(), relaxation.status.copy()
        # One node for each warehouse is often enough to discard this plant, so do those first.
        for most_nodes in (1, math.inf):
            for row in (1 + np.argsort((bounds - trial.row_costs)[1:], kind="stable")).tolist():
                if bounds.sum() >= whole.cutoff():
                    break
                others = bounds.sum() - bounds[row]
                scope = OneWarehouse(incumbent, self.gap, row, others)
                if bounds[row] < scope.cutoff():
                    relaxation.status[row] = status[row]
                    bounds[row] = self._branch_and_bound(
                        scope, bounds[row], _offset(report, others), most_nodes
                    )
        return float(bounds.sum())


def _offset(report: Report, others: float) -> Report:
    return lambda bound: report(bound + others)
