import numpy as np
import pytest
import scipy.sparse as sp
from cut_oracles import random_instance
from oracles import SHAPES, build, tiny_instance

import lotlab
from lotlab.cuts import FAMILIES, separate
from lotlab.solvers.control import Control
from lotlab.solvers.lp.interior import closure as interior
from lotlab.solvers.lp.interior.echelon import EchelonModel


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("periods", [1, 4, 5])
def test_the_normal_equations_equal_a_dense_solve(shape, periods):
    model, random = EchelonModel(random_instance(shape, periods, 0)), np.random.default_rng(0)
    matrix = model.rows.matrix
    weights, side = random.uniform(0.1, 9, matrix.shape[0]), random.normal(size=matrix.shape[1])
    model.normal.factor(matrix, weights)
    dense = (matrix.T @ sp.diags_array(weights) @ matrix).toarray()
    assert model.normal.solve(side) == pytest.approx(np.linalg.pinv(dense) @ side, abs=1e-8)


@pytest.mark.parametrize("seed", range(24))
def test_the_closure_equals_that_of_the_simplex_method(seed):
    instance, families = tiny_instance(seed, most_periods=12), FAMILIES[: 1 + seed % 3]
    found = interior.closure(EchelonModel(instance), families, Control())
    expected = lotlab.CutLoop(instance, "3lf", separators=families).run().bound
    assert found.closed or expected == 0
    assert found.bound == pytest.approx(expected, rel=1e-6)
    assert len(separate(found.point, families)) == 0


def test_a_stopped_closure_keeps_a_valid_bound():
    found = interior.closure(EchelonModel(lotlab.example()), FAMILIES, Control(time_limit=0))
    assert not found.closed
    assert 0 <= found.bound <= 2513


@pytest.mark.parametrize("seed", range(3))
def test_the_rung_closes_with_rare_demands_of_very_different_sizes(seed):
    random, shape = np.random.default_rng(seed), (25, 12)
    demand = 10 ** random.uniform(-3, 5, (25, 1)) * (random.random(shape) > 0.7)
    parents = [None, 0, 0, 0, *random.integers(0, 4, 21)]
    instance = build(parents, random.uniform(0, 900, shape), random.uniform(0, 2, shape), demand)
    found = interior.closure(EchelonModel(instance), FAMILIES, Control())
    expected = lotlab.CutLoop(instance, "3lf").run().bound
    # Over eight digits of demand the interior method may fall just short, and hand over.
    assert expected * (1 - 1e-5) <= found.bound <= expected * (1 + 1e-7)
    (rung,) = lotlab.bounds(instance, rungs="3lf+")
    assert (rung.closed, rung.bound) == (True, pytest.approx(expected, rel=1e-6))
