"""Carry teams and rules over to a newer roster, and say what changed."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

from teamgain.api.board import Board
from teamgain.api.controls import columns_in, people_in, with_columns, with_people
from teamgain.api.reworded import reworded
from teamgain.errors import InputError
from teamgain.evaluate.edits import with_newcomers
from teamgain.model.roster import Roster
from teamgain.read.join import matches
from teamgain.request.project_file import Work, with_files
from teamgain.request.validation import all_options
from teamgain.text.language import listing, remarked, say
from teamgain.text.strings import fold

MOST_NAMED = 20


def renewed(
    work: Work, old: Roster, new: Roster, board_for: Callable[[Work], Board]
) -> tuple[Work | None, list[str]]:
    """Return the work in the newer roster's names, or None if that is another class altogether."""
    same = _same_people(old, new)
    if 2 * len(same) < min(len(old), len(new)):
        return None, [say("This roster has mostly other people, so it starts afresh.")]
    names = {old.names[was]: new.names[now] for was, now in same.items()}

    def carried(people: Iterable[str]) -> list[str]:
        found = (old.find_person(name) for name in old.split_names(people))
        return [new.names[same[person]] for person in found if person in same]

    teams = [team.model_copy(update={"members": carried(team.members)}) for team in work.teams]
    headers = reworded(old, new, same)
    earlier = with_files(work.rules, str)
    rules = work.rules | {
        name: with_columns(name, with_people(name, value, carried), lambda c: headers.get(c, c))
        for name, value in earlier.items()
    }
    used = {column for name, value in earlier.items() for column in columns_in(name, value)}
    broken = _without_column(with_files(rules, str), old, new)
    about_rules = [
        (say("Rules that lost someone who left"), _about_leavers(earlier, old, same)),
        (
            say("Rules follow a reworded question"),
            [f"{was} → {now}" for was, now in headers.items() if was in used],
        ),
        (say("Rules whose column is gone"), [_named(*each) for each in broken.items()]),
    ]
    update = {"rules": rules, "pinned": carried(work.pinned)}
    work = work.model_copy(update=update | {"teams": teams * any(t.members for t in teams)})
    newcomers = sorted(set(range(len(new))) - set(same.values()))
    if newcomers and work.teams and work.job == "split":
        usable = {name: rule for name, rule in rules.items() if name not in broken}
        # If another rule no longer fits, the board says so, and shows them without a team.
        with suppress(InputError):
            _seat(work, board_for(work.model_copy(update={"rules": usable})), newcomers)
    seats = {name: team.name for team in work.teams for name in team.members}
    joined = [f"{n} → {seats[n]}" if n in seats else n for n in new.names_of(newcomers)]
    lists = [
        (say("New"), joined),
        (say("No longer in the roster"), [name for name in old.names if name not in names]),
        (say("Renamed"), [f"{was} → {now}" for was, now in names.items() if was != now]),
        (say("Changed answers"), new.names_of(_changed(old, new, same))),
        *about_rules,
    ]
    return work, [
        say("{what} ({count}): {names}", what=what, count=len(e), names=listing(e, MOST_NAMED))
        for what, e in lists
        if e
    ]


def _same_people(old: Roster, new: Roster) -> dict[int, int]:
    """Match by ID or address before the name. Namesakes with neither keep their marks."""
    exact, found = {name: at for at, name in enumerate(new.names)}, dict[int, int]()
    pairs = [(was, now) for was, now in enumerate(matches(new, old)) if now >= 0]
    for was, now in sorted(pairs, key=lambda pair: old.names[pair[0]] != new.names[pair[1]]):
        found.setdefault(now, was)
    for was in sorted(set(range(len(old))) - set(found.values())):
        if old.names[was] in exact:
            found.setdefault(exact[old.names[was]], was)
    return dict(sorted((was, now) for now, was in found.items()))


def _about_leavers(rules: Mapping[str, Any], old: Roster, same: Mapping[int, int]) -> list[str]:
    """Name each rule about someone who is no longer in the roster, with all of its people."""
    return [
        _named(name, people)
        for name, value in rules.items()
        for people in people_in(name, value)
        if any(old.find_person(person) not in same for person in old.split_names(people))
    ]


def _without_column(rules: Mapping[str, Any], old: Roster, new: Roster) -> dict[str, list[str]]:
    gone = {c for c in old.columns if not any(fold(c) in fold(now) for now in new.columns)}
    lost = {n: [c for c in columns_in(n, value) if c in gone] for n, value in rules.items()}
    return {name: columns for name, columns in lost.items() if columns}


def _named(rule: str, items: list[str]) -> str:
    return remarked(say(all_options()[rule].label), listing(items))


def _seat(work: Work, board: Board, newcomers: list[int]) -> None:
    arrangement, places = board.arrangement(work.teams)
    seated = with_newcomers(arrangement, newcomers)
    for team, place in zip(work.teams, places, strict=True):
        team.members = [] if place is None else board.request.roster.names_of(seated[place])


def _changed(old: Roster, new: Roster, same: Mapping[int, int]) -> list[int]:
    columns = [header for header in new.columns if header in old.columns]

    def answers(roster: Roster, person: int) -> object:
        cells = [roster.columns[header][person] for header in columns]
        return roster.skills_of(roster.names[person]), roster.wished.get(person), cells

    return [now for was, now in same.items() if answers(old, was) != answers(new, now)]
