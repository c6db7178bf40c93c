"""From bytes, or a frame, to rows of text cells."""
