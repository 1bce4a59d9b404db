from enum import IntEnum

from lotlab._ext.common.network import Network

class Status(IntEnum):
    CLOSED = 0
    OPEN = 1
    FREE = 2

class Windows:
    def __init__(self, network: Network, ages: int) -> None: ...
