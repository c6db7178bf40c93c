"""Results and rosters, explained and written out. One file for each format."""
