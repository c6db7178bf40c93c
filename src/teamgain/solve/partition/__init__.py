"""Several teams at once: `split` and `staff`. `driver` has the order of the stages."""
