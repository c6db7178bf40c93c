"""A team's gain and violations in compiled form, for annealing and for pricing."""
