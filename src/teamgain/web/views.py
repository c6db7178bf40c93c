"""Results as the page shows them, in the words that the reports use."""

from collections.abc import Sequence
from typing import Any

from teamgain.api.board import Board, left_out_by, with_unmet_wishes
from teamgain.api.controls import with_flags
from teamgain.api.work import unsettled_in
from teamgain.evaluate.edits import Move, best_move
from teamgain.evaluate.result import Result, Teams, Tradeoff, WhatIf
from teamgain.model.measure import SCORE, Measure
from teamgain.model.options.standard import PRIORITY, SLACK
from teamgain.model.problem import Exact
from teamgain.model.roster import Roster
from teamgain.report.grid import skill_grid
from teamgain.report.words import trade_offs, wording
from teamgain.report.words.scorecard import Line, scorecard, shortfalls, unmet_by
from teamgain.text.language import listing, say
from teamgain.text.numbers import plain, show
from teamgain.text.shell import as_typed
from teamgain.web.controls import for_page
from teamgain.web.replies import doubts_view
from teamgain.web.schema import PersonRequest

MOST_SKILLS, MOST_NOTES, MOST_IN_PLAN, MOST_TIMES = 21, 50, 200, 2
SECONDS_FOR_A_MOVE = 3
View = dict[str, Any]


def found_view(result: Result | Teams | Tradeoff) -> View:
    """Return what a search found, as the page keeps it."""
    if isinstance(result, Tradeoff):
        found = [(option, option.result) for option in result.sizes if option.result]
        return {
            "sizes": [
                {
                    "size": o.size,
                    "score": team.score,
                    "gain": team.gain,
                    "wins": wording.wins(o) if o.wins else None,
                }
                for o, team in found
            ]
        }
    if isinstance(result, Result):
        return {"teams": [{"name": "", "members": result.team}], "unsettled": []}
    return _split(result)


def _split(result: Teams) -> View:
    teams = [{"name": t.name, "project": t.project, "members": t.team} for t in result.teams]
    return {"teams": teams, "unsettled": unsettled_in(result)}


def wishes_view(result: Teams) -> View:
    return {"wishes": [_what_if(answer, result) for answer in result.why]}


def splits_view(result: Teams) -> View:
    """Return the scorecards of a split and its alternatives, and what to take over from each."""
    table = trade_offs.alternatives_table(result, say("Your split"))
    splits = [
        {
            **_split(other.result),
            "label": other.label,
            "flags": as_typed(other.flags),
            "rules": with_flags({PRIORITY.name: [], SLACK.name: {}}, other.flags),
        }
        for other in result.alternatives
    ]
    return {
        "rows": list(map(_line_view, table.rows)),
        "remark": table.remark,
        "splits": [_split(result) | {"label": table.labels[0]}, *splits],
    }


def _what_if(answer: WhatIf, result: Teams) -> View:
    heading, losers = trade_offs.losers(answer)
    view = {
        "question": trade_offs.question(answer),
        "verdict": for_page(trade_offs.verdict(answer, result)),
        "changes": [],
    }
    if answer.result is None:
        return view
    team = next(team.team for team in answer.result.teams if answer.person in team.team)
    return view | {
        **_split(answer.result),
        "changes": [
            _line_view(row) for row in trade_offs.what_if_table(result, answer.result).rows
        ],
        "heading": heading,
        "losers": losers,
        "pinned": [answer.person, *[name for name in answer.wanted if name in team][:1]],
    }


def _line_view(row: trade_offs.ComparedLine) -> View:
    return {"title": row.title, "cells": row.cells, "best": row.best}


def rules_view(board: Board) -> View:
    request, optional = board.request, board.optional
    levels = [m for m in board.levels if request.roster.skills or m.sign > 0]

    def level_view(level: Measure) -> View:
        slack = request.slack.get(level)
        return {
            **_part(level, 1),
            "title": " + ".join(_weighted(*part) for part in level.parts) or say(level.title),
            "parts": [_part(*part) for part in level.parts or [(level, 1)]],
            "slack": slack and show(slack.amount * 100**slack.relative) + "%" * slack.relative,
            "optional": level in optional,
        }

    named = {measure for level in levels for measure in level.members}
    return {
        "order": list(map(level_view, levels)),
        "optional": [level_view(m) for m, counts in optional.items() if counts and m not in named],
        "warnings": _notes(request.warnings),
        "doubts": doubts_view(request.doubts),
    }


def _part(measure: Measure, weight: Exact) -> View:
    title, position = say(measure.title), measure.position
    return {"name": measure.name, "title": title, "position": position, "weight": plain(weight)}


