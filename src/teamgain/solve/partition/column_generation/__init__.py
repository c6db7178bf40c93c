"""Bounds and proofs for several teams, from the program that has one column for each team."""
