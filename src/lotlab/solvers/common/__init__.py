"""What several methods multiplier: the tree laid out for the kernels, reach, and routing."""
