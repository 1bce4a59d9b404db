r"""
3. Separation: finding the one that is violated
===============================================

There are more than :math:`2^T` of the :math:`(l,S)` inequalities, and an LP point violates only
some. **Can we find the most violated one without trying them all?** This is the *separation
problem*, and here ten lines solve it.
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
from lotlab.cuts import separate_single_item, single_level
from lotlab.plots import plot_rounds

demand = [20, 50, 10, 60, 30]
shop = lotlab.Instance(["Shop"], [None], setup_cost=70, holding_cost=1, demand=[demand])
point = lotlab.lp_point(shop)
x, y = point.x[0], point.y[0]

l = 3
print("k     x_k  D_kl y_k  in S?")
for k in range(1, l + 1):
    by_setup = sum(demand[k - 1 : l]) * y[k - 1]
    print(f"{k} {x[k - 1]:7.2f} {by_setup:9.2f}  {'yes' if by_setup < x[k - 1] else 'no'}")

# %%
# Add up the smaller number of each line, and compare the sum with the demand of the first three
# periods. Then check your answer against the line for :math:`l = 3` below.
#
# Ten lines
# ---------
# Going backwards from :math:`l` builds up :math:`D_{kl}` on the way. That makes :math:`O(T)` steps
# for each :math:`l`, and :math:`O(T^2)` in all.


def inspect(demand, x, y):
    for l in range(1, len(demand) + 1):
        D, lhs, S = 0, 0, []
        for k in range(l, 0, -1):
            D += demand[k - 1]
            lhs += min(x[k - 1], D * y[k - 1])
            if D * y[k - 1] < x[k - 1]:
                S.insert(0, k)
        if lhs < D * (1 - 1e-7):
            yield l, S, D - lhs


for l, S, violation in inspect(demand, x, y):
    print(f"l = {l}, S = {S}: violated by {violation:.2f}")

# %%
# The factor :math:`1 - 10^{-7}` matters. An LP solver meets its constraints only to a tolerance,
# so without it we would find the same cut "violated" for ever.
#
# The cutting-plane loop
# ----------------------
# Solve the LP, separate, add what is violated, and solve again. In lotlab a separator is any
# function that takes a point and yields inequalities, so ours plugs straight in.


def my_separator(point):
    for l, S, _ in inspect(demand, point.x[0], point.y[0]):
        yield single_level(shop, "Shop", l=l, S=S)


loop = lotlab.CutLoop(shop, separators=my_separator)
while not loop.closed:
    print(f"bound {loop.bound:7.2f} at y = {loop.point.y[0].round(2)}")
    loop.step()

optimum = lotlab.solve(shop).cost
used = sum(len(each.cuts) for each in loop.rounds)
print(f"optimum {optimum}, reached with {used} of {2 ** (len(demand) + 1) - 2} inequalities")

plot_rounds(loop, optimum=optimum)
plt.show()

# %%
# When no inequality of a family is violated, the LP's value is the same as with the whole family.
# That value is the family's *closure bound*. For one item, it is the optimum.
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
    mine = [violation for _, _, violation in inspect(*data)]
    assert np.allclose(mine, separate_single_item(*data).violations)
    seconds["Python"].append(best_time("list(inspect(*data))"))
    seconds["Cython"].append(best_time("separate_single_item(*data)"))

_, ax = plt.subplots(figsize=(7, 3.6), layout="constrained")
ax.loglog(horizons, seconds["Python"], "o-", color="#E69F00", label="ten lines of Python")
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
# Exercises
# ---------
# 1. Do the inspection by hand for :math:`l = 4` at the first LP point. Compare with the output.
# 2. Let ``my_separator`` yield only the most violated cut of all. Count rounds and cuts again.
# 3. Try a lazy separator, which only ever takes :math:`S = \{l\}`. Where does its bound stop? Try
#    other setup costs too.
# 4. Make a mistake on purpose: yield ``lotlab.cuts.Inequality(shop, y=[[0, 1, 0, 0, 0]], rhs=1)``
#    as well. What happens to the "bound", and why did nothing warn you?
