"""Block-separable Lagrangian relaxation: a tighter bound for specialists, in clusters by skill.

The plain bound lets fractions of many people cover a cluster's skills with no overlap. Here each
cluster is a block that sends one whole subteam, whose shared skills count once, so only what
people know outside their cluster is left to prices. Any grouping gives a valid bound; a natural
one makes it tight.
"""
