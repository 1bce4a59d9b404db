"""Decides, in exact arithmetic, whether an inequality is valid and what face it defines."""
