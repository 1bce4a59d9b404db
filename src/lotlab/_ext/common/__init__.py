"""Vectors, random numbers, the network laid out for them, reach and routing."""
