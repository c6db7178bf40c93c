"""How several teams do on each measure, in plain words, and what was not met."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from teamgain.evaluate.cohort import Cohort
from teamgain.evaluate.result import Result, Teams
from teamgain.evaluate.unmet_wishes import UnmetWish
from teamgain.model.measure import FAIRNESS, HARD, SCORE, Measure, Measured
from teamgain.model.need import Need
from teamgain.rules.listed import Listed
from teamgain.rules.rank import Rank
from teamgain.text.language import listing, remarked, say, say_count, titled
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


class Shortfall(NamedTuple):
    """The rules that must hold and that a team has `broken`, and where else it falls `short`."""

    team: Result
    broken: list[str]
    short: list[str]


def unmet_by(team: Result) -> list[str]:
    """Return `team.unmet` for a reader, to whom "the team size is 4" would seem a fact."""
    size = team._problem.describe_size()
    sized = say_count(
        "{count} member, but {rule}",
        "{count} members, but {rule}",
        len(team.team),
        rule=size,
    )
    return [sized if text == size else text for text in team.unmet]


def shortfalls(result: Teams) -> Iterator[Shortfall]:
    """Yield one for each team, also if it keeps every rule."""
    cohort, members = result._arrangement
    filled = ((at, people) for at, people in enumerate(members) if people)
    for team, (at, people) in zip(result.teams, filled, strict=True):
        soft = {
            text
            for rule in (cohort.violated_rules(at, people) if team.unmet else ())
            if rule.measure != HARD and not rule.measure.wish
            for text in rule.unmet(cohort.roster, set(people), cohort.places[at])
        }
        texts = unmet_by(team)
        yield Shortfall(team, [t for t in texts if t not in soft], [t for t in texts if t in soft])


def broken_rules(result: Teams) -> list[tuple[str, str]]:
    """Return each breach of a rule that must hold, after its teams. Only given teams have any."""
    teams = {text: [say("All teams")] for text in result.unmet}
    for team, broken, _ in shortfalls(result):
        for text in broken:
            teams.setdefault(text, []).append(str(team.name))
    return [(listing(names), text) for text, names in teams.items()]


def not_met(result: Teams) -> list[tuple[str, str]]:
    """Return each team, and then each person, with what they do not get, but no broken rule."""
    teams = [(str(s.team.name), say("; ").join(s.short)) for s in shortfalls(result) if s.short]
    return [*teams, *by_person(result.disappointed)]


def before_handing_out(result: Result | Teams) -> list[str]:
    """Return what is wrong with the teams, for someone who sees only an export of them."""
    if isinstance(result, Result):
        return [say("Not met: {rule}", rule=rule) for rule in unmet_by(result)]
    found = []
    if result.unplaced and result._request.places_everyone:
        message = "On no team, and so not in the export: {names}."
        found.append(say(message, names=listing(result.unplaced, 30)))
    found += [say("Broken rule: {rule}", rule=titled(*each)) for each in broken_rules(result)]
    values = {each.name: each.value for each in result.measures}
    rules = {m.name for m in result._arrangement.cohort.order if not (m.wish or m.parts)}
    short = (line for line in scorecard(result) if line.name in rules and values[line.name])
    found += [say("Not met: {rule}", rule=titled(line.title, line.text)) for line in short]
    if names := [each.name for each in result.disappointed if each.measure == Listed.measure.name]:
        found.append(say("On a project that they did not list: {names}.", names=listing(names)))
    return found


def by_person(wishes: Iterable[UnmetWish]) -> list[tuple[str, str]]:
    people = dict[str, list[str]]()
    for name, _, text in wishes:
        people.setdefault(name, []).append(text)
    return [(name, say("; ").join(texts)) for name, texts in people.items()]
