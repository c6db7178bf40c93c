"""The score and fairness in CP-SAT.

A team learns a unit if it has a holder, and then once for each member who wants and lacks it:

    learnt ≤ learners on the team,    learnt ≤ (largest size − 1) × holders on the team.

This is exact, but its linear relaxation is weak, so it proves only small or tightly ruled classes.
"""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import comb, lcm

from ortools.sat.python.cp_model import LinearExpr

from teamgain.model.problem import Exact, Problem, exact_level
from teamgain.solve.partition.cpsat.expression import (
    LARGEST,
    Expression,
    NoModel,
    Term,
    linear,
    weighted_sum,
)
from teamgain.solve.partition.cpsat.seats import SeatVariables

People = tuple[int, ...]


def _lessons(problem: Problem, people: People) -> Counter[tuple[People, People]]:
    """Return what the steps of all skills are worth, by their holders and their learners."""
    roster, worth = problem.roster, Counter[tuple[People, People]]()
    levels: dict[int, dict[int, float]] = {}
    for person in people:
        for skill, level in roster.levels_of(person).items():
            levels.setdefault(skill, {})[person] = level
    for skill, held in levels.items():
        wanting = [p for p in people if skill in roster.wishes.get(p, (skill,))]
        below: Exact = 0
        for level in sorted(set(held.values())) if problem.weight(skill) else ():
            holders = tuple(person for person, own in held.items() if own >= level)
            if learners := tuple(person for person in wanting if held.get(person, 0) < level):
                worth[holders, learners] += problem.weight(skill) * (exact_level(level) - below)  # type: ignore[assignment]
            below = exact_level(level)
    return worth


class Learning:
    """The gain of each team of a scope, and the two measures that are made of it."""

    def __init__(self, seats: SeatVariables) -> None:
        self._seats, self._most_gain = seats, Fraction(0)
        self._gains = {place: self._gain(place) for place in seats.at}

    def _gain(self, place: int) -> Expression:
        model, literals = self._seats.model, self._seats.at[place]
        problem, terms, most_gain = self._seats.cohort.problems[place], [], Fraction(0)
        for (holders, learners), worth in _lessons(problem, tuple(literals)).items():
            most = min(len(learners), problem.largest - 1)
            learnt = model.new_int_var(0, most, "")
            model.add(learnt <= LinearExpr.sum([literals[person] for person in learners]))
            model.add(learnt <= most * LinearExpr.sum([literals[person] for person in holders]))
            if len(holders) + len(learners) < len(literals):
                model.add(learnt <= most * self._seats.is_open[place])
            terms.append((learnt, worth))
            most_gain += most * worth
        self._most_gain = max(self._most_gain, most_gain)
        return linear(terms)

    def score(self) -> Expression:
        """Return λ × cost − gain, over the scope's teams."""
        lam = self._seats.cohort.problems[0].lam
        costs = [(self._cost(), lam)] if lam else []
        return weighted_sum([*costs, *((gain, -1) for gain in self._gains.values())])

    def _cost(self) -> Expression:
        """Every pair costs the least that any does, and some cost more."""
        seats, ties = self._seats, self._seats.cohort.problems[0].ties
        people, least, terms = list(seats.of), Fraction(1), list[tuple[Term, Exact]]()

        if ties is not None and len(people) > 1:
            table, pairs = ties.among(people), list(combinations(range(len(people)), 2))
            costs = [Fraction(int(table[pair]), ties.scale) for pair in pairs]
            least = min(costs)
            for (a, b), cost in zip(pairs, costs, strict=True):
                if cost > least and (together := self._together(people[a], people[b])):
                    terms.append((together[0], cost - least))
        for place in seats.at:
            terms += [(has, least * comb(size, 2)) for size, has in seats.has_size(place).items()]
        return linear(terms)

    def _together(self, one: int, other: int) -> list[Term]:
        """Return a literal that is true if the two share a team, or none if they cannot."""
        seats = self._seats
        shared = [place for place in seats.of[one] if place in seats.of[other]]
        together = [seats.model.new_bool_var("")] if shared else []
        for place in shared:
            seats.model.add_bool_or([~seats.of[one][place], ~seats.of[other][place], *together])
        return together

    def fairness(self, fixed: Fraction | None) -> Expression:
        """Return minus the least gain per member, given that of the weakest `fixed` team."""
        seats = self._seats
        sizes = lcm(*{size for place in seats.at for size in seats.has_size(place)})
        scale = lcm(*{gain.unit.denominator for gain in self._gains.values()}) * sizes
        scale = lcm(scale, (fixed or Fraction()).denominator)
        highest: Fraction = self._most_gain if fixed is None else min(fixed, self._most_gain)
        most = int(scale * highest)
        if scale * max(Fraction(1), self._most_gain) * seats.cohort.largest >= LARGEST:
            raise NoModel
        weakest = seats.model.new_int_var(0, most, "")
        for place, gain in self._gains.items():
            for size, has in seats.has_size(place).items():
                enough = size * weakest <= int(gain.unit * scale) * gain.whole
                seats.model.add(enough).only_enforce_if(has)
        return linear([(weakest, Fraction(-1, scale))])
