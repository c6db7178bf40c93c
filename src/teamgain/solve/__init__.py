"""Solvers. They take a `Problem` for one team or a `Cohort` for several, and return indices."""
