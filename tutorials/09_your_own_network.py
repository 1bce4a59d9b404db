r"""
9. Plan your own network from a spreadsheet
===========================================

A bakery supplies two depots and one large store, and the depots supply three cafés. The planner
keeps costs and forecasts in a spreadsheet, and has a habit: everybody orders every month.
**What does that habit cost?**
"""

# %%
# The table
# ---------
# One row for each facility, with a column of demand for each period. The plant has no supplier, and
# only the facilities at the end of a chain have demand. This file is as a European spreadsheet
# saves it, with a title, semicolons and decimal commas. lotlab reads it as it is.

import tempfile
from pathlib import Path

import matplotlib.pyplot as plt

import lotlab
from lotlab.course import check
from lotlab.plots import plot_network, plot_plan
from lotlab.report import write_report

table = """\
Crispbread, first half year
Facility;Supplier;Setup cost;Holding cost;Jan;Feb;Mar;Apr;May;Jun
Bakery;;900;0,25;;;;;;
East depot;Bakery;200;0,5;;;;;;
West depot;Bakery;150;0,5;;;;;;
Superstore;Bakery;120;0,6;200;180;220;260;240;300
Café Nord;East depot;40;0,8;35;40;30;55;60;80
Café Süd;East depot;40;0,9;20;0;25;30;45;70
Harbour café;West depot;30;1;0;0;40;60;90;120
"""
scratch = tempfile.TemporaryDirectory()  # use a folder of your own to keep the files
folder = Path(scratch.name)
(folder / "network.csv").write_text(table, encoding="utf-8")

instance = lotlab.read(folder / "network.csv")
plot_network(instance)
plt.show()

# %%
# An ``.xlsx`` workbook or a pandas DataFrame reads the same way. If costs change over time, use one
# row for each facility *and* period instead. ``lotlab generate -o template.xlsx`` writes such a
# table to fill in.
#
# Mistakes
# --------
# They are listed together, each with its place.

(folder / "typos.csv").write_text(
    table.replace("Süd;East depot", "Süd;Eats depot").replace(";55;", ";-55;"), encoding="utf-8"
)
try:
    lotlab.read(folder / "typos.csv")
except lotlab.InputError as error:
    print(str(error).replace(str(folder / "typos.csv"), "typos.csv"))

# %%
# The best plan
# -------------

result = lotlab.solve(instance)
print(f"{result.status}: cost {result.cost:,.2f}; no plan costs less than {result.bound:,.2f}")

plot_plan(result)
plt.show()

# %%
# The price of the habit
# ----------------------
# If everybody orders every month, each facility orders that month's demand of all below it.

habit = lotlab.Plan(instance, instance.echelon_demand)
print(f"the habit costs {habit.cost:,.2f}, or {habit.cost / result.cost - 1:.0%} more")
for level, cost in habit.cost_by_level().items():
    print(
        f"{level:>9}: {cost.total:8,.2f} against {result.plan.cost_by_level()[level].total:8,.2f}"
    )

# %%
# What if the costs are wrong?
# ----------------------------
# Setup costs are hard to estimate. Scale the bakery's setup cost, and see when the plan changes.

for factor in (0.25, 0.5, 1, 2):
    setup_cost = instance.setup_cost.copy()
    setup_cost[instance.index("Bakery")] *= factor
    plan = lotlab.solve(instance.replace(setup_cost=setup_cost)).plan
    months = [instance.periods[t] for t in plan.setups[instance.plant].nonzero()[0]]
    print(f"setup cost x {factor:<4}: bake in {', '.join(months)}")

# %%
# Taking it back to the office
# ----------------------------
# Save the plan as a workbook, and as a page to pass round. A plan that someone has edited can be
# read back, checked and priced.

lotlab.write_plan(result, folder / "plan.xlsx")
write_report(result, folder / "report.html")
print(lotlab.read_plan(folder / "plan.xlsx", instance))

# %%
# All of this also works without Python:
#
# .. code-block:: bash
#
#    lotlab solve network.csv --output plan.xlsx --output report.html
#    lotlab check network.csv plan.xlsx
#
# The table may also have columns for a ``unit cost``, and for a shop's ``opening stock``. But
# remember what the model leaves out: capacities, lead times and shelf life.

# %%
# Exercises
# ---------
#
# Exercise 9.1: price it by hand
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Café Nord's orders in the best plan are printed below. What does it pay for setups, and what for
# holding?

print(result.plan.orders_by_name()["Café Nord"])
check("9.1", setups=..., holding=...)

# %%
# Exercise 9.2: close a depot
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^
# How much would it save to close West depot, and supply Harbour café from East depot? Edit the
# text in ``table``, read it, and solve it.

check("9.2", saving=...)

# %%
# Exercise 9.3: bake too little
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Edit the best plan so that the bakery bakes 100 fewer in January. In which month does it first run
# short? Predict it, then ask ``lotlab check`` about the workbook, or ``lotlab.check_plan``.

check("9.3", month="...")

# %%
# Exercise 9.4: what the model misses
# ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
# Describe a network that you know, and list its rules that the model misses. Can each make the
# true optimum ``"higher"`` or ``"lower"``? Start with these three: an oven of limited capacity, a
# shelf life of two months, and customers who accept a late delivery for a discount.

check("9.4", capacity="...", shelf_life="...", late_delivery="...")
