"""Solvers. They take a `Problem` and return people as indices."""
