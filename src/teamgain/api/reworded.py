"""Let rules follow their columns into a newer roster in which a question was reworded."""

from collections.abc import Mapping
from typing import Any

from teamgain.model.roster import Roster
from teamgain.text.strings import as_list, fold

COLUMN_RULES = (
    *("free", "busy", "timezone", "work_with", "not_with", "choices"),
    *("spread", "same", "balance", "never_alone", "budget"),
)
# These kinds say what was asked. For any other, only the answers show that a column is the same.
_QUESTIONS = ("free", "busy", "timezone", "work-with", "not-with", "choices")


def reworded(old: Roster, new: Roster, same: Mapping[int, int]) -> dict[str, str]:
    """Return the new header of each column that went, where as many of its kind came."""
    gone, came = _only_in(old, new), _only_in(new, old)

    def agree(was: str, now: str) -> bool:
        before, after = old.columns[was], new.columns[now]
        return 2 * sum(before[a] == after[b] for a, b in same.items()) > len(same)

    return {
        was: now
        for kind, headers in gone.items()
        if len(headers) == len(came.get(kind, ()))
        for was, now in zip(headers, came[kind], strict=True)
        if kind in _QUESTIONS or agree(was, now)
    }


def _only_in(roster: Roster, other: Roster) -> dict[str, list[str]]:
    known, found = set(map(fold, other.reading.roles)), dict[str, list[str]]()
    for header, kind in roster.reading.kinds.items():
        if header in roster.columns and fold(header) not in known:
            found.setdefault(kind, []).append(header)
    return found


def columns_in(rules: Mapping[str, Any]) -> dict[str, list[str]]:
    """Return the columns that each rule names."""
    named = {name: rules[name] for name in COLUMN_RULES if rules.get(name)}
    return {n: list(v) if isinstance(v, Mapping) else as_list(v) for n, v in named.items()}


def following(rules: Mapping[str, Any], headers: Mapping[str, str]) -> dict[str, Any]:
    new = dict(rules)
    for name, columns in columns_in(rules).items():
        now = [headers.get(column, column) for column in columns]
        is_table = isinstance(rules[name], Mapping)
        new[name] = dict(zip(now, rules[name].values(), strict=True)) if is_table else now
    return new
