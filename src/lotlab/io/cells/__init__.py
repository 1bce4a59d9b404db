"""Stage 2: CSV, workbooks and DataFrames as one grid of cells, and the numbers in those cells."""
