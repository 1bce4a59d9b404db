"""Compiled kernels. Private: their callers validate every array."""
