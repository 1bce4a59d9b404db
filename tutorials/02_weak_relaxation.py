r"""
2. Why is the LP relaxation so weak?
====================================

A MILP solver proves a plan optimal by comparing it with a lower bound, and its bound is the LP
relaxation. For lot sizing that bound is poor. **What does the LP get away with, and which
inequalities stop it?**
"""

# %%
# The model
# ---------
# In period :math:`t` the shop orders :math:`x_t` and ends with the stock :math:`s_t`. The setup
# :math:`y_t` is 1 if it orders at all. Write :math:`D_{kl}` for the demand of the periods
# :math:`k..l`. No order need exceed all the demand that is left, so the model is
#
# .. math::
#
#    s_{t-1} + x_t = d_t + s_t, \qquad x_t \le D_{tT} \, y_t, \qquad y_t \in \{0, 1\} ,
#
# with :math:`x, s \ge 0`, and the setup and holding costs as its objective. The relaxation lets
# :math:`y_t` take any value from 0 to 1.

import cvxpy as cp
import matplotlib.pyplot as plt
import numpy as np

import lotlab
from lotlab.classroom import check_inequality
from lotlab.cuts import single_level
from lotlab.formulations import standard
from lotlab.plots import plot_inequality

demand = [20, 30, 50]
shop = lotlab.Instance(["Shop"], [None], setup_cost=60, holding_cost=1, demand=[demand])

point = lotlab.lp_point(shop)
print("optimum: ", lotlab.solve(shop).cost)
print("LP bound:", point.cost)
print("x =", point.x[0], " y =", point.y[0])

# %%
# Look at the setups. The LP makes each :math:`y_t` as small as it may, :math:`x_t / D_{tT}`: it
# pays for a setup by the unit, as if every order were as large as can be. The longer the horizon,
# the larger :math:`D_{tT}`, and the less it pays.
#
# An inequality that the LP has overlooked
# ----------------------------------------
# The demand of periods 1 and 2 must be met somehow. If there is no setup in period 2, the first
# order has to cover both periods. If there is one, it need only cover its own. One inequality says
# both:
#
# .. math::
#
#    x_1 + d_2 \, y_2 \ge d_1 + d_2 .
#
# Every plan satisfies it, so it is *valid*. The LP's point does not, so it is a *cut*. lotlab calls
# it *single-level*, as it speaks of one site only, and calls the model above *STD*, for standard.

cut = single_level(shop, "Shop", l=2, S=[2])
print(cut)
print("violated by", cut.violation(point))

plot_inequality(cut, point)
plt.show()

# %%
# Each node is a period, with the LP's setup inside and its order coming in from above. The demand
# in the shaded box must arrive by the two marked orders, but their terms add up to too little.
#
# The convex hull
# ---------------
# The model has too many variables to draw, so look at its shadow on two of them: the setup
# :math:`y_2` and the stock :math:`s_1` that enters period 2. For each value of :math:`y_2`, two
# small LPs find the least and the most stock that is possible.

model = standard(shop, relax=True)
y2, s1, fixed = model.variables["y"][0, 1], model.variables["s"][0, 0], cp.Parameter()
values = np.linspace(0, 1, 41)


def shadow(*cuts):
    constraints = [*model.constraints.values(), *(cut.to_cvxpy(model) for cut in cuts), y2 == fixed]
    problems = [cp.Problem(sense(s1), constraints) for sense in (cp.Minimize, cp.Maximize)]
    spans = []
    for fixed.value in values:
        spans.append([problem.solve(solver="HIGHS") for problem in problems])
    return np.transpose(spans)


(loose, most), (tight, _) = shadow(), shadow(cut)

_, ax = plt.subplots(figsize=(7, 4), layout="constrained")
ax.fill_between(values, tight, most, color="#56B4E9", alpha=0.4, label="convex hull of the plans")
ax.fill_between(values, loose, tight, fc="none", ec="#D55E00", hatch="//", label="only in the LP")
ax.vlines([0, 1], loose[[0, -1]], most[[0, -1]], color="#0072B2", linewidth=5, label="plans")
ax.plot(point.y[0, 1], point.s[0, 0], "ko", label="the LP's optimum")
ax.set(xlabel="setup $y_2$", ylabel="stock $s_1$")
ax.legend(loc="upper center")
plt.show()

# %%
# Real plans lie on the two thick lines. No set of linear inequalities can hold both lines without
# all that lies between them: their *convex hull*. The LP adds the hatched triangle, and that is
# where it finds its cheap point. Our cut is the slanted edge. It is as strong as an inequality can
# be, a *facet*: it touches the hull along a face of one dimension less than the hull itself.

print(check_inequality("x[Shop,1] + 30 y[Shop,2] >= 50", shop))

# %%
# A smaller coefficient would cut deeper, but it also cuts off a real plan:

print(check_inequality("x[Shop,1] + 25 y[Shop,2] >= 50", shop))

# %%
# The (l,S) inequalities
# ----------------------
# Our cut belongs to a family. Choose a last period :math:`l` and any subset :math:`S` of
# :math:`1..l`. Count an order in :math:`S` by its setup, and any other by its quantity:
#
# .. math::
#
#    \sum_{k \le l, \; k \notin S} x_k + \sum_{k \in S} D_{kl} \, y_k \ge D_{1l} .
#
# *Why it is valid.* Take any plan. If it has no setup in :math:`S`, then the :math:`x` terms are
# all its orders up to :math:`l`, and they cover :math:`D_{1l}`. Otherwise let :math:`k` be its
# first setup in :math:`S`. The :math:`x` terms before :math:`k` are all its orders until then, and
# cover :math:`D_{1,k-1}`. The term of :math:`k` adds :math:`D_{kl}`, which is the rest.
#
# Barany, Van Roy and Wolsey (1984) proved more: with all of these, the LP has an optimum with
# whole setups, whatever the costs. Three periods have few enough to write them all down. A
# ``CutLoop`` holds the relaxation, and solves it again whenever inequalities are added.

family = [
    single_level(shop, "Shop", l=l, S=[k for k in range(1, l + 1) if subset >> (k - 1) & 1])
    for l in range(1, len(demand) + 1)
    for subset in range(2**l)
]
loop = lotlab.CutLoop(shop)
loop.add(family)
print(len(family), "inequalities give the bound", loop.bound, "with y =", loop.point.y[0])

# %%
# But their number doubles with every period. The next lesson finds the few that matter.
#
# Exercises
# ---------
# 1. Write out the inequality for :math:`l = 3` and :math:`S = \{2\}` by hand. Compare it with
#    ``single_level``. Does it cut off ``point``?
# 2. Use the balance equations to show that our cut is the same as :math:`s_1 \ge d_2 (1 - y_2)`.
#    Say that in words, and find it in the picture.
# 3. Is ``x[Shop,1] + 35 y[Shop,2] >= 50`` valid? Is it a facet? Decide, then ask
#    ``check_inequality``.
# 4. Repeat the demands two, four and eight times, and run only the first block of code: the last
#    would list millions of inequalities. What share of the optimum is the LP bound?
