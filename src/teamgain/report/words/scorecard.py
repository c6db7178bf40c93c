"""How several teams do on each measure, in plain words, and what was not met."""

from collections.abc import Iterable
from typing import NamedTuple

from teamgain.evaluate.cohort import Cohort
from teamgain.evaluate.result import Teams
from teamgain.evaluate.unmet_wishes import UnmetWish
from teamgain.model.measure import FAIRNESS, SCORE, Measure, Measured
from teamgain.model.need import Need
from teamgain.rules.rank import Rank
from teamgain.text.language import remarked, say, say_count
from teamgain.text.numbers import show


class Line(NamedTuple):
    """`text` says how the teams do, and `limit` how much better any could, where that is known."""

    name: str
    title: str
    text: str
    limit: str
    state: str  # "met", "best" (short of perfect, and proved the best) or "open"

    def __str__(self) -> str:
        return remarked(self.text, self.limit) if self.limit else self.text


def scorecard(result: Teams) -> list[Line]:
    """Return a line for each measure that was asked for, the weightiest first."""
    cohort = result._arrangement.cohort
    measures = {measure.name: measure for measure in cohort.order}
    asked = [each for each in result.measures if each.asked]
    has_skills = bool(cohort.roster.skills)
    return [
        _line(result, measures[each.name], each)
        for each in asked
        if has_skills or measures[each.name] not in (SCORE, FAIRNESS)
    ]


def _line(result: Teams, measure: Measure, found: Measured) -> Line:
    met, limit = measure.sign > 0 and measure != Rank.measure and not found.value, ""
    if found.optimal and not met:
        limit = say("proved best")
    elif found.bound == found.value and not met:
        limit = say("the best that the lines above allow")
    elif found.bound is not None and measure.sign < 0:
        limit = say("it cannot exceed {bound}", bound=show(found.bound))
    elif found.bound and measure.counts:
        message = "{value} not met, and at least {bound} is unavoidable"
        limit = say(message, value=show(found.value), bound=show(found.bound))
    elif found.bound:
        limit = say("at least {bound} is unavoidable", bound=show(found.bound))
    state = "met" if met else "best" if found.optimal else "open"
    return Line(measure.name, say(measure.title), _text(result, measure, found), limit, state)


def _text(result: Teams, measure: Measure, found: Measured) -> str:
    cohort, teams = result._arrangement
    if measure == SCORE:
        message = "the learning gain is {gain}, and the score is {score}"
        return say(message, gain=show(result.gain), score=show(result.score))
    if measure == FAIRNESS:
        return say("the weakest team gains {gain} a member", gain=show(found.value))
    if measure == Need.measure:
        return _needs(cohort, len(result.teams), int(found.value))
    rule = next(rule for rule in cohort.rules if rule.measure == measure)
    return rule.summary(int(found.value), cohort, teams)


def _needs(cohort: Cohort, teams: int, short: int) -> str:
    if not short:
        return say("every team has the skills that it needs")
    if cohort.everyone:
        return say(
            "{met} of {total} teams have the skills that they need", met=teams - short, total=teams
        )
    tasks = len(cohort.places)
    return say("{met} of {total} tasks have a team", met=tasks - short, total=tasks)


def not_met(result: Teams) -> list[tuple[str, str]]:
    """Return each team, and then each person, with what they do not get."""
    teams = [(str(team.name), say("; ").join(team.unmet)) for team in result.teams if team.unmet]
    whole = [(say("All teams"), text) for text in result.unmet]
    if count := len(result._request.warnings):
        doubts = say_count(
            "{count} answer or column needs a look: see the notes",
            "{count} answers or columns need a look: see the notes",
            count,
        )
        whole.insert(0, (say("Roster"), doubts))
    return [*whole, *teams, *by_person(result.disappointed)]


def by_person(wishes: Iterable[UnmetWish]) -> list[tuple[str, str]]:
    people = dict[str, list[str]]()
    for name, _, text in wishes:
        people.setdefault(name, []).append(text)
    return [(name, say("; ").join(texts)) for name, texts in people.items()]
