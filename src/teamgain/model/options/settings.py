"""A roster with the values of a job's options: what rules and survey readers are built from."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self, TypeVar, cast

from teamgain.errors import InputError
from teamgain.model.doubt import Doubt
from teamgain.model.options.option import Option
from teamgain.model.options.patterns import columns_matching
from teamgain.model.options.standard import EXCLUDE
from teamgain.model.roster import Roster
from teamgain.model.task import NamedTeams, Task, Team
from teamgain.text.language import say

T = TypeVar("T")


@dataclass(eq=False)
class Settings:
    """`values` are those of `validate`, with the files that they name read.

    `settings[OPTION]` is an option's value. `notes` and `warnings` grow as the rules are built,
    and so do `doubts`, which are about the projects, the choices and the schedules.
    """

    job: str
    roster: Roster
    values: Mapping[str, Any]
    tasks: Sequence[Task] = ()
    # When given teams are scored: their members, who are then the whole class.
    seated: frozenset[int] | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    _known: dict[object, Any] = field(default_factory=dict)

    def __getitem__(self, option: Option[T]) -> T:
        return cast(T, self.values.get(option.name, option.shape.default))

    @property
    def places_everyone(self) -> bool:
        return self.job == "split" or (self.seated is not None and not self.tasks)

    @cached_property
    def excluded(self) -> frozenset[int]:
        return frozenset(self.roster.people(self[EXCLUDE]))

    @cached_property
    def people(self) -> Team:
        everyone = range(len(self.roster)) if self.seated is None else sorted(self.seated)
        return tuple(person for person in everyone if person not in self.excluded)

    def once(self, work: Callable[[Self], T]) -> T:
        """Return `work(self)`, which several rules may need, and do it only the first time."""
        if work not in self._known:
            self._known[work] = work(self)
        return cast(T, self._known[work])

    def warn(self, warning: str) -> None:
        self.warnings.append(warning)

    def present(self, people: Iterable[int]) -> Team:
        """Where everyone is placed, an excluded person drops out of every rule."""
        return tuple(p for p in people if not (self.places_everyone and p in self.excluded))

    def groups(self, option: Option[tuple[tuple[str, ...], ...]]) -> list[Team]:
        groups = [self.roster.people(names) for names in self[option]]
        if any(len(group) < 2 for group in groups):
            raise InputError(say('A group needs two or more people in one list, as in "Ann,Bo".'))
        return [group for group in dict.fromkeys(map(self.present, groups)) if len(group) > 1]

    def columns(self, option: Option[tuple[str, ...]]) -> list[str]:
        """Return the one column that each of the option's texts names."""
        return list(dict.fromkeys(map(self.roster.column, self[option])))

    def matching(self, option: Option[tuple[str, ...]]) -> list[str]:
        """Return the columns that the option's patterns name."""
        kind = option.flag.removeprefix("--")
        found = (
            c for pattern in self[option] for c in columns_matching(self.roster, pattern, kind)
        )
        return list(dict.fromkeys(found))

    def still_here(self, earlier: NamedTeams) -> tuple[dict[str, Team], list[str]]:
        """Return earlier teams without the excluded and those who left, and who left."""
        found = {n: self.roster.find_person(n) for team in earlier.members.values() for n in team}
        teams = {
            label: self.present(sorted({p for name in team if (p := found[name]) is not None}))
            for label, team in earlier.members.items()
        }
        return teams, [name for name, person in found.items() if person is None]
