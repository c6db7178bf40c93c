"""Why someone's wish is unmet: the same search again, with that wish as a rule that must hold."""

from abc import abstractmethod
from collections.abc import Collection, Iterator, Sequence, Set
from dataclasses import dataclass, replace
from typing import ClassVar

from teamgain.api.trade_offs.pool import Pool, Split, laid_out
from teamgain.evaluate.cohort import Arrangement
from teamgain.evaluate.edits import Move, best_move
from teamgain.evaluate.layouts import Layouts, layouts
from teamgain.evaluate.result import WhatIf
from teamgain.evaluate.unmet_wishes import losses
from teamgain.model.constraints import Company, Constraint, Seat
from teamgain.model.measure import HARD
from teamgain.model.options.standard import PROJECTS, WHY
from teamgain.model.roster import Roster
from teamgain.model.rule import Place, of_kind
from teamgain.model.seat_plan import SeatPlan
from teamgain.report.words import trade_offs as words
from teamgain.request.request import Request
from teamgain.request.validation import flags_of
from teamgain.rules.base import Rule
from teamgain.rules.pin import PIN
from teamgain.rules.rank import Rank
from teamgain.rules.together import TOGETHER
from teamgain.rules.work_with import WorkWith
from teamgain.solve.common.run import Run
from teamgain.text.language import listing, say

# The most of the time left that goes to the swaps with one team.
MOVES_SHARE = 0.02


@dataclass(frozen=True)
class Wish(Rule):
    """Any one of `wanted` meets it. `names` are what they are called."""

    kind: ClassVar[str]

    person: int
    wanted: tuple[int, ...]
    names: tuple[str, ...]

    def concerns(self) -> Collection[int]:
        return (self.person,)

    def may_clash_with(self, rule: Rule) -> bool:
        """Whether a rule names the person, as this one does, or what they wish for."""
        return self.person in (rule.concerns() or ())

    def seat(self, arrangement: Arrangement) -> tuple[Set[int], Place]:
        seats = zip(arrangement.teams, arrangement.cohort.places, strict=True)
        own = ((set(team), place) for team, place in seats if self.person in team)
        return next(own, ({self.person}, Place()))

    @abstractmethod
    def as_flags(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        """Return the flags of a rule that meets the wish as this seat does."""


class FirstChoice(Wish):
    kind = "choice"

    def may_clash_with(self, rule: Rule) -> bool:
        return super().may_clash_with(rule) or rule.concerns_project() in self.wanted

    def violations(self, team: Set[int], place: Place) -> int:
        return self.person in team and place.project not in self.wanted

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [Seat(self.measure, self.person, 1, projects=dict.fromkeys(self.wanted, 0))]

    def describe(self, roster: Roster) -> str:
        message = "{name} has their first choice ({projects})"
        return say(message, name=roster.names[self.person], projects=listing(self.names, 3))

    def as_flags(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        project = self.names[self.wanted.index(place.project)]
        return flags_of({PIN.name: {roster.names[self.person]: project}})


class Teammate(Wish):
    kind = "work-with"

    def may_clash_with(self, rule: Rule) -> bool:
        return not {self.person, *self.wanted}.isdisjoint(rule.concerns() or ())

    def violations(self, team: Set[int], place: Place) -> int:
        return self.person in team and team.isdisjoint(self.wanted)

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [Company(self.measure, self.person, self.wanted)]

    def describe(self, roster: Roster) -> str:
        message = "{name} is with someone whom they asked for ({names})"
        return say(message, name=roster.names[self.person], names=listing(self.names, 3))

    def as_flags(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        pair = self.person, next(person for person in self.wanted if person in team)
        return flags_of({TOGETHER.name: [roster.names_of(pair)]})


def open_questions(pool: Pool) -> list[Wish]:
    """Return the wishes of those who were asked about that the main split does not meet."""
    request = pool.request
    wishes = (w for person in request.roster.people(request[WHY]) for w in _wishes(request, person))
    return [wish for wish in wishes if wish.violations(*wish.seat(pool.main.arrangement))]


def answer_why(pool: Pool, run: Run) -> list[WhatIf]:
    """A search for one wish may improve the main split, and so change which wishes are unmet."""
    answers = dict[Wish, tuple[Split | None, WhatIf]]()
    while waiting := [wish for wish in open_questions(pool) if wish not in answers]:
        answers[waiting[0]] = _search(pool, waiting[0], run.part(1 / len(waiting)))
    return [_compared(pool, wish, *answers[wish]) for wish in open_questions(pool)]


def _wishes(request: Request, person: int) -> Iterator[Wish]:
    for rank in of_kind(request.rules, Rank):
        if person in rank.choices.ranks:
            first = tuple(at for at, place in rank.choices.ranks[person].items() if place == 1)
            yield FirstChoice(person, first, tuple(request[PROJECTS][at].name for at in first))
    for work_with in of_kind(request.rules, WorkWith):
        if person in work_with.named:
            named = tuple(work_with.named[person])
            yield Teammate(person, named, tuple(request.roster.names_of(named)))


def _search(pool: Pool, wish: Wish, run: Run) -> tuple[Split | None, WhatIf]:
    answer = WhatIf(pool.request.roster.names[wish.person], wish.kind, list(wish.names))
    if not wish.wanted:
        return None, replace(answer, proved=True, reason=words.not_on_offer())
    if not run.over:
        choices = layouts(pool.request.varied(wish))
        # A search would spend all the time on the nearest split, and leave none for the reason.
        suspects = [r for r in choices.first.rules if r.measure == HARD and wish.may_clash_with(r)]
        if len(suspects) > 1 and (conflict := pool.conflict_among(choices, suspects, run)):
            return None, replace(answer, proved=True, reason=str(conflict))
        split, outcome = pool.search(choices, run, *_nearest(pool.main, wish, choices, run))
        if split:
            return split, replace(answer, proved=outcome.incumbent.is_optimal)
        if pool.is_impossible(outcome):
            reason = str(pool.conflict(choices, outcome, run))
            return None, replace(answer, proved=True, reason=reason)
    return None, replace(answer, reason=words.none_found())


def _nearest(main: Split, wish: Wish, choices: Layouts, run: Run) -> Iterator[Arrangement]:
    """Yield the main split after the best move or swap to each team that meets the wish.

    The main split itself breaks the new rule, so a search would rather start from nothing.
    """
    for now in laid_out(main.arrangement, choices):
        source = next((at for at, team in enumerate(now.teams) if wish.person in team), None)
        for target, (team, place) in enumerate(zip(now.teams, now.cohort.places, strict=True)):
            if team and not (run.over or wish.violations({*team, wish.person}, place)):
                move = Move(wish.person, source, target)
                move, _ = best_move(now, move, seconds=run.left * MOVES_SHARE)
                yield Arrangement(now.cohort, move.applied(now.teams))


def _compared(pool: Pool, wish: Wish, split: Split | None, answer: WhatIf) -> WhatIf:
    if split is None:
        return answer
    result, flags = (
        pool.judged(split),
        wish.as_flags(pool.request.roster, *wish.seat(split.arrangement)),
    )
    return replace(
        answer, result=result, flags=flags, losses=losses(pool.main.arrangement, split.arrangement)
    )
