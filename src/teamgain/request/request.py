"""The one value that flags, library arguments, the rules file and the page's JSON all become."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from teamgain.model.measure import FAIRNESS, Measure, Slack
from teamgain.model.options.objective import for_task, make_objective
from teamgain.model.options.settings import Settings
from teamgain.model.options.standard import FAIR, LEARN, NEED, PRIORITY, SLACK
from teamgain.model.problem import Problem
from teamgain.model.rule import TeamRule
from teamgain.model.task import Task
from teamgain.request.priorities import known_measures, named_levels, parse_slack, plain_measures
from teamgain.request.validation import validate
from teamgain.rules import rule_kinds
from teamgain.rules.base import Rule


@dataclass(eq=False)
class Request(Settings):
    """A job on a roster, with the rules, problems and measures that its settings ask for."""

    added: Sequence[Rule] = ()  # rules that no option stands for

    def varied(self, *added: Rule, **options: Any) -> Self:
        """Return this request with more rules, and with other options that name no file."""
        values = {**self.values, **validate(self.job, options)}
        fresh: dict[str, Any] = {"notes": [], "warnings": [], "doubts": [], "_known": {}}
        return replace(self, values=values, added=(*self.added, *added), **fresh)

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        """Every rule but the needs, which belong to each task's problem."""
        kinds = (k for k in rule_kinds() if not k.only_if_named or k.measure in self._named)
        return (*(rule for kind in kinds for rule in kind.asked(self)), *self.added)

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
    def levels(self) -> tuple[Measure, ...]:
        """The measures and sums, in use or not, in the order in which they are compared."""
        rest = [measure for measure in known_measures().values() if measure not in self._named]
        levels = (*self._priorities, *rest)
        return tuple(level for level in levels if level.parts or self._is_listed(level))

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        """The measures that a result lists: `levels`, with the parts of each sum in its place."""
        return tuple(filter(self._is_listed, plain_measures(self.levels)))

    @cached_property
    def slack(self) -> Mapping[Measure, Slack]:
        return parse_slack(self[SLACK])

    @property
    def fair(self) -> bool:
        """To give fairness a priority is to ask for it."""
        return self[FAIR] or FAIRNESS in self._named

    def _is_listed(self, measure: Measure) -> bool:
        return measure.always_listed or any(rule.measure == measure for rule in self.rules)

    @cached_property
    def _priorities(self) -> list[Measure]:
        return named_levels(self[PRIORITY])

    @cached_property
    def _named(self) -> list[Measure]:
        return plain_measures(self._priorities)
