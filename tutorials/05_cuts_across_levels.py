r"""
5. Cuts that cross the levels
=============================

The :math:`(l,S)` inequalities describe one item completely, and they hold at every site of a
network. Yet with all of them in place, the LP can still be fractional. **What can the LP do between
two levels that it cannot do within one?**
"""

# %%
# Every site on its own
# ---------------------
# Whatever is sold below a facility :math:`i` by period :math:`l` must have been ordered by
# :math:`i` by then. So :math:`i` is like a single shop with the demand :math:`D^i` of everything
# below it, and its :math:`(l,S)` inequalities are valid. They are the *single-level* family. We
# add them until none is violated.

import matplotlib.pyplot as plt

import lotlab
from lotlab.classroom import check_inequality
from lotlab.cuts import separate, two_level
from lotlab.plots import plot_inequality, plot_point, plot_rounds

instance = lotlab.example("std-two-level")
loop = lotlab.CutLoop(instance, "std", separators="single-level").run()
point = loop.point
print(f"single-level closure {loop.bound:.2f}, optimum {lotlab.solve(instance).cost:.2f}")

plot_point(point)
plt.show()

# %%
# An inequality is a cut through the network
# ------------------------------------------
# In the picture, goods enter at the top, move down by orders and to the right as stock, and leave
# at the shops. Draw a line around some of the nodes, with the shops' periods :math:`1..l` inside.
# All of their demand has to cross that line. If no stock arc leads in, it crosses by orders.
#
# Each of those orders, in a period :math:`k` at a facility :math:`j`, can be counted in two ways.
# It carries no more than :math:`x_{jk}`. And of the demand that we are counting, it carries no
# more than :math:`D^j_{kl} \, y_{jk}`. Either count will do, so choose freely: that choice is the
# set :math:`S`.
#
# A line that runs straight above one facility gives a single-level inequality. But the line may
# also step *down* as it goes to the right. It runs above :math:`i` for the periods :math:`1..a`,
# and above all its descendants on one lower level for :math:`a+1..l`. That is a *two-level*
# inequality.

cut = separate(point, "two-level").most_violated()
print(cut)
print(f"l = {cut.l}, a = {cut.splits[0]}, S = {cut.S}")
print(f"left-hand side {cut.lhs(point):.2f}, so it is violated by {cut.violation(point):.2f}")

plot_inequality(cut, point)
plt.show()

# %%
# Add up the marked terms by hand. Each level can account for the demand by itself, but they do so
# with *different* fractions of plans, which do not fit together. Only a line that visits both
# levels can see that.
#
# Why may the line not step *up*? Stock could then slip in from the side, over an arc that we have
# not counted. The checker confirms that stepping down is valid, and that stepping up is not.

down = two_level(instance, "Plant", l=2, a=1, S={})
for inequality in (str(down), f"x[North,1] + x[Plant,2] >= {down.rhs:g}"):
    print(check_inequality(inequality, instance), end="\n\n")

# %%
# Two steps down
# --------------
# A *three-level* inequality steps down twice: the plant over :math:`1..a`, the warehouses over
# :math:`a+1..c`, and the shops over :math:`c+1..l`. It is rarely needed. The next instance comes
# from a search for one where it is.

instance = lotlab.example("std-three-level")
loop = lotlab.CutLoop(instance, "std", separators=["single-level", "two-level"]).run()
cut = separate(loop.point, "three-level").most_violated()
print(cut)
print(f"the bound is {loop.bound:.2f}; with three-level cuts it is", end=" ")
print(f"{lotlab.CutLoop(instance, 'std').run().bound:.2f}")

plot_inequality(cut, loop.point)
plt.show()

# %%
# Separation is still by inspection
# ---------------------------------
# For a fixed line, each order takes the smaller of its two counts, as in lesson 3. What is new is
# where to step down. For a fixed :math:`l`, running sums give the value of any stretch of a level,
# and a running minimum gives the best steps, so the work stays :math:`O(T^2)` for each facility.
#
# STD with all three families is called STD+. Cunha and Melo, who introduced them, try the
# two-level family only in every fifth round and the three-level family in every tenth. Here is
# their schedule on an instance of the kind that they used.

instance = lotlab.generate(retailers=12, warehouses=3, periods=12, seed=1)
loop = lotlab.CutLoop(instance, "std", preset="paper").run()
plot_rounds(loop, optimum=lotlab.solve(instance).cost)
plt.show()

# %%
# Exercises
# ---------
# 1. On ``"std-two-level"``, write out the inequality of North and its shops with :math:`l = 3`,
#    :math:`a = 1`, an empty :math:`S` for North and a full one for each shop. Compare with
#    ``two_level``, and draw it.
# 2. Leave Shop B out of the lower part of that inequality. Is it still valid? What must the
#    right-hand side be to mend it? Ask ``check_inequality``.
# 3. Prove that two-level inequalities are valid. Follow one unit of demand from the plant to its
#    shop: which marked order does it pass?
# 4. In the last loop, how much of the rise comes from the first five rounds? Use ``loop.rounds``.
#    Would you run the other rounds inside a solver?
