"""Worked solutions of lesson 3. Each runs after the lesson itself."""

# %% 3.1
# The demands :math:`D_{k4}` are 140, 120, 70 and 60. Times the setups, that gives 16.47, 40, 7 and
# 60, against the orders 20, 50, 10 and 90. The count by setup is the smaller one every time. The
# sum is 123.47, which falls short of 140 by 16.53.

check("3.1", S=[1, 2, 3, 4], violation=16.53)

# %% 3.2
# It takes fewer rounds, and usually more cuts. A round costs an LP and a cut only a row, so solvers
# add many cuts at a time.


def every_l(point):
    demand, x, y = point.instance.demand[0], point.x[0], point.y[0]
    for l in range(1, len(demand) + 1):
        S = [k for k in range(1, l + 1) if sum(demand[k - 1 : l]) * y[k - 1] < x[k - 1]]
        cut = single_level(point.instance, "Shop", l=l, S=S)
        if cut.violation(point) > 1e-7 * cut.rhs:
            yield cut


for separator in (separate, every_l):
    sizes = [len(each.cuts) for each in lotlab.CutLoop(shop, separators=separator).run().rounds]
    print(f"{separator.__name__:>8}: {sum(sizes)} cuts in {np.count_nonzero(sizes)} rounds")
check("3.2", separator=every_l)

# %% 3.3
# These cuts say :math:`s_{l-1} \ge d_l (1 - y_l)`: they look one period ahead. For some costs that
# is enough, and for others the loop stops below the optimum. It says "closed" all the same, since
# it knows only what its separator tells it.


def lazy(demand, x, y):
    for l in range(1, len(demand) + 1):
        if sum(x[: l - 1]) + demand[l - 1] * y[l - 1] < sum(demand[:l]) * (1 - 1e-7):
            return l, [l]
    return None


reached = {}
for cost in (20, 70, 400):
    changed = shop.replace(setup_cost=cost)
    reached[cost] = lotlab.CutLoop(changed, separators=lazy).run().bound
    print(
        f"setup cost {cost:3}: bound {reached[cost]:6.2f}, optimum {lotlab.solve(changed).cost:g}"
    )
check("3.3", lazy=lazy, bound=reached[70])

# %% 3.4
# The "bound" rises to 250, above the optimum of 240. The best plan orders in periods 1 and 4 only,
# and the new row forbids it. To an LP that is a constraint like any other, so a solver would call
# the wrong plan optimal. ``CutLoop`` tests your cuts against plans and warns you, but in general
# only a proof can protect you.

import warnings

with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always", lotlab.InvalidCutWarning)
    wrong = lotlab.CutLoop(shop)
    wrong.add("y[Shop,2] >= 1")
print(caught[0].message)
print(f"'bound' {wrong.run().bound:g}, optimum {optimum:g}")
check("3.4", orders=[80, 0, 0, 90, 0])
