r"""
4. Three levels, three formulations
===================================

Now a plant supplies warehouses, and each warehouse its own shops. Every site has setup and holding
costs, and one site's orders are its supplier's demand. This problem is NP-hard. It can be written
as a MILP in several ways, all with the same optimum. **Does it matter which we choose?**
"""

# %%
# A small network
# ---------------
# In the table, the demand of the plant and of the warehouse is that of the shops below them.

import cvxpy as cp
import matplotlib.pyplot as plt
import numpy as np

import lotlab
from lotlab.course import check, show
from lotlab.formulations import formulate
from lotlab.plots import plot_network, plot_plan, plot_point

instance = lotlab.Instance(
    names=["Plant", "North", "Shop A", "Shop B"],
    suppliers=[None, "Plant", "North", "North"],
    setup_cost=[150, 60, 30, 20],
    holding_cost=[1, 2, 3, 4],
    demand=[[0, 0, 0, 0], [0, 0, 0, 0], [10, 40, 10, 10], [20, 10, 10, 40]],
    name="two shops",
)
show(instance)
plot_network(instance)
plt.show()

# %%
# STD: a copy of the one-item model at every site
# -----------------------------------------------
# Facility :math:`i` orders :math:`x_{it}` and keeps :math:`s_{it}`. What leaves it is its own
# demand, if it is a shop, or else the orders of the facilities that it supplies, its *children*:
#
# .. math::
#
#    s_{i,t-1} + x_{it} = s_{it} + d_{it} + \sum_{j \text{ child of } i} x_{jt},
#    \qquad x_{it} \le D^i_{tT} \, y_{it} .
#
# :math:`D^i_{kl}` is the demand of the periods :math:`k..l` in all shops at or below :math:`i`.
# In cvxpy, with periods counted from 0:

N, T = instance.demand.shape
x, s = cp.Variable((N, T), nonneg=True), cp.Variable((N, T), nonneg=True)
y = cp.Variable((N, T), boolean=True)

balance, setup = [], []
for i, t in np.ndindex(N, T):
    opening = s[i, t - 1] if t > 0 else 0
    shipped = sum(x[j, t] for j in instance.children(i))
    balance.append(opening + x[i, t] == s[i, t] + instance.demand[i, t] + shipped)
    setup.append(x[i, t] <= instance.echelon_demand[i, t:].sum() * y[i, t])

cost = cp.sum(cp.multiply(instance.setup_cost, y) + cp.multiply(instance.holding_cost, s))
optimum = cp.Problem(cp.Minimize(cost), balance + setup).solve(solver="HIGHS")
print(f"optimum: {optimum:.2f}")

plot_plan(lotlab.Plan(instance, x.value.round(6).clip(0)))
plt.show()

# %%
# Price this plan by hand: each mark is a setup, and each band is stock. Then compare it with what
# the relaxation does. Each node shows its setup, and each arc its flow.

plot_point(lotlab.lp_point(instance, "std"))
plt.show()

# %%
# The trouble of lesson 2 is back, and worse upstream. The plant's :math:`D` is the demand of
# *all* shops, so the LP pays for a sliver of a setup.
#
# That also gives STD's bound without a solver. With :math:`y_{it} = x_{it} / D^i_{tT}`, a setup is
# only a price for each unit, so every unit takes its cheapest path. Its *price* at a node is the
# smaller of two. Ordered now, it costs the supplier's price plus the setup cost over
# :math:`D^i_{tT}`. Kept from the period before, it costs that period's price plus the holding cost.
# So the plant's first price is :math:`150 / 150`, and North's is :math:`1 + 60 / 150`.

price = np.zeros((N, T))
for i, t in np.ndindex(N, T):  # a supplier comes before its children
    above = 0 if i == instance.plant else price[instance.parent[i], t]
    ordered = above + instance.setup_cost[i, t] / instance.echelon_demand[i, t:].sum()
    kept = price[i, t - 1] + instance.holding_cost[i, t - 1] if t > 0 else np.inf
    price[i, t] = min(ordered, kept)
for name, row in zip(instance.names, price, strict=True):
    print(f"{name:6}", *(f"{value:6.2f}" for value in row))
print(f"\nthe shops' demands at these prices: {(price * instance.demand).sum():.2f}")
print(f"the LP's bound:                     {lotlab.lp_point(instance).cost:.2f}")

