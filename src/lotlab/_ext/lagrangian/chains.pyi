from lotlab._ext.common.network import Network
from lotlab._ext.lagrangian.windows import Windows
from lotlab.model.arrays import Indices

class Chains:
    def __init__(
        self, network: Network, windows: Windows, lengths: Indices, width: int, workers: int
    ) -> None: ...
