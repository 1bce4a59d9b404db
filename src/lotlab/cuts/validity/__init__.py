"""Reads a typed inequality, and decides in exact arithmetic whether it is valid."""
