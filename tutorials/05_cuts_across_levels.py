r"""
5. Cuts that cross the levels
=============================

The :math:`(l,S)` inequalities describe one item completely, and they hold at every site of a
network. Yet with all of them in place, the LP can still be fractional. **What can the LP do between
two levels that it cannot do within one?**
"""

# %%
# The instance
# ------------
# A plant supplies the warehouse North, which supplies two shops. The model is STD, from
# :doc:`lesson 4 <04_three_levels>`: facility :math:`i` orders :math:`x_{it}` in period :math:`t`,
# and has the setup :math:`y_{it}`. Its demand :math:`D^i_{kl}` is all that the shops at or below it
# sell in the periods :math:`k..l`. So in this table the plant has :math:`D_{23} = 30 + 40`.

import matplotlib.pyplot as plt

import lotlab
from lotlab.classroom import check_inequality
from lotlab.course import check, show
from lotlab.cuts import Point, separate, three_level, two_level
from lotlab.plots import plot_inequality, plot_point, plot_rounds

instance = lotlab.example("std-two-level")
show(instance)

# %%
# Every site on its own is not enough
# -----------------------------------
# Whatever is sold below :math:`i` by period :math:`l` must have been ordered by :math:`i` by then.
# So :math:`i` is like a single shop with the demand :math:`D^i`, and its :math:`(l,S)` inequalities
# are valid. They are the *single-level* family.
#
# Here is a point that satisfies STD's constraints and this whole family, and still costs less than
# any plan. Only two of its setups are fractional.

point = Point(
    instance,
    x=[[65, 65, 50, 0], [65, 55, 0, 60], [20, 20, 30, 30], [30, 10, 10, 30]],
    y=[[1, 0.5, 0.5, 0], [1, 1, 0, 1], [1, 1, 1, 1], [1, 1, 1, 1]],
)
show(point)
print(f"\nit costs {point.cost:g}, and the best plan {lotlab.solve(instance).cost:g}")
print("single-level inequalities that it violates:", len(separate(point, "single-level")))

# %%
# Here it is as a network, with a node for each facility and period, and the setup inside. Goods
# enter at the top, move down by orders and to the right as stock, and are sold at the shops.

plot_point(point)
plt.show()

# %%
# What is wrong with it? Look at the 120 units that are sold in periods 1 to 3. The plant's own
# :math:`(l,S)` inequality, with :math:`l = 3` and :math:`S = \{2, 3\}`, is satisfied:
#
# .. math::
#
#    x_{\text{Plant},1} + 70 \, y_{\text{Plant},2} + 40 \, y_{\text{Plant},3}
#    = 65 + 35 + 20 \ge 120 .
#
# It counts on the plant's half setup in period 3 for 20 of those units. But North orders nothing in
# period 3, so **nothing that the plant makes then can reach a shop in time**. The plant's
# inequality cannot see that. Count period 3 one level lower, at North, and the point is caught:
#
# .. math::
#
#    x_{\text{Plant},1} + 70 \, y_{\text{Plant},2} + x_{\text{North},3} = 65 + 35 + 0 < 120 .

cut = two_level(instance, "Plant", l=3, a=2, S={"Plant": [2]})
print(cut)

plot_inequality(cut, point)
plt.show()

