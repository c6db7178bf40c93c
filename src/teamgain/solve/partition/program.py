"""A split as an integer program.

People are assigned to bins: one place, or all places of a project. In a large class, someone who
gets no seat that they named joins a pool, from which any bin may draw. Every split is a solution
with no more violations than it really has, so the program's bounds hold. With one place a bin and
no pool, the reverse is true as well.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from teamgain.arrays import Floats
from teamgain.evaluate.cohort import Cohort
from teamgain.model.constraints import Clashes, Company, Count, Linear, Row, Seat, Share
from teamgain.model.measure import Measure
from teamgain.solve.highs import Program
from teamgain.solve.partition.annealing.neighbourhood import liked_spans
from teamgain.solve.partition.compiled.constraints import seat_violations
from teamgain.solve.partition.construct import fill

MOST_SEATS_WITHOUT_POOL = 6_000
MOST_ENTRIES = 400_000


class SplitProgram:
    """`violations[column]` sums a measure's violations. Once too large, terms are left out."""

    def __init__(
        self, cohort: Cohort, bins: Sequence[Sequence[int]], measures: Collection[Measure]
    ) -> None:
        self._cohort, self._bins, self.program = cohort, bins, Program()
        self._bin_of = {place: at for at, places in enumerate(bins) for place in places}
        self.people, self._liked = len(cohort.people), liked_spans(cohort)
        self.violations = defaultdict[int, Counter[int]](Counter)
        self._seat: list[dict[int, int]] = [{} for _ in bins]
        self._seats_of = {person: dict[int, int]() for person in cohort.people}
        self._pooled: dict[int, int] = {}
        self._add_people()
        self._add_bins()
        for seat in cohort.constraints_of(Seat):
            self._add_seat(seat)
        adders: dict[type, Callable[[Any], None]] = {
            Linear: self._add_limits,
            Count: self._add_count,
            Share: self._add_share,
            Company: self._add_company,
            Clashes: self._add_clashes,
        }
        for term in sorted(cohort.constraints, key=lambda term: cohort.level[term.measure]):
            if (
                term.measure in measures
                and type(term) in adders
                and self.program.entries < MOST_ENTRIES
            ):
                adders[type(term)](term)

    def _add_people(self) -> None:
        cohort, program, everywhere = self._cohort, self.program, range(len(self._bins))
        spans = {place: {at} for place, at in self._bin_of.items()}
        for place, at in self._bin_of.items():
            spans.setdefault(len(cohort.places) + cohort.places[place].project, set()).add(at)
        pools = len(cohort.people) * len(self._bins) > MOST_SEATS_WITHOUT_POOL
        few_silent = (len(cohort.people) - len(self._liked)) * len(
            self._bins
        ) <= MOST_SEATS_WITHOUT_POOL
        for index, person in enumerate(cohort.people):
            # Where places are alike, they can be ordered by their first members.
            bins: Collection[int] = everywhere[: index + 1 if len(cohort.alike) == 1 else None]
            if pools and (person in self._liked or not few_silent):
                bins = sorted(
                    {at for span in self._liked.get(person, ()) for at in spans.get(span, ())}
                )
                self._pooled[person] = program.variable()
            for at in bins:
                self._seat[at][person] = self._seats_of[person][at] = program.variable()
            pool = [self._pooled[person]] if person in self._pooled else []
            program.row(dict.fromkeys([*self._seats_of[person].values(), *pool], 1), 1, 1)

    def _add_bins(self) -> None:
        cohort, program = self._cohort, self.program
        self._teams, self._drawn = list[int](), list[int]()
        for seats, places in zip(self._seat, self._bins, strict=True):
            problem, required = (
                cohort.problems[places[0]],
                sum(at not in cohort.optional for at in places),
            )
            teams = program.variable(len(places), required)
            drawn = program.variable(min(len(self._pooled), len(places) * problem.largest))
            size = dict.fromkeys([*seats.values(), drawn], 1)
            program.row({**size, teams: -problem.size[0]}, least=0)
            program.row({**size, teams: -problem.largest}, most=0)
            self._teams.append(teams)
            self._drawn.append(drawn)
        program.row(dict.fromkeys(self._drawn, 1) | dict.fromkeys(self._pooled.values(), -1), 0, 0)
        if cohort.open_teams:
            program.row(dict.fromkeys(self._teams, 1), cohort.open_teams, cohort.open_teams)
        for group in cohort.alike if cohort.optional else ():
            for before, after in pairwise(dict.fromkeys(self._bin_of[place] for place in group)):
                program.row({self._teams[before]: 1, self._teams[after]: -1}, least=0)

    def _violation(self, measure: Measure, most: float, whole: bool = True) -> int:
        variable = self.program.variable(most, whole=whole)
        self.violations[self._cohort.level[measure]][variable] = 1
        return variable

    def _add_seat(self, seat: Seat) -> None:
        violations = self.violations[self._cohort.level[seat.measure]]
        for at, variable in self._seats_of[seat.person].items():
            places = self._bins[at][: None if seat.places else 1]
            if least := min(seat_violations(self._cohort, seat, place) for place in places):
                violations[variable] += least
        if seat.person in self._pooled and seat.elsewhere:
            violations[self._pooled[seat.person]] += seat.elsewhere

    def _add_limits(self, limits: Linear) -> None:
        places = self._bin_of if limits.places is None else limits.places
        for at in dict.fromkeys(self._bin_of[place] for place in places):
            violation = self._violation(limits.measure, len(self._bins[at]))
            for index, row in enumerate(limits.rows):
                self._add_row(at, row, limits.each[index] if limits.each else 0, violation)

    def _add_row(self, at: int, row: Row, each: int, violation: int) -> None:
        """The row holds for the bin's sum, but for what its faulty teams can lack at worst."""
        amounts = np.full(len(self._cohort.roster), float(each))
        amounts[row.people] += row.amounts
        largest, scale = (
            self._cohort.problems[self._bins[at][0]].largest,
            max(1, np.abs(amounts).max()),
        )
        worst = row.least - min(0, amounts.min()) * largest
        terms = {
            variable: amounts[person]
            for person, variable in self._seat[at].items()
            if amounts[person]
        }
        terms |= {
            self._drawn[at]: amounts.max(),
            self._teams[at]: -row.least,
            violation: max(0, worst),
        }
        self.program.row({variable: factor / scale for variable, factor in terms.items()}, least=0)

    def _bins_with(self, people: Iterable[int]) -> list[int]:
        return sorted({at for person in people for at in self._seats_of.get(person, ())})

    def _add_count(self, count: Count) -> None:
        """Each team has one of the possible counts."""
        for at in range(len(self._bins)) if count.violations[0] else self._bins_with(count.people):
            seats = [self._seat[at][person] for person in count.people if person in self._seat[at]]
            most = min(len(count.people), self._cohort.problems[self._bins[at][0]].largest)
            table = [
                count.violations[min(held, len(count.violations) - 1)] for held in range(most + 1)
            ]
            if not any(table[: len(seats) + 1]):
                continue
            teams = [self.program.variable(len(self._bins[at])) for _ in table]
            self.violations[self._cohort.level[count.measure]].update(
                dict(zip(teams, table, strict=True))
            )
            self.program.row(dict.fromkeys(teams, 1) | {self._teams[at]: -1}, 0, 0)
            held = {variable: index for index, variable in enumerate(teams)} | dict.fromkeys(
                seats, -1
            )
            self.program.row(held, least=0)
            self.program.row(held | {self._drawn[at]: -1}, most=0)

    def _add_share(self, share: Share) -> None:
        """Each team picks `least` values, and a member must have all that their team picked."""
        for at, seats in enumerate(self._seat):
            stated, teams = (
                [person for person in seats if person in share.values],
                len(self._bins[at]),
            )
            values = sorted({value for person in stated for value in share.values[person]})
            picked = {value: self.program.variable(teams) for value in values}
            violation = self._violation(share.measure, teams)
            self.program.row(
                dict.fromkeys(picked.values(), 1) | {self._teams[at]: -share.least}, most=0
            )
            for person in stated:
                has = {picked[value]: 1 for value in share.values[person]}
                self.program.row(
                    has | {violation: share.least, seats[person]: -share.least}, least=0
                )

    def _add_company(self, ask: Company) -> None:
        violation = self._violation(ask.measure, 1)
        pooled = [self._pooled[person] for person in ask.named if person in self._pooled]
        for at, seat in self._seats_of[ask.asker].items():
            there = [self._seat[at][person] for person in ask.named if person in self._seat[at]]
            self.program.row(dict.fromkeys([*there, *pooled, violation], 1) | {seat: -1}, least=0)

    def _add_clashes(self, table: Clashes) -> None:
        if len(table.people) ** 2 * len(self._bins) > MOST_ENTRIES:
            return
        for (i, a), (j, b) in combinations(enumerate(table.people), 2):
            if table.clash[i, j] and a in self._seats_of and b in self._seats_of:
                violation = self._violation(table.measure, 1)
                for at in self._seats_of[a].keys() & self._seats_of[b].keys():
                    if len(self._bins[at]) == 1:
                        self.program.row(
                            {self._seat[at][a]: 1, self._seat[at][b]: 1, violation: -1}, most=1
                        )

    def teams(self, values: Floats) -> list[list[int]]:
        """Return a solution as a split."""
        whole, teams = np.rint(values).astype(int).tolist(), dict[int, list[int]]()
        pool = (person for person, variable in self._pooled.items() if whole[variable])
        for at, places in enumerate(self._bins):
            people = [person for person, variable in self._seat[at].items() if whole[variable]]
            people += [next(pool) for _ in range(whole[self._drawn[at]])]
            liked = {person: self._liked[person] for person in people if person in self._liked}
            named = Counter(span for spans in liked.values() for span in spans)
            opened = sorted(
                places, key=lambda place: (place in self._cohort.optional, -named[place])
            )
            teams |= fill(self._cohort, opened[: whole[self._teams[at]]], people, liked)
        return [teams.get(place, []) for place in range(len(self._cohort.places))]
