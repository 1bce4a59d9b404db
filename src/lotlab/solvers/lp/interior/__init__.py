"""The closure of 3LF by an interior-point method, for instances too large for the simplex."""
