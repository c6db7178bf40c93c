"""The methods for one team, and their defaults."""

METHODS = ("best", "gtga", "mrgtga", "gsca", "be")
EXACT_METHODS = ("best", "be")
# How many teams MRGTGA keeps at each level.
WIDTH = 16
TIME_LIMIT = 10.0
