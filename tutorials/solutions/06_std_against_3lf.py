"""Worked solutions of lesson 6. Each runs after the lesson itself."""

# %% 6.1
# The plant orders :math:`55 + 50`, :math:`35 + 20` and 0.
#
# The inequality has :math:`l = 3` and :math:`a = 2`, with :math:`S = \{2\}` for North and
# :math:`S = \{3\}` for each shop. Keep all of that, and use one shop's demand at a time. North's
# 110 falls into :math:`70 + 40`, and the right side into :math:`90 + 70`.

check(
    "6.1",
    plant=[105, 55, 0],
    for_a="x[North,Shop A,1] + 70 y[North,2] + 40 y[Shop A,3] >= 90",
    for_b="x[North,Shop B,1] + 40 y[North,2] + 30 y[Shop B,3] >= 70",
)

# %% 6.2
# Again nothing is in stock upstream, so North orders 90, 0, 0 for Shop A, and 30, 10, 30 for Shop
# B. It is Shop B that relies on the quarter setup in period 2. Inspect its chain for :math:`l = 2`:
# the count by setup, :math:`10 \cdot 0.25`, is less than the order of 10. The left side is then
# 32.5, against 40. In STD, Shop A's early 90 hide that.

check("6.2", cut="x[North,Shop B,1] + 10 y[North,2] >= 40")

# %% 6.3
# Step 3 writes a two-level inequality of STD as a sum of *two-level* inequalities of 3LF. Without
# those, the mapped point need not satisfy it. So look where two-level cuts matter most.

for name in ("std-single-level", "std-two-level", "std-three-level"):
    example = lotlab.example(name)
    partial = lotlab.CutLoop(example, "3lf", separators="single-level").run().bound
    full = lotlab.CutLoop(example, "std").run().bound
    print(f"{name:>16}: 3LF with one family {partial:.2f}, STD+ {full:.2f}")
check("6.3", name="std-two-level")

# %% 6.4
# 3LF+ gains where one shop's slack can hide another's violation. A warehouse with one shop has
# nothing to hide, and only the plant is left to pool the shops. One warehouse for all pools them on
# both levels.


def mean_gain(warehouses):
    gains = []
    for seed in range(5):
        network = lotlab.generate(8, warehouses, 10, seed=seed)
        std, split = (lotlab.CutLoop(network, name).run().bound for name in ("std", "3lf"))
        gains.append(max(100 * (split / std - 1), 0))
    return np.mean(gains)


one_each, all_together = mean_gain(8), mean_gain(1)
print(f"one warehouse each: {one_each:.3f}%; one for all: {all_together:.3f}%")
check("6.4", one_each=one_each, all_together=all_together)

# %% 6.5
# A rung's seconds count from the rung before, so we ask for each rung by itself. The plain
# relaxations are quick, and of little use. At this size MC is both strong and cheap. But its
# variables grow with :math:`T^2`, and a solver pays for them again at every node, so on a long
# horizon the choice is open. Lesson 8 measures whole solves.

optimum, gap_of = lotlab.solve(drawn).cost, {}
_, ax = plt.subplots(figsize=(6, 3.4), layout="constrained")
for name in names:
    rung = lotlab.bounds(drawn, rungs=[name])[name]
    gap_of[name] = max(100 * (1 - rung.bound / optimum), 0)
    ax.plot(rung.seconds, gap_of[name], "o", label=name)
ax.set(xlabel="seconds", ylabel="gap, in %")
ax.set_yscale("symlog", linthresh=0.01)
ax.legend()
plt.show()
check("6.5", gaps=gap_of)
