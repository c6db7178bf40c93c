"""Splits side by side, and what it would take to meet someone's wish."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from teamgain.evaluate.result import Teams, WhatIf
from teamgain.evaluate.unmet_wishes import ranks
from teamgain.model.measure import SCORE, Measure
from teamgain.model.options.standard import ALTERNATIVES, PRIORITY, WHY
from teamgain.report.words import wording
from teamgain.report.words.scorecard import by_person
from teamgain.rules.listed import Listed
from teamgain.rules.rank import Rank
from teamgain.rules.work_with import WorkWith
from teamgain.text.language import later, listing, remarked, say, sentences
from teamgain.text.numbers import Number, show
from teamgain.text.shell import as_typed

MOST_RANKS = 5
_FIRST = {
    "rank": later("Choices first"),
    "work-with": later("Requests first"),
    "balance": later("Balance first"),
    "fair": later("Fairest learning"),
    "score": later("Most learning"),
}


class ComparedLine(NamedTuple):
    """One line of the scorecards. `best` marks the best cells, where the cells differ.

    `figures` are the cells for a spreadsheet: numbers, where a cell says no more than that.
    """

    title: str
    cells: list[str]
    best: list[bool]
    figures: Sequence[Number | str]


class SideBySide(NamedTuple):
    """A column for each split. `met` names the measures that every one of them meets in full.

    `unproved` are the labels of those that may not be the best for their own priorities.
    """

    labels: list[str]
    rows: list[ComparedLine]
    met: list[str]
    unproved: Sequence[str] = ()

    @property
    def remark(self) -> str:
        met = say("; ").join(self.met)
        said = [say("Met in all of them: {measures}.", measures=met)] if met else []
        if self.unproved:
            message = "Not proved best for its own priorities: {splits}."
            said.append(say(message, splits=say("; ").join(self.unproved)))
        return sentences(said)


def label(first: Measure | None, is_met: bool, before_rules: bool, taken: Container[str]) -> str:
    """Name the split that puts a measure `first`, or else a compromise."""
    if first is None:
        name = say("Compromise")
    elif first == WorkWith.measure and is_met:
        name = say("Every request")
    elif first.name in _FIRST:
        name = say(_FIRST[first.name])
    else:
        name = say("First: {measure}", measure=say(first.title))
    name = say("{what}, before the rules", what=name) if before_rules else name
    numbered = (f"{name} {number}" if number > 1 else name for number in count(1))
    return next(each for each in numbered if each not in taken)


def alternatives_table(result: Teams, own_label: str = "") -> SideBySide:
    own_label = own_label or say("This split")
    others = {other.label: other.result for other in result.alternatives}
    unproved = [own_label] * (result.status != "optimal")
    unproved += [other.label for other in result.alternatives if not other.proved]
    return side_by_side({own_label: result, **others})._replace(unproved=unproved)


def what_if_table(result: Teams, other: Teams) -> SideBySide:
    """Return only the lines that would change."""
    labels, rows, *_ = side_by_side({say("Now"): result, say("If granted"): other})
    return SideBySide(labels, [row for row in rows if len(set(row.cells)) > 1], [])


def side_by_side(splits: dict[str, Teams]) -> SideBySide:
    results, rows, met = list(splits.values()), list[ComparedLine](), list[str]()
    values = [{measure.name: measure.value for measure in each.measures} for each in results]
    request = results[0]._request
    asked = {measure.name for measure in results[0].measures if measure.asked}
    for measure in (measure for measure in request.measures if measure.name in asked):
        own = [each.get(measure.name, 0) for each in values]
        if measure == Rank.measure:
            # Someone who is off their list has no rank, so such sums cannot be compared.
            is_comparable = len({each.get(Listed.measure.name) for each in values}) == 1
            rows += [*_rank_rows(results), _row(say("Sum of the ranks"), own, is_comparable)]
        elif measure == SCORE:
            rows += _learning_rows(results)
        elif not any(own) and measure.sign > 0:
            met.append(say(measure.title))
        elif not measure.counts:
            title = say(measure.title)
            title = remarked(title, say("lower is better")) if measure.sign > 0 else title
            rows.append(_row(title, own, measure.sign))
        else:
            cells = [say("{count} not met", count=show(n)) if n else "✓" for n in own]
            rows.append(_row(say(measure.title), own, 1)._replace(cells=cells, figures=cells))
    return SideBySide(list(splits), rows, met)


def _row(title: str, values: Sequence[Number], sign: int) -> ComparedLine:
    """`sign` is 1 if less is better, −1 if more is, and 0 if neither."""
    signed = [sign * value for value in values]
    best = [value == min(signed) < max(signed) for value in signed]
    return ComparedLine(title, list(map(show, values)), best, values)


def _rank_rows(results: Sequence[Teams]) -> Iterator[ComparedLine]:
    counts = [
        Counter(min(r, MOST_RANKS) for r in ranks(each._arrangement).values()) for each in results
    ]
    for rank in range(1, max(max(each, default=1) for each in counts) + 1):
        title = "People on choice {rank}" if rank < MOST_RANKS else "On choice {rank} or lower"
        yield _row(say(title, rank=rank), [each[rank] for each in counts], -(rank == 1))


def _learning_rows(results: Sequence[Teams]) -> Iterator[ComparedLine]:
    problem = results[0]._problem
    if problem.can_learn:
        yield _row(say("Learning gain"), [each.gain for each in results], -1)
    if problem.can_learn and all(each.random_gain for each in results):
        shares = [round(100 * (each.gain / (each.random_gain or 1) - 1)) for each in results]
        cells = [f"{share:+}%" for share in shares]
        yield _row(say("Beside a random split"), shares, -1)._replace(cells=cells, figures=cells)
    if problem.can_learn or problem.ties:
        yield _row(say("Score"), [each.score for each in results], -1)


def seats(results: Sequence[Teams]) -> list[list[str]]:
    """Return each person's name, and their team in each split."""
    teams = [
        {name: wording.title(team) for team in each.teams for name in team.team} for each in results
    ]
    names = results[0]._request.roster.names
    return [[name, *(each.get(name, "") for each in teams)] for name in names if name in teams[0]]


