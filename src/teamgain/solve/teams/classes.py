"""From a request for a split to a cohort for each number of teams, and a first arrangement."""

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import combinations, count, islice

from teamgain.errors import InputError, NoTeamError
from teamgain.model.cohort import Cohort
from teamgain.model.problem import ANY_SIZE, Problem, Team
from teamgain.model.rules import Apart, Budget, Exclude, Include, Rule, Together
from teamgain.model.tags import Fault, Shared, Tag, alone_tag, pairs_tag, shared_column, spread_tags
from teamgain.model.text import fold
from teamgain.solve.teams.groups import available, people_tags, pinned, together_groups
from teamgain.text.language import listing, say


@dataclass(frozen=True, eq=False)
class SplitRequest:
    """`keep` and `avoid` hold only people of the roster. `spread` and `same` are columns."""

    given: Problem
    teams: int | None
    fair: bool
    spread: Sequence[str]
    same: Sequence[str]
    never_alone: Sequence[tuple[str, str]]
    keep: Mapping[str, Team]
    avoid: Sequence[Team]
    pins: Mapping[str, str]

    @cached_property
    def people(self) -> Team:
        return available(self.given)

    @cached_property
    def problem(self) -> Problem:
        """One team's problem. The excluded are simply not there, and everyone else is included."""
        here, rules = set(self.people), list[Rule]()
        for rule in self.given.rules:
            if isinstance(rule, Together | Apart):
                rules.append(replace(rule, people=tuple(p for p in rule.people if p in here)))
            elif not isinstance(rule, Include | Exclude):
                rules.append(rule)
        return replace(self.given, rules=tuple(rules), size=ANY_SIZE)

    @cached_property
    def holders(self) -> list[frozenset[int]]:
        """Those of the people who meet each need."""
        return [need.people.intersection(self.people) for need in self.problem.needs]

    @cached_property
    def groups(self) -> list[Team]:
        return together_groups(self.problem)

    @cached_property
    def _tags(self) -> list[Tag]:
        roster = self.problem.roster
        tags = people_tags(self.problem) + [pairs_tag(team, Fault.REPEAT) for team in self.avoid]
        return tags + [alone_tag(roster, *pair, self.people) for pair in self.never_alone]

    @cached_property
    def _budget_totals(self) -> list[tuple[Budget, Fraction]]:
        budgets = [rule for rule in self.problem.rules if isinstance(rule, Budget)]
        return [(b, sum((b.amounts[p] for p in self.people), Fraction(0))) for b in budgets]

    @cached_property
    def _shared(self) -> list[Shared]:
        return [shared_column(self.problem.roster, column, self.people) for column in self.same]

    def describe(self) -> list[str]:
        """Return the rules that one team's problem does not show."""
        given = self.given
        rules = [rule.describe(given.roster) for rule in given.rules if isinstance(rule, Exclude)]
        rules += [given.describe_size()] if given.size != ANY_SIZE else []
        rules += [say("each team mirrors the class in {column}", column=c) for c in self.spread]
        rules += [say("members share a value in {column}", column=c) for c in self.same]
        rules += [say("nobody is alone with {value}", value=": ".join(p)) for p in self.never_alone]
        rules += [say("{name} stays in {team}", name=n, team=t) for n, t in self.pins.items()]
        rules += [say("the weakest team comes first")] if self.fair else []
        rules += [say("few people move from their earlier team")] if self.keep else []
        return rules + ([say("few earlier pairs repeat")] if self.avoid else [])

    def team_counts(self) -> list[int]:
        """Return the numbers of teams that the sizes and the rules on people leave possible."""
        people, (least, most) = len(self.people), self.given.size
        if self.teams is None and self.given.size == ANY_SIZE and not self.keep:
            raise InputError(
                say("Give the team size (--size 4-5) or the number of teams (--teams 10).")
            )
        asked = self.teams or (len(self.keep) if self.given.size == ANY_SIZE else None)
        counts = range(max(1, -(-people // (most or people or 1))), people // least + 1)
        if not counts or (asked and asked not in counts):
            raise _impossible(self._size_conflict(asked))
        numbered = [int(team) for team in map(str, self.pins.values()) if team.isdecimal()]
        enough = [teams for teams in counts if teams >= max(numbered, default=0) or self.keep]
        possible = [asked] if asked else enough or list(counts)
        conflicts = [self._conflict(teams) for teams in possible]
        if all(conflicts):
            raise _impossible(str(conflicts[0]))
        return [teams for teams, conflict in zip(possible, conflicts, strict=True) if not conflict]

    def _size_conflict(self, asked: int | None) -> str:
        people, size = len(self.people), self.given.describe_size()
        if asked and asked > people:
            return say("{people} people cannot fill {teams} teams", people=people, teams=asked)
        teams = asked or max(1, people // self.given.size[0])
        return say(
            "{size}, and {people} people do not divide that way. Try --size {least}-{most}",
            size=size,
            people=people,
            least=max(1, people // teams),
            most=max(1, -(-people // teams)),
        )

    def _conflict(self, teams: int) -> str | None:
        roster, largest = self.problem.roster, -(-len(self.people) // teams)
        for group in self.groups:
            if len(group) > largest:
                size = say("no team has more than {most} members", most=largest)
                return Together(group).describe(roster) + say("; ") + size
        few = say("there are only {teams} teams", teams=teams)
        for budget, total in self._budget_totals:
            if total > teams * budget.limit:
                return budget.describe(roster) + say("; ") + few
        for rule in self.problem.rules:
            if isinstance(rule, Apart):
                if len(rule.people) > teams:
                    return rule.describe(roster) + say("; ") + few
                for group in self.groups:
                    if len(set(group) & set(rule.people)) > 1:
                        return Together(group).describe(roster) + say("; ") + rule.describe(roster)
        return None

    def cohorts(self, teams: int) -> Iterator[Cohort]:
        """Yield a cohort for each choice of earlier teams to go on, the likeliest first."""
        roster, people, here = self.problem.roster, self.people, set(self.people)
        size = (len(people) // teams, -(-len(people) // teams))
        problems = [replace(self.problem, size=size)] * teams
        tags = [tag for column in self.spread for tag in spread_tags(roster, column, people, teams)]
        fullest = sorted(self.keep, key=lambda name: -len(here.intersection(self.keep[name])))
        for going_on in map(set, combinations(fullest, min(teams, len(fullest)))):
            names = [name for name in self.keep if name in going_on]
            names += islice(_new_names(list(self.keep)), teams - len(names))
            index = {name: at for at, name in enumerate(names)}
            home = {p: index.get(n, -1) for n, team in self.keep.items() for p in team if p in here}
            pins = pinned(roster, self.pins, names, people)
            yield Cohort(
                people,
                names,
                problems,
                True,
                1,
                tags + self._tags,
                self._shared,
                home,
                pins,
                (),
                self.fair,
            )


def _new_names(taken: Sequence[str]) -> Iterator[str]:
    used = set(map(fold, taken))
    plain = bool(taken) and all(name.isdecimal() for name in taken)
    names = (str(n) if plain else say("Team {number}", number=n) for n in count(1))
    return (name for name in names if fold(name) not in used)


def _impossible(conflict: str) -> NoTeamError:
    return NoTeamError(say("No split is possible: {rules}.", rules=conflict), True, (conflict,))


def first_arrangement(cohort: Cohort, groups: Sequence[Team], seed: int) -> list[list[int]]:
    """Return teams of the right sizes, and an empty bench. Those who have a place get it."""
    generator, count = random.Random(seed), len(cohort.names)
    size, larger = divmod(len(cohort.people), count)
    teams: list[list[int]] = [[] for _ in range(count)]
    waiting = dict.fromkeys(generator.sample(cohort.people, len(cohort.people)))

    def place(person: int, team: int) -> None:
        nonlocal larger
        if person in waiting and team >= 0 and len(teams[team]) < size + (larger > 0):
            teams[team].append(person)
            larger -= len(teams[team]) > size
            del waiting[person]

    for person, team in [*cohort.pins.items(), *cohort.home.items()]:
        place(person, team)
    for group in sorted(groups, key=len, reverse=True):
        emptiest = min(range(count), key=lambda team: len(teams[team]))
        for person in group:
            place(person, emptiest)
    order = list(waiting)
    for shared in cohort.shared:
        order.sort(key=lambda person: sorted(shared.values.get(person, ())))
    team = 0
    for person in order:
        while person in waiting:
            place(person, team)
            team += person in waiting
    return [*teams, []]


def shortages(request: SplitRequest, teams: int) -> list[str]:
    """Return each need that has too few holders for all teams."""
    found = []
    for need, holders in zip(request.problem.needs, request.holders, strict=True):
        if len(holders) < teams * need.count:
            found.append(
                say(
                    "{need} has {holders} holders for {teams} teams, so at "
                    "most {most} can cover it ({names}).",
                    need=need.label,
                    holders=len(holders),
                    teams=teams,
                    most=len(holders) // need.count,
                    names=listing(request.problem.roster.names_of(sorted(holders))),
                )
            )
    return found
