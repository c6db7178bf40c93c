"""Finds a project by its name, whatever its case, spacing, punctuation or numbering."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from teamgain.read.survey.answers import says_nothing
from teamgain.text.strings import bare, fold, split_known

# As in "1. Maps", "B) Maps" and "Project 3: Maps".
_NUMBERED = re.compile(r"((?:\w+ ?)??(\d{1,3}|(?<![a-z])[a-z])) ?(?:[.):、]| [-–]) ?(.+)")


class Catalogue:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        whole, parts = defaultdict(set), defaultdict(set)
        for at, name in enumerate(map(fold, names)):
            whole[bare(name)].add(at)
            for part in numbered.groups() if (numbered := _NUMBERED.fullmatch(name)) else ():
                parts[bare(part)].add(at)
        self._keys = {
            k: min(found) for k, found in (parts | whole).items() if len(found) == 1 and k
        }
        self._keys |= {fold(name): at for at, name in enumerate(names)}
        self.items = cache(self._items)

    def find(self, text: str) -> int | None:
        numbered = _NUMBERED.fullmatch(key := fold(text))
        forms = (key, bare(key), bare(numbered[3]) if numbered else "")
        return next((self._keys[form] for form in forms if form in self._keys), None)

    def knows(self, text: str) -> bool:
        return self.find(text) is not None

    def _items(self, cell: str) -> list[str]:
        ordered = cell if self.knows(cell) else re.sub("→|->|>", ";", cell)
        items = split_known(ordered, self.knows)
        return [item for item in items if self.knows(item) or not says_nothing(item)]
