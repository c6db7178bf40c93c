"""The commands for several teams."""

import teamgain
from teamgain.cli.options import Output, RosterFile, RulesFile, TasksUnlessSaved, Typed
from teamgain.cli.terminal import watching
from teamgain.text.language import say


def split(file: RosterFile, typed: Typed, out: Output, rules: RulesFile = None) -> None:
    from teamgain.cli.job import deliver, gather, prepare

    roster, options = prepare("split", file, gather(rules, typed), out, [rules])
    with watching() as watch:
        result = teamgain.split(roster, **watch, **options)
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
        raise teamgain.NoTeamError(" ".join(result.notes[:10]))
