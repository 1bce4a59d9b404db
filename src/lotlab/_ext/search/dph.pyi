from lotlab.model.arrays import Floats, Indices

class Heuristic:
    def __init__(
        self,
        visits: Indices,
        depth: Indices,
        setup_cost: Floats,
        holding_cost: Floats,
        demand: Floats,
        first_rival: Indices | None,
        alpha: float,
        seed: int,
    ) -> None: ...
    def costs(self, first: int, count: int, threads: int) -> Floats: ...
    def orders(self, iteration: int) -> Floats: ...