def how_to_ask(result: Teams) -> tuple[str, list[tuple[str, str]]]:
    """Return a heading, and each alternative's label with its flags."""
    if result._request[PRIORITY] or result._request.slack:
        heading = say("To get one, give its flags in place of your --priority and --slack:")
    else:
        heading = say("To get one, add its flags:")
    return heading, [(other.label, as_typed(other.flags)) for other in result.alternatives]


def without_alternatives(result: Teams) -> list[str]:
    """Say that none was found or, where that may help, how to ask for some."""
    if result.alternatives or result.method != "split":
        return []
    if result._request[ALTERNATIVES]:
        said = [say("No other split was found that does better on any measure.")]
        said += [say("One may exist: raise --time-limit.")] * (result.status != "optimal")
        return [sentences(said)]
    if result.disappointed or result.repeated_pairs or not result.feasible:
        return [
            say("Not every wish is met. To see other splits side by side, add --alternatives 3")
        ]
    return []


def nothing_to_explain(result: Teams) -> list[str]:
    """Say who was asked about, and has no unmet wish."""
    roster, explained = result._request.roster, {answer.person for answer in result.why}
    asked = roster.names_of(roster.people(result._request[WHY]))
    message = "{name} has no first choice or request for a teammate that is unmet."
    return [say(message, name=name) for name in asked if name not in explained]


def question(answer: WhatIf) -> str:
    if answer.wish == WorkWith.measure.name:
        message = "Why is {name} not with someone whom they asked for ({wanted})?"
    elif answer.wanted:
        message = "Why does {name} not have their first choice ({wanted})?"
    else:
        message = "Why does {name} not have their first choice?"
    return say(message, name=answer.person, wanted=listing(answer.wanted, 3))


def verdict(answer: WhatIf, result: Teams) -> str:
    """Say what stands against the wish."""
    if answer.result is None:
        return str(answer.reason)
    if not what_if_table(result, answer.result).rows:
        return say("It is a tie: a split that meets this wish does equally well on every measure.")
    if answer.proved and result.status != "optimal":
        return say(
            "The best split that meets this wish would change these. The present teams are not "
            "proved best, so the wish itself may cost more:"
        )
    if answer.proved:
        return say("The best split that meets this wish would change these (proved):")
    return say("The best split found that meets this wish would change these (not proved best):")


def losers(answer: WhatIf) -> tuple[str, list[tuple[str, str]]]:
    """Return a heading, and each person who would be worse off with what they would lose."""
    heading = say("Who would lose what:") if answer.losses else say("Nobody would lose a wish.")
    return heading, by_person(answer.losses)


def to_grant(answer: WhatIf) -> str:
    return say("To meet the wish, add: {flags}", flags=as_typed(answer.flags))


def not_on_offer() -> str:
    return say("What they asked for is not on offer: see the notes.")


def none_found() -> str:
    return say("No split that meets this wish was found. One may exist: raise --time-limit.")
