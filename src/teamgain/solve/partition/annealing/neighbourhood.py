"""Where moves may lead, and the candidate lists that say where they are likely to pay.

Every move keeps each team's size within its limits. The lists only bias the choice of moves.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Ints
from teamgain.evaluate.cohort import Cohort
from teamgain.model.constraints import Company, Linear
from teamgain.solve.common.lists import Lists, keyed, lists
from teamgain.solve.partition.compiled.constraints import Shares
from teamgain.solve.partition.compiled.learning import Costs
from teamgain.solve.partition.construct import liked_spans

# A task's team gets room for this many, or for several times its share of the people.
USUAL_ROOM, SHARES_OF_ROOM = 100, 4
MOST_FRIENDLY_TIES = 200_000


class Neighbourhood(NamedTuple):
    """A span is a run of places: span p is place p alone, and then each project has one."""

    people: int
    least: Ints  # of each place
    most: Ints
    may_close: Flags
    may_open: bool  # the number of teams is free
    has_bench: bool
    places_differ: bool
    spans: Ints  # [span]: its first place, and their number
    project_span: Ints  # of each place
    liked: Lists  # of each element: the spans that it would like, the best first
    links: Lists  # of each element: those that must stay with it, and then its friends
    bonds: Ints  # of each element: how many must stay with it
    wants: Lists  # of each place: the lists of `holders` that it needs someone from
    holders: Lists
    shares: Shares
    seated: Flags  # of each element: it may not go to the bench


def make_neighbourhood(
    cohort: Cohort, costs: Costs, shares: Shares, largest_team: int
) -> Neighbourhood:
    places, people = len(cohort.places), len(cohort.roster)
    elements = people * cohort.most_teams
    least = np.array([problem.size[0] for problem in cohort.problems], np.int64)
    most = np.array([problem.largest for problem in cohort.problems], np.int64)
    if not cohort.everyone:
        room = max(USUAL_ROOM, SHARES_OF_ROOM * elements // places, largest_team)
        most = np.minimum(most, np.maximum(least, room))
    may_close, seated = np.zeros(places, np.bool_), np.zeros(elements, np.bool_)
    may_close[list(cohort.optional)], seated[list(cohort.included)] = True, True
    project = np.array([max(0, place.project) for place in cohort.places], np.int64)
    counts = np.append(np.ones(places, np.int64), np.bincount(project))
    firsts = np.append(np.arange(places), np.searchsorted(project, np.arange(project[-1] + 1)))
    return Neighbourhood(
        people,
        least if cohort.everyone else np.zeros(places, np.int64),
        most,
        may_close,
        cohort.open_teams is None,
        not cohort.everyone,
        len(cohort.alike) > 1,
        np.column_stack([firsts, counts]),
        places + project,
        keyed(liked_spans(cohort), elements),
        *_links(cohort, costs),
        *_wants(cohort),
        shares,
        seated,
    )


def _links(cohort: Cohort, costs: Costs) -> tuple[Lists, Ints]:
    people, friends = len(cohort.roster), defaultdict[int, list[int]](list)
    for ask in cohort.constraints_of(Company):
        friends[ask.asker] += ask.named
        for named in ask.named:
            friends[named].append(ask.asker)
    pairs, present = costs.pairs, set(cohort.people)
    cheap = np.flatnonzero(pairs.cost < 0)[:MOST_FRIENDLY_TIES]
    owners = np.searchsorted(pairs.start, cheap, "right") - 1
    for person, other in zip(owners.tolist(), pairs.other[cheap].tolist(), strict=True):
        friends[person] += [other] * (other in present)
    links, bonds = dict(friends), np.zeros(people * cohort.most_teams, np.int64)
    for person, block in cohort.blocks.items():
        for offset in range(0, len(bonds), people):
            mates = [offset + mate for mate in block if mate != person and mate in present]
            links[offset + person] = mates + links.get(offset + person, [])
            bonds[offset + person] = len(mates)
    return keyed(links, len(bonds)), bonds


def _wants(cohort: Cohort) -> tuple[Lists, Lists]:
    wants, holders, index = defaultdict[int, list[int]](list), list[list[int]](), dict[int, int]()
    present = np.zeros(len(cohort.roster), np.bool_)
    present[list(cohort.people)] = True
    for limit in cohort.constraints_of(Linear):
        for row in (row for row in limit.rows if row.least > 0):
            if id(row) not in index:
                index[id(row)] = len(holders)
                holders.append(row.people[(row.amounts > 0) & present[row.people]].tolist())
            for place in range(len(cohort.places)) if limit.places is None else limit.places:
                wants[place] += [index[id(row)]] * bool(holders[index[id(row)]])
    return keyed(wants, len(cohort.places)), lists(holders)
