"""A tighter bound for rosters of specialists, who fall into clusters of related skills.

The plain bound lets fractions of many people cover a cluster's skills with no overlap. Here each
cluster sends one whole *squad*, whose shared skills count once, so only what people know outside
their cluster is left to prices. Any grouping gives a valid bound; a natural one makes it tight.
"""
