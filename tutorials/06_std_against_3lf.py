r"""
6. STD+ against 3LF+
====================

The three families of lesson 5 can also be written for 3LF, along the chain of one shop at a time.
That gives 3LF+. It has more variables than STD+, and each of its inequalities speaks of less.
**Is its bound always at least as good, and is the difference worth having?**
"""

# %%
# The inequalities of 3LF
# -----------------------
# We work on three periods and two shops.

import matplotlib.pyplot as plt
import numpy as np

import lotlab
from lotlab.course import check, show
from lotlab.cuts import Point, separate, separate_projection, single_level
from lotlab.plots import plot_inequality, plot_ladder

instance = lotlab.example("3lf-single-level")
show(instance)

# %%
# Recall 3LF from :doc:`lesson 4 <04_three_levels>`. It splits each order by the shop that the goods
# are meant for: :math:`x^r_{jk}` is what facility :math:`j` orders in period :math:`k` for shop
# :math:`r`. Lesson 4 named the facility by its level, as :math:`x^{br}_k`. In text it is
# ``x[North,Shop A,2]``, or ``x[Shop A,Shop A,2]`` for a shop's own order. The setups are not split.
#
# Now count only the units of one shop :math:`r`, with its own demand :math:`D^r`. A piece of a
# facility :math:`j` on its chain becomes
#
# .. math::
#
#    P^r_j(u, v) = \sum_{k = u..v, \; k \notin S_j} x^r_{jk} + \sum_{k \in S_j} D^r_{kl} \, y_{jk} .
#
# .. admonition:: The three families of 3LF
#
#    Let :math:`p` be the plant and :math:`w` the warehouse of shop :math:`r`. Let :math:`i` be any
#    facility on that chain, and :math:`j` one below :math:`i`.
#
#    .. math::
#
#       \begin{aligned}
#       P^r_i(1, l) &\ge D^r_{1l} \\
#       P^r_i(1, a) + P^r_j(a + 1, l) &\ge D^r_{1l} \\
#       P^r_p(1, a) + P^r_w(a + 1, c) + P^r_r(c + 1, l) &\ge D^r_{1l}
#       \end{aligned}
#
# They are valid by the proof of :doc:`lesson 5 <05_cuts_across_levels>`, with shop :math:`r`'s
# units as the counted ones. Here is North's inequality with :math:`l = 2` and :math:`S = \{2\}`,
# for each shop and then in STD. **The third is the sum of the first two.**

for_a = single_level(instance, "North", l=2, S=[2], retailer="Shop A")
for_b = single_level(instance, "North", l=2, S=[2], retailer="Shop B")
for_both = single_level(instance, "North", l=2, S=[2])
print(for_a, for_b, for_both, sep="\n")

# %%
# From a point of 3LF+ to a point of STD+
# ---------------------------------------
# The two LPs have different variables, so we cannot ask whether one feasible set lies inside the
# other. First we must translate. Here is a fractional point of 3LF+, with a row for each facility
# on each shop's chain.

split = Point(
    instance,
    x=[[55, 35, 0], [35, 15, 40], [20, 30, 40], [50, 20, 0], [35, 5, 30], [30, 10, 30]],
    y=[[1, 0.5, 0], [1, 0.5, 1], [1, 1, 1], [1, 1, 1]],
    formulation="3lf",
)
show(split)
print(f"\ncost {split.cost:g}; violated inequalities of 3LF+: {len(separate(split))}")

# %%
# Forget whom the goods are for. That is, keep the setups, and add up each facility's orders and
# stocks over the shops below it. A shop counts as below itself.
#
# .. math::
#
#    x_{jk} = \sum_{r \text{ below } j} x^r_{jk} , \qquad
#    s_{jk} = \sum_{r \text{ below } j} s^r_{jk} .
#
# North orders :math:`35 + 35` in period 1, :math:`15 + 5` in period 2, and :math:`40 + 30` in
# period 3. The setups are *not* added: there is only one of each.

merged = split.to_std()
show(merged)
print(f"\ncost {merged.cost:g}; violated inequalities of STD+: {len(separate(merged))}")

