"""The methods std+ and 3lf+: a formulation, its three families of cuts, and a MILP backend."""

from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np

from lotlab.cuts import FAMILIES, Cuts
from lotlab.cuts.flows import Flows
from lotlab.cuts.separation import find, write
from lotlab.formulations import formulate
from lotlab.model import InputError, Instance, Progress
from lotlab.model.arrays import Floats
from lotlab.solvers.backends import load_backend
from lotlab.solvers.backends.base import Rows, Separation
from lotlab.solvers.control import Control, Options, Outcome
from lotlab.solvers.lp.cut_rows import CutRows, with_rows
from lotlab.solvers.lp.scaling import scaled_model
from lotlab.solvers.milp.full_model import fair_plan, solve_model
from lotlab.solvers.milp.root_cuts import RootCuts, root_cuts

ROOT_ROUNDS = 30
ROOT_SHARE = 0.5  # of the time limit
CALLBACK_TOLERANCE = 1e-5  # above the backends' own, or they would be offered the same cut again
MOST_CUTS_PER_CALL = 2000


def solve_with_cuts(name: str, instance: Instance, options: Options, control: Control) -> Outcome:
    has_callback = load_backend(options.backend).SEPARATES
    if options.cuts == "tree" and not has_callback:
        raise InputError(
            f"the backend {options.backend!r} takes cuts at the root only; "
            "for cuts in the tree, choose 'scip' or 'gurobi'"
        )
    name = name if len(instance.retailers) else "std"  # 3LF would have no flows
    formulation, witness = formulate(instance, name), fair_plan(instance)
    scaled = scaled_model(formulation, witness.cost)
    translator = CutRows(Flows(instance, name), scaled)
    if has_callback:
        offered: Counter[str] = Counter()

        def violated_rows(values: Floats) -> Rows:
            cuts = _most_violated(translator, values)
            offered.update(cuts.by_family())
            return translator.rows(cuts)

        separation = Separation(violated_rows, in_tree=options.cuts == "tree")
        outcome = solve_model(formulation, scaled, witness, options, control, separation)
        outcome.details["cuts"] = dict(offered)
        return outcome

    root = _within_its_share(instance, name, control)
    scaled = replace(scaled, model=with_rows(scaled.model, translator.rows(root.cuts)))
    outcome = solve_model(formulation, scaled, witness, options, control)
    outcome.details.update(cuts=root.cuts.by_family(), root_bound=root.bound)
    return replace(outcome, bound=max(outcome.bound or 0.0, root.bound))


solve_std_plus = partial(solve_with_cuts, "std")
solve_3lf_plus = partial(solve_with_cuts, "3lf")


def _most_violated(translator: CutRows, values: Floats) -> Cuts:
    point = translator.point(values)
    shapes, violations = find(point, FAMILIES, False, CALLBACK_TOLERANCE, 0.0)
    totals = translator.flows.demand.sum(axis=1)[shapes[:, 1]]
    best = np.argsort(-violations / totals, kind="stable")[:MOST_CUTS_PER_CALL]
    return write(point, shapes[best], violations[best])


def _within_its_share(instance: Instance, name: str, control: Control) -> RootCuts:
    def pass_on(progress: Progress) -> None:
        control.record(bound=progress.bound)
        if control.should_stop():
            share.stopped_by = control.stopped_by

    share = Control(ROOT_SHARE * control.seconds_left, pass_on)
    return root_cuts(instance, name, share, ROOT_ROUNDS)
