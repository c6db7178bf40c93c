"""A first split, made in one pass: the right sizes, and a seat that they like for most people.

It is a greedy construction, in rounds: everyone's first choice, then their second, and so on.
Invariant: the people who still wait can fill every open team to its least size.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import inf

from teamgain.evaluate.cohort import Cohort
from teamgain.evaluate.layouts import Layouts
from teamgain.evaluate.seats import Seats
from teamgain.model.constraints import Seat, Share
from teamgain.solve.partition.incumbent import Incumbent

MOST_COUNTS_TRIED = 8


def counts_to_try(layouts: Layouts, incumbent: Incumbent) -> list[int]:
    """Return the numbers of teams with the best lower bounds.

    Between two counts at which all teams have one size, the score is nearly linear. So of many
    counts, only those, the two ends, the count to keep and the most that needs allow are tried.
    """
    counts, people = layouts.counts, len(layouts.first.people)
    kept = min(counts, key=lambda count: abs(count - layouts.preferred))
    if len(counts) > MOST_COUNTS_TRIED:
        sizes = range(people // counts[-1], people // counts[0] + 1)
        corners = {count for size in sizes for count in (people // size, -(-people // size))}
        corners |= {layouts.first.coverable(), counts[0], counts[-1], kept}
        counts = sorted(corners.intersection(counts))
    worst = [inf] * len(incumbent.levels)
    ranked = sorted(counts, key=lambda count: incumbent.lower_bounds_at(count, worst))
    return list(dict.fromkeys([kept] * bool(layouts.preferred) + ranked))[:MOST_COUNTS_TRIED]


def liked_spans(cohort: Cohort) -> dict[int, list[int]]:
    """Return the spans that each person's seats name, by the violations that they have there.

    A span is a place, or the number of places plus a project.
    """
    seats, places = defaultdict(list), len(cohort.places)
    for seat in sorted(cohort.constraints_of(Seat), key=lambda seat: cohort.level[seat.measure]):
        seats[seat.person].append(seat)

    def liked(own: list[Seat]) -> list[int]:
        violations = {}
        for at in {at for seat in own for at in seat.places}:
            violations[at] = [seat.violations(at, cohort.places[at].project) for seat in own]
        for project in {project for seat in own for project in seat.projects}:
            violations[places + project] = [s.projects.get(project, s.elsewhere) for s in own]
        return sorted(violations, key=lambda span: (violations[span], span))

    return {person: liked(own) for person, own in seats.items()}


def first_split(cohort: Cohort, seed: int) -> list[list[int]]:
    liked = liked_spans(cohort)
    places = _places_to_open(cohort, liked) if cohort.optional else range(len(cohort.places))
    people = random.Random(seed).sample(cohort.people, len(cohort.people))
    teams = fill(cohort, places, people, liked)
    return [teams.get(at, []) for at in range(len(cohort.places))]


def _places_to_open(cohort: Cohort, liked: Mapping[int, Sequence[int]]) -> list[int]:
    """Prefer the places that people like best, as far as their sizes can seat the class."""
    popularity, count = Counter[int](), len(cohort.places)
    for spans in liked.values():
        popularity.update({span: 8 >> at for at, span in enumerate(spans[:3])})
    keenness, before = {}, Counter[int]()
    for at, (place, problem) in enumerate(zip(cohort.places, cohort.problems, strict=True)):
        share = popularity[count + place.project] / (1 + before[place.project]) / problem.largest
        keenness[at] = (at not in cohort.optional, popularity[at], share, -before[place.project])
        before[place.project] += 1
    ranked = sorted(keenness, key=keenness.__getitem__, reverse=True)
    wanted, seats = set(), 0.0
    for at in ranked[: cohort.open_teams]:
        if cohort.open_teams or seats < len(cohort.people):
            wanted.add(at)
            seats += (cohort.problems[at].size[0] + cohort.problems[at].largest) / 2
    table = Seats(cohort)
    counts = table.counts([len(wanted.intersection(own)) for own in table.ranges.values()])
    best = [sorted(own, key=keenness.__getitem__, reverse=True) for own in table.ranges.values()]
    return sorted(at for own, count in zip(best, counts, strict=True) for at in own[:count])


def fill(
    cohort: Cohort, places: Iterable[int], people: Sequence[int], liked: Mapping[int, Sequence[int]]
) -> dict[int, list[int]]:
    """Return teams at `places`, whose sizes must be able to seat `people`."""
    teams: dict[int, list[int]] = {at: [] for at in places}
    least = {at: cohort.problems[at].size[0] for at in teams}
    most = {at: cohort.problems[at].largest for at in teams}
    spare, waiting = len(people) - sum(least.values()), dict.fromkeys(people)
    spans = {at: [at] for at in teams}
    for at in teams:
        spans.setdefault(len(cohort.places) + max(0, cohort.places[at].project), []).append(at)

    def place(person: int, at: int) -> None:
        nonlocal spare
        for mate in cohort.blocks.get(person, (person,)):
            if mate in waiting and len(teams[at]) < (most[at] if spare else least[at]):
                spare -= len(teams[at]) >= least[at]
                teams[at].append(mate)
                del waiting[mate]

    people = _alike_in_a_row(cohort, people)
    for choice in range(max(map(len, liked.values()), default=0)):
        for person in (p for p in people if p in waiting and choice < len(liked.get(p, ()))):
            for at in spans.get(liked[person][choice], ()):
                place(person, at)
    for block in sorted(set(cohort.blocks.values()), key=lambda block: (-len(block), block)):
        if block[0] in waiting:
            place(block[0], min(teams, key=lambda at: len(teams[at]) - most[at]))
    sizes = {at: max(least[at], len(team)) for at, team in teams.items()}
    while spare:
        roomy = [at for at in teams if sizes[at] < most[at]][:spare]
        each = min(spare // len(roomy), *(most[at] - sizes[at] for at in roomy))
        sizes |= {at: sizes[at] + each for at in roomy}
        spare -= each * len(roomy)
    rest = (person for person in people if person in waiting)
    for at, team in teams.items():
        team += [next(rest) for _ in range(sizes[at] - len(team))]
    return teams


def _alike_in_a_row(cohort: Cohort, people: Sequence[int]) -> Sequence[int]:
    """Order people so that neighbours share what teams must share."""
    shares = sorted(cohort.constraints_of(Share), key=lambda share: cohort.level[share.measure])
    if not shares:
        return people
    return sorted(people, key=lambda p: [sorted(share.values.get(p, ())) for share in shares])
