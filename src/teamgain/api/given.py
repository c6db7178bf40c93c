"""Teams that the user already has."""

from dataclasses import replace
from itertools import chain
from typing import Any, overload

from teamgain.api.inputs import RosterLike, as_teams, make_request, takes_options
from teamgain.errors import InputError
from teamgain.evaluate.judge import evaluate, evaluate_team, given_teams
from teamgain.evaluate.result import Result, Teams
from teamgain.model.task import Names
from teamgain.request.request import Request
from teamgain.request.validation import options_of
from teamgain.text.language import say


@overload
def score(roster: RosterLike, team: Names, need: Names = (), **options: Any) -> Result: ...


@overload
def score(
    roster: RosterLike, *, teams: Any, tasks: Any = None, need: Names = (), **options: Any
) -> Teams: ...


@takes_options
def score(
    roster: RosterLike,
    team: Names | None = None,
    need: Names = (),
    *,
    teams: Any = None,
    tasks: Any = None,
    **options: Any,
) -> Result | Teams:
    """Score one given `team`, or several `teams`, by the rules of `form` or of `split`.

    Args:
        roster: A `Roster`, a mapping of names to skills, or anything that `read_roster` takes.
        team: The members of one team.
        need: The skills that a team should have.
        teams: In place of `team`: a `Teams`, a mapping of team names to members, a list of lists,
            or a table.
        tasks: As for `staff`. A team with the name of one of them has that task's needs.
        **options: The flags of `teamgain score`, with `_` for `-`.

    Returns:
        A `Result` for `team`, and `Teams` for `teams`. A team that breaks a rule is scored all the
        same, and its `unmet` lists what it breaks.

    Raises:
        InputError: A file or an option cannot be used.
    """
    if (team is None) == (teams is None):
        raise InputError(say("Give either one team (--team) or a table of teams (--teams)."))
    request = make_request(
        "score", roster, {"need": need, **options}, tasks if team is None else None
    )
    if team is not None:
        return _one(request, team)
    named = as_teams(teams, request.roster)
    people = {name: request.roster.people(members) for name, members in named.members.items()}
    request = replace(request, seated=frozenset(chain.from_iterable(people.values())))
    return evaluate(request, given_teams(request, people, named.projects))


def _one(request: Request, names: Names) -> Result:
    for option in options_of("score"):
        if "form" not in option.jobs and request[option]:
            raise InputError(
                say("{flag} is a rule for several teams. Use --teams.", flag=option.flag)
            )
    people = request.roster.people(names)
    if not people:
        raise InputError(say("A team needs at least one member."))
    return evaluate_team(request.problem, people, "given")
