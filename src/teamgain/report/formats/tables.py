"""Results as rows, for CSV and workbooks."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from typing import Any

from teamgain.evaluate.plan import Member, learning_plan
from teamgain.evaluate.result import Result, Teams, Tradeoff
from teamgain.model.measure import SCORE
from teamgain.report.words import trade_offs, wording
from teamgain.report.words.scorecard import broken_rules, not_met, scorecard
from teamgain.text.language import listing, remarked, say
from teamgain.text.numbers import Number, plain

Row = Sequence[str | Number]


class HeaderRow(list[str | Number]):
    """A row of titles below the first."""


_TEAMS: dict[type, Callable[[Any], list[Result]]] = {
    Result: lambda result: [result],
    Teams: lambda result: result.teams,
    Tradeoff: lambda result: [each.result for each in result.sizes if each.result],
}


def teams_in(result: Result | Teams | Tradeoff) -> list[tuple[str, Result]]:
    """Return each team with its name."""
    teams = _TEAMS[type(result)](result)
    return [(team.name or say("Team {number}", number=1), team) for team in teams]


def column_titles(own: Sequence[str], roster_columns: Iterable[str]) -> list[str]:
    """Return our own titles, then the roster's, marked where they would be the same."""
    taken = {title.casefold() for title in own}
    theirs = (
        say("{column} (roster)", column=c) if c.casefold() in taken else c for c in roster_columns
    )
    return [*own, *theirs]


def plan_by_member(
    team: Result, names: Sequence[str], starred: Container[str] = ()
) -> list[tuple[list[str], list[str]]]:
    """Return what each member learns, as "Git, SQL (Ann)", and teaches, as "CSS (Bo, Cy)".

    `names` are what to call the members.
    """
    name = dict(zip(team.team, names, strict=True))
    learns: dict[str, dict[str, list[str]]] = {member: {} for member in name}
    teaches: dict[str, dict[str, list[str]]] = {member: {} for member in name}
    for learner, skill, teacher in sorted(team.plan, key=lambda lesson: lesson.skill.lower()):
        label = skill + "*" * (skill in starred)
        learns[learner].setdefault(name[teacher], []).append(label)
        teaches[teacher].setdefault(label, []).append(name[learner])
    return [
        (
            [
                remarked(listing(skills, None), teacher)
                for teacher, skills in learns[member].items()
            ],
            [remarked(skill, listing(pupils, None)) for skill, pupils in teaches[member].items()],
        )
        for member in name
    ]


def member_rows(result: Result | Teams) -> Iterator[Row]:
    """Yield a header, then a row for each seat, with the roster's other columns."""
    teams = teams_in(result)
    roster = teams[0][1]._problem.roster
    projects = any(team.project for _, team in teams)
    times = any(team.shared_times for _, team in teams)
    titles = [
        say("Team"),
        say("Name"),
        *[say("Project")] * projects,
        *[say("Shared times")] * times,
    ]
    skills = bool(roster.skills)
    titles += [say("Gain"), say("Teaches"), say("Skills"), say("Can learn")] * skills
    yield column_titles([*titles, say("Not met")], roster.columns)
    for name, team in teams:
        about = [team.project or ""] * projects + ["; ".join(team.shared_times)] * times
        # Not `team.members`, which would keep every chance to learn of a whole cohort in memory.
        members = learning_plan(team._problem, team._people)
        for person, member in zip(team._people, members, strict=True):
            yield [
                name,
                member.name,
                *about,
                *(_learning(team, member) if skills else ()),
                say("; ").join(team.unmet),
                *(cells[person] for cells in roster.columns.values()),
            ]


def _learning(team: Result, member: Member) -> Row:
    learns = "; ".join([lesson.skill for lesson in member.learns])
    return member.gain, member.teaches, "; ".join(wording.skills(team, member)), learns


def lesson_rows(result: Result | Teams) -> Iterator[Row]:
    """Yield a header, then the plan. A lesson leads from the learner's level to the teacher's."""
    titles = [say("Team"), say("Learner"), say("Skill"), say("Teacher"), say("Needed")]
    yield [*titles, say("From level"), say("To level")]
    yes, teams = say("yes"), teams_in(result)
    roster = teams[0][1]._problem.roster
    number = {skill: at for at, skill in enumerate(roster.skills)}
    for name, team in teams:
        needed = {need.name for need in team._problem.needs}
        levels = dict(zip(team.team, map(roster.levels_of, team._people), strict=True))
        for learner, skill, teacher in team.plan:
            at = number[skill]
            none = roster.none_level.get(at, 0)
            step = plain(levels[learner].get(at, 0) + none), plain(levels[teacher][at] + none)
            yield [name, learner, skill, teacher, yes if skill in needed else "", *step]


def has_scorecard(result: Teams) -> bool:
    """The score alone needs none: the headline gives it."""
    return not result.feasible or any(m.asked and m.name != SCORE.name for m in result.measures)


def scorecard_rows(result: Teams) -> Iterator[Row]:
    """Yield a header and a row for each measure, then what was not met."""
    yield [say("Scorecard"), say("Result"), say("Remark")]
    yield from ([line.title, line.text, line.limit] for line in scorecard(result))
    sections = {
        say("Broken rules"): broken_rules(result),
        say("To check"): [(say("Note"), warning) for warning in wording.to_check(result)],
        say("Not met"): not_met(result),
    }
    for title, rows in sections.items():
        if rows:
            yield from (["", "", ""], HeaderRow([say("Who"), title, ""]))
            yield from ([who, what, ""] for who, what in rows)


def alternative_rows(result: Teams) -> Iterator[Row]:
    """Yield the scorecards side by side with the flags of each, then everyone's team in each."""
    table, (_, flags) = trade_offs.alternatives_table(result), trade_offs.how_to_ask(result)
    blank = [""] * len(table.labels)
    yield [say("Scorecard"), *table.labels]
    yield from ([title, *["✓"] * len(blank)] for title in table.met)
    yield from ([row.title, *row.figures] for row in table.rows)
    yield [say("Flags"), "", *(typed for _, typed in flags)]
    yield from (["", *blank], HeaderRow([say("Name"), *table.labels]))
    yield from trade_offs.seats([result, *(other.result for other in result.alternatives)])


def why_rows(result: Teams) -> Iterator[Row]:
    yield [say("Why not"), say("Now"), say("If granted")]
    for answer in result.why:
        yield HeaderRow([trade_offs.question(answer), "", ""])
        yield [trade_offs.verdict(answer, result), "", ""]
        if answer.result:
            changes = trade_offs.what_if_table(result, answer.result).rows
            heading, people = trade_offs.losers(answer)
            yield from ([row.title, *row.figures] for row in changes)
            yield from ([heading, "", ""], *([name, "", text] for name, text in people))
            yield [trade_offs.to_grant(answer), "", ""]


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
