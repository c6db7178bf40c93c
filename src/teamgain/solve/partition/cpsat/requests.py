"""A lower bound on unmet requests, by set packing.

Take from each team the circles that requests connect. They are disjoint, fit a team and keep the
earlier rules. So no split meets more askers than the best packing of such circles does.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from ortools.sat.python.cp_model import CpModel

from teamgain.evaluate.cohort import Cohort
from teamgain.model.constraints import Company, Count, Share
from teamgain.solve.common.run import Run
from teamgain.solve.partition.cpsat.expression import Term, linear
from teamgain.solve.partition.cpsat.solver import Solve

MOST_CIRCLES, MOST_CIRCLES_IN_ALL = 5_000, 30_000
Circle = frozenset[int]


class _Rules:
    """The constraints of the `satisfied` levels that more members cannot repair."""

    def __init__(self, cohort: Cohort, satisfied: Collection[int]) -> None:
        self._shares = [
            t for t in cohort.constraints_of(Share) if cohort.level[t.measure] in satisfied
        ]
        self._apart = defaultdict[int, set[int]](set)
        for at, count in enumerate(cohort.constraints_of(Count)):
            if (
                cohort.level[count.measure] in satisfied
                and min(count.violations[2:], default=0) > 0
            ):
                for person in count.people:
                    self._apart[person].add(at)

    def allow(self, circle: Circle, newcomer: int) -> bool:
        for share in self._shares:
            stated = [share.values[p] for p in (newcomer, *circle) if p in share.values]
            if stated and len(frozenset.intersection(*stated)) < share.least:
                return False
        return all(self._apart[newcomer].isdisjoint(self._apart[person]) for person in circle)


def fewest_unmet(cohort: Cohort, level: int, satisfied: Collection[int], run: Run) -> int:
    """Return a lower bound on a level's unmet requests, if the `satisfied` levels are 0."""
    asks, links = defaultdict[int, list[Sequence[int]]](list), defaultdict[int, set[int]](set)
    for ask in (a for a in cohort.constraints_of(Company) if cohort.level[a.measure] == level):
        asks[ask.asker].append(ask.named)
        links[ask.asker].update(ask.named)
        for named in ask.named:
            links[named].add(ask.asker)
    rules, model, met = _Rules(cohort, satisfied), CpModel(), list[tuple[Term, int]]()
    uses, at_stake, lonely = defaultdict[int, list[Term]](list), 0, 0
    for group in _connected(links):
        room = 0 if run.over else min(MOST_CIRCLES, MOST_CIRCLES_IN_ALL - len(met))
        circles = _circles(group, links, rules, cohort.largest, room)
        own = [(person, named) for person in group for named in asks.get(person, ())]
        if circles is None:
            lonely += sum(not any(rules.allow(Circle([p]), n) for n in named) for p, named in own)
            continue
        at_stake += len(own)
        for circle in circles:
            chosen = model.new_bool_var("")
            met.append(
                (chosen, sum(not circle.isdisjoint(n) for p in circle for n in asks.get(p, ())))
            )
            for person in circle:
                uses[person].append(chosen)
    for circles_of_one in uses.values():
        model.add_at_most_one(circles_of_one)
    unmet = linear(((chosen, -count) for chosen, count in met), at_stake)
    model.minimize(unmet.whole)
    return lonely + int(max(0, unmet.bound(Solve(model, run, quick=True).result())))


def _connected(links: Mapping[int, set[int]]) -> Iterator[list[int]]:
    seen = set[int]()
    for first in (person for person in links if person not in seen):
        group = [first]
        seen.add(first)
        for person in group:
            group += links[person] - seen
            seen |= links[person]
        yield group


def _circles(
    group: Sequence[int], links: Mapping[int, set[int]], rules: _Rules, largest: int, most: int
) -> list[Circle] | None:
    """Return the group's circles of two or more, or None if they are more than `most`."""
    found, level = list[Circle](), {Circle([person]) for person in group}
    for _ in range(min(largest, len(group)) - 1):
        larger = set[Circle]()
        for circle in level:
            near = set().union(*map(links.__getitem__, circle)) - circle
            larger.update(circle | {person} for person in near if rules.allow(circle, person))
            if len(found) + len(larger) > most:
                return None
        found, level = [*found, *larger], larger
    return found
