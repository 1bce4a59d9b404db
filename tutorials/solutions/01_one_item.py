"""Worked solutions of lesson 1. Each runs after the lesson itself."""

# %% 1.1
# Each entry is :math:`F(k-1) + c(k,l)`. For instance, line 4 has :math:`0 + 390` for
# :math:`k = 1`, then :math:`140 + 270 = 410`, :math:`190 + 200 = 390` and :math:`210 + 140 = 350`.
# The best plan is still two lots, weeks 1 to 3 and weeks 4 to 5.

check("1.1", F=[140, 190, 210, 350, 380])

# %% 1.2
# Going from line :math:`l` to line :math:`l + 1` adds the holding cost of :math:`d_{l+1}` to each
# entry. It waits :math:`l + 1 - k` weeks, so entries further left rise by more. An entry left of
# the star was no better than the star, and so it never will be. Start each line at the last star.


def least_costs(lot_cost, T):
    F, star = [0], 1
    for l in range(1, T + 1):
        options = {k: F[k - 1] + lot_cost(k, l) for k in range(star, l + 1)}
        star = min(options, key=options.get)
        F.append(options[star])
    return F[1:]


check("1.2", least_costs=least_costs)

# %% 1.3
# ``wagner_whitin`` is right. Our table makes a lot start in week 1, and charges its setup even if
# it is empty. The best plan waits: it orders 60 in week 2 and 90 in week 4, for
# :math:`80 + 100 = 180`. A lot with no demand costs nothing.


def mended_cost(demand, k, l):
    if sum(demand[k - 1 : l]) == 0:
        return 0
    return 70 + sum((t - k) * demand[t - 1] for t in range(k, l + 1))


check("1.3", optimum=180, mended_cost=mended_cost)

# %% 1.4
# One order pays one setup and 370 for holding. Its best rival orders in weeks 1 and 4, and pays two
# setups and 100. They tie when a setup costs 270. A search confirms that no other plan interferes.

least = next(c for c in range(1, 1000) if lotlab.wagner_whitin(demand, c, 1).cost >= c + 370)
print(least)
check("1.4", setup_cost=least)
