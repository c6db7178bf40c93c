"""From cells to a table: its edges, its header and its orientation."""
