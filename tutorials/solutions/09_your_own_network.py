"""Worked solutions of lesson 9. Each runs after the lesson itself."""

# %% 9.1
# It orders three times, at 40 each. January's 105 leave 70 in stock, and 30 after February. April's
# 115 leave 60. That is 160 units held for a month, at 0.8 each.

check("9.1", setups=3 * 40, holding=160 * 0.8)

# %% 9.2
# It saves 280. Harbour café now rides along on orders that East depot places anyway. The model
# knows no distances, though, so set that against any longer deliveries.

edited = table.replace("West depot;Bakery;150;0,5;;;;;;\n", "").replace(
    ";West depot;", ";East depot;"
)
(folder / "closed.csv").write_text(edited, encoding="utf-8")
saving = result.cost - lotlab.solve(lotlab.read(folder / "closed.csv")).cost
print(f"{saving:.2f}")
check("9.2", saving=saving)

# %% 9.3
# Not in January. That batch also holds the 260 that are shipped in March, and only then are the 100
# missed. ``lotlab check`` prints the same sentence for an edited workbook.

orders = result.plan.orders.copy()
orders[instance.index("Bakery"), 0] -= 100
print(*lotlab.check_plan(instance, orders).violations)
check("9.3", month="Mar")

# %% 9.4
# A capacity and a shelf life forbid some plans, so the true optimum is the same or higher. Our
# optimum is then still a lower bound, and every valid inequality stays valid. Late delivery allows
# new plans, so the optimum is the same or lower. Then our plan is still feasible, but our bounds
# and inequalities no longer hold.

check("9.4", capacity="higher", shelf_life="higher", late_delivery="lower")
