"""People and their skills, stored sparsely.

Every rule imports this module, and `--help` every rule. So NumPy is imported only where it is used.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple, Self

from teamgain.errors import InputError
from teamgain.model.directory import Directory
from teamgain.model.levels import LEVEL_WORDS
from teamgain.model.reading import Reading
from teamgain.text.language import following, listing, say
from teamgain.text.numbers import non_negative
from teamgain.text.strings import fold, fold_all, split_known, split_list, suggest, tidy

if TYPE_CHECKING:
    from teamgain.arrays import Floats, Ints

MOST_PEOPLE = 2_000_000
MOST_SKILLS = 200_000
_TAG = re.compile(r"(?<![a-z])(id|e-?mail|user ?name|login)(?![a-z])|学号|工号|邮箱|用户名")


@dataclass(frozen=True)
class Claims:
    """Who claims what: claim i gives `person[i]` the skill `spellings[spelling[i]]`."""

    spellings: Sequence[str]
    person: Ints
    spelling: Ints
    level: Floats


class Holdings(NamedTuple):
    """`owner[i]` has `skill[i]`, at `level[i]` steps above "none".

    Person p has the entries start[p]:start[p + 1].
    """

    owner: Ints
    skill: Ints
    level: Floats
    start: Ints


class Roster:
    """People and their skills.

    >>> Roster({"Ann": ["SQL", "Python"], "Bo": {"SQL": 3}}, wishes={"Bo": ["Python"]})
    <Roster of 2 people and 2 skills>

    `columns` holds other facts, as {column: {name: value}}. Spellings of a skill that differ only
    in case, width or spacing are one skill, shown in its commonest spelling.
    """

    names: tuple[str, ...]
    skills: tuple[str, ...]
    columns: Mapping[str, Sequence[str]]

    def __init__(
        self,
        people: Mapping[str, Iterable[str] | Mapping[str, float]],
        *,
        wishes: Mapping[str, Iterable[str]] | None = None,
        columns: Mapping[str, Mapping[str, object]] | None = None,
    ) -> None:
        import numpy as np

        if not isinstance(people, Mapping):
            raise InputError(
                say("Roster takes a mapping of names to skills. Give tables to read_roster.")
            )
        names = [tidy(str(name)) for name in people]
        if not all(names) or len(set(names)) < len(names):
            raise InputError(say("Every person needs a name of their own."))
        held = [_levels(name, skills) for name, skills in people.items()]
        spellings = {text: i for i, text in enumerate(dict.fromkeys(chain.from_iterable(held)))}
        claims = Claims(
            list(spellings),
            np.repeat(np.arange(len(held)), [len(levels) for levels in held]),
            np.fromiter(map(spellings.__getitem__, chain.from_iterable(held)), np.int64),
            np.fromiter(chain.from_iterable(levels.values() for levels in held), np.float64),
        )
        facts = {
            column: [str(values.get(name, "")) for name in people]
            for column, values in (columns or {}).items()
        }
        self._fill(names, claims, facts)
        tags = [cells for column, cells in facts.items() if _TAG.search(fold(column))]
        self.directory = Directory(self.names, tags)
        self.set_wishes(
            {self.person(name): _levels(name, wish) for name, wish in (wishes or {}).items()}
        )

    @classmethod
    def from_claims(
        cls, names: Sequence[str], claims: Claims, columns: Mapping[str, Sequence[str]]
    ) -> Self:
        roster = cls.__new__(cls)
        roster._fill(names, claims, columns)
        return roster

    def _fill(
        self, names: Sequence[str], claims: Claims, columns: Mapping[str, Sequence[str]]
    ) -> None:
        import numpy as np

        if not names:
            raise InputError(say("The roster is empty. Add at least one person."))
        named = np.array([bool(tidy(text)) for text in claims.spellings], np.bool_)
        kept = (claims.level > 0) & named[claims.spelling]
        person, spelling, level = claims.person, claims.spelling, claims.level
        if not kept.all():
            person, spelling, level = person[kept], spelling[kept], level[kept]
        skills, skill_of = _merge_spellings(claims.spellings, spelling)
        if len(names) > MOST_PEOPLE or len(skills) > MOST_SKILLS:
            raise InputError(
                say(
                    "The roster is too large: "
                    "the limits are {people:,} people and {skills:,} skills.",
                    people=MOST_PEOPLE,
                    skills=MOST_SKILLS,
                )
            )
        self.names, self.skills, self.columns = tuple(names), tuple(skills), columns
        self.holdings = _holdings(person, skill_of[spelling], level, len(names), len(skills))
        # The number that "none" has on a skill's own scale, where that is not 0.
        self.none_level: dict[int, float] = {}
        # The steps that the answers of a skill's own scale stand for, by folded answer.
        self.level_words: dict[int, Mapping[str, float]] = {}
        self.directory = Directory(self.names)
        self.wishes: dict[int, frozenset[int]] = {}
        # The same lists as they were written, with the skills that nobody has.
        self.wished: dict[int, tuple[str, ...]] = {}
        self.reading = Reading()

    def set_wishes(self, wishes: Mapping[int, Iterable[str]]) -> None:
        """Keep the lists that name anything, even if only skills that nobody has."""
        for person, wished in wishes.items():
            if texts := (*self.wished.get(person, ()), *filter(str.strip, wished)):
                self.wished[person] = texts
                found = map(self.find_skill, texts)
                self.wishes[person] = frozenset(skill for skill in found if skill is not None)

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        return f"<Roster of {len(self)} people and {len(self.skills)} skills>"

    @property
    def warnings(self) -> tuple[str, ...]:
        """What deserves a look in the file that this roster was read from."""
        spellings = self.reading.spellings
        return self.reading.warnings + (spellings.warnings if spellings else ())

    def skills_of(self, name: str) -> dict[str, float]:
        """Return a person's skills, each with its level on the roster's own scale."""
        return {
            self.skills[skill]: level + self.none_level.get(skill, 0)
            for skill, level in self.levels_of(self.person(name)).items()
        }

    def levels_of(self, person: int) -> dict[int, float]:
        span = slice(self.holdings.start[person], self.holdings.start[person + 1])
        return dict(
            zip(self.holdings.skill[span].tolist(), self.holdings.level[span].tolist(), strict=True)
        )

    def holders(self, skill: int, least: float = 0.0) -> Ints:
        """Return who has `skill` at `least` steps above "none", or more."""
        (held,) = (self.holdings.skill == skill).nonzero()
        people: Ints = self.holdings.owner[held[self.holdings.level[held] >= least]]
        return people

    @cached_property
    def has_levels(self) -> bool:
        return bool((self.holdings.level != 1).any())

    @cached_property
    def _skill_keys(self) -> dict[str, int]:
        return {fold(skill): i for i, skill in enumerate(self.skills)}

    def find_skill(self, text: str) -> int | None:
        return self._skill_keys.get(fold(text))

    def level_named(self, skill: int, word: str) -> float | None:
        """Return the steps above "none" that a word means on the scale of `skill`, or None."""
        key = fold(word)
        return self.level_words.get(skill, {}).get(key, LEVEL_WORDS.get(key))

    def find_person(self, text: str) -> int | None:
        """Return the one person with this name, ID, e-mail address or user name, or None."""
        found = self.directory.named(text)
        return found[0] if len(found) == 1 else None

    def candidates(self, text: str) -> tuple[int, ...]:
        """Return everyone whom a name may mean, as someone else would type it."""
        return self.directory.candidates(text)

    def count_known(self, names: Iterable[str]) -> int:
        return sum(self.find_person(name) is not None for name in names)

    def person(self, name: str) -> int:
        found = self.directory.named(str(name))
        if len(found) > 1:
            message = '"{name}" could mean {names}. Write one of these in full.'
            raise InputError(say(message, name=name, names=listing(self.names_of(found))))
        if not found:
            near = self.names_of(self.candidates(str(name)))
            hint = following(say("Did you mean {names}?", names=listing(near))) if near else ""
            message = say('Nobody in the roster is called "{name}".', name=name)
            raise InputError(message + (hint or suggest(str(name), self.names)))
        return found[0]

    def split_names(self, names: str | Iterable[str]) -> list[str]:
        return split_known(names, lambda name: self.find_person(name) is not None)

    def people(self, names: str | Iterable[str]) -> tuple[int, ...]:
        """Return the people in typed lists of names, in roster order."""
        return tuple(sorted({self.person(name) for name in self.split_names(names)}))

    def names_of(self, people: Iterable[int]) -> list[str]:
        return [self.names[person] for person in people]

    def column(self, wanted: str) -> str:
        """Return the one column that `wanted` names, in whole or in part."""
        key = fold(wanted)
        found = [c for c in self.columns if fold(c) == key]
        found = found or [c for c in self.columns if key in fold(c)]
        if len(found) != 1:
            raise InputError(
                say(
                    '"{column}" does not name one column of the roster. Choose from: {columns}.',
                    column=wanted,
                    columns=listing(found or list(self.columns), 12) or say("none"),
                )
            )
        return found[0]


def _holdings(person: Ints, skill: Ints, level: Floats, people: int, skills: int) -> Holdings:
    """Sort claims, and keep the highest of those that repeat. `skill` is overwritten."""
    import numpy as np

    bits, cell = skills.bit_length(), skill
    cell |= person << bits
    if len(level) and level.min() < level.max():
        order = np.argsort(cell, kind="stable")
        cell, level = cell[order], level[order]
        del order
    else:
        cell.sort()
    is_new = cell[1:] != cell[:-1]
    if not is_new.all():
        first = np.flatnonzero(np.concatenate([[True], is_new]))
        cell, level = cell[first], np.maximum.reduceat(level, first)
    owner = cell >> bits
    cell &= (1 << bits) - 1
    return Holdings(owner, cell, level, np.searchsorted(owner, np.arange(people + 1)))


def _levels(name: str, skills: Iterable[str] | Mapping[str, float] | None) -> dict[str, float]:
    if isinstance(skills, Mapping):
        return {
            str(skill): float(non_negative(level, f"{name}: {skill}"))
            if not isinstance(level, bool)
            else float(level)
            for skill, level in skills.items()
        }
    if isinstance(skills, str):
        return dict.fromkeys(split_list(skills), 1.0)
    if skills is not None and not isinstance(skills, Iterable):
        raise InputError(say("The skills of {name} must be a list.", name=name))
    return dict.fromkeys(map(str, () if skills is None else skills), 1.0)


def _merge_spellings(spellings: Sequence[str], used: Ints) -> tuple[list[str], Ints]:
    """Return the skills, each in its commonest spelling, and the skill of each spelling."""
    import numpy as np

    counts = np.bincount(used, minlength=len(spellings)).tolist()
    votes: dict[str, dict[str, int]] = {}
    keys = fold_all(spellings)
    for text, key, count in zip(map(tidy, spellings), keys, counts, strict=True):
        if count:
            own = votes.setdefault(key, {})
            own[text] = own.get(text, 0) + count
    # Sorted, so that the same roster saved in another shape gives the same result.
    index = {key: i for i, key in enumerate(sorted(votes))}
    skill_of = np.array([index.get(key, -1) for key in keys], np.int64)
    return [_commonest(votes[key]) for key in index], skill_of


def _commonest(votes: Mapping[str, int]) -> str:
    return max(votes, key=lambda text: (votes[text], text.isascii()))
