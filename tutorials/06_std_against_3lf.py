r"""
6. STD+ against 3LF+
====================

The three families of lesson 5 can also be written for 3LF, along the chain of one shop at a time.
That gives 3LF+. It has more variables than STD+, and each of its inequalities speaks of less.
**Is its bound always at least as good, and is the difference worth having?**
"""

# %%
# The theorem
# -----------
# Write :math:`z` for the LP bound. Cunha and Melo prove that
# :math:`z(\text{STD+}) \le z(\text{3LF+})`.
#
# Take any point of 3LF+, and forget whom the goods are for. That is, keep the setups, and add up
# each facility's orders and stocks over the shops :math:`r` below it:
#
# .. math::
#
#    x_{it} = \sum_{r \text{ below } i} x^{r}_{it} .
#
# The cost does not change. And every constraint of STD+ is a sum of constraints of 3LF+, one for
# each shop, with the same :math:`l`, the same steps and the same sets :math:`S`, because
# :math:`D^i` is the sum of the shops' :math:`D^r`. So the new point lies in STD+, whose *best*
# point can only be cheaper.
#
# The mapping, on a real point
# ----------------------------

import matplotlib.pyplot as plt
import numpy as np

import lotlab
from lotlab.cuts import separate, separate_projection, single_level
from lotlab.plots import plot_ladder, plot_point

instance = lotlab.example("3lf-single-level")
split = lotlab.CutLoop(instance, "3lf").run().point
merged = split.to_std()

for shop in ("Shop A", "Shop B"):
    print(f"the plant orders for {shop}:", split.x[split.row("Plant", shop)].round(2))
print("the plant orders in all:    ", merged.x[merged.row("Plant")].round(2))
print(f"cost {split.cost:.2f} before and {merged.cost:.2f} after")
print("violated inequalities of STD+:", len(separate(merged)))

# %%
# And here is one inequality of STD+ as the sum of two of 3LF+:

for retailer in ("Shop A", "Shop B", None):
    print(single_level(instance, "North", l=2, S=[2], retailer=retailer))

# %%
# Why not the other way round?
# ----------------------------
# A sum of inequalities can hold while one of them fails: one shop's slack hides the other's
# violation. Also, 3LF+ may choose another :math:`l` and :math:`S` for each shop. So STD+ has points
# that no point of 3LF+ maps to. The best point of STD+ here is one of them, as it is cheaper.

weaker = lotlab.CutLoop(instance, "std").run()
print(f"z(STD+) = {weaker.bound:.2f}, z(3LF+) = {split.cost:.2f}")

plot_point(weaker.point)
plt.show()

# %%
# The whole ladder
# ----------------
# ``lotlab.bounds`` computes every bound that we have met. On this instance STD+, 3LF+, MC and the
# optimum all differ.

instance = lotlab.example("every-gap")
ladder = lotlab.bounds(instance)
plot_ladder(ladder)
plt.show()

# %%
# One rung is new. MC is stronger than 3LF+, so some inequalities in 3LF's variables must be
# missing from the three families. A point of 3LF comes from a point of MC exactly when each shop's
# flows can be split by the period of sale. That is a small LP. If it is infeasible, its dual is a
# violated inequality: a member of the *projection* of MC.

point = lotlab.CutLoop(instance, "3lf").run().point
print("violated in the three families:", len(separate(point)))
print("from the projection:", separate_projection(point).most_violated())

# %%
# The families draw one line for all the demand of :math:`1..l`. The projection may draw another
# line for each period's demand.
#
# A study
# -------
# Those instances were picked to show a difference. What is typical? Draw some as the paper does,
# and measure how far each bound stays below the optimum.

names = ["std", "3lf", "std+", "3lf+", "mc"]
gaps = []
for seed in range(30):
    ladder = lotlab.bounds(lotlab.generate(12, 3, 12, network="unbalanced", seed=seed), rungs=names)
    gaps.append([max(100 * (1 - ladder[name].bound / ladder.optimum), 0) for name in names])
gaps = dict(zip(names, np.transpose(gaps), strict=True))
for name, gap in gaps.items():
    print(f"{name:>4}: mean gap {gap.mean():6.3f}%, worst {gap.max():6.3f}%")

_, ax = plt.subplots(figsize=(5, 4.5), layout="constrained")
ax.scatter(gaps["std+"], gaps["3lf+"], color="#0072B2", label="an instance")
ax.axline((0, 0), slope=1, color="#777777", linestyle="--", label="equal bounds")
ax.set(xlabel="gap of STD+, in %", ylabel="gap of 3LF+, in %", aspect="equal")
ax.legend()
plt.show()

# %%
# The theorem says that no dot lies above the line. It does not say how far below they lie, or
# whether the cuts or the choice of variables matter more. Only an experiment can.
#
# Exercises
# ---------
# 1. Write a two-level inequality of North as a sum of inequalities of 3LF. Use ``two_level`` with
#    and without ``retailer=``.
# 2. Use ``separators="single-level"`` for 3LF. Is that bound always at least STD+'s? Search the
#    built-in examples, which ``help(lotlab.example)`` lists.
# 3. Repeat the study with one shop per warehouse, and with a single warehouse. When does 3LF+ gain
#    the most?
# 4. Each rung has ``seconds``. Plot gap against time. Which rung would you use in a solver?