def _weighted(measure: Measure, weight: Exact) -> str:
    return say(measure.title) if weight == 1 else f"{plain(weight)} × {say(measure.title)}"


def _notes(notes: Sequence[str]) -> list[str]:
    more = [say("{count} more notes are in the report.", count=len(notes) - MOST_NOTES)]
    return [*map(for_page, notes[:MOST_NOTES]), *more * (len(notes) > MOST_NOTES)]


def judged_view(result: Result | Teams) -> View:
    view = {
        "score": result.score,
        "proved": result.status == "optimal",
        "verdict": wording.verdict(result),
        "arithmetic": wording.arithmetic(result),
    }
    return view | (_several(result) if isinstance(result, Teams) else _one(result))


def _one(result: Result) -> View:
    others = [*result.alternatives, *result.why]
    return {
        "teams": [_card(result, unmet_by(result), [])],
        "detail": team_view(result),
        "remarks": _notes(wording.remarks(result)),
        "comparisons": [wording.comparison(other, result) for other in others],
        "scorecard": [{"name": "score", "title": say("Score"), "value": result.score, "sign": -1}],
        "unmet": [],
        "unmet_wishes": [],
    }


def _several(result: Teams) -> View:
    values = {each.name: each.value for each in result.measures}
    measures = {measure.name: measure for measure in result._arrangement.cohort.order}

    def measure_view(line: Line) -> View:
        measure = measures[line.name]
        facts = {"sign": measure.sign, "counts": measure.counts}
        over = values.get(left_out_by(measure))
        view = {**line._asdict(), **facts, "value": values.get(line.name), "over": over}
        if measure == SCORE and result.random_gain and len(result.teams) > 1:
            message = "A random split would gain {random} on average."
            view["remark"] = say(message, random=show(round(result.random_gain)))
        return view

    return {
        "teams": [_card(*each) for each in shortfalls(result)],
        "scorecard": list(map(measure_view, scorecard(result))),
        "wishing": with_unmet_wishes(result) if result._request.job == "split" else [],
        "unmet": result.unmet,
        "unmet_wishes": result.disappointed,
        "notes": _notes(result.notes),
        "remarks": _notes(wording.remarks(result)[len(result.notes) :]),
    }


def _card(team: Result, broken: list[str], short: list[str]) -> View:
    times = listing(team.shared_times, MOST_TIMES)
    return {"name": team.name or "", "times": times, "broken": broken, "short": short}


def team_view(team: Result) -> View:
    return {
        "title": wording.title(team),
        "unmet": unmet_by(team),
        "times": team.shared_times,
        "coverage": [(need, wording.holders(names)) for need, names in team.coverage.items()],
        "grid": skill_grid(team, MOST_SKILLS),
        "names": team.team,
        "plan": [
            (part.name, part.learns, part.teaches, show(part.gain))
            for part in wording.parts_in_plan(team, MOST_IN_PLAN)
        ],
    }


def person_view(board: Board, question: PersonRequest) -> View:
    roster = board.request.roster
    view = {"facts": _facts(roster, roster.person(question.person))}
    return view if question.target is None else view | _why_not(board, question, question.target)


def _facts(roster: Roster, person: int) -> list[tuple[str, str]]:
    levels = sorted(roster.skills_of(roster.names[person]).items(), key=lambda each: -each[1])
    skills = [f"{skill} {show(level)}" if roster.has_levels else skill for skill, level in levels]
    asked = [c.header for c in roster.reading.columns if c.role == "other" and c.kind]
    facts = [(say("Skills"), say(", ").join(skills))]
    facts += [
        (header, roster.columns[header][person]) for header in asked if header in roster.columns
    ]
    return [fact for fact in facts if fact[1]]


def _why_not(board: Board, question: PersonRequest, target: int) -> View:
    """Return the best way to seat someone on a team, and how all teams would then be judged."""
    teams, roster, source = question.work.teams, board.request.roster, question.source
    arrangement, places = board.arrangement(teams)
    partner, complete = list[str](), True
    if (place := places[target]) is not None:
        move = Move(
            roster.person(question.person), None if source is None else places[source], place
        )
        fixed = roster.people(question.work.pinned)
        move, complete = best_move(arrangement, move, fixed, SECONDS_FOR_A_MOVE)
        partner = [] if move.partner is None else [roster.names[move.partner]]
    after = [team.model_copy() for team in teams]
    for at, leave, join in (
        (source, [question.person], partner),
        (target, partner, [question.person]),
    ):
        if at is not None:
            after[at].members = [*(name for name in teams[at].members if name not in leave), *join]
    return {
        "partner": next(iter(partner), None),
        "complete": complete,
        "after": judged_view(board.judge(after)),
    }
