"""Solvers for one team: the portfolio behind `best`, the searches in a network, and the paper's."""
