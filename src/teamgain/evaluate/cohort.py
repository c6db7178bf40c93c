"""Several teams to fill, and the plain judgement that their solvers are held to."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

from teamgain.model.constraints import Limits, Row, Term, row
from teamgain.model.measure import FAIRNESS, HARD, SCORE, Measure
from teamgain.model.need import Need
from teamgain.model.problem import Exact
from teamgain.model.rule import Kind, TeamRule
from teamgain.model.seat_plan import SeatPlan
from teamgain.model.task import Team
from teamgain.rules.base import Rule, filled

# One value for each measure of `Cohort.order`, signed so that the least standing is the best.
Standing = tuple[Exact, ...]
MOST_REMEMBERED = 200_000


class Verdict(NamedTuple):
    """One team's faults, by measure as in `Cohort.order`, and its gain and cost."""

    faults: tuple[int, ...]
    gain: Exact
    cost: Exact


@dataclass(frozen=True, eq=False)
class Cohort(SeatPlan):
    """A seat plan that judges arrangements, and states its rules as constraints."""

    rules: Sequence[Rule]
    _verdicts: dict[tuple[int, Team], Verdict] = field(default_factory=dict, init=False)
    _at_fault: dict[tuple[int, Team], list[TeamRule]] = field(default_factory=dict, init=False)

    @cached_property
    def column(self) -> dict[Measure, int]:
        """Where each measure stands in `order`."""
        return {measure: at for at, measure in enumerate(self.order)}

    @property
    def first_learning(self) -> int:
        """The column of the score or of fairness, whichever comes first."""
        return min(self.column[SCORE], self.column.get(FAIRNESS, len(self.order)))

    @cached_property
    def alike(self) -> list[list[int]]:
        """The places, in groups within which teams can change places to no effect."""
        apart = not self.everyone or any(rule.tells_teams_apart for rule in self.rules)
        groups = defaultdict(list)
        for at, place in enumerate(self.places):
            groups[at if apart else place.project].append(at)
        return list(groups.values())

    def tidied(self, teams: Sequence[Sequence[int]]) -> list[Team]:
        """Return `teams` in roster order, each and, among alike places, all. Empty ones go last."""
        tidy = [tuple(sorted(team)) for team in teams]
        for group in self.alike:
            ordered = sorted((tidy[at] for at in group), key=lambda team: (not team, team))
            for at, team in zip(group, ordered, strict=True):
                tidy[at] = team
        return tidy

    def rules_at_fault(self, index: int, team: Team) -> list[TeamRule]:
        """Return the rules that do find fault. They are remembered, as a verdict is."""
        if not (team and any(self.verdict(index, team).faults)):
            return []
        if (index, team) not in self._at_fault:
            inside, place = set(team), self.places[index]
            found = [rule for rule in self.rules_on(index, team) if rule.faults(inside, place)]
            self._at_fault[index, team] = found
        return self._at_fault[index, team]

    def verdict(self, index: int, team: Team) -> Verdict:
        if (verdict := self._verdicts.get((index, team))) is None:
            if len(self._verdicts) > MOST_REMEMBERED:
                self._verdicts.clear()
                self._at_fault.clear()
            problem = self.problems[index]
            gain, cost = sum(problem.gains(team)), problem.cost(team) if team else 0
            verdict = self._verdicts[index, team] = Verdict(self.faults(index, team), gain, cost)
        return verdict

    def faults(self, index: int, team: Team) -> tuple[int, ...]:
        faults, inside, place = [0] * len(self.order), set(team), self.places[index]
        for rule in self.rules_on(index, team) if team else ():
            faults[self.column[rule.measure]] += rule.faults(inside, place)
        faults[0] += not self.problems[index].fits(team) if team else index not in self.optional
        if (need := self.column.get(Need.measure)) is not None:
            if not self.everyone:
                faults[0] += faults[need]
            faults[need] = int(faults[need] > 0 or not (team or self.everyone))
        return tuple(faults)

    def standing(self, teams: Sequence[Team]) -> Standing:
        """Judge an arrangement: a sorted team, perhaps empty, for each place."""
        verdicts = list(map(self.verdict, range(len(self.places)), teams))
        totals: list[Exact] = list(map(sum, zip(*(v.faults for v in verdicts), strict=True)))
        totals[0] += self._misplaced(teams)
        gain, cost = sum(v.gain for v in verdicts), sum(v.cost for v in verdicts)
        totals[self.column[SCORE]] = self.problems[0].lam * cost - gain
        if FAIRNESS in self.column:
            pairs = zip(verdicts, teams, strict=True)
            shares = (Fraction(verdict.gain, len(team)) for verdict, team in pairs if team)
            totals[self.column[FAIRNESS]] = -min(shares, default=0)
        return tuple(totals)

    def _misplaced(self, teams: Sequence[Team]) -> int:
        """Count the hard faults that no single team shows."""
        seats = Counter(chain.from_iterable(teams))
        faults = sum(count > self.most_teams for count in seats.values())
        faults += sum(p not in seats for p in (self.people if self.everyone else self.included))
        return faults + (self.open_teams not in (None, filled(teams)))

    @cached_property
    def terms(self) -> list[Term]:
        """All rules, for the solvers. Raises `Halt` for a rule that has no encoding."""
        places, rows = defaultdict(list), dict[str, Row]()
        for at, problem in enumerate(self.problems):
            places[problem].append(at)
        terms: list[Term] = []
        for problem, own in places.items():
            for need in problem.needs:  # Tasks share the rows of equal needs.
                if need.label not in rows:
                    (rows[need.label],) = need.rows(self.roster)
            if problem.needs:
                terms.append(Limits(Need.measure, [rows[n.label] for n in problem.needs], own))
            terms += [Limits(HARD, [row([person], 1, 1)], own) for person in problem.included]
        return terms + [term for rule in self.rules for term in rule.terms(self)]

    def terms_of(self, kind: type[Kind]) -> list[Kind]:
        return self._terms_by_kind[kind]

    @cached_property
    def _terms_by_kind(self) -> Mapping[type, list[Any]]:
        by_kind = defaultdict(list)
        for term in self.terms:
            by_kind[type(term)].append(term)
        return by_kind

    def fewest_faults(self) -> Mapping[int, int]:
        """Return, by column, numbers of faults that counting shows no split to beat."""
        least = Counter[int]()
        for rule in self.rules if self.everyone else ():
            least[self.column[rule.measure]] += rule.fewest_faults(self)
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
