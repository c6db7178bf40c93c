"""Find the columns of a newer roster that are an earlier one's questions, reworded."""

from collections.abc import Mapping

from teamgain.model.roster import Roster
from teamgain.request.validation import all_options
from teamgain.text.strings import fold


def reworded(old: Roster, new: Roster, same: Mapping[int, int]) -> dict[str, str]:
    """Return the new header of each column that went, where as many of its kind came."""
    gone, came = _only_in(old, new), _only_in(new, old)
    # A kind named after a flag says what was asked. For any other, only the answers show that a
    # column is the same.
    flags = {option.flag for option in all_options().values()}

    def agree(was: str, now: str) -> bool:
        before, after = old.columns[was], new.columns[now]
        return 2 * sum(before[a] == after[b] for a, b in same.items()) > len(same)

    return {
        was: now
        for kind, headers in gone.items()
        if len(headers) == len(came.get(kind, ()))
        for was, now in zip(headers, came[kind], strict=True)
        if f"--{kind}" in flags or agree(was, now)
    }


def _only_in(roster: Roster, other: Roster) -> dict[str, list[str]]:
    known, found = set(map(fold, other.reading.roles)), dict[str, list[str]]()
    for header, kind in roster.reading.kinds.items():
        if header in roster.columns and fold(header) not in known:
            found.setdefault(kind, []).append(header)
    return found
