"""Results as JSON. Keys are only ever added."""

import json
import re
from collections.abc import Iterable
from functools import singledispatch
from typing import Any

from teamgain.evaluate.plan import Member
from teamgain.evaluate.result import Alternative, Comparison, Result, Teams, Tradeoff, WhatIf
from teamgain.model.doubt import Doubt

FORMAT = 1
# Indenting is slow, and of no use in a file that nobody can read through.
MOST_INDENTED = 2_000_000
_UNSAFE = re.compile("[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def dumps(data: object, one_line: bool = False) -> str:
    """Return JSON in which Chinese stays readable and no character can steer a terminal."""
    text = json.dumps(data, ensure_ascii=False)
    if not one_line and len(text) < MOST_INDENTED:
        text = json.dumps(data, ensure_ascii=False, indent=2)
    return _UNSAFE.sub(lambda found: f"\\u{ord(found.group()):04x}", text)


def doubts_as_json(doubts: Iterable[Doubt]) -> list[dict[str, Any]]:
    return [
        {
            "question": question,
            "columns": list(columns),
            "answers": [{"label": label, "flags": list(flags)} for label, flags in answers],
        }
        for question, columns, answers in doubts
    ]


def refusal(message: str, doubts: Iterable[Doubt]) -> dict[str, Any]:
    return {"format": FORMAT, "error": message, "doubts": doubts_as_json(doubts)}


@singledispatch
def as_dict(result: Result | Teams | Tradeoff) -> dict[str, Any]:
    raise NotImplementedError


@as_dict.register
def _one_team(result: Result) -> dict[str, Any]:
    return {**_team(result), "doubts": doubts_as_json(result.doubts)}


def _team(result: Result) -> dict[str, Any]:
    data = {
        **_summary(result),
        "unmet": result.unmet,
        "coverage": result.coverage,
        "sole_holders": result.sole_holders,
        "members": list(map(_member, result.members)),
        "plan": [lesson._asdict() for lesson in result.plan],
    }
    if result.project is not None:
        data["project"] = result.project
    if result.shared_times:
        data["shared_times"] = result.shared_times
    if network := result._problem.network:
        data["connectors"] = result.connectors
        data["paths"] = [[network.names[node] for node in path] for path in result._paths]
    if result.alternatives:
        data["alternatives"] = list(map(_comparison, result.alternatives))
    if result.why:
        data["why"] = list(map(_comparison, result.why))
    return data


def _totals(result: Result | Teams) -> dict[str, Any]:
    keys = ("score", "gain", "cost", "feasible", "bound", "status", "method")
    return {**{key: getattr(result, key) for key in keys}, "seconds": round(result.seconds, 6)}


def _summary(result: Result) -> dict[str, Any]:
    name = {} if result.name is None else {"name": result.name}
    return {"format": FORMAT, **name, "team": result.team, **_totals(result)}


def _member(member: Member) -> dict[str, Any]:
    return {
        "name": member.name,
        "skills": member.skills,
        "gain": member.gain,
        "teaches": member.teaches,
        "learns": [
            {"skill": skill, "teacher": teacher, "needed": needed, "level": level, "to_level": top}
            for skill, teacher, needed, level, top in member.learns
        ],
    }


def _comparison(other: Comparison) -> dict[str, Any]:
    person = {} if other.person is None else {"person": other.person}
    team = _summary(other.result) if other.result else {"team": None, "reason": other.reason}
    return {**person, **team, "joins": other.joins, "leaves": other.leaves, "loss": other.loss}


@as_dict.register
def _teams(result: Teams) -> dict[str, Any]:
    keys = (
        "gain_bound",
        "random_gain",
        "moved",
        "repeated_pairs",
        "unplaced",
        "unstaffed",
        "notes",
        "unmet",
    )
    return {
        "format": FORMAT,
        **_totals(result),
        **{key: getattr(result, key) for key in keys},
        **_split(result),
        "alternatives": list(map(_alternative, result.alternatives)),
        "why": list(map(_what_if, result.why)),
        "doubts": doubts_as_json(result.doubts),
    }


def _split(result: Teams) -> dict[str, Any]:
    return {
        **{key: getattr(result, key) for key in ("score", "gain", "cost", "random_gain")},
        "measures": [measure._asdict() for measure in result.measures],
        "disappointed": [wish._asdict() for wish in result.disappointed],
        "teams": list(map(_team, result.teams)),
    }


def _alternative(other: Alternative) -> dict[str, Any]:
    own = {"label": other.label, "flags": other.flags, "proved": other.proved}
    return own | _split(other.result)


def _what_if(answer: WhatIf) -> dict[str, Any]:
    data = {key: getattr(answer, key) for key in ("person", "wish", "wanted", "proved")}
    if answer.result is None:
        return {**data, "measures": None, "teams": None, "reason": answer.reason}
    losses = [loss._asdict() for loss in answer.losses]
    return {**data, "flags": answer.flags, "losses": losses, **_split(answer.result)}


@as_dict.register
def _tradeoff(result: Tradeoff) -> dict[str, Any]:
    sizes = [
        {
            "size": option.size,
            **(
                _summary(option.result)
                if option.result
                else {"team": None, "reason": option.reason}
            ),
            "wins": option.wins and {"from": option.wins[0], "to": option.wins[1]},
        }
        for option in result.sizes
    ]
    return {
        "format": FORMAT,
        "sizes": sizes,
        "seconds": round(result.seconds, 6),
        "doubts": doubts_as_json(result.doubts),
    }
