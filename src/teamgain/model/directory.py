"""Whom a name, an ID, an e-mail address or a user name means."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from teamgain.text.strings import fold, fold_all, tidy

_ADDRESS = re.compile(r"[^\s<>()\[\],;:]+@[^\s<>()\[\],;]+\w")
_UNACCENTED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe", "'": ""})
_CHINESE = re.compile("[一-鿿]+")
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
# Spreadsheets and Brightspace put these before an ID, to keep it from becoming a number.
_AS_TEXT = "'#"
_PLACEHOLDERS = ("", "-", "?", "na", "n/a", "none", "anonymous")


class _Index:
    """People by key. A key that one person has costs no list."""

    def __init__(self, pairs: Iterable[tuple[str, int]]) -> None:
        self._first: dict[str, int] = {}
        self._shared: dict[str, set[int]] = {}
        for key, person in pairs:
            if key and (first := self._first.setdefault(key, person)) != person:
                self._shared.setdefault(key, {first}).add(person)

    def __getitem__(self, key: str) -> tuple[int, ...]:
        if key in self._shared:
            return tuple(sorted(self._shared[key]))
        return (self._first[key],) if key in self._first else ()


class Directory:
    """Each index is built when it is first needed.

    `tags` are columns of IDs, addresses or user names. `shared_names` gives the name as written
    of each namesake, who is shown with a mark such as "Ann (007)".
    """

    def __init__(
        self,
        names: Sequence[str],
        tags: Sequence[Sequence[str]] = (),
        shared_names: Mapping[int, str] | None = None,
    ) -> None:
        self._names, self._tags, self._shared_names = names, tags, shared_names or {}

    def with_tags(self, more: Sequence[Sequence[str]]) -> "Directory":
        return Directory(self._names, [*self._tags, *more], self._shared_names)

    def written(self, person: int) -> str:
        """Return a name as the file has it, without the mark of a namesake."""
        return self._shared_names.get(person, self._names[person])

    def named(self, text: str) -> tuple[int, ...]:
        """Return whom `text` names to the letter, apart from case, width and spacing."""
        return self._exact[tidy(text)] or self._folded[fold(text)] or self._tagged(fold(text))

    def candidates(self, text: str) -> tuple[int, ...]:
        """Return everyone whom `text` may mean, in any order of words and without accents."""
        key = fold(text)
        address = _ADDRESS.search(key)
        return (
            self._folded[key]
            or self._tagged(key)
            or (self._tagged(address.group()) if address else ())
            or self._loose[_loose(key)]
            or self._by_mailbox[key]
        )

    def by_first_name(self, text: str) -> tuple[int, ...]:
        """Return everyone whom "Ann" or "Ann L." may mean, if that is someone's first name.

        Whoever has the word as another part of their name is among them.
        """
        first, *initial = _words(fold(text)) or [""]
        if len(initial) > 1 or len("".join(initial)) > 1:
            return ()
        people = {
            person: words
            for person in self._by_word[first]
            for words in [_first_name_first(self.written(person))]
            if not initial or any(word.startswith(initial[0]) for word in words[1:])
        }
        return tuple(people) if any(words[0] == first for words in people.values()) else ()

    def _tagged(self, key: str) -> tuple[int, ...]:
        key = key.lstrip(_AS_TEXT)
        # A spreadsheet drops the leading zeros of an ID in one file, and keeps them in another.
        return self._by_tag[key] or (self._by_number[key.lstrip("0")] if key.isdecimal() else ())

    def _folded_names(self) -> list[tuple[str, int]]:
        shared = [(fold(name), person) for person, name in self._shared_names.items()]
        return [*zip(fold_all(self._names), range(len(self._names)), strict=True), *shared]

    def _folded_tags(self) -> Iterable[tuple[str, int]]:
        for column in self._tags:
            for person, tag in enumerate(fold_all(column)):
                if tag not in _PLACEHOLDERS:
                    yield tag.lstrip(_AS_TEXT), person

    @cached_property
    def _exact(self) -> _Index:
        return _Index(zip(self._names, range(len(self._names)), strict=True))

    @cached_property
    def _folded(self) -> _Index:
        return _Index(self._folded_names())

    @cached_property
    def _by_tag(self) -> _Index:
        return _Index(self._folded_tags())

    @cached_property
    def _by_number(self) -> _Index:
        return _Index((tag.lstrip("0"), p) for tag, p in self._folded_tags() if tag.isdecimal())

    @cached_property
    def _by_mailbox(self) -> _Index:
        return _Index((tag.partition("@")[0], p) for tag, p in self._folded_tags() if "@" in tag)

    @cached_property
    def _by_word(self) -> _Index:
        people = range(len(self._names))
        return _Index((word, p) for p in people for word in _first_name_first(self.written(p)))

    @cached_property
    def _loose(self) -> _Index:
        return _Index(
            (_loose(spelling), person)
            for name, person in self._folded_names()
            for spelling in {name, name.translate(_SPELT_OUT)}
        )


def _words(key: str) -> list[str]:
    """Return the words of a folded name, without accents or punctuation."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", key.translate(_UNACCENTED)))
    return [word for word in re.split(r"[\s,._·・-]+", plain) if word]


def _loose(key: str) -> str:
    """Return the same for any order of a name's words."""
    words = _words(key)
    return "".join(words) if _CHINESE.fullmatch("".join(words)) else " ".join(sorted(words))


def _first_name_first(name: str) -> list[str]:
    """Return the words of "Ann Lee", "Lee, Ann" or "李小安", with the given name first."""
    last, _, first = fold(name).rpartition(",")
    words = _words(f"{first} {last}")
    whole = "".join(words)
    return [whole[-2:], whole[:-2]] if len(whole) > 2 and _CHINESE.fullmatch(whole) else words
