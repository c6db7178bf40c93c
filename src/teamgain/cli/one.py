"""The commands for one team."""

from typing import Annotated

import teamgain
from teamgain.cli.options import Method, Output, Reading, RosterFile, Ruling, Solving, Texts, flag
from teamgain.cli.terminal import watching
from teamgain.model.methods import WIDTH


def form(
    file: RosterFile,
    ruling: Ruling,
    *,
    method: Method = "best",
    width: Annotated[
        int, flag(value="N", says=f"Teams that MRGTGA keeps a level. Default: {WIDTH}.")
    ] = WIDTH,
    alternatives: Annotated[int, flag(value="N", says="Also show the next N best teams.")] = 0,
    why: Annotated[
        Texts, flag(value="NAME", says="Show the best team with this person in, or out.")
    ] = None,
    solving: Solving,
    out: Output,
    reading: Reading,
) -> None:
    """Form the best team for a task."""
    from teamgain.cli.job import deliver, prepare

    roster, rules = prepare(file, reading, ruling, out)
    with watching() as watch:
        result = teamgain.form(
            roster,
            method=method,
            width=width,
            alternatives=alternatives,
            why=why or (),
            **vars(solving),
            **watch,
            **rules,
        )
    deliver(result, out)


def score(
    file: RosterFile,
    *,
    team: Annotated[Texts, flag(value="NAMES", says="The members of one team.")] = None,
    teams: Annotated[
        str | None, flag(value="FILE", says="A table with the columns team and name.")
    ] = None,
    ruling: Ruling,
    out: Output,
    reading: Reading,
) -> None:
    """Score a team, or a table of teams, that you already have."""
    from teamgain.cli.job import deliver, prepare

    roster, rules = prepare(file, reading, ruling, out, [teams])
    deliver(teamgain.score(roster, team or None, teams=teams, **rules), out)  # type: ignore[call-overload]


def tradeoff(
    file: RosterFile, ruling: Ruling, solving: Solving, out: Output, reading: Reading
) -> None:
    """Show the best team of each size, and the λ at which it wins.

    With -o FILE.png (or .svg, .pdf), also draw it.
    """
    from teamgain.cli.job import deliver, prepare

    roster, rules = prepare(file, reading, ruling, out, is_tradeoff=True)
    with watching() as watch:
        result = teamgain.tradeoff(roster, **vars(solving), **watch, **rules)
    deliver(result, out)