# %%
# The shaded region holds the shops' periods 1 to 3, so 120 units must cross its border. Three
# orders lead in, and the inequality has one term for each. We call them its *marked* orders. The
# border is a staircase: it runs above the plant up to period :math:`a = 2`, and then steps down.
#
# The general inequality
# ----------------------
# Fix a last period :math:`l`. Let facility :math:`j` mark its orders of the periods :math:`u..v`,
# and choose any subset :math:`S_j` of them. As in lesson 2, an order in :math:`S_j` is counted by
# its setup, and any other by its quantity. That makes a *piece*:
#
# .. math::
#
#    P_j(u, v) = \sum_{k = u..v, \; k \notin S_j} x_{jk} + \sum_{k \in S_j} D^j_{kl} \, y_{jk} .
#
# The coefficient :math:`D^j_{kl}` runs up to :math:`l`, not just to :math:`v`. That is why the
# plant's setup in period 2 counts 70 above, and not 30.
#
# .. admonition:: The three families (Cunha and Melo)
#
#    **Single-level**, for any facility :math:`i`:
#
#    .. math::
#
#       P_i(1, l) \ge D^i_{1l} .
#
#    **Two-level**, for a split :math:`1 \le a < l`. The sum runs over *all* the facilities below
#    :math:`i` on one lower level, its warehouses or its shops:
#
#    .. math::
#
#       P_i(1, a) + \sum_j P_j(a + 1, l) \ge D^i_{1l} .
#
#    **Three-level**, for the plant :math:`p` and two splits :math:`1 \le a < c < l`. The sums run
#    over all warehouses :math:`w` and all shops :math:`r`:
#
#    .. math::
#
#       P_p(1, a) + \sum_w P_w(a + 1, c) + \sum_r P_r(c + 1, l) \ge D^p_{1l} .
#
# Why they are valid
# ------------------
# Take any plan, and follow the :math:`D^i_{1l}` units that are sold below the top facility
# :math:`i` in the periods :math:`1..l`. Call these the *counted* units. Each is ordered once on
# each level, and never earlier than on the level above.
#
# **Step 1: every counted unit passes a marked order.** Take a three-level inequality. If the plant
# orders the unit in :math:`1..a`, that order is marked. If not, the unit reaches its warehouse
# after :math:`a`. If it does so by :math:`c`, that order is marked. If not, it reaches its shop
# after :math:`c`, and no later than :math:`l`, since it is sold by then. So that order is marked.
# For the other two families the argument is the same, with fewer cases.
#
# **Step 2: each term is at least the number of counted units in its order.** For a term
# :math:`x_{jk}` that is plain, as it is the whole order. For a term :math:`D^j_{kl} y_{jk}` there
# are two cases. If :math:`y_{jk} = 0`, the order is empty. If :math:`y_{jk} = 1`, its counted units
# are sold below :math:`j` in the periods :math:`k..l`, and only :math:`D^j_{kl}` units are.
#
# **Step 3: add up.** By step 2 the left side is at least the number of counted units in the marked
# orders. By step 1 that is all :math:`D^i_{1l}` of them.
#
# Only step 2 uses that the setups are whole, and that is why a fractional point can break the
# inequality. Step 1 needs a staircase that goes *down*. If it went up, a unit could be made early,
# wait at the plant, and slip through between the marks:

print(check_inequality("x[North,1] + x[Plant,2] >= 80", instance))

# %%
# Finding one: a three-level cut by hand
# --------------------------------------
# A staircase with two steps is rarely needed. This instance comes from a search for one where it
# is. The point satisfies every single-level and two-level inequality.

longer = lotlab.example("std-three-level")
quarters = Point(
    longer,
    x=[[95, 55, 80, 30, 0], [95, 55, 80, 30, 0], [85, 25, 20, 0, 0], [10, 30, 60, 0, 30]],
    y=[[1, 0.25, 0.75, 0.5, 0], [1, 0.5, 0.5, 0.5, 0], [1, 0.25, 0.25, 0, 0], [1, 1, 1, 0, 1]],
)
show(longer)
print()
show(quarters)
print(f"\nit costs {quarters.cost:g}, and the best plan {lotlab.solve(longer).cost:g}")
print("violated in the first two families:", len(separate(quarters, ["single-level", "two-level"])))

# %%
# Separation is still by inspection. Fix :math:`l = 4`, so that the right side is 210. As in
# :doc:`lesson 3 <03_separation>`, a marked order should take the smaller of its two counts,
# :math:`x_{jk}` and :math:`D^j_{k4} y_{jk}`. For the plant in period 2, those are 55 and
# :math:`180 \cdot 0.25 = 45`. Work that out for every order, and add it up for each level:

l = 4
print("period    " + "".join(f"{k:6}" for k in range(1, l + 1)))
for level, name in enumerate(["plant", "warehouses", "shops"]):
    sums = [0] * l
    for j in (longer.level == level).nonzero()[0]:
        for k in range(l):
            sums[k] += min(quarters.x[j, k], longer.echelon_demand[j, k:l].sum() * quarters.y[j, k])
    print(f"{name:10}" + "".join(f"{value:6g}" for value in sums))

