"""Full models on a MILP backend: branch and cut, starts, and model files."""
