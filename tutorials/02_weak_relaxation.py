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
from lotlab.course import check, plot_tree, show
from lotlab.cuts import single_level
from lotlab.formulations import standard
from lotlab.plots import plot_inequality

demand = [20, 30, 50]
shop = lotlab.Instance(["Shop"], [None], setup_cost=60, holding_cost=1, demand=[demand])

point = lotlab.lp_point(shop)
show(shop)
print(f"\noptimum {lotlab.solve(shop).cost:g}, LP bound {point.cost:g}, at this point:\n")
show(point)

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
print(f"violated by {cut.violation(point):g}")

plot_inequality(cut, point)
plt.show()

# %%
# Each node is a period, with the LP's setup inside and its order coming in from above. The demand
# in the shaded box must arrive by the two marked orders, but their terms add up to too little.
#
# What a cut saves
# ----------------
# Branch and bound splits a node whose LP has a fractional setup: that setup is 0, or it is 1. It
# discards a node whose bound is no better than a known plan. Here is its whole tree, with the LP
# bound in each node, first without our cut and then with it.

_, axes = plt.subplots(1, 2, figsize=(8, 3.6), layout="constrained", sharey=True)
plot_tree(shop, cut, ax=axes[1])
plot_tree(shop, ax=axes[0])
plt.show()

# %%
# One inequality does the work of two splits. A tree can double with every split, so on a long
# horizon good cuts decide whether it ends at all. Which cuts are the good ones?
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
# where it finds its cheap point. Our cut is the slanted edge, and could not be pushed further in.
# To say that without a picture, we need three words.
#
# Dimension, faces and facets
# ---------------------------
# - The *dimension* of a set counts the independent directions in which one can move inside it. Take
#   one of its points, subtract it from the others, and find the rank of the differences. A point
#   has dimension 0, a segment 1, and a polygon 2.
# - The *face* of a valid inequality is the part of the hull where it is *tight*: its two sides are
#   equal. A face of a cube is a corner, an edge or a side.
# - A *facet* is a face whose dimension is one less than the hull's, like a side of the cube.
#
# Facets are the strongest inequalities there are. Apart from its equations, a description of the
# hull needs one inequality for each facet, and no other.
#
# A dimension is found from two sides. **Equations show that it is no larger.** Our model has nine
# variables. The three balance equations fix the stocks, and every plan has :math:`y_1 = 1`. That
# leaves :math:`x_1, x_2, x_3, y_2, y_3`, so the hull has dimension at most 5. A tight plan obeys
# one more equation, so our cut's face has dimension at most 4.
#
# **Plans show that it is no smaller.** We need six plans with independent differences, five of them
# tight. The model allows a setup with no order, and stock at the end. Such plans are never optimal,
# but they count.

plans = {  # x1, x2, x3, y2, y3
    "A": [20, 30, 50, 1, 1],  # order every period
    "B": [20, 80, 0, 1, 0],
    "C": [20, 80, 0, 1, 1],  # B, with an idle setup
    "D": [50, 0, 50, 0, 1],
    "E": [20, 80, 50, 1, 1],  # 50 units are left at the end
    "F": [100, 0, 0, 0, 0],  # order once
}


def dimension(names):
    rows = np.array([plans[name] for name in names])
    return np.linalg.matrix_rank(rows - rows[0])


tight_plans = [name for name, (x1, _, _, y2, _) in plans.items() if x1 + 30 * y2 == 50]
print("all six plans span dimension", dimension(plans))
print("the tight plans", *tight_plans, "span dimension", dimension(tight_plans))

# %%
# The two sides meet: the hull has dimension 5 and the face 4, so our cut is a facet.
# ``check_inequality`` does this for any inequality that you type.

print(check_inequality("x[Shop,1] + 30 y[Shop,2] >= 50", shop))

# %%
# Strengthening an inequality
# ---------------------------
# Suppose that we had found :math:`x_1 + 80 y_2 \ge 50` instead, with the model's :math:`D_{2T}` for
# a coefficient. It is valid. But a plan with :math:`y_2 = 1` has :math:`x_1 \ge 20`, so its left
# side is at least 100, and it is never tight. The tight plans have :math:`y_2 = 0`, hence
# :math:`x_2 = 0` and :math:`x_1 = 50`, hence :math:`y_3 = 1` and :math:`x_3 = 50`. That is plan D
# alone: a face of dimension 0.
#
# An equation such as :math:`y_2 = 0` that all tight plans share shows where there is room. Every
# plan with :math:`y_2 = 1` has a *slack*, left side less right side, of at least 50. So take 50 off
# the coefficient of :math:`y_2`. The plans with :math:`y_2 = 0` notice nothing, the others still
# satisfy it, and some of them become tight. That gives our facet. Any more cuts off a real plan:

