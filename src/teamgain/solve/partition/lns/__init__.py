"""Large neighbourhood search: CP-SAT solves a few related teams at a time."""
