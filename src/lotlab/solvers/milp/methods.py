"""The methods that use a MILP backend, as far as they run in the caller's process."""

from dataclasses import replace

from lotlab.model import Instance
from lotlab.model.sizes import model_size
from lotlab.solvers.control import Control, Options, Outcome, cheapest
from lotlab.solvers.heuristics.dph import solve_dph
from lotlab.solvers.isolation import isolated
from lotlab.solvers.lp.own_cuts import OwnSeparators


def solve_by_milp(method: str, instance: Instance, options: Options, control: Control) -> Outcome:
    details = {}
    if method == "dph-pmc":
        heuristic = solve_dph(instance, options, control).plan
        assert heuristic is not None
        method, details = "pmc", {"dph_cost": heuristic.cost}
        options = replace(options, start=cheapest(heuristic, options.start))
    separate = None
    if functions := [each for each in options.separators if callable(each)]:
        own = OwnSeparators(instance, functions, keep="proved")
        names = tuple(each for each in options.separators if not callable(each))
        options, separate = replace(options, separators=names), lambda point: own(point, control)

    outcome = isolated(
        "lotlab.solvers.milp.full_model",
        "solve_milp",
        (method, instance, options),
        control,
        separate,
        variables=model_size(instance, method.removesuffix("+")).columns,
    ) or Outcome(options.start, details={"backend": options.backend})
    if control.stopped_by and control.bound is not None:  # it may be newer than what was kept
        outcome = replace(outcome, bound=control.bound)
    return replace(outcome, details=outcome.details | details)
