"""What the answers of a scale are worth, and which columns share one."""
