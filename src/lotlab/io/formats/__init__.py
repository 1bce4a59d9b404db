"""Stage 5: from a table, JSON or .dat to an instance or a plan, and back."""
