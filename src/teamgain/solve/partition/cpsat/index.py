"""A cohort's constraints by person and by place, so that a few teams' model is quick to build."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from teamgain.evaluate.cohort import Cohort
from teamgain.model.constraints import (
    Bottleneck,
    Company,
    Constraint,
    Count,
    Linear,
    Range,
    Row,
    Seat,
)
from teamgain.model.problem import Exact
from teamgain.model.task import Team


class SparseRow(NamedTuple):
    """As `Row`, with each person's amount."""

    amounts: dict[int, int]
    least: int


class ConstraintIndex:
    def __init__(self, cohort: Cohort) -> None:
        self.cohort = cohort
        self._general = defaultdict[int, list[int]](list)
        self._of_person = defaultdict[tuple[int, int], list[int]](list)
        self._of_place = defaultdict[tuple[int, int], list[int]](list)
        self._rows: dict[int, SparseRow] = {}
        self._members: dict[int, frozenset[int]] = {}
        self.seats = defaultdict[int, list[tuple[int, Seat]]](list)  # by person, with their levels
        self.places_of_project = defaultdict[int, list[int]](list)
        for at, place in enumerate(cohort.places):
            self.places_of_project[place.project].append(at)
        self._graded = {at for at, m in enumerate(cohort.order) if m.parts or m.is_learning}
        self._bottlenecks = defaultdict[int, list[Seat]](list)
        for number, constraint in enumerate(cohort.constraints):
            self._file(number, cohort.level[constraint.measure], constraint)

    def _file(self, number: int, level: int, constraint: Constraint) -> None:
        if isinstance(constraint, Bottleneck):
            self._bottlenecks[level] += constraint.seats
        if level and _is_graded(constraint):
            self._graded.add(level)
        match constraint:
            case Seat():
                self._of_person[level, constraint.person].append(number)
                self.seats[constraint.person].append((level, constraint))
            case Company():
                self._of_person[level, constraint.asker].append(number)
            case Count() if not constraint.violations[0]:
                for person in constraint.people:
                    self._of_person[level, person].append(number)
            case Linear() if constraint.places is not None:
                for place in constraint.places:
                    self._of_place[level, place].append(number)
            case _:
                self._general[level].append(number)

    def constraints(
        self, level: int, people: Iterable[int], places: Iterable[int]
    ) -> list[Constraint]:
        """Return the constraints of a level that teams of `people` at `places` can violate."""
        numbers = {number for p in people for number in self._of_person.get((level, p), ())}
        numbers.update(number for at in places for number in self._of_place.get((level, at), ()))
        numbers.update(self._general.get(level, ()))
        return [self.cohort.constraints[number] for number in sorted(numbers)]

    def is_graded(self, level: int) -> bool:
        """Whether a level is a cost that every split has, and not a count that may well be 0."""
        return level in self._graded

    def narrows(self, level: int) -> bool:
        """Whether a level counts the people who are not at one of a few seats that they named."""
        return any(at == level and s.elsewhere for own in self.seats.values() for at, s in own)

    def parts(self, level: int) -> list[int]:
        """Return the levels that a sum is made of, or else the level itself."""
        return [self.cohort.level[measure] for measure in self.cohort.order[level].members]

    def bottleneck(self, level: int) -> Sequence[Seat]:
        """Return the seats of which a level is the worst, if it is such a level."""
        return self._bottlenecks.get(level, ())

    def at_bottleneck(self, level: int, teams: Sequence[Team], value: Exact) -> list[int]:
        """Return the place of each person whose seat in the bottleneck is as bad as `value`."""
        seats = self.bottleneck(level)
        place_of = {p: place for place, team in enumerate(teams) for p in team} if seats else {}
        taken = ((seat, place_of[seat.person]) for seat in seats if seat.person in place_of)
        return [place for seat, place in taken if self.seat_violations(seat, place) >= value]

    def named_places(self, seat: Seat) -> list[int]:
        projects = (self.places_of_project.get(project, ()) for project in seat.projects)
        return sorted({*seat.places, *(place for places in projects for place in places)})

    def members(self, count: Count) -> frozenset[int]:
        if id(count) not in self._members:
            self._members[id(count)] = frozenset(count.people)
        return self._members[id(count)]

    def row(self, row: Row, exact: bool) -> SparseRow:
        """Unless they must be `exact`, the amounts may be smaller ones to the same effect."""
        if id(row) not in self._rows:
            amounts = row.amounts.tolist()
            if row.least == 0 and not exact:
                amounts = _reduced(amounts, self.cohort.largest)
            pairs = zip(row.people.tolist(), amounts, strict=True)
            self._rows[id(row)] = SparseRow(dict(pairs), row.least)
        return self._rows[id(row)]

    def seat_violations(self, seat: Seat, place: int) -> int:
        return seat.violations(place, self.cohort.places[place].project)

    def admissible(
        self, person: int, levels: Collection[int], places: Sequence[int] | None = None
    ) -> Sequence[int]:
        """Return those of `places`, or of all, where a seat violates none of these levels."""
        seats = [seat for level, seat in self.seats.get(person, ()) if level in levels]
        if places is None:
            places = range(len(self.cohort.places))
            if narrow := next((seat for seat in seats if seat.elsewhere), None):
                places = self.named_places(narrow)
        for seat in seats:
            places = [at for at in places if not self.seat_violations(seat, at)]
        return places


def _is_graded(constraint: Constraint) -> bool:
    is_rank = isinstance(constraint, Seat) and not constraint.elsewhere and constraint.projects
    return bool(is_rank) or isinstance(constraint, Range | Bottleneck)


def _reduced(amounts: list[int], largest: int) -> list[int]:
    """Return small amounts whose sums of up to `largest` are negative just where these are.

    Each amount is step·q − r. So the sum of c of them is at least 0 if the mean of their q is at
    least r/step, which may be rounded up to the next mean that so few whole numbers can have.
    """
    step = gcd(*(amount - amounts[0] for amount in amounts))
    if step <= largest:
        return amounts
    rest = -amounts[0] % step
    mean = min(Fraction(-(-rest * count // step), count) for count in range(1, largest + 1))
    return [(amount + rest) // step * mean.denominator - mean.numerator for amount in amounts]
