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
# when none is left, that plan is optimal. Here is the first split on a small instance.

import cvxpy as cp
import matplotlib.pyplot as plt
import numpy as np

import lotlab
from lotlab.formulations import standard
from lotlab.plots import plot_history, plot_profile, plot_solved, plot_times
from lotlab.studies import generate_cases, run_study

instance = lotlab.example("every-gap")
optimum = lotlab.solve(instance).cost
loop = lotlab.CutLoop(instance, "std").run()
i, t = np.unravel_index(np.abs(loop.point.y - 0.5).argmin(), loop.point.y.shape)
print(f"optimum {optimum:.2f}; STD+ gives {loop.bound:.2f}")

model = standard(instance, relax=True)
constraints = [*model.constraints.values(), *loop.cuts.to_cvxpy(model)]
for value in (0, 1):
    part = cp.Problem(cp.Minimize(model.cost), [*constraints, model.variables["y"][i, t] == value])
    print(f"with y[{instance.names[i]},{t + 1}] = {value}: {part.solve(solver='HIGHS'):.2f}")

# %%
# The smaller of the two is a bound for the whole problem. The better the bound at the start, the
# fewer splits it takes. That is what the cuts are for.
#
# A bound with no LP
# ------------------
# The shops are tied together only by the setups that they share. So share out their *cost*: give
# each shop a part of every setup cost above it, and let it plan its own chain of three levels as if
# the others did not exist. A real plan pays each setup in full, which is at least the parts of the
# shops that use it. So the chains' optima add up to a lower bound, for any shares that add up.

instance = lotlab.example("3lf-single-level")
shops = instance.retailers


def chain_plan(shop, share):
    path = list(instance.path(shop))
    chain = lotlab.Instance(
        [instance.names[i] for i in path],
        [instance.suppliers[i] for i in path],
        np.vstack([share * instance.setup_cost[path[:2]], instance.setup_cost[shop]]),
        instance.holding_cost[path],
        instance.demand[path],
    )
    return lotlab.solve(chain).plan


share = np.full((2, instance.n_periods), 0.5)  # Shop A's, of the plant's and North's setups
print(f"optimum {lotlab.solve(instance).cost:g}")
for step in range(1, 8):
    first, second = chain_plan(shops[0], share), chain_plan(shops[1], 1 - share)
    disagreement = first.setups[:2].astype(int) - second.setups[:2]
    print(f"bound {first.cost + second.cost:7.2f}, setups in dispute: {np.abs(disagreement).sum()}")
    if not disagreement.any():
        break
    share = np.clip(share + 0.3 / step * disagreement, 0, 1)

# %%
# Whoever wants a setup that the other does not is asked to pay more of it. That is a *subgradient
# step*, and the bound is a *Lagrangian* one. When all agree, their chains fit together into a plan
# that costs just the bound, which proves it optimal.
#
# This is lotlab's ``exact`` method. It solves the chains by dynamic programming, its best shares
# give at least MC's bound, and it branches if a gap remains. At any moment it has a plan and a
# proven bound:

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
# the share of the cases that each method solves within some multiple of the fastest one's time.

plot_profile(study)
plt.show()

# %%
# The special method wins by far, and that is the usual trade. Add one constraint, such as a
# capacity, and its dynamic program is wrong. The valid inequalities all stay valid.
#
# Exercises
# ---------
# 1. Carry the branching of the first section on, until both parts are discarded or whole. How many
#    LPs did it take? How many without ``loop.cuts``?
# 2. Give Shop A all of every shared cost, and Shop B none. Work out the bound. Why is it still
#    valid? Would it be with shares of 0.6 each?
# 3. Run the subgradient steps on ``"every-gap"``, which has three shops. Do they ever all agree?
# 4. Repeat the experiment with 15 periods and a longer limit. From a shell, that is
#    ``lotlab bench --generate 12x2x15 --method std,std+,exact --time-limit 10``.
