"""The distances of a search: all at once where it needs them all, and else as it asks for them."""

from collections.abc import Sequence

import numpy as np

from teamgain.arrays import Ints
from teamgain.model.constraints import Row
from teamgain.model.facts import Halt, Limit, PastLimit
from teamgain.model.ties.network import MOST_PEOPLE_IN_TABLE, Network
from teamgain.solve.common.run import Run
from teamgain.solve.single.network.params import TABLE
from teamgain.solve.single.network.rows import contributors
from teamgain.solve.single.network.tree import NOBODY, Distances


def _unknown(network: Network, people: Ints) -> Ints:
    return people[[not network.knows(person) for person in people.tolist()]]


def is_affordable(network: Network, people: Ints, seconds: float) -> bool:
    """Whether a table of these people fits in memory, and what it lacks in about `seconds`."""
    fits = len(people) <= min(MOST_PEOPLE_IN_TABLE, network.rows_kept)
    allowed = max(seconds, TABLE.brief_seconds)
    return fits and network.seconds_for(len(_unknown(network, people))) <= allowed


def fetch(network: Network, people: Ints, run: Run) -> bool:
    """Have the network find and keep these people's distances. Return whether there was time."""
    missing = _unknown(network, people)
    brief = network.seconds_for(len(missing)) <= TABLE.brief_seconds / 4
    return all(brief or not run.over for _ in network.rows(missing))


def has_table(network: Network, run: Run) -> bool:
    """Find the distances between all people, if that leaves time to search."""
    people = np.arange(network.people)
    return is_affordable(network, people, TABLE.whole_share * run.left) and fetch(
        network, people, run
    )


def require_table(network: Network, run: Run) -> None:
    if network.people > MOST_PEOPLE_IN_TABLE:
        raise Halt(PastLimit(Limit.NETWORK, MOST_PEOPLE_IN_TABLE))
    if not has_table(network, run):
        seconds = max(network.seconds_for(network.people), run.time_limit)
        raise Halt(PastLimit(Limit.DISTANCES, 2 * int(seconds + 1)))


class DistanceTable:
    """A cache of the distances among `people`. The rules' rows number them by their places."""

    def __init__(self, network: Network, people: Ints, rows: int, reach: float, depth: int) -> None:
        self._network, self._people, count = network, people, len(people)
        slots = min(count, max(TABLE.most_cells // max(1, count), depth + 2 * network.rows_at_once))
        self._used = 0
        self.distances = Distances(
            np.empty((slots, count)),
            np.full(count, NOBODY),
            np.zeros((count, rows)),
            network.shortest_links[people],
            reach,
        )

    def find_nearest(self, rows: Sequence[Row], run: Run) -> None:
        """Find everyone's distance to each row's nearest contributor, for as long as is brief."""
        network, people = self._network, self._people
        searches = int(TABLE.brief_seconds / network.seconds_per_search)
        wanted = [at for at, each in enumerate(rows) if each.least > 0 and len(contributors(each))]
        for at in wanted[:searches]:
            if not run.over:
                holders = people[contributors(rows[at])]
                self.distances.near[:, at] = network.nearest(holders)[people]

    def add(self, person: int, likely: Ints, limit: float) -> None:
        """Fill a person's row up to `limit`, and those `likely` next that cost nothing more."""
        table, slot, _, _, reach = self.distances
        likely = likely[(slot[likely] == NOBODY) & (likely != person)]
        wanted = np.append(person, likely[: self._network.rows_at_once - 1])
        if self._used + len(wanted) > len(table):
            slot[:], self._used = NOBODY, 0
        rows = self._network.rows_up_to(self._people[wanted], min(limit, reach))
        for each, row in zip(wanted, rows, strict=True):
            table[self._used], slot[each] = row.take(self._people), self._used
            self._used += 1
