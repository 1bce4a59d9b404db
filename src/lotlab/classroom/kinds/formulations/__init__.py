"""Exercises that compare STD with 3LF."""
