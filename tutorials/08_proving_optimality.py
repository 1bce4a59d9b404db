r"""
8. Proving that a plan is optimal
=================================

A heuristic may well find the best plan, but it cannot know that it has. **How do we prove that
nothing is cheaper, and how long does the proof take?** We compare two ways: branch and cut, which
suits any MILP, and a method made for this problem.
"""

# %%
# Branch and cut
# --------------
# When cuts leave a setup fractional, split the problem in two: that setup is 0, or it is 1. Each
# part has its own LP bound. A part whose bound is no better than a known plan is discarded, and
# when none is left, that plan is optimal. Here is the whole tree for the first instance of
# :doc:`lesson 5 <05_cuts_across_levels>`, without cuts and with those of STD+.

import cvxpy as cp
import matplotlib.pyplot as plt
import numpy as np

import lotlab
from lotlab.course import check, plot_tree, show
from lotlab.formulations import standard
from lotlab.plots import plot_history, plot_profile, plot_solved, plot_times
from lotlab.studies import generate_cases, run_study

instance = lotlab.example("std-two-level")
_, axes = plt.subplots(2, figsize=(7, 6), layout="constrained", height_ratios=[3, 1])
plot_tree(instance, ax=axes[0])
plot_tree(instance, lotlab.CutLoop(instance, "std").run().cuts, ax=axes[1])
plt.show()

# %%
# Both trees prove the same optimum, and each node costs one LP. The better the bound at the root,
# the fewer splits it takes. That is what the cuts are for.
#
# Lagrangian decomposition: a bound with no LP
# --------------------------------------------
# In 3LF each shop :math:`r` has its own *chain* of plant, warehouse and shop. One chain alone is
# easy: a dynamic program like lesson 1's solves it. The chains are tied together only by the
# *upper* setups, those of the plant and the warehouses.
#
# So give each chain its own copy :math:`y^r` of those setups, with the constraints
# :math:`y^r \le y`. Then drop these constraints, and put a price on breaking them: a *Lagrange
# multiplier*. Chain :math:`r` pays :math:`\lambda^r_a \ge 0` if the plant makes a lot for it in
# period :math:`a`, and :math:`\mu^r_k \ge 0` if its warehouse orders for it in period :math:`k`. It
# pays its shop's setups and all its holding as before. We choose multipliers that add up to the
# setup costs :math:`sc`, so that nothing is left for :math:`y` itself to pay:
#
# .. math::
#
#    \sum_r \lambda^r_a = sc_{\text{plant},a} , \qquad
#    \sum_{r \text{ below } v} \mu^r_k = sc_{v,k} \quad \text{for each warehouse } v .
#
# .. admonition:: The Lagrangian bound
#
#    Let :math:`L(\lambda, \mu)` be the sum of the chains' least costs. No plan costs less.
#
# **Proof.** Split any plan into its chains, which keeps the holding cost. The plan pays each of its
# upper setups in full. The chains that use that setup pay only their multipliers, which add up to
# no more. So the plan costs at least as much as its chains, and each of those at least as much as
# its own optimum.
#
# Our instance has one warehouse, so a shop's multipliers are a table of two rows, :math:`\lambda`
# and :math:`\mu`. Start with equal ones.

instance = lotlab.example("3lf-single-level")
show(instance)


def chain_plan(instance, shop, prices):
    path = list(instance.path(shop))
    chain = lotlab.Instance(
        [instance.names[i] for i in path],
        [instance.suppliers[i] for i in path],
        np.vstack([prices, instance.setup_cost[shop]]),
        instance.holding_cost[path],
        instance.demand[path],
    )
    return lotlab.solve(chain).plan


def lagrangian(instance, multipliers):
    shops = zip(instance.retailers, multipliers, strict=True)
    plans = [chain_plan(instance, shop, prices) for shop, prices in shops]
    return sum(plan.cost for plan in plans), np.array([plan.setups[:2] for plan in plans], int)


bound, used = lagrangian(instance, [instance.setup_cost[:2] / 2] * 2)
print(f"\nL = {bound:g}, and the optimum is {lotlab.solve(instance).cost:g}")
for shop, (plant, warehouse) in zip(["Shop A", "Shop B"], used, strict=True):
    print(f"{shop} uses the plant's setups {plant} and North's {warehouse}")

# %%
# Subgradient ascent
# ------------------
# Shop A uses setups that Shop B does not, so half of their cost is paid by nobody. Raise the
# multipliers of the chains that use a setup, and lower the others. Finding the best multipliers is
# the *Lagrangian dual*.
#
# Each chain's cost is the least of finitely many linear functions of its multipliers, one for each
# of its plans. So :math:`L` is concave, with kinks. The table ``used`` is the slope of the plans
# that are cheapest now, a *subgradient*. Subtract its mean over the shops, and call the result
# :math:`g`: a move along :math:`g` keeps the sums.
#
# How far should we move? If :math:`L` kept its slope, it would reach the cost :math:`U` of a known
# plan after :math:`(U - L) / \lVert g \rVert^2`. *Polyak's step* is a multiple :math:`\theta` of
# that, with :math:`0 < \theta < 2`:
#
# .. math::
#
#    (\lambda, \mu) \leftarrow (\lambda, \mu) + \theta \, \frac{U - L}{\lVert g \rVert^2} \, g .
#
# If a multiplier turns negative, we *project*: we take the nearest multipliers that are allowed.
# And as :math:`U` may be out of reach, :math:`\theta` shrinks whenever a step brings no new best.


