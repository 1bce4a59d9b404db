"""Hypothesis strategies for small instances. Few distinct values make ties and zeros common."""

import numpy as np
from hypothesis import strategies as st
from oracles import SHAPES, build

AMOUNTS = [0, 0, 0.5, 1, 2, 3, 7, 11.3, 40]
shapes = st.sampled_from(list(SHAPES.values()))
# Drawn cell by cell, most tables would be nearly constant.
generators = st.integers(0, 2**32).map(np.random.default_rng)


@st.composite
def instances(draw, parents=shapes, most_periods=6, ties=True):
    """Each has some demand. Without `ties`, no cost is zero and no two plans cost the same."""
    parents, random = draw(parents), draw(generators)
    shape = (3, len(parents), random.integers(1, most_periods + 1))
    setup, holding, demand = random.choice(AMOUNTS, shape)
    if not ties:
        setup, holding = random.uniform(0.1, 20, shape)[:2]
    demand[:, -1] += 1
    return build(parents, 4 * setup, holding / 8, demand)
