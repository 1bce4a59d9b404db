import itertools

import numpy as np
import pytest
from cut_oracles import random_instance, random_point
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import SHAPES

from lotlab.cuts import FAMILIES, separate
from lotlab.twins.separation import violations


def trees(point):
    """Yield (retailer, facilities, parent, x, y, d): STD's one tree, or each of 3LF's paths."""
    instance, names = point.instance, point.instance.names
    if point.formulation == "std":
        data = instance.parent, point.x, point.y, instance.echelon_demand
        yield None, range(instance.n_facilities), *data
        return
    for r in instance.retailers.tolist():
        path = list(instance.path(r))
        x = point.x[[point.row(names[i], names[r]) for i in path]]
        yield r, path, range(-1, len(path) - 1), x, point.y[path], instance.demand[[r] * len(path)]


def key(cut):
    index = cut.instance.index
    pieces = sorted((index(piece.facility), piece.first, piece.last) for piece in cut.pieces)
    return cut.retailer and index(cut.retailer), tuple(pieces)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("formulation", ["std", "3lf"])
@pytest.mark.parametrize("shape", SHAPES)
@settings(max_examples=4)
@given(st.sampled_from([6, 3, 1]), st.integers(0, 999))
def test_both_modes_equal_enumerating_the_whole_family(shape, formulation, family, periods, seed):
    point = random_point(random_instance(shape, periods, seed), formulation, seed)
    every, best = {}, {}
    for retailer, facilities, parent, *tables in trees(point):
        for pieces, violation in violations(parent, family, *tables):
            if violation > 1e-9:
                pieces = [(facilities[j], first, last) for j, first, last in pieces]
                every[retailer, tuple(sorted(pieces))] = violation
                group = (retailer, pieces[-1][2], *(i for i, _, _ in pieces))
                best[group] = max(best.get(group, 0), violation)

    found = separate(point, family, every=True)
    assert len(found) == len(every)
    assert {key(cut): cut.violation(point) for cut in found} == pytest.approx(every)
    found = separate(point, family)
    assert sorted(found.violations) == pytest.approx(sorted(best.values()))
    assert found.rhs - found.matrix @ point.vector == pytest.approx(found.violations)
    assert found.by_family() == ({family: len(best)} if best else {})


@settings(max_examples=10)
@given(st.sampled_from(FAMILIES), st.integers(0, 999))
def test_the_twin_equals_trying_every_subset(family, seed):
    point = random_point(random_instance("fork", 4, seed), "std", seed)
    [(_, _, parent, x, y, d)] = trees(point)
    for pieces, violation in violations(parent, family, x, y, d):
        top, l = pieces[0][0], pieces[-1][2]
        terms = [
            (x[j, k], d[j, k:l].sum() * y[j, k])
            for j, first, last in pieces
            for k in range(first - 1, last)
        ]
        least = min(map(sum, itertools.product(*terms)))
        assert violation == pytest.approx(np.sum(d[top, :l]) - least)
