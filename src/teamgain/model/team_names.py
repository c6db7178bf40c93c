"""What teams are called, and which team a typed name means."""

import re
from collections.abc import Iterator, Sequence
from itertools import count

from teamgain.text.language import say
from teamgain.text.strings import fold

_NUMBERED = re.compile(r"(?:team|group|第)? ?(\d{1,9}) ?(?:组|队)?")


def alias(name: str) -> str:
    """Return a key that is equal for "3", "Team 3" and "第3组"."""
    numbered = _NUMBERED.fullmatch(key := fold(name))
    return str(int(numbered[1])) if numbered else key


def aliases(names: Sequence[str]) -> list[frozenset[str]]:
    """A team answers to its name and, unless another is so named, to its number in the list."""
    own = list(map(alias, names))
    taken = set(own)
    return [frozenset({key} | {str(at)} - taken) for at, key in enumerate(own, 1)]


def new_names(taken: Sequence[str]) -> Iterator[str]:
    """Yield numbered names, in the style of those that are `taken`."""
    used = set(map(alias, taken))
    return (numbered(number, taken) for number in count(1) if str(number) not in used)


def numbered(number: int, others: Sequence[str]) -> str:
    bare = bool(others) and all(name.isdecimal() for name in others)
    return str(number) if bare else say("Team {number}", number=number)


def project_team_names(project: str, teams: int) -> list[str]:
    return [project] if teams == 1 else [f"{project} #{at}" for at in range(1, teams + 1)]


def project_named(team: str, projects: dict[str, int]) -> int | None:
    """Return the project that a team is named after. `projects` has folded names."""
    key = fold(team)
    return projects.get(key, projects.get(re.sub(r"[ #(_-]+\w{1,4}\)?$", "", key)))
