"""Carry teams and rules over to a newer roster, and say what changed."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

from teamgain.api.board import Board
from teamgain.api.reworded import columns_in, following, reworded
from teamgain.errors import InputError
from teamgain.evaluate.edits import with_newcomers
from teamgain.model.options.standard import EXCLUDE, WHY
from teamgain.model.roster import Roster
from teamgain.read.join import matches
from teamgain.request.validation import clean
from teamgain.rules.apart import APART
from teamgain.rules.include import INCLUDE
from teamgain.rules.pin import PIN
from teamgain.rules.together import TOGETHER
from teamgain.text.language import listing, say
from teamgain.text.strings import fold
from teamgain.web.controls import label
from teamgain.web.schema import PageWork

MOST_NAMED = 20


def renewed(
    work: PageWork, old: Roster, new: Roster, board_for: Callable[[PageWork], Board]
) -> tuple[PageWork | None, list[str]]:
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
    rules = following(_rules(work.rules, carried), headers)
    broken = _without_column(rules, old, new)
    about_rules = [
        (say("Rules that lost someone who left"), _bereft(work.rules, old, same)),
        (
            say("Rules follow a reworded question"),
            [
                f"{a} → {b}"
                for a, b in headers.items()
                if any(a in used for used in columns_in(work.rules).values())
            ],
        ),
        (say("Rules whose column is gone"), [f"{label(n)} ({c})" for n, c in broken.items()]),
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


def _rules(
    rules: Mapping[str, Any], carried: Callable[[Iterable[str]], list[str]]
) -> dict[str, Any]:
    new = dict(rules)
    for option in (option for option in (EXCLUDE, INCLUDE, WHY) if rules.get(option.name)):
        new[option.name] = carried(clean(option, rules[option.name]))
    for name in (option.name for option in (TOGETHER, APART) if rules.get(option.name)):
        new[name] = [g for g in map(carried, clean(TOGETHER, rules[name])) if len(g) > 1]
    if rules.get(PIN.name):
        pins = clean(PIN, rules[PIN.name])
        new[PIN.name] = {now: team for was, team in pins for now in carried([was])}
    return new


def _bereft(rules: Mapping[str, Any], old: Roster, same: Mapping[int, int]) -> list[str]:
    """Name each rule about someone who is no longer in the roster, with all of its people."""
    named = [(o.name, g) for o in (TOGETHER, APART) for g in clean(o, rules.get(o.name) or [])]
    named += [(o.name, [n]) for o in (EXCLUDE, INCLUDE) for n in clean(o, rules.get(o.name) or [])]
    named += [(PIN.name, [name]) for name, _ in clean(PIN, rules.get(PIN.name) or {})]
    return [
        f"{label(rule)} ({listing(people)})"
        for rule, people in named
        if any(old.find_person(name) not in same for name in old.split_names(people))
    ]


def _without_column(rules: Mapping[str, Any], old: Roster, new: Roster) -> dict[str, str]:
    gone = {c for c in old.columns if not any(fold(c) in fold(now) for now in new.columns)}
    lost = {name: [c for c in used if c in gone] for name, used in columns_in(rules).items()}
    return {name: listing(columns) for name, columns in lost.items() if columns}


def _seat(work: PageWork, board: Board, newcomers: list[int]) -> None:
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
