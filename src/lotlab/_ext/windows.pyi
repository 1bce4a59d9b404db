from lotlab._ext.network import Network

class Windows:
    def __init__(self, network: Network, ages: int) -> None: ...
