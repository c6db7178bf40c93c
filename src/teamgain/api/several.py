"""Several teams: split a class, and staff projects."""

import threading
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Unpack

from teamgain.api.inputs import (
    Callback,
    RosterLike,
    as_problem,
    as_run,
    as_tasks,
    as_teams,
)
from teamgain.errors import InputError
from teamgain.model.methods import TIME_LIMIT
from teamgain.model.numbers import whole
from teamgain.model.problem import Team
from teamgain.model.request import Names, Rules, for_task, parse_pairs
from teamgain.model.result import Teams
from teamgain.model.roster import Roster
from teamgain.model.text import as_list
from teamgain.text.language import listing, say


def split(
    roster: RosterLike,
    need: Names = (),
    *,
    teams: int | None = None,
    fair: bool = False,
    strict: bool = False,
    spread: str | Iterable[str] = (),
    same: str | Iterable[str] = (),
    never_alone: str | Iterable[str] | Mapping[str, str] = (),
    keep: Any = None,
    avoid: Any = None,
    pin: Mapping[str, str] | None = None,
    time_limit: float = TIME_LIMIT,
    seed: int = 0,
    threads: int | None = None,
    progress: Callback | None = None,
    cancel: threading.Event | None = None,
    **rules: Unpack[Rules],
) -> Teams:
    """Put everyone on one of `teams` teams, or on teams of `size`, for the highest total score.

    `keep` and `avoid` are earlier results: a `Teams`, a mapping of team names to members, or a
    table. `avoid` may be a list of such. `pin` maps people to their teams, by name or number.
    """
    from teamgain.solve.teams.classes import SplitRequest
    from teamgain.solve.teams.split import split_cohort

    problem = as_problem(roster, need, rules)
    roster = problem.roster
    kept, leavers = ({}, []) if keep is None else _earlier(keep, roster)
    if len(set().union(*kept.values())) < sum(map(len, kept.values())):
        raise InputError(say("To keep teams, nobody may be on two of them."))
    several = isinstance(avoid, list | tuple) and not any(
        isinstance(a, list | tuple) for a in avoid
    )
    rounds = [] if avoid is None else avoid if several else [avoid]
    request = SplitRequest(
        problem,
        teams=None if teams is None else whole(teams, "--teams"),
        fair=fair,
        spread=[roster.column(column) for column in as_list(spread)],
        same=[roster.column(column) for column in as_list(same)],
        never_alone=parse_pairs(never_alone, "--never-alone gender=woman"),
        keep=kept,
        avoid=[team for earlier in rounds for team in _earlier(earlier, roster)[0].values()],
        pins=pin or {},
    )
    result = split_cohort(request, strict, as_run(time_limit, seed, threads, progress, cancel))
    gone = [say("No longer in the roster: {names}.", names=listing(leavers))] if leavers else []
    return replace(result, notes=result.notes + gone)


def _earlier(given: Any, roster: Roster) -> tuple[dict[str, Team], list[str]]:
    """Return earlier teams without those who left, and the names of those."""
    teams = as_teams(given, roster)
    found = {name: roster.find_person(name) for team in teams.values() for name in team}
    kept = {
        label: tuple(sorted({p for name in team if (p := found[name]) is not None}))
        for label, team in teams.items()
    }
    return kept, [name for name, person in found.items() if person is None]


def staff(
    roster: RosterLike,
    tasks: Any,
    *,
    need: Names = (),
    max_teams: int = 1,
    pin: Mapping[str, str] | None = None,
    time_limit: float = TIME_LIMIT,
    seed: int = 0,
    threads: int | None = None,
    progress: Callback | None = None,
    cancel: threading.Event | None = None,
    **rules: Unpack[Rules],
) -> Teams:
    """Form one team for each task, with nobody on more than `max_teams`.

    `tasks` is a list of `Task`, a mapping of names to needs, or a table. `need` is added to every
    task, and `size` holds for those without their own. Tasks left without a team are listed in
    `unstaffed`, with the reasons in `notes`.
    """
    from teamgain.solve.teams.staff import staff_tasks

    base = as_problem(roster, (), {**rules, "learn": "all"})
    problems = {task.name: for_task(base, task, need, rules) for task in as_tasks(tasks)}
    run = as_run(time_limit, seed, threads, progress, cancel)
    return staff_tasks(problems, whole(max_teams, "--max-teams"), pin or {}, run)
