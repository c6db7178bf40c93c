"""The rules on people, as they apply to several teams."""

from collections.abc import Mapping, Sequence

from teamgain.errors import InputError
from teamgain.model.problem import Problem, Team
from teamgain.model.roster import Roster
from teamgain.model.rules import Apart, Exclude, Together
from teamgain.model.tags import Fault, Tag, pairs_tag, whole_tag
from teamgain.model.text import fold
from teamgain.text.language import listing, say


def available(problem: Problem) -> Team:
    excluded = {rule.person for rule in problem.rules if isinstance(rule, Exclude)}
    return tuple(person for person in range(len(problem.roster)) if person not in excluded)


def together_groups(problem: Problem) -> list[Team]:
    """Return the groups that stay together, joined where they overlap."""
    groups: list[set[int]] = []
    for rule in problem.rules:
        if isinstance(rule, Together):
            joined = set(rule.people).union(*(g for g in groups if not g.isdisjoint(rule.people)))
            groups = [group for group in groups if group.isdisjoint(joined)] + [joined]
    return [tuple(sorted(group)) for group in groups]


def people_tags(problem: Problem) -> list[Tag]:
    apart = [pairs_tag(r.people, Fault.RULE) for r in problem.rules if isinstance(r, Apart)]
    return apart + [whole_tag(group) for group in together_groups(problem)]


def pinned(
    roster: Roster, pins: Mapping[str, str], names: Sequence[str], people: Team
) -> dict[int, int]:
    """Return the team of each pinned person. A team is given by its name or its number."""
    teams = {str(at + 1): at for at in range(len(names))}
    teams |= {fold(name): at for at, name in enumerate(names)}
    found = {}
    for name, team in pins.items():
        if fold(str(team)) not in teams:
            message = '{name} is pinned to "{team}", but the teams are: {teams}.'
            raise InputError(say(message, name=name, team=team, teams=listing(names)))
        if roster.person(name) not in people:
            raise InputError(say("{name} is both pinned and excluded.", name=name))
        found[roster.person(name)] = teams[fold(str(team))]
    return found
