"""Results and rosters as the page shows them, in the words that the reports use."""

import re
from typing import Any

from teamgain.model.numbers import show
from teamgain.model.result import Result, Teams, Tradeoff
from teamgain.model.roster import Roster
from teamgain.report import inspection, wording
from teamgain.report.grid import skill_grid
from teamgain.text.language import say

MOST_SKILLS, MOST_LESSONS, MOST_VALUES = 21, 20, 30
_FLAG = re.compile(r'--([a-z]+(?:-[a-z]+)?)\b(?: "[^"]*=[^"]*")?')


def for_page(message: str) -> str:
    """Name the page's controls where a message names the command's flags."""
    controls = {
        "sheet": say("Sheet"),
        "encoding": say("Encoding"),
        "layout": say("Layout"),
        "name-column": say("Correct the columns"),
        "skills-column": say("Correct the columns"),
        "alias": say("Merge"),
        "size": say("Team size"),
        "teams": say("Number of teams"),
        "lambda": say("Cost of each pair (λ)"),
        "time-limit": say("Time limit (seconds)"),
        "course": say("Course short name"),
    }
    return _FLAG.sub(
        lambda flag: f"“{controls[flag[1]]}”" if flag[1] in controls else flag[0], message
    )


def roster_view(roster: Roster) -> dict[str, Any]:
    found = inspection.inspect(roster)
    values = {
        header: sorted(set(cells) - {""})[:MOST_VALUES] for header, cells in roster.columns.items()
    }
    return {
        **found,
        "warnings": list(map(for_page, found["warnings"])),
        "layout_words": inspection.layout_words(found["layout"]),
        "findings": inspection.findings(found),
        "values": values,
        # JavaScript would reorder keys that look like numbers.
        "holder_list": list(found["holders"].items()),
        "column_list": list(found["columns"].items()),
    }


def result_view(result: Result | Teams | Tradeoff) -> dict[str, Any]:
    if isinstance(result, Tradeoff):
        found = [(option, option.result) for option in result.sizes if option.result]
        return {
            "sizes": [
                {"size": o.size, "gain": team.gain, "wins": wording.wins(o) if o.wins else None}
                for o, team in found
            ]
        }
    several = isinstance(result, Teams)
    return {
        "several": several,
        "score": result.score,
        "proved": result.status == "optimal",
        "verdict": wording.verdict(result),
        "arithmetic": wording.arithmetic(result),
        "remarks": list(map(for_page, wording.remarks(result))),
        "given": result.method == "given",
        "teams": list(map(_team_view, result.teams if isinstance(result, Teams) else [result])),
    }


def _team_view(team: Result) -> dict[str, Any]:
    return {
        "name": wording.title(team),
        "score": show(team.score),
        "unmet": team.unmet,
        "coverage": [(need, wording.holders(names)) for need, names in team.coverage.items()],
        "grid": skill_grid(team, MOST_SKILLS),
        "members": [
            {
                "name": member.name,
                "gain": show(member.gain),
                "teaches": member.teaches,
                "learns": wording.lessons(team, member, MOST_LESSONS),
            }
            for member in team.members
        ],
    }
