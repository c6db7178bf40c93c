"""The Louvain method: group people by the skills that they share. No move lowers modularity."""

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.solve.single.decomposition.params import LOUVAIN


def find_clusters(holds: Floats) -> Ints | None:
    """Return a cluster for each row of a people × skills table, or None if there are no clear ones.

    Two people's link is strong where a skill that they share is rare.
    """
    links = holds / np.maximum(holds.sum(0), 1) @ holds.T
    np.fill_diagonal(links, 0)
    if not links.any():
        return None
    links /= links.sum()
    surplus = links - np.outer(links.sum(0), links.sum(0))
    cluster = np.arange(len(holds))
    while (label := _regroup(surplus)).max() + 1 < len(surplus):
        member = np.eye(label.max() + 1)[label]
        cluster, surplus = label[cluster], member.T @ surplus @ member
    # People who share nothing would each be a cluster.
    alone = np.bincount(cluster)[cluster] == 1
    cluster = np.unique(np.where(alone, -1, cluster), return_inverse=True)[1]
    return cluster if surplus.trace() >= LOUVAIN.least_modularity else None


def _regroup(surplus: Floats) -> Ints:
    """Move each node to the group where it adds most modularity, until none moves."""
    label, apart = np.arange(len(surplus)), surplus - np.diag(surplus.diagonal())
    for _ in range(LOUVAIN.most_sweeps):
        before = label.copy()
        for node, row in enumerate(apart):
            pull = np.bincount(label, row)
            if pull.max() > pull[label[node]] + 1e-12:
                label[node] = pull.argmax()
        if (label == before).all():
            break
    return np.unique(label, return_inverse=True)[1]
