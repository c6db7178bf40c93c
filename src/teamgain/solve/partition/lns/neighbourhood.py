"""Chooses related teams to solve together, and the seats that their members may take.

A neighbourhood grows from one team by a random walk. A step goes from a member to a project that
they listed or a person whom they named, or from a project to someone who listed it.

Where anyone may sit anywhere, a few members of each team stay. That breaks the symmetry of the
teams and rules out most seats, so five times as many teams can be solved together.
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
# The shares of a team that may stay where it is.
PINNED = 0, 0.2, 0.45


class Operator(NamedTuple):
    """A destroy operator: one way to choose a neighbourhood."""

    is_mixed: bool  # it has teams of a second section
    is_dense: bool  # everyone may take every seat, and not only those that they named
    pinned: float = 0  # the share of each team that stays where it is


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
        shares = [s for s in cohort.constraints_of(Share) if cohort.level[s.measure] in levels]
        narrow_shares = (
            s for s in shares if sum(map(len, s.values.values())) < 1.5 * len(s.values)
        )
        section = next(narrow_shares, None)
        self._sections = section.values if section else {}
        self._hard_shares = [share for share in shares if cohort.level[share.measure] in hard]
        self.has_lists = bool(narrowing)
        # Mixing lets a project pass to another section, and a mixed team be sorted out.
        may_mix = section is not None and (
            bool(cohort.projects) or section not in self._hard_shares
        )
        kinds = [(False, 0.0)] * self.has_lists
        if (
            not narrowing
            or not narrowing.issubset(hard)
            or len(self._named) < len(cohort.people) / 2
        ):
            kinds += [(True, pinned) for pinned in PINNED[: 2 if narrowing else None]]
        self.operators = [
            Operator(mix, *each) for mix in (False, True)[: 1 + may_mix] for each in kinds
        ]

    def grow(
        self,
        teams: Sequence[Team],
        first: int,
        size: int,
        operator: Operator,
        busy: Collection[int],
        random: Random,
    ) -> Scope:
        """Return up to `size` teams around the one at `first`, and some empty places."""
        place_of = {person: place for place, team in enumerate(teams) for person in team}
        places, people, filled = {first: None}, list(teams[first]), 1
        sections, may_mix = self._sections_of(teams[first]), operator.is_mixed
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
        # Those whom the first team's members named must be free to join them.
        near = {first, *(place_of.get(f) for p in teams[first] for f in self._friends.get(p, ()))}
        pinned = {
            at: self._pin(teams[at], operator.pinned * (at not in near), random) for at in places
        }
        candidates = self._candidates(people, place_of, pinned, operator)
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

    def _pin(self, team: Team, share: float, random: Random) -> list[int]:
        """Return about a share of a team, with the friends that they have on it."""
        pinned: list[int] = []
        for person in random.sample(team, len(team)):
            if len(pinned) < share * len(team) and person not in pinned:
                circle = [person]
                for member in circle:
                    circle += sorted({*self._friends.get(member, ())} & {*team} - {*circle})
                pinned += circle
        return pinned

    def _candidates(
        self,
        people: list[int],
        place_of: dict[int, int],
        pinned: dict[int, list[int]],
        operator: Operator,
    ) -> dict[int, Sequence[int]]:
        """Return each person's seats, without those where a pinned member rules them out."""
        candidates, everywhere = dict[int, Sequence[int]](), list(pinned)
        common = [
            (
                share,
                {
                    at: frozenset.intersection(*stated)
                    for at, members in pinned.items()
                    if (stated := [share.values[p] for p in members if p in share.values])
                },
            )
            for share in self._hard_shares
        ]
        for person in people:
            home, named = place_of[person], self._named.get(person, ())
            if person in pinned[home]:
                places: Sequence[int] = [home]
            elif operator.is_dense or home not in named:
                places = self._index.admissible(person, self._hard, everywhere)
            else:
                places = [place for place in named if place in pinned]
            for share, left in common:
                if (own := share.values.get(person)) is not None:
                    places = [at for at in places if len(own & left.get(at, own)) >= share.least]
            candidates[person] = places
        return candidates
