"""The one value that flags, library arguments, the rules file and the page's JSON all become."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from teamgain.errors import InputError
from teamgain.model.measure import FAIRNESS, HARD, SCORE, Measure
from teamgain.model.need import Need
from teamgain.model.options.objective import for_task, make_objective
from teamgain.model.options.settings import Settings
from teamgain.model.options.standard import FAIR, LEARN, NEED, PRIORITY
from teamgain.model.problem import Problem
from teamgain.model.rule import TeamRule
from teamgain.model.task import Task
from teamgain.rules import rule_kinds
from teamgain.rules.base import Rule
from teamgain.text.language import listing, say
from teamgain.text.strings import fold, split_list, suggest


@dataclass(eq=False)
class Request(Settings):
    """A job on a roster, with the rules, problems and measures that its settings ask for."""

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        """Every rule but the needs, which belong to each task's problem."""
        return tuple(rule for kind in rule_kinds() for rule in kind.asked(self))

    @cached_property
    def objective(self) -> Problem:
        """The size, and what counts as gain and cost. It has no rules."""
        return self.once(make_objective)

    def problem_for(self, task: Task, rules: Sequence[TeamRule] = ()) -> Problem:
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
        known = (known | {rule.measure for rule in self.rules}) - {HARD} | {
            Need.measure,
            FAIRNESS,
            SCORE,
        }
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
