"""One CP-SAT encoding for each kind of constraint.

An encoding adds terms whose sum is never below the constraint's violations, and can equal them.
So they are exact wherever the sum is minimised or capped.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import singledispatch
from itertools import pairwise

from ortools.sat.python.cp_model import Domain, LinearExpr

from teamgain.model.constraints import (
    Bottleneck,
    Capacity,
    Clashes,
    Company,
    Count,
    Linear,
    Range,
    Row,
    Seat,
    Share,
    Sizes,
)
from teamgain.model.problem import Exact
from teamgain.solve.partition.cpsat.expression import LARGEST, NoModel, Term
from teamgain.solve.partition.cpsat.seats import SeatVariables


class Violations:
    """The terms of one measure. If it is `hard`, none is allowed, which needs fewer variables."""

    def __init__(self, seats: SeatVariables, hard: bool) -> None:
        self.seats, self.model, self.hard = seats, seats.model, hard
        self.terms: list[tuple[Term, Exact]] = []

    def literal(self, weight: int = 1) -> list[Term]:
        """Return a literal that counts when it is true, or none if the measure is hard."""
        if self.hard:
            return []
        self.terms.append((self.model.new_bool_var(""), weight))
        return [self.terms[-1][0]]

    def amount(self, most: int, weight: Exact = 1, least: int = 0) -> Term:
        """Return a whole number that counts, or 0 if the measure is hard."""
        if self.hard:
            return 0
        if most >= LARGEST:
            raise NoModel
        self.terms.append((self.model.new_int_var(least, max(least, most), ""), weight))
        return self.terms[-1][0]


@singledispatch
def encode(constraint: object, violations: Violations) -> None:
    """Add a constraint to the model. A kind that has no encoding is refused, never left out."""
    raise NotImplementedError(f"CP-SAT has no encoding of {type(constraint).__name__}")


@encode.register
def _seat(seat: Seat, violations: Violations) -> None:
    seats = violations.seats
    for place, literal in seats.of[seat.person].items():
        if weight := seats.index.seat_violations(seat, place):
            violations.terms.append((literal, weight))


@encode.register
def _linear(linear: Linear, violations: Violations) -> None:
    seats, model = violations.seats, violations.model
    for place in seats.at if linear.places is None else (p for p in linear.places if p in seats.at):
        violated, is_open = violations.literal(), seats.is_open[place]
        for number, row in enumerate(linear.rows):
            each = linear.each[number] if linear.each else 0
            amounts, least = _amounts(seats, row, each, place)
            literals = [seats.at[place][person] for person in amounts]
            if least == 1 and min(amounts.values(), default=1) > 0:
                model.add_bool_or([*literals, *violated, ~is_open])
                continue
            total = LinearExpr.weighted_sum(literals, list(amounts.values()))
            worst = sum(sorted(a for a in amounts.values() if a < 0)[: seats.cohort.largest])
            if worst < least:
                model.add(total + (least - worst) * sum(violated) >= least * is_open)


def _amounts(seats: SeatVariables, row: Row, each: int, place: int) -> tuple[dict[int, int], int]:
    """Return what the candidates for a place add to a row, and the least that it needs."""
    own, least = seats.index.row(row, exact=bool(each))
    amounts = ((person, own.get(person, 0) + each) for person in seats.at[place])
    return {person: amount for person, amount in amounts if amount}, least


@encode.register
def _count(count: Count, violations: Violations) -> None:
    seats, members = violations.seats, violations.seats.index.members(count)
    at_place: Mapping[int, list[Term]] = {place: [] for place in seats.at if count.violations[0]}
    at_place = defaultdict(list, at_place)
    for person in _present(count.people, members, seats.of):
        for place, literal in seats.of[person].items():
            at_place[place].append(literal)
    if len(members) == 2 and not any(count.violations[:2]) and count.violations[-1]:
        # A pair meets at one place at most, so all places share its literal.
        pairs = [pair for pair in at_place.values() if len(pair) == 2]
        violated = violations.literal(count.violations[2]) if pairs else []
        for one, other in pairs:
            violations.model.add_bool_or([~one, ~other, *violated])
        return
    for place, literals in at_place.items():
        most = min(len(literals), seats.cohort.problems[place].largest)
        table = [count.violations[min(c, len(count.violations) - 1)] for c in range(most + 1)]
        if any(table):
            _tabled(literals, table, seats.is_open[place], violations)


def _present(people: Sequence[int], members: Collection[int], seated: Collection[int]) -> list[int]:
    """Return those who are in both, by a look at the fewer."""
    if len(people) <= len(seated):
        return [person for person in people if person in seated]
    return [person for person in seated if person in members]


def _tabled(literals: list[Term], table: list[int], is_open: Term, violations: Violations) -> None:
    """An open team in which c of `literals` are true has `table[c]` violations."""
    model, total = violations.model, LinearExpr.sum(literals)
    slopes = [after - before for before, after in pairwise(table)]
    if slopes == sorted(slopes):  # A convex table is the largest of its tangents.
        amount = violations.amount(max(table))
        for slope, base in {s: table[c] - s * c for c, s in enumerate(slopes or [0])}.items():
            model.add(slope * total + base * is_open <= amount)
    elif not any(table[2:]) and not table[0]:  # Only being the one such member is a violation.
        violated = violations.literal(table[1])
        for literal in literals:
            others = (other for other in literals if other is not literal)
            model.add_bool_or([~literal, *others, *violated])
    elif violations.hard:
        allowed = Domain.from_values([c for c, weight in enumerate(table) if not weight])
        model.add_linear_expression_in_domain(total, allowed).only_enforce_if(is_open)
    else:
        has = [model.new_bool_var("") for _ in table]
        model.add_exactly_one([~is_open, *has])
        model.add(LinearExpr.weighted_sum(has, range(len(has))) == total)
        violations.terms += zip(has, table, strict=True)


@encode.register
def _share(share: Share, violations: Violations) -> None:
    """Each team picks `least` values, and every member must have all that their team picked."""
    seats, model = violations.seats, violations.model
    for place, literals in seats.at.items():
        stated = [(seat, share.values[p]) for p, seat in literals.items() if p in share.values]
        able = [own for _, own in stated if len(own) >= share.least]
        if not stated or len(frozenset.intersection(*(own for _, own in stated))) >= share.least:
            continue
        # Those who state nothing can fill a team, and otherwise a value needs enough holders.
        fewest = seats.cohort.problems[place].size[0] - (len(literals) - len(stated))
        holders = Counter(value for own in able for value in own)
        picked = {v: model.new_bool_var("") for v in sorted(holders) if holders[v] >= fewest}
        violated = violations.literal()
        model.add(
            LinearExpr.sum(list(picked.values())) + share.least * sum(violated) <= share.least
        )
        if fewest > 0:
            total = LinearExpr.sum([*picked.values(), *violated * share.least])
            model.add(total == share.least * seats.is_open[place])
        for seat, own in stated:
            suiting = [picked[value] for value in sorted(own) if value in picked]
            if share.least == 1:
                model.add_bool_or([~seat, *suiting, *violated])
            else:
                model.add(LinearExpr.sum([*suiting, *violated * share.least]) >= share.least * seat)
        if violations.hard and all(len(own) == 1 for own in able):
            _fill_from_one_value(stated, picked, fewest, place, violations)


def _fill_from_one_value(
    stated: Sequence[tuple[Term, frozenset[int]]],
    picked: Mapping[int, Term],
    fewest: int,
    place: int,
    violations: Violations,
) -> None:
    """Add what is implied where each has one value. It makes the linear relaxation much tighter."""
    largest = violations.seats.cohort.problems[place].largest
    for value, is_picked in picked.items():
        total = LinearExpr.sum([seat for seat, own in stated if value in own])
        violations.model.add(total <= largest * is_picked)
        if fewest > 0:
            violations.model.add(total >= fewest * is_picked)


@encode.register
def _company(company: Company, violations: Violations) -> None:
    seats, violated = violations.seats, violations.literal()
    for place, literal in seats.of[company.asker].items():
        here = seats.at[place]
        named = [here[person] for person in company.named if person in here]
        violations.model.add_bool_or([~literal, *named, *violated])


@encode.register
def _clashes(clashes: Clashes, violations: Violations) -> None:
    seats = violations.seats
    rows = [at for at, person in enumerate(clashes.people) if person in seats.of]
    for a, b in zip(*clashes.clash[rows][:, rows].nonzero(), strict=True):
        one, other = (seats.of[clashes.people[rows[at]]] for at in (a, b))
        shared = [place for place in one if place in other] if a < b else []
        violated = violations.literal() if shared else []
        for place in shared:
            violations.model.add_bool_or([~one[place], ~other[place], *violated])


@encode.register
def _range(spread: Range, violations: Violations) -> None:
    model = violations.model
    for literals in violations.seats.at.values():
        stated = [(seat, spread.values[p]) for p, seat in literals.items() if p in spread.values]
        if len(values := {value for _, value in stated}) < 2:
            continue
        least, most = min(values), max(values)
        width = violations.amount(most - least, spread.unit)
        lowest = model.new_int_var(least, most, "")
        for seat, value in stated:
            model.add(lowest <= most - (most - value) * seat)
            model.add(lowest + width >= least + (value - least) * seat)


@encode.register
def _capacity(capacity: Capacity, violations: Violations) -> None:
    seats, fixed = violations.seats, violations.seats.scope.fixed
    taken = sum(len(fixed.get(place, ())) for place in capacity.places)
    sizes = [seats.size[place] for place in capacity.places if place in seats.size]
    if sizes or taken > capacity.most:
        excess = violations.amount(len(seats.cohort.people))
        violations.model.add(LinearExpr.sum([*sizes, taken]) <= capacity.most + excess)


@encode.register
def _sizes(sizes: Sizes, violations: Violations) -> None:
    seats = violations.seats
    teams = defaultdict[int, list[Term]](list)
    for size, count in Counter(map(len, seats.scope.fixed.values())).items():
        teams[size].append(count)
    for place in seats.at:
        for size, literal in seats.has_size(place).items():
            teams[size].append(literal)
    for size, terms in teams.items():
        excess = violations.amount(len(seats.cohort.places))
        violations.model.add(LinearExpr.sum(terms) <= sizes.counts.get(size, 0) + excess)


@encode.register
def _bottleneck(bottleneck: Bottleneck, violations: Violations) -> None:
    seats, index = violations.seats, violations.seats.index
    place_of = {person: place for place, team in seats.scope.fixed.items() for person in team}
    fixed, own = [0], list[tuple[list[Term], list[int]]]()
    for seat in bottleneck.seats:
        if seat.person in place_of:
            fixed.append(index.seat_violations(seat, place_of[seat.person]))
        elif literals := seats.of.get(seat.person):
            own.append(([*literals.values()], [index.seat_violations(seat, at) for at in literals]))
    most = max((max(weights) for _, weights in own), default=0)
    worst = violations.amount(most, least=max(fixed))
    for terms, weights in own:
        violations.model.add(LinearExpr.weighted_sum(terms, weights) <= worst)
