"""Choosing a few lessons for each learner, out of all that a team offers."""