# %%
# The cost is the same, and the new point lies in STD+. Try North's three inequalities from above.
# Shop A's reads :math:`35 + 15 \ge 50`, and Shop B's :math:`35 + 5 \ge 40`. So their sum,
# :math:`70 + 20 \ge 90`, had to hold. That is the whole idea of the theorem.
#
# The plain constraints behave alike. North orders 15 for Shop A in period 2, which has 70 still to
# sell, and 5 for Shop B, which has 40. So 3LF asks for a setup of at least :math:`15/70 = 0.21` and
# at least :math:`5/40 = 0.125`: the *larger* ratio. STD asks only for :math:`20/110 = 0.18`, their
# weighted *mean*. What is enough for 3LF is enough for STD.
#
# The theorem
# -----------
#
# .. admonition:: Theorem (Cunha and Melo)
#
#    Write :math:`z` for the value of the LP. On every instance,
#    :math:`z(\text{STD+}) \le z(\text{3LF+})`.
#
# **Proof.** Take an optimal point of 3LF+, and add it up as above. All that we need is that
# demands add up too: :math:`D^j_{kl}` is the sum of :math:`D^r_{kl}` over the shops below
# :math:`j`.
#
# 1. *The cost stays the same.* The setups are unchanged, and a unit costs the same to hold whomever
#    it is meant for.
# 2. *STD's constraints hold.* Add up the balance equations of :math:`j` over its shops, and you get
#    STD's balance equation. Add up :math:`x^r_{jk} \le D^r_{kT} y_{jk}`, and you get
#    :math:`x_{jk} \le D^j_{kT} y_{jk}`.
# 3. *STD's three families hold.* Take one of their inequalities, with :math:`i` at its top. For
#    each shop :math:`r` below :math:`i`, write the inequality of 3LF with the same :math:`l`, the
#    same splits and the same sets :math:`S_j`. Our point satisfies each of these. In their sum, the
#    pieces :math:`P^r_j` add up to :math:`P_j`, and the right sides to :math:`D^i_{1l}`. That is
#    the inequality we took.
#
# So STD+ has a point that costs :math:`z(\text{3LF+})`. We minimise, so its *best* point costs that
# much or less.
#
# Mind the direction. It is the *stronger* formulation whose points map into the weaker one. The
# weaker one has all of those and perhaps more, so its minimum can only be lower: a worse bound.
#
# Why not the other way round?
# ----------------------------
# A sum of inequalities can hold while one of them fails. Here is a point of STD+. Shop A orders in
# every period, and Shop B takes everything at once.

pooled = Point(
    instance,
    x=[[90, 30, 40], [90, 30, 40], [20, 30, 40], [70, 0, 0]],
    y=[[1, 0.5, 1], [1, 0.5, 1], [1, 1, 1], [1, 0, 0]],
)
show(pooled)
print(f"\ncost {pooled.cost:g}; violated inequalities of STD+: {len(separate(pooled))}")

# %%
# Could it come from a point of 3LF+? We would have to say whom each order is for, and here we have
# no choice. North and the plant keep no stock at all, so they keep none for either shop. What they
# order for a shop is therefore just what that shop orders in the same period.

forced = Point(instance, [[20, 30, 40]] * 3 + [[70, 0, 0]] * 3, pooled.y, formulation="3lf")
show(forced)
print()
for cut in (for_a, for_b, for_both):
    verdict = "FAILS" if cut.violation(forced) > 0 else "holds"
    print(f"{cut!s:42} {verdict}: the left side is {cut.lhs(forced):g}")

# %%
# The one that fails is a cut through Shop A's own chain:

plot_inequality(for_a, forced)
plt.show()

# %%
# Shop A is 15 short, and Shop B has 35 to spare. STD sees only the sum, in which **one shop's slack
# hides the other's violation**. In effect it lets Shop A live on goods that are already on Shop B's
# shelf. The only possible split breaks an inequality of 3LF+, so no point of 3LF+ maps to this one.
#
# That is also how to find such an inequality. Split the orders by shop, and inspect one chain at a
# time with that shop's demand, as in lessons 3 and 5. Each shop may even have its own :math:`l`,
# splits and sets :math:`S`. On this instance, that closes the whole gap:

for name in ("std", "3lf"):
    print(f"z({name.upper()}+) = {lotlab.CutLoop(instance, name).run().bound:.2f}")
print(f"optimum = {lotlab.solve(instance).cost:.2f}")

# %%
# The :doc:`cut explorer </explorer>`, the page that ``lotlab explore -o explorer.html`` makes, has
# STD beside 3LF. Take STD as far as it goes, and then pass it with 3LF.
#
# The whole ladder
# ----------------
# ``lotlab.bounds`` computes every bound that we have met. On the next instance STD+, 3LF+, MC and
# the optimum all differ.

three_shops = lotlab.example("every-gap")
show(three_shops)

# %%
# Each bar is one *rung*, a formulation with some families of cuts. Shorter is better.

plot_ladder(lotlab.bounds(three_shops))
plt.show()