def project(wanted, total):
    # Lower a setup's multipliers by one amount, though not below 0, so that they add up.
    largest = np.sort(wanted, axis=0)[::-1].cumsum(axis=0)
    amount = ((largest - total) / np.arange(1, len(wanted) + 1)[:, None, None]).max(axis=0)
    return np.maximum(wanted - amount, 0)


def ascent(instance, steps):
    U = lotlab.solve(instance, "local-search").cost
    upper, n = instance.setup_cost[:2], len(instance.retailers)
    multipliers, best, theta = np.array([upper / n] * n), 0, 1.4
    for _ in range(steps):
        L, used = lagrangian(instance, multipliers)
        yield L, multipliers, used
        g = used - used.mean(axis=0)
        gap = 1 - L / U
        if gap < 1e-4 or not g.any():
            return
        best, theta = (L, theta) if best < L else (best, 0.8 * theta)
        multipliers = project(multipliers + theta * (U - L) / (g**2).sum() * g, upper)


for L, multipliers, _ in ascent(instance, steps=20):
    lambdas, mus = (" ".join(f"{value:4.1f}" for value in row) for row in multipliers[0])
    print(f"L = {L:6.2f} with Shop A's lambda = ({lambdas}) and mu = ({mus})")

# %%
# We stop within 0.01% of the known plan's cost of 300. With whole numbers for data, the optimum is
# a whole number too, so any bound above 299 proves that plan optimal. The other way to finish is
# :math:`g = 0`. The chains then agree on every setup, and fit together into a plan that costs
# :math:`L`.
#
# This is lotlab's ``exact`` method. The best multipliers give at least MC's bound, and where a
# *duality gap* remains, it branches on the upper setups. At any moment it has a plan and a proven
# bound:

result = lotlab.solve(lotlab.generate(100, 10, 30, network="unbalanced", setup_cost="static"))
print(result, f"after {result.nodes} nodes and {result.seconds:.3f} s")

plot_history(result)
plt.show()

# %%
# The paper's experiment, at classroom size
# -----------------------------------------
# Cunha and Melo give each method an hour on instances of up to 200 shops and 30 periods. We give
# each a second on much smaller ones. As in the paper, demand and setup costs are static or dynamic.

cases = generate_cases([(6, 2, 10), (12, 2, 10), (24, 2, 10)], networks=["balanced"], replicates=1)
study = run_study(cases, ["std", "3lf", "std+", "3lf+", "dph-pmc", "exact"], time_limit=1)
print(study.summary()[["method", "cases", "solved", "seconds", "nodes"]].round(3).to_string())

_, axes = plt.subplots(2, figsize=(7, 6), layout="constrained")
plot_solved(study, ax=axes[0])
plot_times(study, ax=axes[1])
plt.show()

# %%
# Mean times flatter a method that often hits the limit. A *performance profile* does not. It shows
# the fraction of the cases that each method solves within some multiple of the fastest one's time.

plot_profile(study)
plt.show()

# %%
# The special method wins by far, and that is the usual trade. Add one constraint, such as a
# capacity, and its dynamic program is wrong. The valid inequalities all stay valid.

# %%
# Exercises
# ---------
#
# Exercise 8.1: your own branch and bound
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Finish this search, and return the least cost and the number of LPs. Discard a node whose bound is
# no better than the best plan so far. Keep a node with whole setups as the new best plan. Split any
# other. How many LPs does ``"3lf-single-level"`` take with the cuts of STD+, and how many without?


def search(instance, cuts):
    model = standard(instance, relax=True)
    y = model.variables["y"]
    rows = [*model.constraints.values(), *(cut.to_cvxpy(model) for cut in cuts)]
    best, solved, waiting = np.inf, 0, [[]]  # a node is a list of constraints such as y[i, t] == 0
    while waiting:
        fixed = waiting.pop()
        bound = cp.Problem(cp.Minimize(model.cost), rows + fixed).solve(solver="HIGHS")
        solved += 1
        ...  # the bound is infinite if the node is infeasible; otherwise y.value holds its setups
    return ..., solved


check("8.1", search=search)

# %%
# Exercise 8.2: other multipliers
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# On ``"3lf-single-level"``, let Shop A's multipliers be the full setup costs, and Shop B's zero.
# What is the bound, and why is it valid? What do the two chains cost together if *both* pay in
# full, and why is that no bound?

check("8.2", bound=..., both_in_full=...)

# %%
# Exercise 8.3: a duality gap
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Run the ascent on ``"every-gap"``, whose optimum is 150, and give multipliers with a bound of at
# least 144. Do its three chains ever agree?

check("8.3", multipliers=...)

# %%
# Exercise 8.4: a longer horizon
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Repeat the experiment for ``std``, ``std+`` and ``exact``, with 15 periods and a longer limit.
# Which of the first two ends with the smaller mean gap? If they tie, either name will do. From a
# shell, this is ``lotlab bench --generate 12x2x15 --method std,std+,exact --time-limit 10``.

check("8.4", study=..., smaller_gap="...")
