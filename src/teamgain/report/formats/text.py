"""Results as the command prints them."""

import shutil
from functools import singledispatch

from teamgain.evaluate.result import Result, Teams, Tradeoff, WhatIf
from teamgain.report.formats.columns import aligned, fitted, paragraphs
from teamgain.report.network import file_notes
from teamgain.report.words import trade_offs, wording
from teamgain.report.words.scorecard import broken_rules, not_met, scorecard, unmet_by
from teamgain.text.language import listing, remarked, say
from teamgain.text.numbers import show

MOST_MEMBERS, MOST_NEEDS, MOST_TEAMS, MOST_TIMES = 25, 30, 60, 4
_MARKS = {"met": "✓", "best": "•", "open": "•"}
# Up to this many people, several teams are shown with their learning plans.
MOST_PEOPLE_IN_FULL = 40
USUAL_WIDTH = 100  # where the output is no terminal


@singledispatch
def as_text(result: Result | Teams | Tradeoff) -> str:
    raise NotImplementedError


@as_text.register
def _one_team(result: Result) -> str:
    compared = [wording.comparison(other, result) for other in result.alternatives]
    return paragraphs(
        [wording.headline(result), "  " + listing(result.team, 2 * MOST_MEMBERS), *_unmet(result)],
        _titled(say("Who covers the task"), _coverage(result)),
        _titled(_plan_title(), _plan(result)),
        _titled(
            say("The next best teams"), [f"  {i}. {text}" for i, text in enumerate(compared, 2)]
        ),
        [wording.comparison(other, result) for other in result.why],
        [wording.arithmetic(result), *wording.remarks(result)],
    )


def _titled(title: str, lines: list[str]) -> list[str]:
    return [title, *lines] if lines else []


def _plan_title() -> str:
    return say("The plan: who learns what from whom (* is needed)")


def _unmet(result: Result) -> list[str]:
    return ["  ! " + say("Not met: {rule}", rule=rule) for rule in unmet_by(result)]


def _rest(count: int) -> list[str]:
    return (
        ["  " + say("… and {count} more. Use -o FILE to get them all.", count=count)]
        if count > 0
        else []
    )


def _rows(rows: list[tuple[str, str]]) -> list[str]:
    return aligned(rows[:MOST_TEAMS]) + _rest(len(rows) - MOST_TEAMS)


def _coverage(result: Result) -> list[str]:
    rows = [(need, wording.holders(names)) for need, names in result.coverage.items()]
    return aligned(rows[:MOST_NEEDS]) + _rest(len(rows) - MOST_NEEDS)


def _plan(result: Result) -> list[str]:
    if not result._problem.can_learn:
        return []
    rows = [
        (part.name, show(part.gain), show(part.teaches), part.learns)
        for part in wording.parts_in_plan(result, MOST_MEMBERS)
    ]
    header = (say("Member"), say("Gain"), say("Teaches"), say("Learns"))
    return aligned([header, *rows], (1, 2)) + _rest(len(result.team) - MOST_MEMBERS)


@as_text.register
def _teams(result: Teams) -> str:
    card = scorecard(result)
    lines = [f"  {_MARKS[line.state]} {line}" for line in card]
    has_skills = bool(result._request.roster.skills)
    has_plans = all(team._problem.can_learn for team in result.teams)
    in_full = has_plans and sum(len(team.team) for team in result.teams) <= MOST_PEOPLE_IN_FULL
    return paragraphs(
        [wording.headline(result), *(lines if any(line.name != "score" for line in card) else [])],
        _titled(say("Broken rules"), _rows([(f"✗ {a}", b) for a, b in broken_rules(result)])),
        _titled(say("To check"), [f"  ! {warning}" for warning in wording.to_check(result)]),
        _titled(say("Not met"), _rows(not_met(result))),
        *([[_plan_title()], *map(_in_full, result.teams)] if in_full else [_table(result.teams)]),
        [wording.arithmetic(result)] * has_skills + wording.other_remarks(result),
        *(_alternatives(result) if result.alternatives else ()),
        *(_what_if(answer, result) for answer in result.why),
        trade_offs.nothing_to_explain(result),
        trade_offs.without_alternatives(result),
    )


