"""The assignment of people to projects: a relaxation that gives lower bounds and a first split.

All places of a project are one bin, and only seats, needs and capacities are modelled. In a large
class, someone who gets no seat that they named joins a pool, from which any bin may draw. Every
split is a solution with no more violations than it really has, so the model's bounds hold.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from math import isinf

from ortools.sat.python.cp_model import CpModel, LinearExpr

from teamgain.evaluate.cohort import Cohort
from teamgain.model.constraints import Bottleneck, Capacity, Linear, Seat
from teamgain.model.need import Need
from teamgain.model.problem import Exact
from teamgain.solve.common.run import Run
from teamgain.solve.partition.construct import fill, liked_spans
from teamgain.solve.partition.cpsat.expression import Expression, Term, linear
from teamgain.solve.partition.cpsat.index import ConstraintIndex
from teamgain.solve.partition.cpsat.solver import Solve, Strategy

MOST_SEATS_WITHOUT_POOL = 6_000


class AssignmentModel:
    """`values` has the levels that are modelled. `people` is the order that breaks ties."""

    def __init__(self, index: ConstraintIndex, people: Sequence[int]) -> None:
        self._index, self._cohort, self.model = index, index.cohort, CpModel()
        self._bins, self._liked = index.places_of_project, liked_spans(index.cohort)
        self._in: dict[int, dict[int, Term]] = {project: {} for project in self._bins}
        self._of = {person: dict[int, Term]() for person in people}
        self._pooled: dict[int, Term] = {}
        self._terms = defaultdict[int, list[tuple[Term, Exact]]](list)
        self._add_people()
        self._add_bins()
        for constraint in self._cohort.constraints:
            terms = self._terms[self._cohort.level[constraint.measure]]
            match constraint:
                case Seat():
                    terms += self._seat(constraint)
                case Linear() if constraint.measure == Need.measure:
                    terms += [(short, 1) for short in self._teams_in_need(constraint)]
                case Capacity():
                    terms.append((self._excess(constraint), 1))
                case Bottleneck():
                    terms.append((self._worst(constraint), 1))
        for level, measure in enumerate(self._cohort.order):
            for part, weight in () if measure.is_learning else measure.parts:
                own = self._terms[self._cohort.level[part]]
                self._terms[level] += [(term, weight * each) for term, each in own]
        self.values: Mapping[int, Expression] = {
            level: linear(terms) for level, terms in sorted(self._terms.items()) if terms
        }

    @staticmethod
    def is_exact_for(cohort: Cohort) -> bool:
        """Whether the model has all of a cohort's constraints."""
        return all(
            isinstance(each, Seat | Capacity | Bottleneck) or each.measure == Need.measure
            for each in cohort.constraints
        )

    def minimise(
        self, level: int, caps: Mapping[int, Exact], then: int | None, run: Run
    ) -> tuple[list[int] | None, Exact | float]:
        """Return the best solution found within `caps`, and a lower bound on the level.

        The level `then`, in which a person has at most one violation, decides between equals.
        """
        model, value = self.model.clone(), self.values.get(level, linear([]))
        for at in caps.keys() & self.values.keys():
            model.add(self.values[at].whole <= self.values[at].most_within(caps[at]))
        second = None if then is None else self.values.get(then)
        weight = len(self._of) + 1 if second else 1
        model.minimize(weight * value.whole + (second.whole if second else 0))
        solution = Solve(model, run, quick=True, strategy=Strategy.FLOW).result()
        bound = solution.bound if isinf(solution.bound) else round(solution.bound) // weight
        return solution.values, value.bound(solution._replace(bound=bound))

    def _add_people(self) -> None:
        places, model = self._cohort.places, self.model
        is_large = len(self._of) * len(self._bins) > MOST_SEATS_WITHOUT_POOL
        few_silent = (len(self._of) - len(self._liked)) * len(self._bins) <= MOST_SEATS_WITHOUT_POOL
        for person, own in self._of.items():
            projects = list(self._bins)
            if is_large and (person in self._liked or not few_silent):
                spans = self._liked.get(person, ())
                named = {places[s].project if s < len(places) else s - len(places) for s in spans}
                projects = sorted(named.intersection(self._bins))
                self._pooled[person] = model.new_bool_var("")
            for project in projects:
                own[project] = self._in[project][person] = model.new_bool_var("")
            pool = [self._pooled[person]] if person in self._pooled else []
            model.add_exactly_one([*own.values(), *pool])

    def _add_bins(self) -> None:
        cohort, model = self._cohort, self.model
        self._teams, self._drawn, self._size = dict[int, Term](), dict[int, Term](), {}
        for project, places in self._bins.items():
            problem, required = cohort.problems[places[0]], len(set(places) - cohort.optional)
            teams = self._teams[project] = model.new_int_var(required, len(places), "")
            room = min(len(self._pooled), len(places) * problem.largest)
            drawn = self._drawn[project] = model.new_int_var(0, room, "")
            size = self._size[project] = LinearExpr.sum([*self._in[project].values(), drawn])
            model.add(size >= problem.size[0] * teams)
            model.add(size <= problem.largest * teams)
        model.add(
            LinearExpr.sum([*self._drawn.values()]) == LinearExpr.sum([*self._pooled.values()])
        )
        if cohort.open_teams:
            model.add(LinearExpr.sum([*self._teams.values()]) == cohort.open_teams)

    def _seat(self, seat: Seat) -> list[tuple[Term, Exact]]:
        """In a bin, a person has the violations of its best place."""
        terms: list[tuple[Term, Exact]] = []
        for project, literal in self._of[seat.person].items():
            places = self._bins[project][: None if seat.places else 1]
            terms.append((literal, min(self._index.seat_violations(seat, at) for at in places)))
        if seat.person in self._pooled:
            terms.append((self._pooled[seat.person], seat.elsewhere))
        return terms

    def _teams_in_need(self, needs: Linear) -> list[Term]:
        """A bin has enough holders for its other teams. Anyone from the pool may be one."""
        short = []
        for project in sorted({self._cohort.places[at].project for at in needs.places or ()}):
            short.append(self.model.new_int_var(0, len(self._bins[project]), ""))
            for row in needs.rows:
                holders = self._index.row(row, exact=True).amounts
                held = [seat for person, seat in self._in[project].items() if person in holders]
                held += [self._drawn[project]] * bool(holders)
                self.model.add(
                    LinearExpr.sum(held) >= row.least * (self._teams[project] - short[-1])
                )
        return short

    def _excess(self, capacity: Capacity) -> Term:
        excess, places = self.model.new_int_var(0, len(self._of), ""), set(capacity.places)
        projects = sorted({self._cohort.places[at].project for at in places})
        sizes = [self._size[p] for p in projects if places.issuperset(self._bins[p])]
        self.model.add(LinearExpr.sum(sizes) <= capacity.most + excess)
        return excess

    def _worst(self, bottleneck: Bottleneck) -> Term:
        each = [self._seat(seat) for seat in bottleneck.seats]
        most = max((int(weight) for terms in each for _, weight in terms), default=0)
        worst = self.model.new_int_var(0, most, "")
        for terms in each:
            self.model.add(sum(int(weight) * term for term, weight in terms) <= worst)
        return worst

    def value(self, level: int, solution: Sequence[int]) -> Exact:
        return sum(weight * solution[term.index] for term, weight in self._terms[level])

    def teams(self, solution: Sequence[int]) -> list[list[int]]:
        """Return a solution as a split, in which each bin's people are dealt to its teams."""
        cohort, teams = self._cohort, dict[int, list[int]]()
        pool = (person for person, literal in self._pooled.items() if solution[literal.index])
        for project, places in self._bins.items():
            people = [person for person, seat in self._in[project].items() if solution[seat.index]]
            people += [next(pool) for _ in range(solution[self._drawn[project].index])]
            liked = {person: self._liked[person] for person in people if person in self._liked}
            named = Counter(span for spans in liked.values() for span in spans)
            opened = sorted(places, key=lambda place: (place in cohort.optional, -named[place]))
            teams |= fill(cohort, opened[: solution[self._teams[project].index]], people, liked)
        return [teams.get(place, []) for place in range(len(cohort.places))]
