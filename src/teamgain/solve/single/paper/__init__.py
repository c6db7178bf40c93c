"""The four methods of Song et al."""
