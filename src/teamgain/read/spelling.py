"""Skills that may be two spellings of one."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from teamgain.model.roster import Roster
from teamgain.read.vocabulary import is_known_skill, listed, words
from teamgain.text.language import listing, say
from teamgain.text.strings import bare, fold

MOST_COMPARED = 2000
_SHORTEST_SLIPPED = 5
_ENDING = re.compile(r"(?<=\w\w)(js|lang)$|(?<=\w{5})(ql|db)$")


class Spellings:
    """Compares a roster's skills when the result is first asked for."""

    def __init__(self, roster: Roster) -> None:
        self._skills, self._held, self._people = roster.skills, roster.holdings.skill, len(roster)

    @cached_property
    def pairs(self) -> tuple[tuple[str, str], ...]:
        """Pairs (rarer, commoner) that differ in punctuation, in an ending, or by one slip."""
        skills, few = self._skills, 2 + self._people // 500
        keys = [bare(fold(skill)) for skill in skills]
        holders = np.bincount(self._held, minlength=len(keys)).tolist()
        stems: dict[str, int] = {}
        pairs = {(stems.setdefault(_ENDING.sub("", k), i), i) for i, k in enumerate(keys) if k}
        rare = [pair for pair in _slips(keys) if min(holders[i] for i in pair) <= few]
        pairs |= {(a, b) for a, b in rare if _is_slip(skills[a], skills[b])}
        found = set()
        for a, b in pairs:
            if a != b and (keys[a] == keys[b] or not _are_two_skills(keys[a], keys[b])):
                rarer, commoner = sorted((a, b), key=lambda i: (holders[i], len(keys[i]), i))
                found.add((skills[rarer], skills[commoner]))
        return tuple(sorted(found))

    @property
    def warnings(self) -> tuple[str, ...]:
        if not self.pairs:
            return ()
        message = 'Similar spellings were kept apart: {pairs}. To merge, use --alias "{a}={b}".'
        shown = listing([f"{a} / {b}" for a, b in self.pairs], 4)
        return (say(message, pairs=shown, a=self.pairs[0][0], b=self.pairs[0][1]),)


def _is_slip(a: str, b: str) -> bool:
    """Whether one edit is a slip in a long word, unlike "Tool Aa" and "Tool Ab", or "ToolA"."""
    one, other = (set(words(text).split()) for text in (a, b))
    x, y = (max(own - rest, key=len, default="") for own, rest in ((one, other), (other, one)))
    if min(len(x), len(y)) < _SHORTEST_SLIPPED - 1 or max(len(x), len(y)) < _SHORTEST_SLIPPED:
        return False
    # Milling and Filling, Packing and Picking, and Shift-A and Shift-B written as one word.
    is_replaced = len(x) == len(y) and sorted(x) != sorted(y)
    is_word = x.endswith("ing") and y.endswith("ing")
    is_label = x[:-1] == y[:-1] and not (is_known_skill(x) or is_known_skill(y))
    return not (is_replaced and (x[0] != y[0] or is_word or is_label))


def _are_two_skills(a: str, b: str) -> bool:
    """MySQL and MSSQL are two. Postgres and PostgreSQL are both well known too, but are one."""
    if listed("no-respelling") & {a, b}:
        return True
    return _ENDING.sub("", a) != _ENDING.sub("", b) and is_known_skill(a) and is_known_skill(b)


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
