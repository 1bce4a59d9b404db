import numpy as np
import pytest
from oracles import brute_force, tiny_instance

import lotlab
from lotlab.formulations import formulate, multi_commodity, preprocessing_percent
from lotlab.formulations.matrices import linear_model

NAMES = ["std", "3lf", "mc", "pmc"]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("seed", range(16))
def test_the_cvxpy_model_itself_has_the_brute_force_optimum(name, seed):
    instance = tiny_instance(seed)
    value = formulate(instance, name).problem().solve(solver="HIGHS", mip_rel_gap=0)
    assert value == pytest.approx(brute_force(instance), abs=1e-4)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("relax", [False, True])
def test_matrices_evaluate_like_the_cvxpy_expressions(name, relax):
    formulation = formulate(lotlab.example(), name, relax=relax)
    model = linear_model(formulation)
    random = np.random.default_rng(0)
    vector = random.integers(0, 2, len(model.cost)).astype(float)
    for key, variable in formulation.variables.items():
        variable.value = vector[model.columns[key]]

    assert model.cost @ vector == pytest.approx(formulation.cost.value)
    excess = model.matrix @ vector - model.row_upper
    for key, constraint in formulation.constraints.items():
        np.testing.assert_allclose(excess[model.rows[key]], constraint.expr.value)
    assert set(np.flatnonzero(model.integer)) == set(model.columns["y"].flat)
    assert formulation.problem().is_mixed_integer() != relax


def test_preprocessing_leaves_variables_out():
    instance = lotlab.generate(6, 2, 10)
    full = multi_commodity(instance).variables["w"].size
    reduced = multi_commodity(instance, preprocess=True).variables["w"].size
    assert 0 < full - reduced == round(preprocessing_percent(instance) / 100 * 6 * 45)


def test_preprocessing_spares_periods_without_demand():
    instance = lotlab.Instance(
        ["P", "W", "R"],
        [None, "P", "W"],
        setup_cost=[[1, 99, 99], [1, 99, 99], [1, 0, 99]],
        holding_cost=[9, 9, 0],
        demand=[[0, 0, 0], [0, 0, 0], [1, 0, 5]],
    )
    assert formulate(instance, "pmc").problem().solve(solver="HIGHS") == pytest.approx(3)


def test_a_model_past_the_limit_is_refused_and_another_method_named():
    with pytest.raises(lotlab.TooLargeError, match="exact"):
        formulate(lotlab.generate(100, 5, 365), "mc")


@pytest.mark.parametrize("name", ["std", "3lf"])
def test_a_setup_allows_just_the_demand_that_is_still_to_come(name):
    """A larger big M would keep every optimum, and weaken the bound."""
    instance = lotlab.generate(3, 2, 4)
    formulation = formulate(instance, name, relax=True)
    x, y = formulation.variables["x"], formulation.variables["y"]
    x.value, y.value = np.zeros(x.shape), np.ones(y.shape)
    keys = {key: np.broadcast_to(at, x.shape) for key, at in formulation.keys["setup"].items()}
    for row, allowed in np.ndenumerate(-formulation.constraints["setup"].expr.value):
        served = [r for r in instance.retailers if keys["facility"][row] in instance.path(r)]
        if name == "3lf":
            served = [keys["retailer"][row]]
        assert allowed == instance.demand[served, keys["period"][row] :].sum()
