"""Stage 3: from a grid of cells to a table, whose columns have roles and whose rows are data."""
