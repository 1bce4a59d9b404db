"""The public benchmark's format: a list of tokens between white space."""

import numpy as np

from lotlab.model import InputError, Instance
from lotlab.model.blocks import NETWORK_FORMS, Network, block_sizes, instance_from_blocks
from lotlab.model.limits import require_size


def parse_dat(text: str, where: str, title: str, network: Network | None) -> Instance:
    tokens = text.split()
    retailers, periods, _, _, warehouses = map(int, tokens[:5])
    require_size(1 + warehouses + retailers, periods, where)
    if network is None:
        raise InputError(f"{where} needs --network: {NETWORK_FORMS}")
    end = 5 + (1 + warehouses) * (2 + periods)
    upper = np.array(tokens[5:end]).reshape(1 + warehouses, -1)[:, 1:].astype(float)
    lower = np.array(tokens[end:]).reshape(retailers, -1)[:, 1:].astype(float)
    rows = np.vstack([np.pad(upper, ((0, 0), (0, periods))), lower])
    sizes = block_sizes(network, retailers, warehouses)
    return instance_from_blocks(
        sizes, rows[:, 1 : 1 + periods], rows[:, 0], rows[:, 1 + periods :], title
    )
