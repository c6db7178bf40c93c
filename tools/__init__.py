"""Tools for those who work on teamgain."""
