"""What one cell or header says, before the rest of its table is known."""
