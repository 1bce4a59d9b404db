"""Kernels that find plans: DPH, and pricing and moving the upper setups."""