def _alternatives(result: Teams) -> list[list[str]]:
    table, (heading, flags) = trade_offs.alternatives_table(result), trade_offs.how_to_ask(result)
    remark = ["  " + table.remark] if table.remark else []
    return [
        [say("Other splits, side by side"), *_side_by_side(table), *remark],
        [heading, *aligned(flags)],
    ]


def _side_by_side(table: trade_offs.SideBySide) -> list[str]:
    rows = [[row.title, *row.cells] for row in table.rows]
    width = shutil.get_terminal_size((USUAL_WIDTH, 0)).columns
    return fitted(["", *table.labels], rows, width) if rows else []


def _what_if(answer: WhatIf, result: Teams) -> list[str]:
    lines = [trade_offs.question(answer), "  " + trade_offs.verdict(answer, result)]
    if answer.result is None:
        return lines
    heading, people = trade_offs.losers(answer)
    return [
        *lines,
        *_side_by_side(trade_offs.what_if_table(result, answer.result)),
        "  " + heading,
        *aligned(people[:MOST_TEAMS], indent="    "),
        *_rest(len(people) - MOST_TEAMS),
        "  " + trade_offs.to_grant(answer),
    ]


def _in_full(team: Result) -> list[str]:
    times = listing(team.shared_times, MOST_TIMES)
    return [
        say("{what}: score {score}", what=wording.title(team), score=show(team.score)),
        *(["  " + say("Shared times: {times}", times=times)] if times else []),
        *_plan(team),
        *_sole_holders(team),
    ]


def _table(teams: list[Result]) -> list[str]:
    shown = teams[:MOST_TEAMS]
    columns = {say("Team"): list(map(wording.title, shown))}
    if teams[0]._problem.roster.skills:
        columns[say("Gain")] = [show(team.gain) for team in shown]
        columns[say("Score")] = [show(team.score) for team in shown]
    numbers = range(1, len(columns))
    if any(team.shared_times for team in shown):
        columns[say("Shared times")] = [listing(team.shared_times, 1) for team in shown]
    columns[say("Members")] = [listing(team.team, 12) for team in shown]
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    return aligned(rows, numbers) + _rest(len(teams) - MOST_TEAMS)


def _sole_holders(result: Result) -> list[str]:
    sole = [remarked(need, name) for need, name in result.sole_holders.items()]
    return ["  " + say("Only one member has: {skills}", skills=listing(sole))] if sole else []


@as_text.register
def _tradeoff(result: Tradeoff) -> str:
    rows = [
        [say("Size"), say("Gain"), say("Cost"), say("Score"), say("Wins when λ is"), say("Members")]
    ]
    for option in result.sizes:
        if team := option.result:
            members = listing(team.team, 6)
            if team.status != "optimal":
                members = remarked(members, wording.verdict(team))
            numbers = map(show, (option.size, team.gain, team.cost, team.score))
            rows.append([*numbers, wording.wins(option), members])
        else:
            rows.append([str(option.size), "–", "–", "–", "–", str(option.reason)])
    return paragraphs(
        [say("The best team of each size")], aligned(rows, (0, 1, 2, 3)), tradeoff_notes(result)
    )


def tradeoff_notes(result: Tradeoff) -> list[str]:
    teams = [option.result for option in result.sizes if option.result]
    problem = teams[0]._problem
    notes = [
        say(
            "Scores are for λ = {lam}. A higher λ makes each pair cost more, so smaller teams win.",
            lam=show(problem.lam),
        )
    ]
    if problem.ties:
        notes.append(say("With ties, another λ may also change who is best within one size."))
    if all(team.status == "optimal" for team in teams):
        notes.append(say("Each team is proved best for its size."))
    return notes + file_notes(problem)
