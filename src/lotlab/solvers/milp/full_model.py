"""Solves a formulation with a MILP backend, and takes nothing that it says on trust."""

from dataclasses import replace
from functools import partial

from lotlab.formulations import Formulation, formulate, preprocessing_percent
from lotlab.model import Instance, Plan
from lotlab.solvers.backends import load_backend
from lotlab.solvers.backends.base import Request, Separation
from lotlab.solvers.common.routing import plan_from_setups
from lotlab.solvers.control import Control, Options, Outcome, cheapest
from lotlab.solvers.heuristics.dph import solve_dph
from lotlab.solvers.heuristics.local_search import solve_local_search
from lotlab.solvers.lp.scaling import ScaledModel, scaled_model
from lotlab.solvers.milp.starts import start_vector

# A setup within this of zero counts as none, and so orders for free. When that spoils the first
# answer, a stricter tolerance gets a second try.
INTEGRALITY_TOLERANCES = (1e-6, 1e-9)
WITNESS_SECONDS = 0.5
BOUND_NOISE = 1e-7  # relative; a bound further than this above a known plan is wrong


def solve_formulation(name: str, instance: Instance, options: Options, control: Control) -> Outcome:
    load_backend(options.backend)  # if it is missing, say so before the model is built
    formulation = formulate(instance, name)
    witness = fair_plan(instance)
    outcome = solve_model(
        formulation, scaled_model(formulation, witness.cost), witness, options, control
    )
    if name == "pmc":
        outcome.details["preprocess_percent"] = preprocessing_percent(instance)
    return outcome


solve_std = partial(solve_formulation, "std")
solve_3lf = partial(solve_formulation, "3lf")
solve_mc = partial(solve_formulation, "mc")
solve_pmc = partial(solve_formulation, "pmc")


def solve_dph_pmc(instance: Instance, options: Options, control: Control) -> Outcome:
    heuristic = solve_dph(instance, options, control).plan
    assert heuristic is not None
    start = cheapest(heuristic, options.start)
    outcome = solve_pmc(instance, replace(options, start=start), control)
    outcome.details["dph_cost"] = heuristic.cost
    return outcome


def fair_plan(instance: Instance) -> Plan:
    """A quick plan, which sets the unit of cost and exposes a bound that is too high.

    DPH's would not do: it may pay a prohibitive cost, beside which all others round to nothing.
    """
    plan = solve_local_search(instance, Options(iterations=1), Control(WITNESS_SECONDS)).plan
    assert plan is not None
    return plan


def solve_model(
    formulation: Formulation,
    scaled: ScaledModel,
    witness: Plan,
    options: Options,
    control: Control,
    separation: Separation | None = None,
) -> Outcome:
    """Round the solver's setups, rebuild the plan from them, and price it with the checker."""
    instance, model, unit = formulation.instance, scaled.model, scaled.cost_unit
    outcome = Outcome(options.start, details={"backend": options.backend})
    for integrality in INTEGRALITY_TOLERANCES:
        if control.should_stop():
            break
        start = None
        if outcome.plan is not None:
            start = start_vector(formulation, model, outcome.plan) / scaled.units
        request = Request(
            model=model,
            start=start,
            gap=0.9 * options.gap,  # leaves room for the difference that repricing makes
            integrality=integrality,
            seed=options.seed,
            threads=options.threads,
            log=options.log,
            seconds_left=lambda: control.seconds_left,
            should_stop=control.should_stop,
            report=lambda cost, bound: control.record(cost * unit, bound * unit),
            separation=separation,
        )
        answer = load_backend(options.backend).solve(request)
        if answer.timed_out:
            control.stopped_by = control.stopped_by or "time_limit"
        plan = outcome.plan
        if answer.values is not None:
            plan = cheapest(
                plan_from_setups(instance, answer.values[model.columns["y"]] > 0.5), plan
            )
        known_cost = witness.cost if plan is None else min(plan.cost, witness.cost)
        bounds = [outcome.bound, None if answer.bound is None else max(answer.bound * unit, 0.0)]
        bound = max(
            (b for b in bounds if b is not None and b <= known_cost * (1 + BOUND_NOISE)),
            default=None,
        )
        outcome = Outcome(
            plan, bound, outcome.nodes + answer.nodes, answer.details | outcome.details
        )
        if plan and bound is not None and plan.cost - bound <= options.gap * plan.cost:
            break
    if outcome.plan is None and control.stopped_by is None:  # rounding defeated the solver
        return replace(outcome, plan=witness)
    return outcome
