"""The commands for several teams."""

import typer

import teamgain
from teamgain.cli.options import Output, RosterFile, RulesFile, TasksUnlessSaved, Typed
from teamgain.cli.terminal import NO_TEAM, tell, watching
from teamgain.text.language import say, sentences


def split(file: RosterFile, typed: Typed, out: Output, rules: RulesFile = None) -> None:
    from teamgain.api.inputs import make_request
    from teamgain.api.several import solve_split
    from teamgain.cli.job import deliver, gather, prepare, warn

    roster, options = prepare("split", file, gather(rules, typed), out, [rules])
    request = make_request("split", roster, options)
    _ = request.rules  # This reads the choices and schedules, whose doubts come before the search.
    warn((), request.doubts)
    with watching() as watch:
        result = solve_split(request, **watch)
    deliver(result, out)


def staff(
    file: RosterFile,
    tasks: TasksUnlessSaved = None,
    *,
    typed: Typed,
    out: Output,
    rules: RulesFile = None,
) -> None:
    from teamgain.cli.job import deliver, gather, located, prepare

    roster, options = prepare("staff", file, gather(rules, typed), out, [rules, tasks])
    saved = options.pop("tasks", None)
    if not (tasks or saved):
        raise teamgain.InputError(say("Give a table of tasks after the roster. See --help."))
    with watching() as watch:
        result = teamgain.staff(roster, located(tasks) if tasks else saved, **watch, **options)
    deliver(result, out)
    if result.unstaffed:
        tell(sentences(result.notes[:10]))
        raise typer.Exit(NO_TEAM)
