"""Skills that may be two spellings of one."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from teamgain.model.roster import Roster
from teamgain.model.text import bare, fold
from teamgain.model.words import WELL_KNOWN_SKILLS

MOST_COMPARED = 2000
_ENDING = re.compile(r"(?<=\w\w)(js|lang)$|(?<=\w{5})(ql|db)$")


def near_spellings(roster: Roster) -> list[tuple[str, str]]:
    """Return pairs (rarer, commoner) that differ in punctuation, in an ending, or by one slip."""
    keys = [bare(fold(skill)) for skill in roster.skills]
    holders = np.bincount(roster.holdings.skill, minlength=len(keys)).tolist()
    stems: dict[str, int] = {}
    pairs = {(stems.setdefault(_ENDING.sub("", key), i), i) for i, key in enumerate(keys) if key}
    pairs |= {
        pair for pair in _slips(keys) if min(holders[i] for i in pair) <= 2 + len(roster) // 500
    }
    found = set()
    for a, b in pairs:
        if a != b and (keys[a] == keys[b] or not {keys[a], keys[b]} <= WELL_KNOWN_SKILLS):
            rarer, commoner = sorted((a, b), key=lambda i: (holders[i], len(keys[i]), i))
            found.add((roster.skills[rarer], roster.skills[commoner]))
    return sorted(found)


def _slips(keys: list[str]) -> Iterator[tuple[int, int]]:
    """Yield pairs one edit apart. Different digits are different skills: Java 8 and Java 9."""
    from rapidfuzz.distance import OSA
    from rapidfuzz.process import cdist

    groups = defaultdict(list)
    for at, key in enumerate(keys):
        if 5 <= len(key) <= 60:
            groups[re.sub(r"[^\d+#]", "", key)].append(at)
    for group in groups.values():
        if len(group) > MOST_COMPARED:
            yield from (p for p in pairwise(group) if OSA.distance(keys[p[0]], keys[p[1]]) == 1)
        elif len(group) > 1:
            texts = [keys[at] for at in group]
            distance = cdist(texts, texts, scorer=OSA.distance, score_cutoff=1)
            yield from ((group[a], group[b]) for a, b in np.argwhere(distance == 1) if a < b)
