"""Results as rows, for CSV and workbooks."""

from collections.abc import Iterator, Sequence

from teamgain.model.numbers import Number
from teamgain.model.result import Result, Teams, Tradeoff
from teamgain.report import wording
from teamgain.text.language import say

Row = Sequence[str | Number]


def teams_in(result: Result | Teams) -> list[tuple[str, Result]]:
    teams = result.teams if isinstance(result, Teams) else [result]
    return [(team.name or say("Team {number}", number=1), team) for team in teams]


def member_rows(result: Result | Teams) -> Iterator[Row]:
    """Yield a header, then a row for each seat, with the roster's other columns."""
    teams = teams_in(result)
    roster = teams[0][1]._problem.roster
    header = [
        say("Team"),
        say("Name"),
        say("Gain"),
        say("Teaches"),
        say("Skills"),
        say("Can learn"),
        say("Not met"),
    ]
    taken = {title.casefold() for title in header}
    yield [
        *header,
        *(
            say("{column} (roster)", column=c) if c.casefold() in taken else c
            for c in roster.columns
        ),
    ]
    for name, team in teams:
        for person, member in zip(team._people, team.members, strict=True):
            yield [
                name,
                member.name,
                member.gain,
                member.teaches,
                "; ".join(wording.skills(team, member)),
                "; ".join(lesson.skill for lesson in member.learns),
                "; ".join(team.unmet),
                *(cells[person] for cells in roster.columns.values()),
            ]


def lesson_rows(result: Result | Teams) -> Iterator[Row]:
    yield [
        say("Team"),
        say("Learner"),
        say("Skill"),
        say("Teacher"),
        say("Needed"),
        say("From level"),
        say("To level"),
    ]
    yes = say("yes")
    for name, team in teams_in(result):
        for member in team.members:
            for lesson in member.learns:
                needed = yes if lesson.needed else ""
                yield [
                    name,
                    member.name,
                    lesson.skill,
                    lesson.teacher,
                    needed,
                    lesson.level,
                    lesson.to_level,
                ]


def setting_rows(result: Result | Teams) -> Iterator[Row]:
    yield [say("Setting"), say("Value")]
    yield from ([name, value] for name, value in wording.settings(result))
    notes = wording.remarks(result)
    if isinstance(result, Result):
        notes += [wording.comparison(other, result) for other in result.alternatives + result.why]
    yield from ([say("Note"), note] for note in notes)


def size_rows(result: Tradeoff) -> Iterator[Row]:
    yield [
        say("Size"),
        say("Gain"),
        say("Cost"),
        say("Score"),
        say("Wins when λ is"),
        say("Members"),
        say("Result"),
    ]
    for option in result.sizes:
        if team := option.result:
            numbers: Row = [option.size, team.gain, team.cost, team.score]
            yield [*numbers, wording.wins(option), "; ".join(team.team), wording.verdict(team)]
        else:
            yield [option.size, "", "", "", "", "", str(option.reason)]
