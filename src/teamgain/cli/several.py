"""The commands for several teams."""

import teamgain
from teamgain.cli.options import Output, RosterFile, RulesFile, TasksFile, Typed
from teamgain.cli.terminal import watching


def split(file: RosterFile, typed: Typed, out: Output, rules: RulesFile = None) -> None:
    from teamgain.cli.job import deliver, gather, prepare

    roster, options = prepare("split", file, gather(rules, typed), out, [rules])
    with watching() as watch:
        result = teamgain.split(roster, **watch, **options)
    deliver(result, out)


def staff(
    file: RosterFile, tasks: TasksFile, typed: Typed, out: Output, rules: RulesFile = None
) -> None:
    from teamgain.cli.job import deliver, gather, located, prepare

    roster, options = prepare("staff", file, gather(rules, typed), out, [rules, tasks])
    with watching() as watch:
        result = teamgain.staff(roster, located(tasks), **watch, **options)
    deliver(result, out)
    if result.unstaffed:
        raise teamgain.NoTeamError(" ".join(result.notes[:10]))
