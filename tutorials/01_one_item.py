r"""
1. One item: when should a shop order?
======================================

A shop knows its demand for the next few weeks. Each order costs a fixed *setup cost*, whatever its
size, and each unit that is left on the shelf at the end of a week costs a *holding cost*. Frequent
orders waste setups, and rare ones waste holding. **Which weeks should it order in?**
"""

# %%
# Two plans that are easy to think of
# -----------------------------------
# Order every week, or order everything at once. A ``Plan`` checks that the shop never runs short,
# and adds up the costs. An ``Instance`` takes the names of its facilities, their suppliers (this
# shop has none), the two costs, and a row of demand for each facility.

import itertools

import matplotlib.pyplot as plt

import lotlab
from lotlab.course import check
from lotlab.plots import plot_plan

demand = [20, 50, 10, 60, 30]
setup_cost, holding_cost = 70, 1
T = len(demand)

shop = lotlab.Instance(["Shop"], [None], setup_cost, holding_cost, [demand])
print("every week: ", lotlab.Plan(shop, [demand]).cost)
print("all at once:", lotlab.Plan(shop, [[sum(demand), 0, 0, 0, 0]]).cost)

# %%
# Only order when the shelf is empty
# ----------------------------------
# Suppose that an order arrives while some units are still in stock. Those units could have come
# with this order instead: no setup is added, and they are held for less time. So some optimal plan
# orders only when its stock is zero, and then each order is a *lot*: exactly the demand of a run
# of weeks :math:`k..l`.
#
# A lot pays one setup, and the demand :math:`d_t` of week :math:`t` waits :math:`t - k` weeks:
#
# .. math::
#
#    c(k, l) = \text{setup cost} + \text{holding cost} \cdot \sum_{t=k}^{l} (t - k) \, d_t .
#
# Weeks count from 1 in formulas, and lists from 0 in Python, hence the ``t - 1``.


def lot_cost(k, l):
    return setup_cost + holding_cost * sum((t - k) * demand[t - 1] for t in range(k, l + 1))


print("one order for weeks 1 to 3 costs", lot_cost(1, 3))

# %%
# The dynamic program
# -------------------
# Let :math:`F(l)` be the least cost of the weeks :math:`1..l`. The last lot of that plan starts in
# some week :math:`k`, and what comes before it must be a best plan for :math:`1..k-1`. This is the
# recursion of Wagner and Whitin (1958):
#
# .. math::
#
#    F(0) = 0, \qquad F(l) = \min_{1 \le k \le l} \; F(k-1) + c(k, l) .
#
# The table has a line for each :math:`l` and a column for each :math:`k`. A star marks the least
# entry of a line, which is :math:`F(l)`. Work out the first three lines by hand before you look.

F, last_order = {0: 0}, {}
print("l \\ k" + "".join(f"{k:>6} " for k in range(1, T + 1)))
for l in range(1, T + 1):
    options = {k: F[k - 1] + lot_cost(k, l) for k in range(1, l + 1)}
    last_order[l] = min(options, key=options.get)
    F[l] = options[last_order[l]]
    cells = (f"{cost:>6}{'*' if k == last_order[l] else ' '}" for k, cost in options.items())
    print(f"{l:>5}" + "".join(cells))

# %%
# To read off the plan, start at the last line. Its star says where the last lot begins. Go to the
# line before that week, and repeat.

lots, l = [], T
while l > 0:
    lots.insert(0, (last_order[l], l))
    l = last_order[l] - 1
print("lots (first week, last week):", lots, "at a cost of", F[T])

# %%
# The same thing as a shortest path
# ---------------------------------
# Draw a node for each moment at which the shelf may be empty, and an arc for each lot. A plan is
# then a path from the first node to the last, and :math:`F(l)` is the distance to node :math:`l`.

_, ax = plt.subplots(figsize=(7, 3.6), layout="constrained")
for start, end in itertools.combinations(range(T + 1), 2):
    chosen = (start + 1, end) in lots
    colour, span = "#D55E00" if chosen else "#777777", end - start
    across = [step / 40 for step in range(41)]
    arc = [start + span * u for u in across], [4 * (span - 0.5) * u * (1 - u) for u in across]
    ax.plot(*arc, color=colour, linewidth=3 if chosen else 0.7)
    label = {"ha": "center", "va": "center", "bbox": {"color": "white", "pad": 1}}
    ax.text(start + span / 2, span - 0.5, lot_cost(start + 1, end), color=colour, **label)
ax.scatter(range(T + 1), [0] * (T + 1), s=120, color="#0072B2", zorder=3)
ax.set_xticks(range(T + 1), [f"l = {l}\nF = {F[l]}" for l in range(T + 1)])
ax.set(yticks=[], frame_on=False, title="Each arc is a lot; the thick path is the cheapest")
plt.show()

# %%
# With lotlab
# -----------
# ``wagner_whitin`` does the same in compiled code, and its costs may change from week to week. By
# default it uses a refinement that takes :math:`O(T \log T)` steps rather than :math:`O(T^2)`.

best = lotlab.wagner_whitin(demand, setup_cost, holding_cost)
print(f"cost {best.cost:g}, orders {best.orders}")

plot_plan(lotlab.Plan(shop, [best.orders]))
plt.show()

# %%
# One item is easy. The catch is that this recursion does not survive the step to a network, where
# one order at a warehouse serves many shops. Linear programming does, so the next lesson solves
# one shop once more, the hard way.

# %%
# Exercises
# ---------
# Each exercise has a cell to start from. Put your answer in place of each ``...`` and run the cell:
# ``check`` says at once whether it is right, and gives a hint if it is not. A worked solution is
# folded away below it.
#
# Exercise 1.1: dearer setups
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Double the setup cost, to 140. Fill in the table by hand, and give :math:`F(1)` to :math:`F(5)`.

check("1.1", F=[..., ..., ..., ..., ...])

# %%
# Exercise 1.2: skip some entries
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# The stars never move to the left as you go down the table. Explain why. Then change this function
# so that it never prices a lot to the left of the star in the line above.


def least_costs(lot_cost, T):
    F = [0]
    for l in range(1, T + 1):
        options = {k: F[k - 1] + lot_cost(k, l) for k in range(1, l + 1)}
        F.append(min(options.values()))
    return F[1:]


check("1.2", least_costs=least_costs)

# %%
# Exercise 1.3: a week with no demand
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Set the first week's demand to zero. Our table and ``wagner_whitin`` now disagree. What is the
# true optimum? Mend the cost of a lot.


def mended_cost(demand, k, l):
    return 70 + sum((t - k) * demand[t - 1] for t in range(k, l + 1))


check("1.3", optimum=..., mended_cost=mended_cost)

# %%
# Exercise 1.4: one order for everything
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Find the least whole setup cost at which a single order is optimal. A tie counts. Guess first,
# then search.

check("1.4", setup_cost=...)
