import numpy as np

from lotlab._ext.chains import Chains
from lotlab._ext.network import Network
from lotlab._ext.windows import Windows
from lotlab.model.arrays import Floats

class Relaxation:
    shares: Floats
    moves: Floats
    scales: Floats
    status: np.ndarray
    votes: Floats
    penalties: Floats
    row_bounds: Floats
    squared_norm: float
    evaluations: int
    def __init__(
        self, network: Network, windows: Windows, chains: Chains, block_work: float, threads: int
    ) -> None: ...
    def focus(self, first: int, end: int) -> None: ...
    def evaluate(self, with_penalties: bool = False) -> float: ...
    def step(self, length: float, momentum: float) -> None: ...
    def close_setups(self, slack: float) -> float: ...
