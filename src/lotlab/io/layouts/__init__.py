"""Stage 3: finds the table on a sheet, turns it upright, and sets aside the numbers around it."""
