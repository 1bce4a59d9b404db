"""Worked solutions of lesson 4. Each runs after the lesson itself."""

# %% 4.1
# It is MC's code with one commodity for each shop. The bound on an order is the demand that is left
# at that shop, :math:`D^r_{tT}`.


def bound_3lf(instance):
    y = cp.Variable(instance.demand.shape, bounds=[0, 1])
    cost, constraints = cp.sum(cp.multiply(instance.setup_cost, y)), []
    for r in instance.retailers:
        leaving = instance.demand[r]
        left = instance.demand[r, ::-1].cumsum()[::-1]
        for i in reversed(instance.path(r)):
            x = cp.Variable(instance.n_periods, nonneg=True)
            s = cp.cumsum(x - leaving)
            constraints += [s >= 0, x <= cp.multiply(left, y[i])]
            cost += instance.holding_cost[i] @ s
            leaving = x
    return cp.Problem(cp.Minimize(cost), constraints).solve(solver="HIGHS")


print(f"{bound_3lf(instance):.2f}")
check("4.1", bound_3lf=bound_3lf)

# %% 4.2
# All goods are now meant for Shop A, so there is nothing to split. The two models have the same
# variables and the same constraints.

alone = lotlab.Instance(
    instance.names[:3], instance.suppliers[:3], [150, 60, 30], [1, 2, 3], instance.demand[:3]
)
for name in ("std", "3lf"):
    print(f"{name}: {lotlab.lp_point(alone, name).cost:.2f}")
check("4.2", bound=lotlab.lp_point(alone).cost)

# %% 4.3
# They are equal again. Take an optimal point of STD, and swap the two shops: that is optimal too,
# and so is the average of both. In that average the shops do the same, so give each half of every
# upstream order. This is a point of 3LF with the same cost. 3LF gains only where shops *differ*.

twins = instance.replace(
    setup_cost=[150, 60, 30, 30], holding_cost=[1, 2, 3, 3], demand=instance.demand[[0, 1, 2, 2]]
)
std, split = (lotlab.lp_point(twins, name).cost for name in ("std", "3lf"))
print(f"std: {std:.2f}, 3lf: {split:.2f}")
check("4.3", std=std, split=split)

# %% 4.4
# MC gives 145, and the optimum is 150. An LP of polynomial size can be solved in polynomial time.
# If one that we can write down were always exact, it would solve an NP-hard problem that quickly,
# and prove that P = NP.

hard = lotlab.example("every-gap")
relaxed = formulate(hard, "mc", relax=True).problem().solve(solver="HIGHS")
check("4.4", bound=relaxed, optimum=lotlab.solve(hard).cost)