# %%
# 3LF: say which shop the goods are for
# -------------------------------------
# Split every order and stock by the shop :math:`r` that it is meant for. Each shop then has its
# own chain of three levels :math:`b = 0, 1, 2`, and the chains share nothing but the setups. With
# :math:`i` for the facility at level :math:`b` of that chain,
#
# .. math::
#
#    s^{br}_{t-1} + x^{br}_t = s^{br}_t + x^{b+1,r}_t, \qquad x^{br}_t \le D^r_{tT} \, y_{it} ,
#
# where :math:`x^{3r}_t` stands for the demand. The bound on an order is now *one shop's* demand.
# In STD, a setup had to be as large as a weighted average of what the shops need of it. In 3LF it
# must be as large as the most that any one of them needs.
#
# MC: say which period they are for, too
# --------------------------------------
# Split once more, by the period :math:`t` in which the goods will be sold. Each single demand is
# now a *commodity*, with an order :math:`w` and a stock :math:`\sigma` in each period
# :math:`k \le t`:
#
# .. math::
#
#    \sigma^{br}_{k-1,t} + w^{br}_{kt} = \sigma^{br}_{kt} + w^{b+1,r}_{kt},
#    \qquad w^{br}_{kt} \le d_{rt} \, y_{ik} .
#
# To send half of any one demand through an order, the LP must now pay half of its setup. Here is
# MC's relaxation, one commodity at a time:

y = cp.Variable((N, T), bounds=[0, 1])
cost, constraints = cp.sum(cp.multiply(instance.setup_cost, y)), []
for r in instance.retailers:
    for t in range(T):
        d = instance.demand[r, t]
        leaving = d * (np.arange(t + 1) == t)  # the sale
        for i in reversed(instance.path(r)):
            w = cp.Variable(t + 1, nonneg=True)
            sigma = cp.cumsum(w - leaving)
            constraints += [sigma >= 0, w <= d * y[i, : t + 1]]
            cost += instance.holding_cost[i, : t + 1] @ sigma
            leaving = w  # this order leaves the supplier
bound = cp.Problem(cp.Minimize(cost), constraints).solve(solver="HIGHS")
print(f"MC's bound: {bound:.2f}")

# %%
# Strength against size
# ---------------------
# ``lotlab.formulations`` states the same three models with sparse matrices instead of loops. Each
# split raises the bound, and each costs variables.

for name in ("std", "3lf", "mc"):
    bound = formulate(instance, name, relax=True).problem().solve(solver="HIGHS")
    large = formulate(lotlab.generate(retailers=200, warehouses=20, periods=30), name)
    variables = sum(variable.size for variable in large.variables.values())
    print(f"{name:>3}: bound {bound:7.2f} here; {variables:7,} variables at 200 shops x 30 periods")

# %%
# So there are two roads to a strong bound: more variables, or a small model with cuts added as
# they are needed. The next two lessons follow the second.

# %%
# Exercises
# ---------
#
# Exercise 4.1: state 3LF
# ^^^^^^^^^^^^^^^^^^^^^^^
# Write 3LF's relaxation in cvxpy, one shop at a time, and return its value. Start from the code for
# MC. The check tries your function on two instances.


def bound_3lf(instance):
    y = cp.Variable(instance.demand.shape, bounds=[0, 1])
    cost, constraints = cp.sum(cp.multiply(instance.setup_cost, y)), []
    for r in instance.retailers:
        leaving = instance.demand[r]
        for i in reversed(instance.path(r)):
            ...  # the orders of i for r, their stock, their constraints and their cost
    return ...


check("4.1", bound_3lf=bound_3lf)

# %%
# Exercise 4.2: one shop
# ^^^^^^^^^^^^^^^^^^^^^^
# Remove Shop B. Why do STD and 3LF now have the same bound, and what is it?

check("4.2", bound=...)

# %%
# Exercise 4.3: twin shops
# ^^^^^^^^^^^^^^^^^^^^^^^^
# Keep both shops, but make Shop B a copy of Shop A, costs and all. Predict whether 3LF still beats
# STD. Then compute STD's bound, and the bound of 3LF, the split model.

check("4.3", std=..., split=...)

# %%
# Exercise 4.4: MC is not exact
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# MC's bound is often the optimum, but not always. Compute both for ``lotlab.example("every-gap")``.
# Why should you not expect any LP of this size to be exact for every instance?

check("4.4", bound=..., optimum=...)
