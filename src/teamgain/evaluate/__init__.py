"""The judge of teams, the results that it returns, and lesson plans."""
