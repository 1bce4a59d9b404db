"""Exercises in finding an inequality that cuts off a point."""
