"""Finds a project by its name or its code, whatever the case, spacing, punctuation or numbering."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from teamgain.model.task import Project
from teamgain.read.survey.answers import says_nothing
from teamgain.text.strings import bare, fold, split_known, split_list

# As in "1. Maps", "B) Maps" and "Project 3: Maps".
_NUMBERED = re.compile(r"((?:\w+ ?)??(\d{1,3}|(?<![a-z])[a-z])) ?(?:[.):、]| [-–]) ?(.+)")
_NUMBER = re.compile(
    r"(?:proje[ck]t|projet|topic|thema|p|#|no\.?|项目|课题|题目)?[ _-]?0*(\d+)(?:\.0)?"
)
# Where a name may end and a code or a remark begin, or the other way round.
_JOINT = re.compile(r" ?[(\[（【:：]| - |[)\]）】] ")
_BETWEEN = re.compile(r"→|->|>|(?<=[^\W\d]) (?=[2-9][.)] \w)")
LEAST_LIKENESS = 80


class Catalogue:
    """`meant` gives the project, or "none", that the user said a folded answer stands for."""

    def __init__(self, projects: Sequence[Project], meant: Mapping[str, str]) -> None:
        self.names, self._meant = [project.name for project in projects], meant
        whole, codes, parts = (defaultdict[str, set[int]](set) for _ in range(3))
        for at, project in enumerate(projects):
            name, code = fold(project.name), fold(project.code)
            whole[_bare(name)].add(at)
            for key in (code, code + name, name + code):
                codes[_bare(key)].add(at)
            numbered = _NUMBERED.fullmatch(name)
            for part in (*(numbered.groups() if numbered else ()), _JOINT.split(name)[0]):
                parts[_bare(part)].add(at)
            if number := _NUMBER.fullmatch(code or name):
                parts[number[1]].add(at)
        keys = parts | codes | whole
        self._keys = {key: min(found) for key, found in keys.items() if len(found) == 1 and key}
        self._keys |= {fold(name): at for at, name in enumerate(self.names)}
        self._namesakes = defaultdict(list)
        for at, name in enumerate(self.names):
            self._namesakes[_bare(fold(name.rpartition(" (")[0]))].append(at)
        self._namesakes.pop("", None)
        self.find, self.items = cache(self._find), cache(self._items)
        self.find_all = cache(self._find_all)

    def _find(self, text: str) -> int | None:
        key = fold(text)
        found = (self._keys.get(form) for form in self._forms(fold(self._meant.get(key, key))))
        project = next((at for at in found if at is not None), None)
        return self._keys.get(key) if project is None else project

    def _forms(self, key: str) -> Iterator[str]:
        """Yield the keys that a folded answer may be, the most literal first."""
        yield key
        if number := _NUMBER.fullmatch(key):
            yield from (_bare(key.removesuffix(".0")), number[1])
            return
        yield _bare(key)
        if numbered := _NUMBERED.fullmatch(key):
            yield _bare(numbered[3])
        # "Maps (Dr Lee)" and "H-14: Old maps" name one project. "Maps (or Birds)" does not.
        if len(split_list(key)) == 1 and not re.search("[>→]", key):
            parts = map(_bare, re.split(f"{_JOINT.pattern}|\\b(?:or|and|then)\\b|/", key))
            named = {p for p in parts if p in self._keys and not p.isdecimal() and len(p) > 1}
            is_joined = _JOINT.search(key) and len({self._keys[part] for part in named}) == 1
            yield from named if is_joined else ()

    def _find_all(self, text: str) -> list[int]:
        """Who chooses "Maps" chooses both "Maps (Dr Lee)" and "Maps (Dr Ng)"."""
        project = self.find(text)
        return self._namesakes.get(_bare(fold(text)), []) if project is None else [project]

    def knows(self, text: str) -> bool:
        return bool(self.find_all(text))

    def topic(self, header: str, label: str) -> str:
        """Return the shortest end of a header that names a project, or else its `label`."""
        starts = [0, *(cut.end() for cut in re.finditer(r"[\[(（【:：?？._—]\s*| - ", header))]
        tails = [tail for at in starts for tail in (header[at:], header[at:].rstrip("])）】"))]
        return min(filter(self.knows, [label, *tails]), key=len, default=label)

    def _items(self, cell: str) -> list[str]:
        ordered = cell if self.knows(cell) else _BETWEEN.sub(";", cell)
        items = [part for item in split_known(ordered, self.knows) for part in self._parts(item)]
        return [i for i in items if self.knows(i) or not says_nothing(self._meant.get(fold(i), i))]

    def _parts(self, item: str) -> list[str]:
        """Codes and numbers may be listed with nothing but spaces or dashes between them."""
        splits = (re.split(mark, item) for mark in (r"\s+", r"\s*/\s*", r"\s*-\s*", r" and | & "))
        known = (parts for parts in splits if all(map(self.knows, parts)))
        return [item] if self.knows(item) else next(known, [item])


def _bare(key: str) -> str:
    """The list "1, 2" is not project 12."""
    return key.strip(" .") if re.fullmatch(r"[\d\W]+", key) else bare(key)


def nearest(text: str, names: Sequence[str]) -> str | None:
    """Return the one name that `text` misspells or shortens. Their numbers must be the same."""
    from rapidfuzz import fuzz

    key, digits = fold(text), re.findall(r"\d+", text)
    alike = [name for name in names if re.findall(r"\d+", name) == digits]
    near = [name for name in alike if fuzz.ratio(key, fold(name)) >= LEAST_LIKENESS]
    near = near or [n for n in names if len(key) > 3 and not digits and key in fold(n)]
    near = near or [name for name in alike if len(name) > 3 and fold(name) in key]
    return near[0] if len(near) == 1 else None
