"""Several teams to fill, and the plain judgement that their solvers are held to."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import chain, groupby
from typing import Any, NamedTuple

from teamgain.model.constraints import Constraint, Linear, Row, row
from teamgain.model.measure import FAIRNESS, HARD, SCORE, Measure
from teamgain.model.need import Need
from teamgain.model.problem import Exact
from teamgain.model.rule import Kind, TeamRule
from teamgain.model.seat_plan import SeatPlan
from teamgain.model.task import Team
from teamgain.rules.base import AcrossRule, Rule, filled

# One value for each measure of `Cohort.order`, signed so that the least objective is the best.
Objective = tuple[Exact, ...]
MOST_REMEMBERED = 200_000


class Verdict(NamedTuple):
    """One team's violations, by measure as in `Cohort.order`, and its gain and cost."""

    violations: tuple[Exact, ...]
    gain: Exact
    cost: Exact


@dataclass(frozen=True, eq=False)
class Cohort(SeatPlan):
    """A seat plan that judges arrangements, and states its rules as constraints."""

    rules: Sequence[Rule]
    _verdicts: dict[tuple[int, Team], Verdict] = field(default_factory=dict, init=False)
    _violated: dict[tuple[int, Team], list[TeamRule]] = field(default_factory=dict, init=False)

    @cached_property
    def level(self) -> dict[Measure, int]:
        """Where each measure stands in `order`."""
        return {measure: at for at, measure in enumerate(self.order)}

    @property
    def first_learning(self) -> int:
        """The first level that depends on the gain."""
        return next(at for at, measure in enumerate(self.order) if measure.is_learning)

    @cached_property
    def alike(self) -> list[list[int]]:
        """The places, in groups within which teams can change places to no effect."""
        apart = not self.everyone or any(rule.tells_teams_apart for rule in self.rules)
        groups = defaultdict(list)
        for at, place in enumerate(self.places):
            groups[at if apart else (place.project, self.problems[at].size)].append(at)
        return list(groups.values())

    def tidied(self, teams: Sequence[Sequence[int]]) -> list[Team]:
        """Return `teams` in roster order, each and, among alike places, all. Empty ones go last."""
        tidy = [tuple(sorted(team)) for team in teams]
        for group in self.alike:
            ordered = sorted((tidy[at] for at in group), key=lambda team: (not team, team))
            for at, team in zip(group, ordered, strict=True):
                tidy[at] = team
        return tidy

    def violated_rules(self, index: int, team: Team) -> list[TeamRule]:
        """Return the rules that the team breaks. They are remembered, as a verdict is."""
        if not (team and any(self.verdict(index, team).violations)):
            return []
        if (index, team) not in self._violated:
            inside, place = set(team), self.places[index]
            found = [rule for rule in self.rules_on(index, team) if rule.violations(inside, place)]
            self._violated[index, team] = found
        return self._violated[index, team]

    def verdict(self, index: int, team: Team) -> Verdict:
        if (verdict := self._verdicts.get((index, team))) is None:
            if len(self._verdicts) > MOST_REMEMBERED:
                self._verdicts.clear()
                self._violated.clear()
            problem = self.problems[index]
            gain, cost = sum(problem.gains(team)), problem.cost(team) if team else 0
            verdict = self._verdicts[index, team] = Verdict(
                self.violations(index, team), gain, cost
            )
        return verdict

    def violations(self, index: int, team: Team) -> tuple[Exact, ...]:
        violations: list[Exact] = [0] * len(self.order)
        inside, place = set(team), self.places[index]
        for rule in self.rules_on(index, team) if team else ():
            violations[self.level[rule.measure]] += rule.violations(inside, place)
        violations[0] += not self.problems[index].fits(team) if team else index not in self.optional
        if (need := self.level.get(Need.measure)) is not None:
            if not self.everyone:
                violations[0] += violations[need]
            violations[need] = int(violations[need] > 0 or not (team or self.everyone))
        return tuple(violations)

    def objective(self, teams: Sequence[Team]) -> Objective:
        """Judge an arrangement: a sorted team, perhaps empty, for each place."""
        verdicts = list(map(self.verdict, range(len(self.places)), teams))
        totals: list[Exact] = list(map(sum, zip(*(v.violations for v in verdicts), strict=True)))
        totals[0] += self._misplaced(teams)
        gain, cost = sum(v.gain for v in verdicts), sum(v.cost for v in verdicts)
        totals[self.level[SCORE]] = self.problems[0].lam * cost - gain
        if FAIRNESS in self.level:
            pairs = zip(verdicts, teams, strict=True)
            shares = (Fraction(verdict.gain, len(team)) for verdict, team in pairs if team)
            totals[self.level[FAIRNESS]] = -min(shares, default=0)
        for rule in self.rules_across:
            totals[self.level[rule.measure]] += rule.violations_across(self, teams)
        return self.with_sums(totals)

    def with_sums(self, values: Sequence[Exact]) -> Objective:
        """Return the values of the measures in `order`, with each sum worked out from its parts."""
        return tuple(
            sum((weight * values[self.level[part]] for part, weight in measure.parts), value)
            for measure, value in zip(self.order, values, strict=True)
        )

    @cached_property
    def rules_across(self) -> list[AcrossRule]:
        return [rule for rule in self.rules if isinstance(rule, AcrossRule)]

    def _misplaced(self, teams: Sequence[Team]) -> int:
        """Count the hard violations that no single team shows."""
        seats = Counter(chain.from_iterable(teams))
        violations = sum(count > self.most_teams for count in seats.values())
        violations += sum(p not in seats for p in (self.people if self.everyone else self.included))
        return violations + (self.open_teams not in (None, filled(teams)))

    @cached_property
    def constraints(self) -> list[Constraint]:
        """All rules, for the solvers. Raises `Halt` for a rule that has no encoding."""
        places, rows = defaultdict(list), dict[str, Row]()
        for at, problem in enumerate(self.problems):
            places[problem].append(at)
        constraints: list[Constraint] = []
        for problem, own in places.items():
            for need in problem.needs:  # Tasks share the rows of equal needs.
                if need.label not in rows:
                    (rows[need.label],) = need.rows(self.roster)
            if problem.needs:
                constraints.append(
                    Linear(Need.measure, [rows[n.label] for n in problem.needs], own)
                )
            constraints += [Linear(HARD, [row([person], 1, 1)], own) for person in problem.included]
        for _, (first, *others) in groupby(self.rules, type):
            constraints += first.joint_constraints([first, *others], self)
        return constraints

    def constraints_of(self, kind: type[Kind]) -> list[Kind]:
        return self._constraints_by_kind[kind]

    @cached_property
    def _constraints_by_kind(self) -> Mapping[type, list[Any]]:
        by_kind = defaultdict(list)
        for constraint in self.constraints:
            by_kind[type(constraint)].append(constraint)
        return by_kind

    def lower_bound(self) -> Mapping[int, Exact]:
        """Return, by level, numbers of violations that counting shows no split to beat."""
        least = defaultdict[int, Exact](int)
        for rule in self.rules if self.everyone else ():
            least[self.level[rule.measure]] += rule.lower_bound(self)
        return least

    def holders(self, need: Need) -> Team:
        return tuple(sorted(need.people.intersection(self.people)))

    def coverable(self) -> int:
        """Return how many teams the holders of the first place's needs suffice for."""
        counts = (len(self.holders(need)) // need.count for need in self.problems[0].needs)
        return min(counts, default=len(self.people))


class Arrangement(NamedTuple):
    """A team, perhaps empty, for each place of a cohort."""

    cohort: Cohort
    teams: Sequence[Team]
