r"""
7. A good plan quickly, and a smaller model
===========================================

Cuts push the lower bound up. A proof also needs a good plan to push against. One item is easy, so
**why not let each site plan for itself, from the shops up?** This lesson tries that, sees where it
goes wrong, and uses it to give a MILP solver a head start.
"""

# %%
# From the shops up
# -----------------
# Each shop solves its own problem as in lesson 1. The shops' orders are the warehouse's demand, and
# the warehouse's orders are the plant's.

import matplotlib.pyplot as plt
import numpy as np

import lotlab
from lotlab.course import check
from lotlab.formulations import preprocessing_percent
from lotlab.plots import plot_plan

chain = lotlab.Instance(
    names=["Plant", "North", "Shop"],
    suppliers=[None, "Plant", "North"],
    setup_cost=[200, 100, 25],
    holding_cost=[1, 2, 3],
    demand=[[0, 0, 0, 0], [0, 0, 0, 0], [20, 10, 30, 10]],
)

orders, demand = np.zeros((3, 4)), chain.demand[2]
for i in (2, 1, 0):
    orders[i] = lotlab.wagner_whitin(demand, chain.setup_cost[i], chain.holding_cost[i]).orders
    demand = orders[i]
selfish, best = lotlab.Plan(chain, orders), lotlab.solve(chain).plan

_, axes = plt.subplots(2, figsize=(7, 5.5), layout="constrained")
plot_plan(selfish, ax=axes[0]).title.set_text(f"Each site for itself: {selfish.cost:g}")
plot_plan(best, ax=axes[1]).title.set_text(f"The optimum: {best.cost:g}")
plt.show()

# %%
# Why it misses
# -------------
# Compare who pays what.

for level in ("retailer", "warehouse", "plant"):
    own, joint = (plan.cost_by_level()[level].total for plan in (selfish, best))
    print(f"{level:>9}: {own:4g} for itself, {joint:4g} in the optimum")

# %%
# The shop does as well as it can, and the network does not. When the shop delays an order, it
# counts its whole holding cost as saved. But the goods have usually been made already, and now wait
# upstream at somebody else's expense. So the shop orders too often, and the warehouse likewise.
#
# DPH: shake the setup costs
# --------------------------
# The heuristic of Cunha and Melo, DPH, repeats this pass 500 times and keeps the best plan. Each
# time, it multiplies every setup cost of the warehouses and shops by a random number between 1 and
# :math:`1 + \alpha`. They use :math:`\alpha = 0.2`. What does :math:`\alpha` do?

instances = [lotlab.generate(retailers=50, warehouses=5, periods=15, seed=n) for n in range(10)]
optima = np.array([lotlab.solve(instance).cost for instance in instances])


def mean_excess(method, **options):
    costs = [lotlab.solve(instance, method, **options).cost for instance in instances]
    return 100 * np.mean(costs / optima - 1)


alphas = [0, 0.2, 0.5, 1, 2, 3, 5, 8]
_, ax = plt.subplots(figsize=(7, 3.8), layout="constrained")
ax.plot(alphas, [mean_excess("dph", alpha=a) for a in alphas], "o-", color="#0072B2", label="DPH")
ax.axhline(mean_excess("local-search"), color="#D55E00", linestyle="--", label="local search")
ax.set(xlabel=r"$\alpha$", ylabel="cost above the optimum, in %")
ax.legend()
plt.show()

# %%
# The noise gives variety. It also makes setups look dearer, which leans against ordering too often,
# but blindly. The local search removes the blind spot itself. It moves the setups of the plant and
# the warehouses, and lets each shop answer with the *true* price of goods in each period.
#
# pMC: flows that cannot pay
# --------------------------
# Suppose that a shop orders in :math:`k` for a later period :math:`t`. The goods could wait at its
# warehouse instead, for one more setup in :math:`t`. That is no dearer if :math:`d_t > 0` and
#
# .. math::
#
#    d_t \sum_{l=k}^{t-1} (h^{\text{shop}}_l - h^{\text{warehouse}}_l)
#    \ge \text{the shop's setup cost in } t .
#
# Then some optimal plan has no order in :math:`k` that lasts until :math:`t` or beyond, and MC can
# do without those variables. Unlike a valid inequality, this *preprocessing* does remove feasible
# plans. It only promises to leave an optimal one.

print(f"the chain above loses {preprocessing_percent(chain):.0f}% of its shop's early flows")
print(f"a generated instance loses {preprocessing_percent(instances[0]):.0f}%")

# %%
# A warm start
# ------------
# DPH-pMC, the paper's best method, hands DPH's plan to the solver of pMC. The solver then has a
# plan from the first moment, and can discard any node whose bound is worse.

instance = lotlab.generate(retailers=30, warehouses=5, periods=15, seed=2)
for method in ("mc", "pmc", "dph-pmc"):
    result = lotlab.solve(instance, method)
    print(f"{method:>7}: {result.status} at {result.cost:,.2f} in {result.seconds:.2f} s")
print("HiGHS accepted the start:", result.details["start_accepted"])

# %%
# Do not read much into one run. MC's bound is so good that the solver spends its time on the first
# LP, which a start does not shorten.

# %%
# Exercises
# ---------
#
# Exercise 7.1: preprocess by hand
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# For the chain, list the pairs :math:`(k, t)` for which preprocessing removes the shop's order in
# :math:`k` for period :math:`t`. Compare their part of all six pairs with the figure printed above.

check("7.1", pairs=[(..., ...)])

# %%
# Exercise 7.2: a fairer holding cost
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Here is the pass from the shops up, for any network. Charge each site only for the *difference*
# between its holding cost and that of its supplier, ``instance.parent[i]``. How close does that
# come to the optimum, on the chain and on the generated instances?


def bottom_up(instance):
    orders = np.zeros(instance.demand.shape)
    for i in np.argsort(-instance.level):  # shops, warehouses, plant
        demand = instance.demand[i] + orders[instance.children(i)].sum(axis=0)
        holding = instance.holding_cost[i]
        orders[i] = lotlab.wagner_whitin(demand, instance.setup_cost[i], holding).orders
    return lotlab.Plan(instance, orders)


check("7.2", bottom_up=bottom_up)

# %%
# Exercise 7.3: more iterations
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Vary ``iterations`` instead of ``alpha``. By what percentage does DPH still exceed the optimum,
# on average, after 5,000 iterations?

check("7.3", excess=...)

# %%
# Exercise 7.4: the condition matters
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Drop the condition :math:`d_t > 0`. Change this instance so that the rule removes every optimal
# plan. Hint: a free setup, and a shop that holds more cheaply than its supplier.

trap = lotlab.Instance(
    names=["Plant", "Shop"],
    suppliers=[None, "Plant"],
    setup_cost=[[100, 100, 100], [10, 10, 10]],
    holding_cost=[1, 2],
    demand=[[0, 0, 0], [10, 10, 10]],
)
check("7.4", instance=trap)
