"""Random instances from the distributions of Gruson, Bazrafshan, Cordeau and Jans (2019)."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from lotlab.model.arrays import Floats, as_floats, require_integer, require_real, require_seed
from lotlab.model.blocks import Network, block_sizes, instance_from_blocks
from lotlab.model.errors import InputError
from lotlab.model.instance import Instance
from lotlab.model.limits import MAX_FACILITIES, MAX_PERIODS, require_size

Variation = Literal["dynamic", "static"]


def generate(
    retailers: int = 50,
    warehouses: int = 5,
    periods: int = 15,
    *,
    network: Network = "balanced",
    demand: Variation = "dynamic",
    setup_cost: Variation = "dynamic",
    seed: int = 0,
    setup_scale: Sequence[float] = (1, 1, 1),
    lumpiness: float = 0.0,
    retailers_per_warehouse: int | None = None,
) -> Instance:
    """Draw an instance as the public benchmark's were drawn.

    Demand is an integer from U[5,100]. Setup costs are integers from U[30000,45000] at the plant,
    U[1500,4500] at a warehouse and U[5,100] at a retailer. Holding costs 0.25 at the plant, 0.5
    at a warehouse, and U[0.5,1], drawn once, at a retailer.

    Parameters
    ----------
    retailers, warehouses, periods : int
        R, W and T.
    network : {"balanced", "unbalanced"} or sequence of int
        How the retailers are shared out, or their number for each warehouse.
    demand, setup_cost : {"dynamic", "static"}
        Drawn once per period, or once per facility.
    seed : int
        The same seed gives the same instance, whatever the next two parameters make of it.
    setup_scale : (float, float, float)
        Multiplies the setup costs of the plant, the warehouses and the retailers, and so changes
        their ratios.
    lumpiness : float
        The chance, below 1, that a demand is zero. The others grow to keep the mean.
    retailers_per_warehouse : int, optional
        Sets `warehouses` to the least number with at most this many retailers each, on average.

    Examples
    --------
    >>> from lotlab import generate
    >>> generate(retailers=6, warehouses=2, periods=4, seed=1)
    <Instance N6T4P1W2DD_DF1: 2 warehouses, 6 retailers, 4 periods>
    """
    retailers = require_integer(retailers, "retailers", 1, MAX_FACILITIES)
    if retailers_per_warehouse is not None:
        each = require_integer(
            retailers_per_warehouse, "retailers_per_warehouse", 1, MAX_FACILITIES
        )
        warehouses = -(-retailers // each)
    warehouses = require_integer(warehouses, "warehouses", 1, MAX_FACILITIES)
    periods = require_integer(periods, "periods", 1, MAX_PERIODS)
    require_size(1 + warehouses + retailers, periods)
    for what, variation in (("demand", demand), ("setup_cost", setup_cost)):
        if variation not in ("dynamic", "static"):
            raise InputError(f"{what} must be 'dynamic' or 'static', not {variation!r}")
    if (scales := as_floats(setup_scale, "setup_scale")).shape != (3,):
        raise InputError("setup_scale needs three factors: plant, warehouses and retailers")
    factors = [require_real(scale, "each factor of setup_scale", 0, 1e9) for scale in scales]
    lumpiness = require_real(lumpiness, "lumpiness", 0, 0.999)
    sizes = block_sizes(network, retailers, warehouses)
    random = np.random.default_rng(require_seed(seed))

    def draw(low: int, high: int, rows: int, variation: Variation) -> Floats:
        shape = (rows, periods if variation == "dynamic" else 1)
        return random.integers(low, high, shape, endpoint=True) * np.ones(periods)

    setups = [
        factors[0] * draw(30_000, 45_000, 1, setup_cost),
        factors[1] * draw(1_500, 4_500, warehouses, setup_cost),
        factors[2] * draw(5, 100, retailers, setup_cost),
    ]
    holding = [0.25, *[0.5] * warehouses, *random.uniform(0.5, 1, retailers).round(6)]
    demands = [np.zeros((1 + warehouses, periods)), draw(5, 100, retailers, demand)]
    if lumpiness:
        demanded = random.random(demands[1].shape) >= lumpiness
        demands[1] = (demands[1] * demanded / (1 - lumpiness)).round()
    kinds = f"{demand[0].upper()}D_{setup_cost[0].upper()}F"
    name = f"N{retailers}T{periods}P1W{warehouses}{kinds}{seed}"
    if factors != [1, 1, 1]:
        name += "_F" + "x".join(f"{factor:g}" for factor in factors)
    name += f"_L{lumpiness:g}" if lumpiness else ""
    return instance_from_blocks(sizes, np.vstack(setups), holding, np.vstack(demands), name)
