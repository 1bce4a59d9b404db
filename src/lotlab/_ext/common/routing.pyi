from lotlab.model.arrays import Flags, Floats, Indices

def route(
    top_down: Indices, parent: Indices, setups: Flags, holding_cost: Floats, flow: Floats
) -> None: ...