# %%
# Now walk through this table from left to right, taking one number from each column and never
# going up. Each such walk is an inequality, and its sum is the left side. The cheapest walk takes
# 95 and 45 from the plant, 60 from the warehouse and 0 from the shops. So :math:`a = 2` and
# :math:`c = 3`, and the left side is 200, which is less than 210. The 45 and the 60 were counts by
# setup, so those two orders go into the sets :math:`S`.

cut = three_level(longer, l=4, a=2, c=3, S={"Plant": [2], "North": [3]})
print(cut)
print(f"violated by {cut.violation(quarters):g}")

plot_inequality(cut, quarters)
plt.show()

# %%
# A computer finds the cheapest walk in one pass over the columns, by keeping the best sum that ends
# on each level. With every :math:`l`, that is :math:`O(T^2)` steps for each facility, as before.
# ``separate`` does it. To do it by eye, open the :doc:`cut explorer </explorer>`, the page that
# ``lotlab explore -o explorer.html`` makes.
#
# STD+
# ----
# STD with all three families is called STD+. Each family lifts the bound of this instance:

families = ["single-level", "two-level", "three-level"]
print(f"{'no cuts':>17}: {lotlab.lp_point(longer).cost:.2f}")
for n, name in enumerate(families, 1):
    closure = lotlab.CutLoop(longer, "std", separators=families[:n]).run()
    print(f"{'with ' + name:>17}: {closure.bound:.2f}")

# %%
# A gap to the optimum of 600 remains, so these families do not describe the hull. The problem is
# NP-hard, and we should not expect that of any family that is quick to separate.
#
# Cunha and Melo try the two-level family only in every fifth round, and the three-level family in
# every tenth. Here is their schedule on an instance of the kind that they used.

drawn = lotlab.generate(retailers=12, warehouses=3, periods=12, seed=1)
loop = lotlab.CutLoop(drawn, "std", preset="paper").run()
plot_rounds(loop, optimum=lotlab.solve(drawn).cost)
plt.show()

# %%
# Exercises
# ---------
# The first three are about the first instance of this lesson, ``instance``.
#
# Exercise 5.1: write one out
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Write out the two-level inequality of North and its shops with :math:`l = 3` and :math:`a = 1`.
# Take an empty :math:`S` for North, and :math:`S = \{2, 3\}` for each shop. A term looks like
# ``40 y[Shop A,2]``.

check("5.1", cut="...")

# %%
# Exercise 5.2: leave a shop out
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Delete Shop B's terms from that inequality. Is it still valid? What is the largest right side that
# is valid with this left side?

check("5.2", valid=..., rhs=...)

# %%
# Exercise 5.3: follow the units
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Act out the proof for the inequality of 5.1, on the plan below. Goods leave first in, first out.
# For how many counted units is each marked order the *first* that they pass? List North's order,
# Shop A's two and Shop B's two. Then prove more: a three-level inequality stays valid if each
# warehouse picks its own :math:`c`, for itself and its shops.

show(lotlab.Plan(instance, [[180, 0, 0, 0], [80, 30, 10, 60], [20, 50, 0, 30], [40, 0, 10, 30]]))
check("5.3", carried=[..., ..., ..., ..., ...])

# %%
# Exercise 5.4: a three-level cut
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# This point of the second instance also satisfies the first two families. Cut it off. Make the
# table of smaller counts for :math:`l = 4`, and find its cheapest walk.

halves = Point(
    longer,
    x=[[115, 95, 5, 45, 0], [115, 95, 0, 50, 0], [105, 5, 0, 0, 20], [10, 85, 5, 0, 30]],
    y=[[1, 0.5, 0.5, 0.5, 0], [1, 1, 0, 0.5, 0], [1, 0.5, 0, 0, 1], [1, 1, 0.5, 0, 1]],
)
show(halves)
check("5.4", cut="...")

# %%
# Exercise 5.5: when to stop
# ^^^^^^^^^^^^^^^^^^^^^^^^^^
# In the last loop, what percentage of the bound's rise comes from the first five rounds? Each entry
# of ``loop.rounds`` has a ``bound``. Would you run the other rounds inside a solver?

check("5.5", loop=loop, percent=...)
