"""For researchers: random rosters, the experiments of the paper, and batches."""
