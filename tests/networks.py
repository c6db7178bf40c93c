"""The oracle's cases in a network, with distances by Floyd and Warshall."""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations
from math import inf

from tests.oracle import Case, exact, mixed_case, with_size


@dataclass(eq=False)
class NetworkCase(Case):
    __hash__ = object.__hash__

    @cached_property
    def distance(self):
        return distances(self.people, self.rules["network"])

    @cached_property
    def no_path(self):
        return 1 + max(x for row in self.distance.values() for x in row.values() if x < inf)

    @cache  # noqa: B019
    def pair_cost(self, a, b):
        return min(self.distance[a][b], self.no_path)

    def gain(self, team):
        return 0 if self.rules.get("learn") == "none" else super().gain(team)

    @cache  # noqa: B019
    def far_pairs(self, within):
        rows = self.distance.items()
        return {(a, b) for a, row in rows for b in row if row[b] > exact(within)}

    def too_far(self, team):
        far = self.far_pairs(self.rules.get("within", 10**9))
        return len(far.intersection(combinations(team, 2)))

    def allows(self, team):
        return not self.too_far(team) and super().allows(team)

    @cache  # noqa: B019
    def score(self, team):
        return super().score(team)


def distances(people, links):
    names = list(dict.fromkeys([*people, *(name for link in links for name in link[:2])]))
    d = {a: {b: 0 if a == b else inf for b in names} for a in names}
    for a, b, *length in links:
        d[a][b] = d[b][a] = min(d[a][b], exact(length[0]) if length else 1)
    for via in names:
        for a in names:
            if d[a][via] < inf:
                d[a] = {b: min(d[a][b], d[a][via] + d[via][b]) for b in names}
    return d


def random_links(random, names):
    """Return links with outsiders, repeats, loops and lengths of 0, often in several parts."""
    nodes = [*names, "outsider 1", "outsider 2"]
    count = round(len(nodes) * random.choice([0.7, 1, 1.5, 3]))
    pairs = [names[:2], *(random.choices(nodes, k=2) for _ in range(count))]
    lengths = random.choice([(), (0, 0.5, 1, 1, 2, 3), (0.333333, 0.7, 1.25, 1.9), (2,)])
    return [(*pair, random.choice(lengths)) if lengths else tuple(pair) for pair in pairs]


def network_case(random, people, **rules):
    case = with_size(random, mixed_case(random, people, chance=0.25))
    case.rules.pop("ties", None)
    case.rules["network"] = random_links(random, list(case.people))
    if random.random() < 0.6:
        case.rules["within"] = random.choice([0, 1, 1.5, 2, 2, 3, 4])
    case.rules |= rules
    return NetworkCase(**vars(case))
