"""What all solvers share: the run and its clock, the encoding, ties and random numbers."""
