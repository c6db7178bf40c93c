"""Validated requests, from arguments, the rules file or the project file."""
