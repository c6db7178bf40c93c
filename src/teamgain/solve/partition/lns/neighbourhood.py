"""Chooses related teams to solve together, and the seats that their members may take.

A neighbourhood grows from one team by a random walk. A step goes from a member to a project that
they listed or a person whom they named, or from a project to someone who listed it.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from random import Random
from typing import NamedTuple

from teamgain.model.constraints import Company, Share
from teamgain.model.task import Team
from teamgain.solve.partition.cpsat.index import ConstraintIndex
from teamgain.solve.partition.cpsat.seats import Scope

# A walk gives up after this many steps for each team that it is to find.
STEPS_PER_TEAM = 30
# The shares of the steps that follow a request, and that go to someone who listed a project.
TO_FRIEND, TO_FAN = 0.3, 0.2


class Shape(NamedTuple):
    """A kind of neighbourhood."""

    is_mixed: bool  # it has teams of a second section
    is_dense: bool  # everyone may take every seat, and not only those that they named


class Neighbourhoods:
    """For the models of `levels`, of which the `hard` ones allow no violation."""

    def __init__(
        self, index: ConstraintIndex, levels: Collection[int], hard: Collection[int]
    ) -> None:
        self._index, self._hard, cohort = index, hard, index.cohort
        self._named, self._fans = dict[int, Sequence[int]](), defaultdict[int, list[int]](list)
        narrowing = set[int]()
        for person, seats in index.seats.items():
            narrow = [(level, seat) for level, seat in seats if level in levels and seat.elsewhere]
            if narrow:
                narrowing.update(level for level, _ in narrow)
                places = sorted({at for _, seat in narrow for at in index.named_places(seat)})
                self._named[person] = index.admissible(person, hard, places)
                for place in self._named[person]:
                    self._fans[place].append(person)
        self._friends = defaultdict[int, list[int]](list)
        for request in cohort.constraints_of(Company):
            for named in request.named if cohort.level[request.measure] in levels else ():
                self._friends[request.asker].append(named)
                self._friends[named].append(request.asker)
        # A section is a value to be shared of which most people have only one.
        shares = (s for s in cohort.constraints_of(Share) if cohort.level[s.measure] in levels)
        narrowest = (s for s in shares if sum(map(len, s.values.values())) < 1.5 * len(s.values))
        self._sections = next((share.values for share in narrowest), {})
        self.shapes = [
            Shape(is_mixed, is_dense)
            for is_mixed in (False, True)[: 1 + bool(self._sections)]
            for is_dense in (False, True)[: 1 + bool(narrowing - set(hard))]
        ]

    def grow(
        self,
        teams: Sequence[Team],
        first: int,
        size: int,
        shape: Shape,
        busy: Collection[int],
        random: Random,
    ) -> Scope:
        """Return up to `size` teams around the one at `first`, and some empty places."""
        place_of = {person: place for place, team in enumerate(teams) for person in team}
        places, people, filled = {first: None}, list(teams[first]), 1
        sections, may_mix = self._sections_of(teams[first]), shape.is_mixed
        for _ in range(STEPS_PER_TEAM * size):
            if filled >= size:
                break
            # Early members are the first team's, and get more of the steps.
            person = people[int(len(people) * random.random() ** 1.5)]
            place = self._step(person, place_of, random)
            if place in places or place in busy or (len(places) >= 2 * size and not teams[place]):
                continue
            own = self._sections_of(teams[place])
            if sections and own and own.isdisjoint(sections):
                if not may_mix:
                    continue
                sections, may_mix = sections | own, False
            places[place] = None
            people += teams[place]
            filled += bool(teams[place])
        random.shuffle(people)
        candidates = {p: self._candidates(p, place_of[p], list(places), shape) for p in people}
        fixed = {at: team for at, team in enumerate(teams) if team and at not in places}
        return Scope(list(places), candidates, fixed)

    def _sections_of(self, team: Team) -> frozenset[int]:
        return frozenset().union(*(self._sections.get(person, ()) for person in team))

    def _step(self, person: int, place_of: dict[int, int], random: Random) -> int:
        """Return a place that is related to a person, or any place if nothing else is."""
        draw, home = random.random(), place_of[person]
        if draw < TO_FRIEND and (friends := self._friends.get(person)):
            return place_of.get(random.choice(friends), home)
        if draw > 1 - TO_FAN and len(fans := self._fans.get(home, ())) > self._index.cohort.largest:
            return place_of.get(random.choice(fans), home)
        named = self._named.get(person, ())
        return random.choice(named if len(named) > 1 else range(len(self._index.cohort.places)))

    def _candidates(self, person: int, home: int, places: list[int], shape: Shape) -> Sequence[int]:
        named = self._named.get(person, ())
        if shape.is_dense or home not in named:
            return self._index.admissible(person, self._hard, places)
        return [place for place in places if place in named]
