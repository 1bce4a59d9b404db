"""The cuts of the methods std+ and 3lf+: from a callback, or found before the backend starts."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from lotlab.cuts import FAMILIES, Cuts, Point
from lotlab.cuts.batch import collect, join
from lotlab.cuts.flows import Flows
from lotlab.cuts.separation import find, write
from lotlab.formulations import Formulation
from lotlab.model import Progress
from lotlab.model.arrays import Floats
from lotlab.solvers.backends import load_backend
from lotlab.solvers.backends.base import Rows, Separation
from lotlab.solvers.control import Control, Options
from lotlab.solvers.lp.cut_rows import CutRows, with_rows
from lotlab.solvers.lp.cut_schedule import Schedule
from lotlab.solvers.lp.rungs import closure_cuts
from lotlab.solvers.lp.scaling import ScaledModel

ROOT_ROUNDS = 30
ROOT_SHARE = 0.5  # of the time limit
CALLBACK_TOLERANCE = 1e-5  # above the backends' own, or they would be offered the same cut again
MOST_CUTS_PER_CALL = 2000


def with_cuts(
    formulation: Formulation,
    scaled: ScaledModel,
    options: Options,
    control: Control,
    details: dict[str, Any],
    separate: Callable[[Point], Cuts] | None,
) -> tuple[ScaledModel, Separation | None]:
    """Return the model and the callback for the backend. The cuts are counted in `details`."""
    instance, name = formulation.instance, formulation.name
    translator = CutRows(Flows(instance, name), scaled)
    own = None if separate is None else lambda point, _: collect(point, separate(point))
    schedule = Schedule(families=options.separators, own=own)
    if not load_backend(options.backend).SEPARATES:
        root = closure_cuts(instance, name, schedule, _share_of(control), ROOT_ROUNDS)
        details.update(cuts=root.cuts.by_family(), root_bound=root.bound)
        return replace(scaled, model=with_rows(scaled.model, translator.rows(root.cuts))), None

    offered: Counter[str] = Counter()
    details["cuts"] = {}

    def violated_rows(values: Floats) -> Rows:
        cuts = _most_violated(translator.point(values), schedule, control)
        offered.update(cuts.by_family())
        details["cuts"] = dict(offered)
        return translator.rows(cuts)

    return scaled, Separation(violated_rows, in_tree=options.cuts == "tree")


def _most_violated(point: Point, schedule: Schedule, control: Control) -> Cuts:
    inspected = [name for name in schedule.families if name in FAMILIES]
    shapes, violations = find(point, inspected, False, CALLBACK_TOLERANCE, 0.0)
    totals = point.flows.demand.sum(axis=1)[shapes[:, 1]]
    best = np.argsort(-violations / totals, kind="stable")[:MOST_CUTS_PER_CALL]
    cuts = write(point, shapes[best], violations[best])
    strict = replace(schedule, tolerance=CALLBACK_TOLERANCE)
    return join(cuts, *strict.other_cuts(point, control, last_resort=not len(cuts)))


def _share_of(control: Control) -> Control:
    def pass_on(progress: Progress) -> None:
        control.record(bound=progress.bound)
        if control.should_stop():
            share.stopped_by = control.stopped_by

    share = Control(ROOT_SHARE * control.seconds_left, pass_on)
    return share
