"""STD, 3LF, MC and pMC, each stated once, in cvxpy."""

from lotlab.formulations.formulation import Formulation
from lotlab.formulations.links import Links, links
from lotlab.formulations.multi_commodity import multi_commodity
from lotlab.formulations.preprocessing import preprocessing_percent
from lotlab.formulations.std import standard
from lotlab.formulations.three_level import three_level
from lotlab.model import InputError, Instance

__all__ = [
    "Formulation",
    "Links",
    "formulate",
    "links",
    "multi_commodity",
    "preprocessing_percent",
    "standard",
    "three_level",
]


def formulate(instance: Instance, name: str, *, relax: bool = False) -> Formulation:
    """State the formulation called "std", "3lf", "mc" or "pmc"."""
    if name == "std":
        return standard(instance, relax=relax)
    if name == "3lf":
        return three_level(instance, relax=relax)
    if name in ("mc", "pmc"):
        return multi_commodity(instance, relax=relax, preprocess=name == "pmc")
    raise InputError(f"there is no formulation {name!r}; choose from std, 3lf, mc, pmc")
