"""Groups of columns, and the role of each."""
