import doctest
import inspect
from importlib import import_module

import pytest

PACKAGES = ["cuts", "formulations", "solvers", "studies", "plots", "report", "classroom"]
PUBLIC = {
    name: member
    for module in map(import_module, ["lotlab", *(f"lotlab.{name}" for name in PACKAGES)])
    for name in module.__all__
    if inspect.isfunction(member := getattr(module, name)) or inspect.isclass(member)
}


@pytest.mark.parametrize("name", PUBLIC)
def test_it_is_documented_and_its_examples_run_when_pasted(name):
    assert PUBLIC[name].__doc__
    for example in doctest.DocTestFinder().find(PUBLIC[name], name, globs={}):
        assert doctest.DocTestRunner().run(example).failed == 0
