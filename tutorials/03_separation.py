r"""
3. Separation: finding the one that is violated
===============================================

There are more than :math:`2^T` of the :math:`(l,S)` inequalities, and an LP point violates only
some. **Can we find the most violated one without trying them all?** This is the *separation
problem*, and a dozen lines solve it.
"""

# %%
# By inspection
# -------------
# Fix the point :math:`(x, y)` and the last period :math:`l`. The right-hand side :math:`D_{1l}` is
# then fixed too, so the most violated inequality has the least left-hand side,
#
# .. math::
#
#    \sum_{k \le l, \; k \notin S} x_k + \sum_{k \in S} D_{kl} \, y_k .
#
# Each period :math:`k` adds one of two numbers, whatever the other periods do. So take the smaller:
# put :math:`k` in :math:`S` exactly when :math:`D_{kl} \, y_k < x_k`.

import timeit

import matplotlib.pyplot as plt
import numpy as np

import lotlab
from lotlab.course import check, show
from lotlab.cuts import separate_single_item, single_level
from lotlab.plots import plot_rounds

demand = [20, 50, 10, 60, 30]
shop = lotlab.Instance(["Shop"], [None], setup_cost=70, holding_cost=1, demand=[demand])
point = lotlab.lp_point(shop)
x, y = point.x[0], point.y[0]
show(shop)
print()
show(point)

# %%
# That is lesson 1's shop, and the optimum of its LP. Here are the two numbers of each period, for
# :math:`l = 3`:

l = 3
print("k     x_k  D_kl y_k  in S?")
for k in range(1, l + 1):
    by_setup = sum(demand[k - 1 : l]) * y[k - 1]
    print(f"{k} {x[k - 1]:7.2f} {by_setup:9.2f}  {'yes' if by_setup < x[k - 1] else 'no'}")

# %%
# The smaller numbers add up to :math:`9.41 + 20 + 1`, which is short of the demand
# :math:`D_{13} = 80`.
#
# A separator
# -----------
# Do that for every :math:`l`, and keep the worst violation. Going backwards from :math:`l` builds
# up :math:`D_{kl}` on the way. That makes :math:`O(T)` steps for each :math:`l`, and
# :math:`O(T^2)` in all.


def separate(demand, x, y):
    best, worst = None, 0
    for l in range(1, len(demand) + 1):
        D, lhs, S = 0, 0, []
        for k in range(l, 0, -1):
            D += demand[k - 1]
            lhs += min(x[k - 1], D * y[k - 1])
            if D * y[k - 1] < x[k - 1]:
                S.insert(0, k)
        if D - lhs > max(worst, 1e-7 * D):
            best, worst = (l, S), D - lhs
    return best


l, S = separate(demand, x, y)
cut = single_level(shop, "Shop", l=l, S=S)
print(f"l = {l}, S = {S}: {cut}, violated by {cut.violation(point):.2f}")

# %%
# The threshold :math:`10^{-7} D` matters. An LP solver meets its constraints only to a tolerance,
# so without it we could find the same cut "violated" for ever.
#
# The cutting-plane loop
# ----------------------
# Solve the LP, separate, add what is violated, and solve again. Our function plugs straight into a
# ``CutLoop``, which would warn us if it ever returned a cut that is not valid.

loop = lotlab.CutLoop(shop, separators=separate)
while not loop.closed:
    bound, cuts = loop.bound, loop.step().cuts
    print(f"bound {bound:6.2f}:", cuts[0] if len(cuts) else "nothing is violated")

optimum = lotlab.solve(shop).cost
used = sum(len(each.cuts) for each in loop.rounds)
print(f"optimum {optimum:g}, reached with {used} of {2 ** (len(demand) + 1) - 2} inequalities")

plot_rounds(loop, optimum=optimum)
plt.show()

# %%
# When no inequality of a family is violated, the LP's value is the same as with the whole family.
# That value is the family's *closure bound*. For one item, it is the optimum. You can play this
# loop by hand, a cut at a time, in the :doc:`cut explorer </explorer>`, the page that
# ``lotlab explore -o explorer.html`` makes.
#
# A race
# ------
# lotlab's own separator is the same idea in Cython. First see that the two agree, then time them
# on longer horizons. The point is the LP's favourite: order every period, and pay by the unit.


def best_time(statement):
    return min(timeit.repeat(statement, number=1, globals=globals()))


horizons, seconds = [10, 30, 100, 300], {"Python": [], "Cython": []}
for T in horizons:
    d = np.random.default_rng(T).uniform(5, 100, T)
    data = d.tolist(), d.tolist(), (d / d[::-1].cumsum()[::-1]).tolist()
    theirs = separate_single_item(*data).most_violated()
    assert separate(*data)[0] == theirs.l
    seconds["Python"].append(best_time("separate(*data)"))
    seconds["Cython"].append(best_time("separate_single_item(*data)"))

