"""A few Pareto-optimal splits that lie far apart.

First come the lexicographic optima with another measure in front, whose values make the payoff
table. Compromises lie between them: the ε-constraint method, written as slack, and a weighted sum
in which each measure is scaled by its range. Each is an ordinary request, with its own flags.

Invariant: no split that is shown is as good as another on every measure, and none has more people
off their lists than the main one.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from teamgain.api.trade_offs.pool import Pool, Split
from teamgain.evaluate.cohort import Cohort
from teamgain.evaluate.layouts import layouts
from teamgain.evaluate.result import Alternative
from teamgain.model.measure import FAIRNESS, SCORE, Measure, weighted_sum
from teamgain.model.options.standard import ALTERNATIVES, FAIR, PRIORITY, SLACK
from teamgain.model.problem import Exact
from teamgain.report.words.trade_offs import label
from teamgain.request.priorities import LARGEST_WEIGHT, plain_measures
from teamgain.request.validation import flags_of
from teamgain.rules.listed import Listed
from teamgain.rules.rank import Rank
from teamgain.rules.work_with import WorkWith
from teamgain.rules.worst import Worst
from teamgain.solve.common.run import Run

# The time is shared among this many searches at most. Any more get what those leave.
MOST_PLANNED = 6
# Two splits really differ if they are this share of some measure's range apart.
LEAST_DISTANCE = Fraction(1, 10)
# Teachers ask for these first. The other measures get their turn after one compromise.
_MOST_WANTED = (WorkWith.measure, SCORE, Rank.measure)


class Aim(NamedTuple):
    """Put `first` right after the `kept` measures. A compromise has slack, or a sum first."""

    kept: Sequence[Measure]
    first: Measure | None = None
    slack: Mapping[Measure, int] = {}


class _Tried(NamedTuple):
    aim: Aim
    flags: list[str]
    order: Sequence[Measure]
    split: Split
    proved: bool


def find_alternatives(pool: Pool, run: Run) -> "Frontier":
    frontier, count = Frontier(pool), pool.request[ALTERNATIVES]
    for aim in frontier.aims():
        missing = count - len(frontier.chosen())
        if missing <= 0 or run.over:
            break
        # Some time is kept back, for a search may end on a split that is already shown.
        frontier.search(aim, run.part(1 / (min(missing, MOST_PLANNED) + 0.3)))
    return frontier


class Frontier:
    def __init__(self, pool: Pool) -> None:
        self._pool, self._tried = pool, list[_Tried]()
        self._rules = [m for m in pool.measures if m.position <= Listed.measure.position]
        self._default = sorted(pool.measures, key=_position)
        # A given split may be far from the best, so then the request's own order is worth a search.
        self._seen = [_levels(pool.layouts.first)] if pool.is_searched else []

    def aims(self) -> Iterator[Aim]:
        """Yield what to search for, the most wanted first. Each rests on the results so far.

        The measures up to `listed` give way only when nothing else is left to trade.
        """
        pool, problem = self._pool, self._pool.layouts.first.problems[0]
        has_score = problem.can_learn or bool(problem.ties)
        for kept in (self._rules, [m for m in self._rules if m == Listed.measure]):
            traded = [m for m in pool.measures if m not in kept and (has_score or m.sign > 0)]
            unmet = [m for m in traded if m.sign < 0 or pool.main.values.get(m)]
            yield from (Aim(kept, m) for m in _MOST_WANTED if m in unmet)
            yield from self._compromises(kept, Fraction(1, 2))
            yield from (Aim(kept, m) for m in unmet if m not in _MOST_WANTED)
            for share in (Fraction(1, 4), Fraction(3, 4)):
                yield from self._compromises(kept, share)

    def _compromises(self, kept: Sequence[Measure], share: Fraction) -> Iterator[Aim]:
        """Each measure but the last may give way by `share` of its range.

        At first only amounts such as the sum of ranks do, so that counts of unmet wishes stay low.
        """
        ranges = self._ranges([self._pool.main, *(tried.split for tried in self.chosen())])
        ranges = {measure: width for measure, width in ranges.items() if measure not in kept}
        if len(ranges) < 2:
            return
        slack = {m: int(share * width) for m, width in list(ranges.items())[:-1]}
        slack = {measure: amount for measure, amount in slack.items() if amount}
        if of_amounts := {measure: each for measure, each in slack.items() if not measure.counts}:
            yield Aim(kept, slack=of_amounts)
        yield Aim(kept, slack=slack)
        if share == Fraction(1, 2):
            widest = max(ranges.values())
            weights = {m: min(LARGEST_WEIGHT, round(widest / w)) for m, w in ranges.items()}
            yield Aim(kept, weighted_sum([(m, Fraction(w)) for m, w in weights.items()]))

    def _ranges(self, splits: Sequence[Split]) -> dict[Measure, Exact]:
        measures = self._pool.measures
        columns = zip(*(split.objective(measures) for split in splits), strict=True)
        ranges = {m: max(each) - min(each) for m, each in zip(measures, columns, strict=True)}
        return {measure: width for measure, width in ranges.items() if width}

    def search(self, aim: Aim, run: Run) -> None:
        options = self._options(aim)
        choices = layouts(self._pool.request.varied(**options))
        if (levels := _levels(choices.first)) not in self._seen:
            self._seen.append(levels)
            split, outcome = self._pool.search(choices, run)
            if split:
                order, proved = choices.first.order, outcome.incumbent.is_optimal
                self._tried.append(_Tried(aim, flags_of(options), order, split, proved))

    def _options(self, aim: Aim) -> dict[str, object]:
        """Name no more measures than it takes: the others follow in the default order."""
        ahead = [*aim.kept, *filter(None, [aim.first])]
        rest = [m for m in self._pool.measures if m not in plain_measures(ahead)]
        by_name = [Worst.measure, *[FAIRNESS] * (not self._pool.request[FAIR])]
        while rest and rest[-1] not in by_name and rest[-1] == max(rest, key=_position):
            rest.pop()
        if not (aim.first or rest) and [*aim.kept] == self._default[: len(aim.kept)]:
            ahead = []
        names = ",".join(level.name for level in (*ahead, *rest))
        slack = {measure.name: amount for measure, amount in aim.slack.items()}
        return {PRIORITY.name: [names] if names else [], SLACK.name: slack}

    def chosen(self) -> list[_Tried]:
        """Return each aim with the best split for it that any search found, where that is new."""
        pool, main = self._pool, self._pool.main
        off_list = main.objective([Listed.measure])
        allowed = [s for s in (main, *pool.splits) if s.objective([Listed.measure]) <= off_list]
        best = []
        for tried in self._tried:
            rivals = [s for s in allowed if not tried.aim.slack or s.is_as_good_as(tried.split)]
            split = min(rivals, key=lambda s: s.objective(tried.order), default=main)
            if not main.is_as_good_as(split):
                is_no_worse = split.objective(tried.order) <= tried.split.objective(tried.order)
                best.append(tried._replace(split=split, proved=tried.proved and is_no_worse))
        ranges, shown = self._ranges([main, *(tried.split for tried in best)]), list[_Tried]()
        for tried in best:
            if all(_differ(tried.split, s, ranges) for s in (main, *(t.split for t in shown))):
                shown.append(tried)
        return shown[: pool.request[ALTERNATIVES]]

    def alternatives(self) -> list[Alternative]:
        found: list[Alternative] = []
        for aim, flags, _, split, proved in self.chosen():
            first = aim.first if aim.first in split.values else None
            is_met = first is not None and not split.values[first]
            taken = [other.label for other in found]
            name = label(first, is_met, len(aim.kept) < len(self._rules), taken)
            found.append(Alternative(name, flags, self._pool.judged(split), proved))
        return found


def _levels(cohort: Cohort) -> tuple[object, ...]:
    return *cohort.order, cohort.slack


def _position(measure: Measure) -> int:
    return measure.position


def _differ(one: Split, other: Split, ranges: Mapping[Measure, Exact]) -> bool:
    values = zip(one.objective([*ranges]), other.objective([*ranges]), ranges.values(), strict=True)
    return any(max(a - b, b - a) >= LEAST_DISTANCE * width for a, b, width in values)
