"""The commands for several teams."""

from dataclasses import dataclass
from typing import Annotated

import teamgain
from teamgain.cli.options import (
    Output,
    Reading,
    RosterFile,
    Ruling,
    Solving,
    TasksFile,
    Texts,
    flag,
)
from teamgain.cli.terminal import watching


@dataclass
class Splitting:
    teams: Annotated[int | None, flag(value="N", says="The number of teams. Or give --size.")] = (
        None
    )
    fair: Annotated[
        bool, flag("--fair", says="First raise the weakest team's gain per member.")
    ] = False
    strict: Annotated[
        bool, flag("--strict", says="Fail unless every team meets every need and rule.")
    ] = False
    spread: Annotated[
        Texts, flag(value="COLUMN", says="Each team mirrors the class in this column.")
    ] = None
    same: Annotated[Texts, flag(value="COLUMN", says="Members share a value in this column.")] = (
        None
    )
    never_alone: Annotated[
        Texts, flag(value="COLUMN=VALUE", says="No team has just one such person.")
    ] = None
    keep: Annotated[
        str | None, flag(value="FILE", says="Start from earlier teams, and move few people.")
    ] = None
    avoid: Annotated[Texts, flag(value="FILE", says="Repeat few pairs of these earlier teams.")] = (
        None
    )


def split(
    file: RosterFile,
    splitting: Splitting,
    ruling: Ruling,
    solving: Solving,
    out: Output,
    reading: Reading,
) -> None:
    """Split everyone into teams."""
    from teamgain.cli.job import deliver, prepare

    roster, rules = prepare(file, reading, ruling, out, [splitting.keep, *(splitting.avoid or ())])
    rules |= {key: value for key, value in vars(splitting).items() if value not in (None, [])}
    with watching() as watch:
        result = teamgain.split(roster, **vars(solving), **watch, **rules)
    deliver(result, out)


def staff(
    file: RosterFile,
    tasks: TasksFile,
    *,
    max_teams: Annotated[
        int, flag(value="N", says="The most teams for one person. Default: 1.")
    ] = 1,
    ruling: Ruling,
    solving: Solving,
    out: Output,
    reading: Reading,
) -> None:
    """Form one team for each task, with nobody on two."""
    from teamgain.cli.job import deliver, located, prepare

    roster, rules = prepare(file, reading, ruling, out, [tasks])
    with watching() as watch:
        result = teamgain.staff(
            roster, located(tasks), max_teams=max_teams, **vars(solving), **watch, **rules
        )
    deliver(result, out)
    if result.unstaffed:
        raise teamgain.NoTeamError(" ".join(result.notes[:10]))