_, ax = plt.subplots(figsize=(7, 3.6), layout="constrained")
ax.loglog(horizons, seconds["Python"], "o-", color="#E69F00", label="our separate")
ax.loglog(horizons, seconds["Cython"], "s--", color="#0072B2", label="separate_single_item")
ax.set(xlabel="periods", ylabel="seconds")
ax.legend()
plt.show()

ratio = seconds["Python"][-1] / seconds["Cython"][-1]
print(f"at T = {horizons[-1]}, Python takes {ratio:.0f} times as long")

# %%
# On a short horizon plain Python wins, because the library first checks its input and then builds
# a sparse matrix. Both take :math:`O(T^2)` steps, but a compiled step is far cheaper. The large
# gain, from :math:`2^T` to :math:`T^2`, came from the idea.
#
# Where (l,S) stands among other cuts
# -----------------------------------
# A MILP solver knows nothing of lot sizing, yet it adds cuts of its own. The more structure a kind
# of cut assumes, the fewer models it fits, and the more it can promise. Take lesson 2's shop, with
# the demands 20, 30 and 50, and its facet :math:`s_1 \ge 30 (1 - y_2)`.
#
# **Mixed-integer rounding (MIR)** needs only one row, :math:`s + C y \ge b`, with :math:`s \ge 0`
# and a whole :math:`y`. Let :math:`n = \lceil b / C \rceil`, and let :math:`r = b - (n - 1) C` be
# what is left of :math:`b` when :math:`y` is one short of :math:`n`. Then
#
# .. math::
#
#    s \ge r \, (n - y) .
#
# This says nothing if :math:`y \ge n`. Otherwise the row itself gives
# :math:`s \ge r + (n - 1 - y) C`, which is enough as :math:`C \ge r`. Our shop has
# :math:`s_1 + x_2 \ge 30` and :math:`x_2 \le 80 y_2`, so :math:`s_1 + 80 y_2 \ge 30`. With
# :math:`n = 1` and :math:`r = 30`, rounding gives the facet.
#
# **Gomory's mixed-integer cut** is that rounding, applied to a row of the simplex tableau. It needs
# no structure at all, and cuts off any vertex that is fractional. But it is seldom a facet, and
# tends to have many terms with awkward coefficients.
#
# **A flow cover** needs one node of a network, whose arcs are opened by setups. It starts from a
# set of arcs that could bring in more than the node's demand, and says that the flow on them is
# smaller while one is shut. In period 2, the order could bring 80 for a demand of 30. The cover of
# that one arc is :math:`x_2 \le 30 y_2 + s_2`, which the balance turns into the same facet.
#
# **An (l,S) inequality** follows a whole *path* of such nodes, and gives each setup its own
# coefficient :math:`D_{kl}`. So its simplest members are MIR cuts and flow covers, and a solver may
# find some of the others by adding up the right rows. Knowing the family spares that search: we
# separate it exactly, and it describes the hull completely.

# %%
# Exercises
# ---------
#
# Exercise 3.1: by hand
# ^^^^^^^^^^^^^^^^^^^^^
# Do the inspection for :math:`l = 4` at the first LP point, which is printed at the top of this
# lesson. Give :math:`S` as a list of periods, and the violation.

check("3.1", S=[...], violation=...)

# %%
# Exercise 3.2: many cuts in a round
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# A separator may also take the whole point, and yield any number of inequalities. Yield the most
# violated one of *every* :math:`l` that has one. Does the loop need fewer rounds? Fewer cuts?


def every_l(point):
    demand, x, y = point.instance.demand[0], point.x[0], point.y[0]
    if found := separate(demand, x, y):  # one cut only: change this
        yield single_level(point.instance, "Shop", l=found[0], S=found[1])


check("3.2", separator=every_l)

# %%
# Exercise 3.3: a lazy separator
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Write a separator that only ever tries :math:`S = \{l\}`, and returns ``(l, [l])`` or ``None``.
# At which bound does the loop stop? Try other setup costs too.


def lazy(demand, x, y):
    return ...


check("3.3", lazy=lazy, bound=...)

# %%
# Exercise 3.4: a mistake on purpose
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Add ``"y[Shop,2] >= 1"`` to a new loop with ``add``, and run the loop. What happens to the
# "bound"? Give the orders of a best plan, and see why no LP would have noticed.

check("3.4", orders=[..., ..., ..., ..., ...])
