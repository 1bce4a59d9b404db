"""Full models on a MILP backend: branch and cut, and starts."""
