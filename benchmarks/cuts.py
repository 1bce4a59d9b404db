"""Times separation beside a plain Python peer, which works one flow and l at a time in NumPy.

python benchmarks/cuts.py
"""

import time

import numpy as np

import lotlab
from lotlab.cuts import separate
from lotlab.formulations import links


def timed(work, *arguments, repeats=1, **options):
    """Return the result, and the median time."""
    seconds = []
    for _ in range(repeats):
        started = time.process_time()
        result = work(*arguments, **options)
        seconds.append(time.process_time() - started)
    return result, float(np.median(seconds))


def forest(instance, formulation):
    """Each flow's facility, demand and children."""
    facility, parent = np.arange(instance.n_facilities), instance.parent
    demand = instance.echelon_demand
    if formulation == "3lf":
        link = links(instance)
        facility, parent, demand = link.facility, link.above, instance.demand[link.retailer]
    return facility, demand, [np.flatnonzero(parent == n) for n in range(len(parent))]


def plain_separation(tree, x, y, levels):
    """List (terms, rhs) for a full three-level tree. A term is (variable, row, period, value)."""
    (facility, demand, children), cuts = tree, []
    for l in range(1, x.shape[1] + 1):
        due = np.cumsum(demand[:, l - 1 :: -1], axis=1)[:, ::-1]
        in_subset = due * y[facility, :l] < x[:, :l]
        least = np.where(in_subset, due * y[facility, :l], x[:, :l])
        head = np.pad(np.cumsum(least, axis=1), ((0, 0), (1, 0)))
        for top in range(len(x)):
            for lhs, pieces in best_splits(head, children, top, l, levels):
                if lhs < due[top, 0] * (1 - 1e-7):
                    terms = [
                        ("y", facility[n], k, due[n, k]) if in_subset[n, k] else ("x", n, k, 1.0)
                        for flows, start, stop in pieces
                        for n in flows
                        for k in range(start, stop)
                    ]
                    cuts.append((terms, due[top, 0]))
    return cuts


def best_splits(head, children, top, l, levels):
    yield head[top, l], [([top], 0, l)]
    middle = children[top]
    if levels < 2 or l < 2 or not len(middle):
        return
    leaves = np.concatenate([children[n] for n in middle])
    for lower in (flows for flows in (middle, leaves) if len(flows)):
        below = head[lower].sum(axis=0)
        values = head[top] + below[l] - below
        a = 1 + values[1:l].argmin()
        yield values[a], [([top], 0, a), (lower, a, l)]
    if levels == 3 and l > 2 and len(leaves):
        second, third = head[middle].sum(axis=0), head[leaves].sum(axis=0)
        first = (head[top] - second)[1 : l - 1]
        values = np.minimum.accumulate(first) + (second + third[l] - third)[2:l]
        c = 2 + values.argmin()
        a = 1 + first[: c - 1].argmin()
        yield values.min(), [([top], 0, a), (middle, a, c), (leaves, c, l)]


def main():
    instance = lotlab.generate(200, 10, 30)
    for formulation in ("std", "3lf"):
        point = lotlab.lp_point(instance, formulation)
        cuts, ours = timed(separate, point, repeats=51)
        rows, peer = timed(plain_separation, forest(instance, formulation), point.x, point.y, 3)
        assert len(rows) == len(cuts)
        print(
            f"One round of all families, {formulation.upper()}, 200 x 30, {len(cuts):,} cuts: "
            f"{1000 * ours:.2f} ms; peer {1000 * peer:.0f} ms"
        )


if __name__ == "__main__":
    main()
