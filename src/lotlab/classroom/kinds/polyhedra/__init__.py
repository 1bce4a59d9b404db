"""Exercises on valid inequalities, faces and facets."""
