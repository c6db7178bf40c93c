"""Exact search for one team: Lagrangian branch and bound, one tree for each size."""
