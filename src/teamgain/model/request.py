"""The one value that flags, library arguments, the rules file and the page's JSON all become."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar, cast

from teamgain.errors import InputError
from teamgain.model.measure import FAIRNESS, HARD, SCORE, Measure
from teamgain.model.objective import for_task, make_objective
from teamgain.model.option import Option
from teamgain.model.problem import Problem
from teamgain.model.roster import Roster
from teamgain.model.rules import rule_kinds
from teamgain.model.rules.exclude import EXCLUDE
from teamgain.model.rules.need import NEED
from teamgain.model.rules.rule import Rule
from teamgain.model.settings import FAIR, LEARN, PRIORITY
from teamgain.model.survey.columns import columns_matching
from teamgain.model.task import NamedTeams, Task, Team
from teamgain.model.text import fold, split_list, suggest
from teamgain.text.language import listing, say

T = TypeVar("T")


@dataclass(eq=False)
class Request:
    """A job on a roster. `values` are those of `validate`, with the files that they name read.

    `request[OPTION]` is an option's value. `notes` and `warnings` grow as the rules are built.
    """

    job: str
    roster: Roster
    values: Mapping[str, Any]
    tasks: Sequence[Task] = ()
    # When given teams are scored: their members, who are then the whole class.
    seated: frozenset[int] | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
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

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        """Every rule but the needs, which belong to each task's problem."""
        return tuple(rule for kind in rule_kinds() for rule in kind.asked(self))

    @cached_property
    def objective(self) -> Problem:
        """The size, and what counts as gain and cost. It has no rules."""
        return self.once(make_objective)

    def problem_for(self, task: Task, rules: Sequence[Rule] = ()) -> Problem:
        """Return one team's problem: the needs of `task` and of the request, and `rules`."""
        return for_task(self.objective.with_rules(rules), task, self[NEED], self[LEARN])

    @cached_property
    def problem(self) -> Problem:
        """The problem of a job for one team."""
        return self.problem_for(Task(""), self.rules)

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        """All measures, whether asked for or not, in the order in which they are compared."""
        known = {kind.measure for kind in rule_kinds() if kind.measure.always_listed}
        known = (known | {rule.measure for rule in self.rules}) - {HARD} | {FAIRNESS, SCORE}
        by_name = {m.name: m for m in sorted(known, key=lambda measure: measure.position)}
        first = []
        for text in self._priorities:
            name = re.sub("[ _]", "-", fold(text))
            if name not in by_name:
                message = '"{name}" is not a measure. Choose from: {measures}.'
                said = say(message, name=text.strip(), measures=listing(list(by_name), None))
                raise InputError(said + suggest(name, list(by_name)))
            first.append(by_name[name])
        return tuple(dict.fromkeys([*first, *by_name.values()]))

    @property
    def fair(self) -> bool:
        """To put fairness first is to ask for it."""
        return self[FAIR] or FAIRNESS.name in map(fold, self._priorities)

    @property
    def _priorities(self) -> list[str]:
        return [part for text in self[PRIORITY] for part in split_list(text) if part.strip()]

    def once(self, work: Callable[["Request"], T]) -> T:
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
