"""One team in a social network."""
