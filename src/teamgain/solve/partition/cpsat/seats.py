"""The variables that say who sits where, and the constraints that make them a partition."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, LinearExpr

from teamgain.model.task import Team
from teamgain.solve.partition.cpsat.expression import Term
from teamgain.solve.partition.cpsat.index import ConstraintIndex


class Scope(NamedTuple):
    """The people of `candidates` are seated anew at `places`, each at one of their candidates.

    `fixed` has the team of every other place that has one.
    """

    places: Sequence[int]
    candidates: Mapping[int, Sequence[int]]
    fixed: Mapping[int, Team] = {}


class SeatVariables:
    """`at[place][person]` and `of[person][place]` are one boolean. `is_open[place]` is another."""

    def __init__(self, index: ConstraintIndex, scope: Scope) -> None:
        self.index, self.cohort, self.scope = index, index.cohort, scope
        self.model = model = CpModel()
        self.at: dict[int, dict[int, Term]] = {place: {} for place in scope.places}
        self.of: dict[int, dict[int, Term]] = {}
        for person, places in scope.candidates.items():
            self.of[person] = own = {place: model.new_bool_var("") for place in places}
            model.add_exactly_one(own.values())
            for place, seat in own.items():
                self.at[place][person] = seat
        self.is_open: dict[int, Term] = {}
        self.size: dict[int, Term] = {}
        self._has_size: dict[int, dict[int, Term]] = {}
        for place in scope.places:
            self._add_team(place)
        if self.cohort.open_teams:
            opened = LinearExpr.sum(list(self.is_open.values()))
            model.add(opened == self.cohort.open_teams - len(scope.fixed))

    def _add_team(self, place: int) -> None:
        model, problem = self.model, self.cohort.problems[place]
        self.size[place] = size = LinearExpr.sum(list(self.at[place].values()))
        if place in self.cohort.optional:
            self.is_open[place] = is_open = model.new_bool_var("")
            model.add(size >= problem.size[0] * is_open)
            model.add(size <= problem.largest * is_open)
        else:
            self.is_open[place] = model.new_constant(1)
            model.add_linear_constraint(size, problem.size[0], problem.largest)

    def has_size(self, place: int) -> dict[int, Term]:
        """Return a literal for each size that the team can have. None is true if it is empty."""
        if place not in self._has_size:
            problem, model = self.cohort.problems[place], self.model
            sizes = range(problem.size[0], min(problem.largest, len(self.at[place])) + 1)
            self._has_size[place] = literals = {size: model.new_bool_var("") for size in sizes}
            model.add_exactly_one([~self.is_open[place], *literals.values()])
            model.add(LinearExpr.weighted_sum(list(literals.values()), sizes) == self.size[place])
        return self._has_size[place]

    def hint(self, teams: Sequence[Sequence[int]]) -> None:
        hints = self.model.proto.solution_hint
        for place, seats in self.at.items():
            members = set(teams[place])
            hints.vars.extend([seat.index for seat in seats.values()])
            hints.values.extend([int(person in members) for person in seats])

    def teams(self, solution: Sequence[int]) -> dict[int, Team]:
        """Return the team at each place of the scope, given the value of every variable."""
        return {
            place: tuple(sorted(person for person, seat in seats.items() if solution[seat.index]))
            for place, seats in self.at.items()
        }
