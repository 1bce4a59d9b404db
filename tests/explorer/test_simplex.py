"""The script's dual simplex method, against HiGHS."""

import numpy as np
import pytest
from oracles import tiny_instance
from scipy.optimize import LinearConstraint, milp

import lotlab
from lotlab.cuts import separate
from lotlab.explorer.data import page_data

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def as_row(coefficients, **bounds):
    columns = np.flatnonzero(coefficients)
    return {"columns": columns.tolist(), "values": coefficients[columns].tolist()} | bounds


def require_same_as_highs(lp, batches, solutions):
    rows = list(lp["rows"])
    for batch, solution in zip([[], *batches], solutions, strict=True):
        rows += batch
        matrix = np.zeros((len(rows), len(lp["cost"])))
        for dense, row in zip(matrix, rows, strict=True):
            dense[row["columns"]] = row["values"]
        lower = np.array([row.get("lower", -np.inf) for row in rows])
        upper = np.array([row.get("upper", np.inf) for row in rows])
        constraints = LinearConstraint(matrix, lower, upper)
        highs = milp(lp["cost"], constraints=constraints, bounds=(0, lp["upper"]))
        assert highs.status in (0, 2)
        assert (solution is None) == (highs.status == 2)
        if solution is not None:
            values = np.array(solution["values"])
            assert solution["bound"] == pytest.approx(highs.fun, rel=1e-7, abs=1e-7)
            assert values @ lp["cost"] == pytest.approx(highs.fun, rel=1e-7, abs=1e-7)
            assert (lower - 1e-7 <= matrix @ values).all()
            assert (matrix @ values <= upper + 1e-7).all()


def degenerate_lp(seed):
    """Small whole numbers, free and negative costs, repeated rows, many rows through one vertex."""
    random = np.random.default_rng(seed)
    n, m = random.integers(2, 14), random.integers(4, 24)
    matrix = random.integers(-2, 3, (m, n)) * (random.random((m, n)) < 0.6)
    matrix[-1] = matrix[0]
    upper = random.integers(0, 4, n)
    sides = matrix @ (upper * random.integers(0, 2, n)) + (seed % 5 == 0) * random.integers(0, 2, m)
    kinds = random.choice([1, 2, 3], m, p=[0.5, 0.3, 0.2])
    rows = [
        as_row(row, **{name: int(side) for bit, name in [(1, "lower"), (2, "upper")] if kind & bit})
        for row, side, kind in zip(matrix, sides, kinds, strict=True)
    ]
    cost = random.integers(-1, 3, n) * (random.random(n) < 0.6)
    lp = {"cost": cost.tolist(), "upper": upper.tolist(), "rows": rows[: m // 2]}
    return lp, [rows[m // 2 : -2], rows[-2:]]


@pytest.mark.parametrize("patience", [500, 0], ids=["usual rule", "Bland's rule"])
def test_degenerate_and_infeasible_lps(simplex, patience):
    infeasible = 0
    for seed in range(50):
        lp, batches = degenerate_lp(seed)
        solutions = simplex(lp, batches, patience)
        require_same_as_highs(lp, batches, solutions)
        infeasible += solutions[-1] is None
    assert 0 < infeasible < 20


@pytest.mark.parametrize("patience", [500, 0])
def test_the_dual_of_beales_cycling_example(simplex, patience):
    transposed = np.array([[0.25, 0.5, 0], [-60, -90, 0], [-0.04, -0.02, 1], [9, 3, 0]])
    sides = [0.75, -150, 0.02, -6]
    rows = [as_row(row, lower=side) for row, side in zip(transposed, sides, strict=True)]
    (solution,) = simplex({"cost": [0, 0, 1], "upper": [100] * 3, "rows": rows}, [], patience)
    assert solution["bound"] == pytest.approx(0.05)


def with_rounds(instance, index):
    """The page's LP, and three rounds of Python's cuts as rows of it."""
    model = page_data(instance)["models"][index]
    flows, units = model["flows"], np.array(model["units"])
    parts = [[flow["x"] for flow in flows], model["y"], [flow["s"] for flow in flows]]
    columns = np.concatenate(parts, axis=None)
    loop, batches = lotlab.CutLoop(instance, model["name"].lower()), []
    for _ in range(3):
        cuts = separate(loop.point)
        matrix = np.zeros((len(cuts), len(units)))
        matrix[:, columns] = cuts.matrix.toarray() / cuts.rhs[:, None]
        batches.append([as_row(row * units, lower=1) for row in matrix])
        loop.add(cuts)
    return model["lp"], batches


def test_lot_sizing_lps_with_ties_zero_demands_and_free_setups(simplex):
    instances = [tiny_instance(seed, most_periods=6) for seed in range(16)]
    for seed, instance in enumerate(instances):
        if instance.demand.any():
            lp, batches = with_rounds(instance, seed // 8 % 2)
            require_same_as_highs(lp, batches, simplex(lp, batches))


def test_a_cut_costs_few_pivots_and_a_satisfied_row_none(simplex):
    lp, batches = with_rounds(lotlab.example(), 0)
    cut = batches[0][:1]
    cold, warm, again = simplex(lp, [cut, cut])
    assert 0 < warm["pivots"] < cold["pivots"] / 10
    assert again["pivots"] == 0
