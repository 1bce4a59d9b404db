"""Worked solutions of lesson 5. Each runs after the lesson itself."""

# %% 5.1
# North marks period 1, by quantity. Each shop marks periods 2 and 3, by setup, with its *own*
# demand up to period 3: :math:`20 + 30` and 30 for Shop A, and :math:`10 + 10` and 10 for Shop B.
# The right side is North's demand of the periods 1 to 3.

text = "x[North,1] + 50 y[Shop A,2] + 30 y[Shop A,3] + 20 y[Shop B,2] + 10 y[Shop B,3] >= 120"
check("5.1", cut=text)

built = two_level(instance, "North", l=3, a=1, S={"Shop A": [2, 3], "Shop B": [2, 3]})
plot_inequality(built, point)
plt.show()

# %% 5.2
# Step 1 of the proof fails. The 20 units that Shop B sells in periods 2 and 3 can reach North in
# period 2, and pass no marked order. Its 30 units of period 1 must still pass North's first order,
# and Shop A's 70 are caught as before. So 100 is valid. Nothing larger is, because the left side is
# exactly 100 if North first orders just those units.

print(check_inequality("x[North,1] + 50 y[Shop A,2] + 30 y[Shop A,3] >= 120", instance))
check("5.2", valid=False, rhs=100)

# %% 5.3
# All 80 units of North's first order are counted ones: the shops take 60 at once, and 20 wait. Shop
# A's order of 50 in period 2 holds those 20, so it is the first mark for only 30. Shop B's 10 units
# of period 3 pass their first mark in that period. That makes 120. The left side is
# :math:`80 + 50 + 10 = 140`, because 20 units are counted twice.
#
# For the second part, read step 1 again. It follows one unit, which visits one warehouse, so it
# only uses that warehouse's :math:`c`. Steps 2 and 3 do not mention :math:`c` at all.

check("5.3", carried=[80, 30, 0, 0, 10])

# %% 5.4
# The smaller counts are 115, 90, 5 and 30 for the plant; 115, 95, 0 and 30 for North; and 115, 90,
# 5 and 0 for the shops. The cheapest walk takes 115 and 90 from the plant, 0 from North and 0 from
# the shops, which makes 205 against 210. Only the 90 was a count by setup. A zero may be counted
# either way.

check("5.4", cut="x[Plant,1] + 180 y[Plant,2] + x[North,3] + x[Shop A,4] + x[Shop B,4] >= 210")

# %% 5.5
# Nearly all of it. Each later round costs an LP and adds rows that slow down every node of the
# tree, for little gain. This is called *tailing off*, and solvers stop cutting when they see it.
# Yet it is the last part of the gap that branching finds hardest, so only an experiment can tell.

first, fifth, last = (loop.rounds[n].bound for n in (0, 5, -1))
percent = 100 * (fifth - first) / (last - first)
print(f"{percent:.1f}%")
check("5.5", loop=loop, percent=percent)
