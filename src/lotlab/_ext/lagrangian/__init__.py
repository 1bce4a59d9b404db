"""Kernels of the Lagrangian bound: windows, chain recursions and multipliers."""
