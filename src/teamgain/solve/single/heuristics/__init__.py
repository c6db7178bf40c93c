"""Heuristics for one team. They find good teams quickly, and prove nothing."""
