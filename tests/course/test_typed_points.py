"""Lessons 5 and 6 type their points in, since LP solvers differ in the optimum that they return."""

import ast

import pytest

import lotlab
from lotlab.course.lessons import read_lessons
from lotlab.cuts import FAMILIES, Point, separate


@pytest.fixture(scope="module")
def points():
    names = {"lotlab": lotlab, "Point": Point}
    for lesson in read_lessons()[4:6]:
        for statement in ast.parse(lesson.path.read_text(encoding="utf-8")).body:
            call = statement.value if isinstance(statement, ast.Assign) else None
            if isinstance(call, ast.Call) and ast.unparse(call.func) in ("Point", "lotlab.example"):
                exec(ast.unparse(statement), names)
    return names


@pytest.mark.parametrize(
    ("name", "satisfied"),
    [
        ("point", 1),
        ("quarters", 2),
        ("halves", 2),
        ("split", 3),
        ("pooled", 3),
        ("forced", 0),
        ("other", 3),
    ],
)
def test_it_is_feasible_and_satisfies_the_families_that_the_text_says(points, name, satisfied):
    point = points[name]
    left = point.flows.demand[:, ::-1].cumsum(axis=1)[:, ::-1]
    assert min(point.x.min(), point.s.min()) >= 0
    assert (point.x <= left * point.y[point.flows.facility]).all()
    violated = [len(separate(point, family)) > 0 for family in FAMILIES]
    assert [*violated, True].index(True) == satisfied


def test_the_forced_split_adds_up_to_the_pooled_point(points):
    assert (points["forced"].to_std().vector == points["pooled"].vector).all()