# %%
# MC splits the goods once more, by the period in which they are sold. Adding up over those periods
# maps its points into 3LF+, much as in the theorem. Here its bound is higher still, so some valid
# inequalities in 3LF's variables must be missing from the three families.
#
# The rung *projection* supplies them. To ask whether a shop's flows can be split by period of sale
# is to ask whether a small LP is feasible. If it is not, LP duality gives a proof of that, and the
# proof is a violated inequality.

point = lotlab.CutLoop(three_shops, "3lf").run().point
print("violated in the three families:", len(separate(point)))
print("from the projection:", separate_projection(point).most_violated())

# %%
# The families draw one staircase for all the demand of :math:`1..l`. The projection may draw
# another for each period's demand. With all of its inequalities, 3LF has MC's bound.
#
# How much stronger is 3LF+?
# --------------------------
# The instances so far were picked to show a difference. What is typical? Draw some as the paper
# does, and measure each bound's *gap*: how far it stays below the optimum, in percent of the
# optimum.

names = ["std", "3lf", "std+", "3lf+", "mc"]
gaps = []
for seed in range(30):
    ladder = lotlab.bounds(lotlab.generate(12, 3, 12, network="unbalanced", seed=seed), rungs=names)
    gaps.append([max(100 * (1 - ladder[name].bound / ladder.optimum), 0) for name in names])
gaps = dict(zip(names, np.transpose(gaps), strict=True))
for name, gap in gaps.items():
    print(f"{name:>4}: mean gap {gap.mean():6.3f}%, worst {gap.max():6.3f}%")

# %%
# And instance by instance:

_, ax = plt.subplots(figsize=(6, 3.6), layout="constrained")
ax.scatter(gaps["std+"], gaps["3lf+"], color="#0072B2", label="an instance")
ax.axline((0, 0), slope=1, color="#777777", linestyle="--", label="equal bounds")
ax.set(xlabel="gap of STD+, in %", ylabel="gap of 3LF+, in %", aspect="equal")
ax.legend()
plt.show()

# %%
# The theorem says that no dot lies above the line. It does not say how far below they lie, or
# whether the cuts or the choice of variables matter more. Only an experiment can. In this one, the
# cuts close nearly all of the gap in either formulation, and 3LF+ closes most of what is left.
#
# The 960 public cases, with 50 to 200 retailers, say the same. STD+ stays 2.65% below the optimum
# on average, 3LF+ 0.26%, and MC 0.06%. 3LF+ is strictly stronger in all but three of them, and
# gains most on large, unbalanced networks, where one sum can hide many shops' violations.
# :doc:`How much stronger is 3LF+? </strength>` has the tables.

# %%
# Exercises
# ---------
# The first two are about the first instance of this lesson, ``instance``.
#
# Exercise 6.1: add up
# ^^^^^^^^^^^^^^^^^^^^
# Without looking at ``merged``, give the plant's orders when the point ``split`` is mapped to STD.
# Then write this two-level inequality of STD as the sum of two of 3LF, one for each shop.
#
# .. math::
#
#    x_{\text{North},1} + 110 \, y_{\text{North},2} + 40 \, y_{\text{Shop A},3}
#    + 30 \, y_{\text{Shop B},3} \ge 160

check("6.1", plant=[..., ..., ...], for_a="...", for_b="...")

# %%
# Exercise 6.2: a cut that STD+ lacks
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# This point lies in STD+ too. Split it by shop, and find an inequality of 3LF that it violates.

other = Point(
    instance,
    x=[[120, 10, 30], [120, 10, 30], [90, 0, 0], [30, 10, 30]],
    y=[[1, 0.25, 1], [1, 0.25, 1], [1, 0, 0], [1, 1, 1]],
)
show(other)
check("6.2", cut="...")

# %%
# Exercise 6.3: one family is not enough
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Give 3LF only its first family, with ``separators="single-level"``. Name an example on which that
# bound is *below* STD+'s. ``help(lotlab.example)`` lists them. Which step of the proof fails?

check("6.3", name="...")

# %%
# Exercise 6.4: the shape of the network
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# By what percentage does 3LF+'s bound exceed STD+'s, on average over
# ``lotlab.generate(8, warehouses, 10, seed=seed)`` with the seeds 0 to 4? Compare eight warehouses,
# one for each shop, with one warehouse for all. Predict which gains more.

check("6.4", one_each=..., all_together=...)

# %%
# Exercise 6.5: strength against time
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Find the gap of each of the five rungs in ``names`` on this instance, as a dictionary. Each rung
# also has ``seconds``: plot the gaps against them. Which rung would you use in a solver?

drawn = lotlab.generate(12, 3, 12, network="unbalanced", seed=1)
check("6.5", gaps=...)
