"""Worked solutions of lesson 7. Each runs after the lesson itself."""

# %% 7.1
# The shop holds for 1 more than North, and its setup costs 25. From :math:`k = 1`, period 2 gives
# :math:`10 \cdot 1 < 25`, but period 3 gives :math:`30 \cdot 2 \ge 25`. So :math:`(1, 3)` goes, and
# :math:`(1, 4)` with it. From :math:`k = 2`, period 3 gives :math:`30 \ge 25`, so :math:`(2, 3)`
# and :math:`(2, 4)` go. From :math:`k = 3`, period 4 gives only 10. That is four of six, or 67%.

check("7.1", pairs=[(1, 3), (1, 4), (2, 3), (2, 4)])

# %% 7.2
# The difference is called the *echelon* holding cost. It is what an earlier order really adds, if
# the goods would otherwise wait at the supplier. It removes part of the shops' bias, but they still
# ignore the setups that their orders cause upstream.


def bottom_up(instance):
    orders = np.zeros(instance.demand.shape)
    for i in np.argsort(-instance.level):
        demand = instance.demand[i] + orders[instance.children(i)].sum(axis=0)
        holding = instance.holding_cost[i]
        if i != instance.plant:
            holding = holding - instance.holding_cost[instance.parent[i]]
        orders[i] = lotlab.wagner_whitin(demand, instance.setup_cost[i], holding).orders
    return lotlab.Plan(instance, orders)


print(f"the chain: {bottom_up(chain).cost:g}, before {selfish.cost:g}, optimum {best.cost:g}")
excess = 100 * np.mean([bottom_up(each).cost for each in instances] / optima - 1)
print(f"generated: {excess:.2f}% above the optimum, against {mean_excess('dph'):.2f}% for DPH")
check("7.2", bottom_up=bottom_up)

# %% 7.3
# Ten times the work gains little. Every iteration has the same bias, and with dozens of sites it is
# most unlikely that the noise leads them all the right way at once.

for iterations in (50, 500, 5000):
    excess = mean_excess("dph", iterations=iterations)
    print(f"{iterations:5} iterations: {excess:.2f}% above the optimum")
check("7.3", excess=excess)

# %% 7.4
# Give period 2 no demand and a free setup. The rule then reads :math:`0 \ge 0`, and forbids the
# shop's first order to last until period 2 or beyond. But the best plan sends everything to the
# shop at once, where it waits cheaply, for a cost of 130. With the rule, period 3's goods must
# spend a period at the plant, which makes 170.

trap = lotlab.Instance(
    names=["Plant", "Shop"],
    suppliers=[None, "Plant"],
    setup_cost=[[100, 100, 100], [10, 0, 10]],
    holding_cost=[5, 1],
    demand=[[0, 0, 0], [10, 0, 10]],
)
check("7.4", instance=trap)
