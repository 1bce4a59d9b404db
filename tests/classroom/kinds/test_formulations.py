import re

import numpy as np
import pytest

import lotlab
from lotlab.classroom import make_exercise
from lotlab.formulations import formulate


@pytest.mark.parametrize("seed", range(3))
def test_the_ranking_agrees_with_the_solvers(seed):
    exercise = make_exercise("rank-bounds", seed=seed)
    ladder, names = lotlab.bounds(exercise.instance), exercise.data["bounds"]
    values = exercise.by_hand() | ladder.bounds | {"optimum": ladder.optimum}
    ranking = re.findall("[A-G]", exercise.solution().answer.split("\n")[0])
    assert np.diff([values[names[label]] for label in ranking]).min() > -1e-4
    bound = f"\nSTD bound: {ladder.bounds['std']:.1f}".replace(".", ",")
    assert exercise.mark(", ".join(ranking).lower() + bound).correct
    assert exercise.mark(" >= ".join(reversed(ranking)) + bound).correct
    assert exercise.mark(r" \le ".join(ranking) + bound).correct
    assert exercise.mark(" (1) -> ".join(ranking) + ", since it is a ladder" + bound).correct
    valued = " < ".join(f"{label}={values[names[label]]:.1f}" for label in ranking)
    assert exercise.mark(valued + bound.replace(":", ": z =")).correct
    assert exercise.mark(f"{', '.join(ranking[:-1])} and {ranking[-1]}{bound}").correct
    thousands = f"\nSTD bound: about {ladder.bounds['std']:,.2f}"
    assert exercise.mark("".join(ranking) + thousands).correct
    assert exercise.mark(" = ".join(ranking) + bound).score == 0.5


@pytest.mark.parametrize("level", ["easy", "hard"])
def test_the_mapped_setups_are_the_least_that_each_lp_allows(level):
    import cvxpy as cp

    exercise = make_exercise("mapping", seed=1, level=level)
    found = {}
    for point in (exercise.point, exercise.point.to_std()):
        model = formulate(exercise.instance, point.formulation, relax=True)
        x, y, s = (model.variables[name] for name in "xys")
        constraints = [*model.constraints.values(), x == point.x]
        cp.Problem(cp.Minimize(cp.sum(y)), constraints).solve(solver="HIGHS")
        found[point.formulation] = y.value[0]
    parts = {"orders": x.value[0], "stocks": s.value[0], "setups": found["3lf"]}
    parts["least setups"] = found["std"]
    assert exercise.mark("\n".join(f"{k}: {abs(v).round(2)}" for k, v in parts.items())).correct
