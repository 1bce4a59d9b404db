"""Methods that find plans and prove nothing: DPH and the local search."""
