"""Own models on numbers of awkward sizes, and a newcomer's slips."""

import functools
import pickle
import threading

import cvxpy as cp
import numpy as np
import pytest
from oracles import brute_force, build
from own_models import CHAIN, RESTATED, SMALL, cumulative, limited, limited_optimum, setups_alone

import lotlab
from lotlab import InputError, Relaxation
from lotlab.formulations import Formulation, links, standard, three_level


def in_units(instance, factor):
    return instance.replace(
        demand=instance.demand * factor, holding_cost=instance.holding_cost / factor
    )


@pytest.mark.parametrize("formulation", RESTATED)
@pytest.mark.parametrize("factor", [1e-6, 1e8])
def test_a_model_without_keys_has_its_optimum_in_any_unit(formulation, factor):
    result = lotlab.solve(in_units(SMALL, factor), formulation)
    assert (result.status, result.cost) == ("optimal", pytest.approx(brute_force(SMALL)))


@pytest.mark.parametrize("factor", [1e-6, 1e8])
def test_so_has_one_with_a_capacity(factor, backend):
    model = cumulative(in_units(CHAIN, factor))
    model = model.restricted(capacity=model.variables["x"][0] <= 30 * factor)
    result, optimum = lotlab.solve(model.instance, model, backend=backend), limited_optimum
    assert (result.status, result.cost) == ("optimal", pytest.approx(optimum(CHAIN, most=30)))


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("base", [standard, setups_alone])
def test_residues_give_a_restricted_model_a_warning_and_no_false_bound(base, seed):
    random = np.random.default_rng(seed)
    demand = random.integers(1, 100, (6, 4)) * (random.random((6, 4)) > 0.2).astype(float)
    demand[3, 2], demand[4, 3], demand[5, 3] = 1e-20, 1e-20, 1e-12
    setup_cost = random.integers(20, 300, (6, 4)) * np.array([[8], [3], [3], [1], [1], [1]])
    instance = build([None, 0, 0, 1, 2, 1], setup_cost, random.uniform(0.1, 2, (6, 4)), demand)
    model = base(instance)
    with pytest.warns(UserWarning, match="round the tiny ones"):
        result = lotlab.solve(instance, model.restricted(idle=model.variables["y"][0, 0] <= 1))
    assert result.bound <= lotlab.solve(instance).cost * (1 + 1e-7)


def test_a_model_of_setups_alone_is_restricted_in_its_setups():
    def forced(instance, *, relax=False):
        model = setups_alone(instance, relax=relax)
        return model.restricted(forced=model.variables["y"][0, 1:] == 1)

    mine = Relaxation("mine", forced, lambda _: "y[" + CHAIN.names[1] + ",3] >= 2")
    with pytest.warns(lotlab.InvalidCutWarning):
        result = lotlab.solve(CHAIN, mine)
    optimum = limited_optimum(CHAIN, forced=(1, 2))
    assert (result.status, result.cost) == ("optimal", pytest.approx(optimum))


def test_the_guides_capacity_for_3lf():
    model = three_level(CHAIN)
    made = cp.sum(model.variables["x"][links(CHAIN).facility == 0], axis=0)
    result = lotlab.solve(CHAIN, model.restricted(capacity=made <= 30))
    assert result.cost == pytest.approx(limited_optimum(CHAIN, most=30))


def test_slips_are_named():
    model = standard(CHAIN)
    x, y = model.variables["x"], model.variables["y"]
    hidden = Formulation("mine", CHAIN, {"y": y}, model.cost, model.constraints)
    slips = {
        "belongs to another model": lambda: standard(CHAIN).restricted(capacity=x[0] <= 30),
        "only y can be restricted": lambda: hidden.restricted(capacity=x[0] <= 30),
        "NaN": lambda: model.restricted(capacity=x[0] <= np.nan),
        "FAMILIES": lambda: Relaxation("mine", "std+"),
        "must take": lambda: Relaxation("mine", "std", lambda instance, point: []),
        "not .*cvxpy": lambda: Relaxation("mine", "std", lambda _: [y[0, 0] >= 1]),
    }
    for message, make in slips.items():
        with pytest.raises(InputError, match=message):
            lotlab.solve(CHAIN, make())


def test_a_wrong_model_is_not_exported(tmp_path):
    model = standard(CHAIN)
    rules = model.constraints | {"always": model.variables["y"] == 1}
    wrong = Formulation("wrong", CHAIN, model.variables, model.cost, rules)
    with pytest.raises(lotlab.ModelError):
        lotlab.export_model(CHAIN, tmp_path / "model.lp", wrong)
    assert not list(tmp_path.iterdir())


def test_two_capacities_of_one_name_are_told_apart():
    rungs = [Relaxation(f"at {n}", functools.partial(limited, most=n)) for n in (30, 20)]
    *_, first, second = repr(lotlab.bounds(CHAIN, rungs=rungs)).splitlines()
    assert ("(at" in first, "(at 20)" in second) == (False, True)


def test_a_cached_function_travels_to_a_worker_and_a_lock_is_refused():
    @functools.cache
    def count(n):
        return n and 1 + count(n - 1)

    sent = pickle.loads(pickle.dumps(Relaxation("mine", "std", lambda n: count(n))))
    assert sent.families[0].separator(3) == 3
    lock = threading.Lock()
    with pytest.raises(InputError, match="mine cannot be sent to a worker"):
        pickle.dumps(Relaxation("mine", "std", lambda _: lock))
