"""The commands for one team, and for teams that are given."""

from typing import Annotated

import typer

import teamgain
from teamgain.cli.options import Flag, Output, RosterFile, RulesFile, Texts, Typed
from teamgain.cli.terminal import NO_TEAM, watching
from teamgain.text.language import later, say


def form(file: RosterFile, typed: Typed, out: Output, rules: RulesFile = None) -> None:
    from teamgain.cli.job import deliver, gather, prepare

    roster, options = prepare("form", file, gather(rules, typed), out, [rules])
    with watching() as watch:
        result = teamgain.form(roster, **watch, **options)
    deliver(result, out)


def score(
    file: RosterFile,
    *,
    team: Annotated[Texts, Flag(later("The members of one team."), "NAMES")] = None,
    teams: Annotated[
        str | None, Flag(later("A table with the columns team and name."), "FILE")
    ] = None,
    tasks: Annotated[
        str | None, Flag(later("The tasks that the teams are named after, as for staff."), "FILE")
    ] = None,
    strict: Annotated[
        bool,
        Flag(later("Exit with status 1 unless every need and rule is met."), None, ("--strict",)),
    ] = False,
    typed: Typed,
    out: Output,
    rules: RulesFile = None,
) -> None:
    from teamgain.cli.job import deliver, gather, located, prepare, warn

    options = gather(rules, typed)
    asked = options.pop("teams", None)
    roster, options = prepare("score", file, options, out, [rules, teams, tasks])
    if team or teams:  # These replace the teams of a project file.
        options |= {"team": team or None, "teams": teams}
    if tasks:
        options["tasks"] = located(tasks)
    result = teamgain.score(roster, **options)
    if asked is not None and str(asked) != str(count := len(getattr(result, "teams", [result]))):
        message = "The rules ask for {asked} teams, and there are {count}."
        warn([say(message, asked=asked, count=count)])
    deliver(result, out)
    if strict and not result.feasible:
        raise typer.Exit(NO_TEAM)
    # A file of rules is shared with split, and scripts rely on the status 0 that it gives here.
    if options.get("strict") and not result.feasible:
        warn([say("The rules are strict, and not all are met. To fail then, add --strict.")])


def tradeoff(file: RosterFile, typed: Typed, out: Output, rules: RulesFile = None) -> None:
    from teamgain.cli.job import deliver, gather, prepare

    roster, options = prepare("tradeoff", file, gather(rules, typed), out, [rules])
    with watching() as watch:
        result = teamgain.tradeoff(roster, **watch, **options)
    deliver(result, out)
