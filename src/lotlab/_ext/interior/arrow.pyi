import numpy as np
from numpy.typing import NDArray

from lotlab.model.arrays import Floats, Indices

def gram(
    starts: NDArray[np.int32],
    slots: NDArray[np.int32],
    values: Floats,
    weights: Floats,
    rows: Indices,
    first_row: Indices,
    blocks: Floats,
) -> None: ...
def eliminate(blocks: Floats, own: int) -> None: ...
def forward(blocks: Floats, own: int, sides: Floats) -> None: ...
def backward(blocks: Floats, own: int, sides: Floats) -> None: ...
