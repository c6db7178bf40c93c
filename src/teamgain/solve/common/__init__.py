"""What all solvers share: the budget, the encoding, ties and random numbers."""
