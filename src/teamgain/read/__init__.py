"""Readers: bytes → table → roster, tasks, rules, ties or teams."""