for coefficient in (80, 25):
    print(check_inequality(f"x[Shop,1] + {coefficient} y[Shop,2] >= 50", shop), end="\n\n")

# %%
# Counting equations works on longer horizons too. Take the four demands 10, 40, 20 and 30, and
# :math:`x_1 + 60 y_2 + 50 y_3 \ge 70`. With :math:`y_3 = 1` the left side is at least
# :math:`50 + 50` if :math:`y_2 = 0`, and more otherwise, so that coefficient is 30 too large. Of
# the eight variables :math:`x` and :math:`y`, the face thus loses four: :math:`y_1 = 1`, the
# inequality itself, :math:`y_3 = 0`, and with it :math:`x_3 = 0`. The rest can still move, so it
# has dimension 4. Lowering the 50 to 20 wins back two dimensions, and makes a facet.

four = lotlab.Instance(["Shop"], [None], 60, 1, [[10, 40, 20, 30]])
for coefficient in (50, 20):
    verdict = check_inequality(f"x[Shop,1] + 60 y[Shop,2] + {coefficient} y[Shop,3] >= 70", four)
    print(f"{verdict.inequality}: dimension {verdict.face_dimension} of {verdict.dimension}")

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
# **Why it is valid.** Take any plan. If it has no setup in :math:`S`, then the :math:`x` terms are
# all its orders up to :math:`l`, and they cover :math:`D_{1l}`. Otherwise let :math:`k` be its
# first setup in :math:`S`. The :math:`x` terms before :math:`k` are all its orders until then, and
# cover :math:`D_{1,k-1}`. The term of :math:`k` adds :math:`D_{kl}`, which is the rest.
#
# The proof also shows how to break a false inequality. If period :math:`k` has too small a
# coefficient, or no term at all, order just enough before :math:`k`, and all the rest in :math:`k`.
#
# The simplest member, with :math:`l = 1` and :math:`S = \{1\}`, is :math:`d_1 y_1 \ge d_1`. It
# makes the LP pay for the first setup in full.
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
print(f"{len(family)} inequalities give the bound {loop.bound:g}, at this point:\n")
show(loop.point)

# %%
# But their number doubles with every period. The next lesson finds the few that matter. Before you
# go on, try to find them by eye: in the :doc:`cut explorer </explorer>` you pick :math:`l` and
# :math:`S` by clicking, and watch the bound climb. ``lotlab explore -o explorer.html`` makes such a
# page for your browser.

# %%
# Exercises
# ---------
#
# Exercise 2.1: write one out
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Write out the inequality for :math:`l = 3` and :math:`S = \{2\}` by hand, as text such as
# ``"x[Shop,1] + 30 y[Shop,2] >= 50"``. Does it cut off the first LP point? Answer ``True`` or
# ``False``.

check("2.1", cut="...", cuts_off=...)

# %%
# Exercise 2.2: the same cut, in stocks
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Use a balance equation to rewrite :math:`x_1 + 30 y_2 \ge 50` in ``s[Shop,1]`` and ``y[Shop,2]``
# alone. Say the result in words, and find it in the picture of the hull.

check("2.2", cut="...")

# %%
# Exercise 2.3: measure a face
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Is :math:`x_1 + x_2 + 50 y_3 \ge 100` valid? What is the dimension of its face, and is it a facet?
# Decide with the six plans A to F, before you ask ``check_inequality``.

check("2.3", valid=..., face_dimension=..., facet=...)

# %%
# Exercise 2.4: strengthen to a facet
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Give the shop a fourth period, so that its demands are 20, 30, 50 and 40. The inequality below is
# valid, but weak. Lower its two coefficients of :math:`y` until it is a facet.

check("2.4", cut="x[Shop,1] + 120 y[Shop,2] + 90 y[Shop,3] >= 100")

# %%
# Exercise 2.5: longer horizons
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Repeat the three demands two, four and eight times, as in ``demand * 2``. What percentage of the
# optimum is the plain LP bound in each case?

check("2.5", percents=[..., ..., ...])
