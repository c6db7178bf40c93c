"""The students' handout. It is made from `TeamPage`s alone, so nothing else can be in it."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from teamgain.errors import InputError
from teamgain.evaluate.result import Result, Teams
from teamgain.model.roster import Roster
from teamgain.report.exports import identity
from teamgain.report.formats.csv import as_csv
from teamgain.report.formats.html import render
from teamgain.report.formats.tables import Row, column_titles, plan_by_member, teams_in
from teamgain.report.formats.xlsx import as_xlsx
from teamgain.text.language import listing, say

_ASSIGNMENT = re.compile(r".+ \(\d{3,}\)")  # as Canvas heads one, with its ID


class ListedMember(NamedTuple):
    """`shown` are the cells of the columns that were asked for."""

    name: str
    learns: list[str]
    teaches: list[str]
    shown: list[str]


class TeamPage(NamedTuple):
    team: str
    project: str
    shared_times: list[str]
    seats: list[ListedMember]

    @property
    def lines(self) -> int:
        """About how long the sheet is, with a line for each lesson and one between people."""
        return sum(1 + max(len(seat.learns), len(seat.teaches)) for seat in self.seats)


class _Posted(NamedTuple):
    """What may be posted about each person of the roster."""

    names: list[str]
    columns: list[str]
    notes: list[str]


def check_handout(roster: Roster, show: Sequence[str]) -> list[str]:
    notes = _posted(roster, show).notes
    if not (columns := unfit_to_post(roster)):
        return notes
    message = (
        "Check before you post the handout: its plan shows who is above whom in {columns}. "
        "These may be marks, or no skills at all. To leave one out, "
        "say with --column that it is no skill."
    )
    quoted = listing([f'"{header}"' for header in columns], None)
    return [say(message, columns=quoted), *notes]


def unfit_to_post(roster: Roster) -> list[str]:
    """Return the columns that feed the plan, though they hold marks or are skills on a guess."""
    return [
        column.header
        for column in roster.reading.columns
        if column.role in ("skills", "level")
        and (not column.sure or _ASSIGNMENT.fullmatch(column.header))
    ]


def _posted(roster: Roster, show: Sequence[str]) -> _Posted:
    asked = list(dict.fromkeys(identity.find_column(roster, wanted) for wanted in show))
    own = identity.name_header(roster) or "name"
    columns = [header for header in asked if header != own]
    if own in asked:
        return _Posted(list(roster.names), columns, [])
    names = identity.bare_names(roster)
    if own in identity.identifying(roster) or 2 * names.count("") > len(names):
        message = (
            'The only names in the roster are IDs or e-mail addresses ("{column}"), which a '
            'handout leaves out. Add a column of names, or post them with --show "{column}".'
        )
        raise InputError(say(message, column=own))
    names, changed = identity.told_apart(roster, names)
    message = (
        "The handout leaves out IDs and addresses, so tell these people how they are listed, "
        "or add a column with --show: {names}."
    )
    return _Posted(names, columns, [say(message, names=listing(changed))] if changed else [])


def _sheet(title: str, team: Result, posted: _Posted) -> TeamPage:
    roster = team._problem.roster
    names = [posted.names[person] for person in team._people]
    seats = [
        ListedMember(name, *lessons, [roster.columns[header][person] for header in posted.columns])
        for person, name, lessons in zip(
            team._people, names, plan_by_member(team, names), strict=True
        )
    ]
    return TeamPage(title, team.project or "", list(team.shared_times), seats)


def _rows(sheets: Sequence[TeamPage], columns: Sequence[str]) -> Iterator[Row]:
    projects = any(sheet.project for sheet in sheets)
    times = any(sheet.shared_times for sheet in sheets)
    plan = _has_plan(sheets)
    titles = [say("Team"), say("Name"), *[say("Project")] * projects]
    titles += [say("Shared times")] * times + [say("Learns (from)"), say("Teaches (to)")] * plan
    yield column_titles(titles, columns)
    for sheet in sheets:
        about = [sheet.project] * projects + ["; ".join(sheet.shared_times)] * times
        for seat in sheet.seats:
            lessons = [say("; ").join(seat.learns), say("; ").join(seat.teaches)]
            yield [sheet.team, seat.name, *about, *lessons * plan, *seat.shown]


def _has_plan(sheets: Sequence[TeamPage]) -> bool:
    return any(seat.learns for sheet in sheets for seat in sheet.seats)


def as_handout(result: Result | Teams, ending: str, show: Sequence[str]) -> bytes:
    teams = teams_in(result)
    posted = _posted(teams[0][1]._problem.roster, show)
    sheets = [_sheet(title, team, posted) for title, team in teams]
    if ending == "html":
        page = render("handout.html", sheets=sheets, columns=posted.columns, plan=_has_plan(sheets))
        return page.encode()
    rows = _rows(sheets, posted.columns)
    if ending == "csv":
        return as_csv(rows)
    ends = accumulate(len(sheet.seats) for sheet in sheets[:-1])
    return as_xlsx({say("Teams"): rows}, page_ends=[1 + end for end in ends])
