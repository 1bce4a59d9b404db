"""Worked solutions of lesson 8. Each runs after the lesson itself."""

# %% 8.1
# This search goes depth first, so its counts can differ from those of ``plot_tree``, which always
# splits the node of least bound. The tolerances keep it from splitting on rounding errors.


def search(instance, cuts):
    model = standard(instance, relax=True)
    y = model.variables["y"]
    rows = [*model.constraints.values(), *(cut.to_cvxpy(model) for cut in cuts)]
    best, solved, waiting = np.inf, 0, [[]]
    while waiting:
        fixed = waiting.pop()
        bound = cp.Problem(cp.Minimize(model.cost), rows + fixed).solve(solver="HIGHS")
        solved += 1
        if bound >= best - 1e-6:
            continue
        distance = np.minimum(y.value, 1 - y.value)
        if distance.max() < 1e-6:
            best = bound
        else:
            i, t = np.unravel_index(distance.argmax(), y.shape)
            waiting += [[*fixed, y[i, t] == value] for value in (0, 1)]
    return best, solved


small = lotlab.example("3lf-single-level")
for cuts in (lotlab.CutLoop(small, "std").run().cuts, []):
    cost, solved = search(small, cuts)
    print(f"with {len(cuts)} cuts: cost {cost:.2f} after {solved} LPs")
check("8.1", search=search)

# %% 8.2
# The first multipliers are not negative and add up to the setup costs, which is all that the proof
# needs. Here they happen to be best ones: the bound is the optimum, 300. If both shops pay in full,
# a setup that both use is paid twice. The sum is then 320, more than a real plan costs.

small = lotlab.example("3lf-single-level")
upper = small.setup_cost[:2]
check(
    "8.2",
    bound=lagrangian(small, [upper, 0 * upper])[0],
    both_in_full=lagrangian(small, [upper, upper])[0],
)

# %% 8.3
# The bound creeps up to 145, and the chains never agree. More steps would not help, and we can
# prove it. As :math:`L` is concave, it lies below each plane that a subgradient gives. An LP finds
# the highest point under all the planes that we have met, and no multipliers can beat that. It is
# below 150, so a duality gap remains, and only branching closes it.

hard = lotlab.example("every-gap")
steps = list(ascent(hard, steps=100))
best_bound, best_multipliers, _ = max(steps, key=lambda step: step[0])

m, height = cp.Variable((3, 2 * hard.n_periods), nonneg=True), cp.Variable()
planes = [
    height <= L + cp.sum(cp.multiply(used.reshape(3, -1), m - at.reshape(3, -1)))
    for L, at, used in steps
]
adding_up = cp.sum(m, axis=0) == hard.setup_cost[:2].ravel()
ceiling = cp.Problem(cp.Maximize(height), [*planes, adding_up]).solve(solver="HIGHS")
print(f"best bound found {best_bound:.2f}; no multipliers give more than {ceiling:.2f}")
check("8.3", multipliers=best_multipliers)

# %% 8.4
# We take two cases and two seconds, to keep this quick; take more. The figures depend on the
# machine. Where a method hits the limit, its time says nothing, so compare the gaps that are left.

longer = generate_cases([(12, 2, 15)], networks=["balanced"], replicates=1)[:2]
rerun = run_study(longer, ["std", "std+", "exact"], time_limit=2)
table = rerun.summary().set_index("method")
print(table[["cases", "solved", "seconds", "gap"]].to_string(float_format="%.4f"))
check("8.4", study=rerun, smaller_gap=table["gap"][["std", "std+"]].fillna(1).idxmin())
