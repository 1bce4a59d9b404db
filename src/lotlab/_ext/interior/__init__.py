"""Kernels of the interior-point method."""
