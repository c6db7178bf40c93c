"""Bounds and proofs for several teams, by column generation on a set-partitioning master problem.

The master problem maximises the score. A column's reduced cost is what its rows cost at the duals,
less its score, so a negative one improves the master. Duals at which none is negative are
feasible, and bound every solution.
"""
