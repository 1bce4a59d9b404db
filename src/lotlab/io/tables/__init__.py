"""Stage 4: gives the columns of a table their roles, and reads its rows as names and amounts."""
