"""Times separation, the ladder and a large closure, each beside a plain Python peer.

    python benchmarks/cuts.py [separation] [ladder] [closure] [--peer-seconds S]

The peer separates with NumPy, one flow and l at a time, and adds every cut that it finds to one
warm HiGHS model. Instances come from the paper's generator. Times are CPU seconds.
"""

import argparse
import time

import numpy as np

import lotlab
from lotlab.cuts import separate
from lotlab.formulations import formulate, links
from lotlab.formulations.matrices import linear_model
from lotlab.solvers.backends.highs import load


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


def plain_bounds(instance, formulation, stages, seconds=np.inf):
    """Return the plain bound and that of each stage, and whether all were reached in time."""
    model = linear_model(formulate(instance, formulation, relax=True))
    highs, tree = load(model, time_limit=float(seconds)), forest(instance, formulation)
    highs.run()
    found = [highs.getObjectiveValue()]
    for levels in stages:
        bound, rows = found[-1], -1
        while rows < highs.getNumRow():
            rows, values = highs.getNumRow(), np.array(highs.getSolution().col_value)
            x, y = values[model.columns["x"]], values[model.columns["y"]]
            for terms, rhs in plain_separation(tree, x, y, levels):
                columns = [model.columns[variable][row, k] for variable, row, k, _ in terms]
                highs.addRow(rhs, np.inf, len(terms), columns, [term[3] for term in terms])
            highs.run()
            if highs.getRunTime() >= seconds:
                return [*found, bound], False
            bound = highs.getObjectiveValue()
        found.append(bound)
    return found, True


def plain_ladder(instance):
    stages = {"std": (1, 2, 3), "3lf": (1, 2, 3), "mc": ()}
    return [bound for name in stages for bound in plain_bounds(instance, name, stages[name])[0]]


def separation(_):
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


def ladder(_):
    for network in ("balanced", "unbalanced"):
        instance = lotlab.generate(50, 5, 15, network=network)
        ours, seconds = timed(lotlab.bounds, instance)
        plain, peer = timed(plain_ladder, instance)
        shared = [rung.bound for rung in ours if rung.name != "3lf+projection"]
        assert np.allclose(shared, plain, rtol=1e-6)
        print(
            f"The whole ladder, 50 x 15, {network}: {seconds:.2f} s; "
            f"peer {peer:.2f} s, without the projection and the optimum"
        )


def closure(peer_seconds):
    instance = lotlab.generate(200, 10, 30)
    (rung,), seconds = timed(lotlab.bounds, instance, rungs="3lf+")
    assert rung.closed
    (found, closed), peer = timed(plain_bounds, instance, "3lf", [3], peer_seconds)
    state = "" if closed else f", stopped at {found[-1] / rung.bound:.1%} of the bound"
    print(f"The 3LF+ closure and the optimum, 200 x 30: {seconds:.1f} s; peer {peer:.1f} s{state}")


def main():
    parts = {part.__name__: part for part in (separation, ladder, closure)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--peer-seconds", type=float, default=60, help="for the large closure")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()!r}")
    for name in arguments.parts or parts:
        parts[name](arguments.peer_seconds)


if __name__ == "__main__":
    main()
