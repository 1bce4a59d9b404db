"""Worked solutions of lesson 2. Each runs after the lesson itself."""

# %% 2.1
# Period 2 is counted by its setup, with :math:`D_{23} = 80`, and the others by their orders. At the
# LP's point the left side is :math:`20 + 80 \cdot 0.375 + 50 = 100`, so it is not cut off. No
# inequality with :math:`l = T` ever is: the model already says that :math:`D_{kT} y_k \ge x_k`.

check("2.1", cut="x[Shop,1] + 80 y[Shop,2] + x[Shop,3] >= 100", cuts_off=False)

# %% 2.2
# Period 1's balance is :math:`x_1 = 20 + s_1`. Put that in, and get
# :math:`s_1 \ge 30 (1 - y_2)`: *with no setup in period 2, its demand must be in stock already*. In
# the picture it is the edge from :math:`s_1 = 30` at the left down to 0 at the right.

check("2.2", cut="s[Shop,1] + 30 y[Shop,2] >= 30")

# %% 2.3
# It is the :math:`(l,S)` inequality with :math:`l = 3` and :math:`S = \{3\}`, so it is valid. Plans
# A, B, D and F are tight and span dimension 3, so the face has at least that.
#
# Its slack is :math:`(50 y_3 - x_3) + s_3`, a sum of two terms that are never negative. A tight
# plan makes both zero. Those are *two* independent equations, which leave at most :math:`5 - 2 = 3`
# dimensions. So it is no facet: it is just the sum of two constraints of the model.

print("A, B, D and F span dimension", dimension("ABDF"))
check("2.3", valid=True, face_dimension=3, facet=False)

# %% 2.4
# Take one coefficient at a time. With :math:`y_2 = 1`, the left side can be as low as
# :math:`20 + 120`, a slack of 40. So 120 becomes 80. With :math:`y_3 = 1`, it can be as low as
# :math:`50 + 90`, if :math:`y_2 = 0`, which is again a slack of 40. So 90 becomes 50. The result is
# the :math:`(l,S)` inequality with :math:`l = 3` and :math:`S = \{2, 3\}`.

longer = lotlab.Instance(["Shop"], [None], 60, 1, [[20, 30, 50, 40]])
facet = "x[Shop,1] + 80 y[Shop,2] + 50 y[Shop,3] >= 100"
print(check_inequality(facet, longer))
check("2.4", cut=facet)

# %% 2.5
# The optimum grows in proportion to the horizon. The LP pays :math:`d_t / D_{tT}` of each setup,
# and those fractions add up like :math:`1 + 1/2 + 1/3 + \dots`, which grows only as a logarithm. So
# the bound falls ever further behind.

percents = []
for times in (2, 4, 8):
    repeated = lotlab.Instance(["Shop"], [None], 60, 1, [demand * times])
    percents.append(100 * lotlab.lp_point(repeated).cost / lotlab.solve(repeated).cost)
    print(f"{3 * times:2} periods: {percents[-1]:.1f}%")
check("2.5", percents=percents)
