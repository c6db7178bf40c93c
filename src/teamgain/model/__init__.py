"""The roster, the problem, the result and the plain score. No I/O and no compiled code."""
