"""The sentences of an explanation, which every format shares."""

from collections import Counter
from functools import singledispatch
from typing import NamedTuple

from teamgain.evaluate.plan import Member, skills_planned
from teamgain.evaluate.result import Comparison, Result, SizeOption, Teams
from teamgain.model.need import Need
from teamgain.model.options.methods import METHODS
from teamgain.model.options.standard import PROJECTS
from teamgain.model.rule import of_kind
from teamgain.model.task import ANY_SIZE
from teamgain.report.network import network_remarks, network_setting
from teamgain.report.words.scorecard import broken_rules
from teamgain.rules.pin import Pin
from teamgain.text.language import listing, remarked, say, say_count, sentences
from teamgain.text.numbers import Number, plain, show

BIG_TEAM = 12


class Part(NamedTuple):
    """A member's part in the plan: how many lessons they give, and which they get."""

    name: str
    gain: Number
    teaches: int
    learns: str


def head_count(people: int, skills: int) -> str:
    return say(
        "{people}, {skills}",
        people=say_count("{count:,} person", "{count:,} people", people),
        skills=say_count("{count:,} skill", "{count:,} skills", skills),
    )


def title(result: Result) -> str:
    name = result.name or say("Team of {size}", size=len(result.team))
    if result.project is None or result.project in name:
        return name
    return remarked(name, result.project)


def verdict(result: Result | Teams) -> str:
    """Say how good the result is known to be."""
    if result.status == "optimal":
        return say("proved best")
    if result.bound == result.score:
        return say("no higher score is possible")
    if result.bound is not None:
        gap = show(result.bound - result.score)
        return say(
            "at most {gap} below the best (bound {bound})", gap=gap, bound=show(result.bound)
        )
    if result.method == "given":
        return say("as given")
    if result.method not in METHODS:  # one team of several
        return ""
    return say("found by {method}, not proved best", method=result.method.upper())


@singledispatch
def headline(result: Result | Teams) -> str:
    raise NotImplementedError


@headline.register
def _headline_of_one(result: Result) -> str:
    return _scored(title(result), result)


def counted(result: Teams) -> str:
    people = len({name for team in result.teams for name in team.team})
    what = say("{teams} teams, {people} people", teams=len(result.teams), people=people)
    return what if len(result.teams) > 1 else title(result.teams[0])


@headline.register
def _headline_of_teams(result: Teams) -> str:
    what = counted(result)
    what = _scored(what, result) if result._request.roster.skills else what
    if not (count := len(broken_rules(result))):
        return what
    return say_count(
        "{what}, with {count} broken rule", "{what}, with {count} broken rules", count, what=what
    )


def _scored(what: str, result: Result | Teams) -> str:
    parts = [say("{what}: score {score}", what=what, score=show(result.score)), verdict(result)]
    return say(", ").join(filter(None, parts))


def arithmetic(result: Result | Teams) -> str:
    return say(
        "Gain {gain} − λ {lam} × cost {cost} = score {score}",
        gain=show(result.gain),
        lam=show(result._problem.lam),
        cost=show(result.cost),
        score=show(result.score),
    )


def parts_in_plan(result: Result, most: int | None = None) -> list[Part]:
    """Return the first members' parts. Lessons are gathered by teacher: "SQL*, Git (Ann)"."""
    needed, names = {need.name for need in result._problem.needs}, result.team[:most]
    learns: dict[str, dict[str, list[str]]] = {name: {} for name in names}
    for learner, skill, teacher in result.plan:
        learns.get(learner, {}).setdefault(teacher, []).append(skill + "*" * (skill in needed))
    teaches = Counter(lesson.teacher for lesson in result.plan)
    texts = (
        say("; ").join(remarked(listing(skills, None), teacher) for teacher, skills in each.items())
        for each in learns.values()
    )
    gains = result._problem.gains(result._people)
    return [
        Part(name, plain(gain), teaches[name], text or say("nothing new"))
        for name, gain, text in zip(names, gains, texts, strict=False)
    ]


def holders(names: list[str], most: int | None = 6) -> str:
    if len(names) == 1:
        return say("{name} (the only one)", name=names[0])
    return listing(names, most) or say("nobody")


def skills(result: Result, member: Member) -> list[str]:
    if result._problem.roster.has_levels:
        return [f"{skill}:{show(level)}" for skill, level in member.skills.items()]
    return list(member.skills)


def comparison(other: Comparison, chosen: Result) -> str:
    lead = ""
    if other.person is not None:
        inside = other.person in chosen.team
        lead = (
            say("Without {name}: ", name=other.person)
            if inside
            else say("With {name}: ", name=other.person)
        )
    if other.result is None or other.loss is None:
        return lead + str(other.reason)
    change = (
        say("the same")
        if other.loss == 0
        else say("{points} less", points=show(other.loss))
        if other.loss > 0
        else say("{points} more", points=show(-other.loss))
    )
    parts = [say("score {score} ({change})", score=show(other.result.score), change=change)]
    parts += [say("in: {names}", names=listing(other.joins))] if other.joins else []
    parts += [say("out: {names}", names=listing(other.leaves))] if other.leaves else []
    parts += [say("not proved best")] if other.result.status != "optimal" else []
    return lead + say("; ").join(parts)


@singledispatch
def remarks(result: Result | Teams) -> list[str]:
    """Return what else a reader should know."""
    raise NotImplementedError


@remarks.register
def _remarks_of_one(result: Result) -> list[str]:
    found, problem = network_remarks(result), result._problem
    if problem.size == ANY_SIZE and len(result.team) > BIG_TEAM and result.method != "given":
        found.append(
            say(
                "For a smaller team, set its size (--size 4-6) or raise "
                "the cost of each pair (--lambda)."
            )
        )
    planned = skills_planned(result._people)
    if planned < len(problem.roster.skills) and planned < len(problem.top_levels(result._people)):
        found.append(
            say(
                "The team is so large that its learning plan covers only {count} skills.",
                count=planned,
            )
        )
    return found


@remarks.register
def _remarks_on_teams(result: Teams) -> list[str]:
    found = [*result.notes, *network_remarks(result)]
    if result.random_gain and len(result.teams) > 1:
        message = "A random split would gain {random} on average."
        about = [say(message, random=show(round(result.random_gain)))]
        if result.gain_bound:
            message = "No split into {teams} teams gains more than {most}."
            about.append(say(message, teams=len(result.teams), most=show(result.gain_bound)))
        found.append(sentences(about))
    if pins := of_kind(result._request.rules, Pin) if result.method != "given" else []:
        names = listing(result._request.roster.names_of(pin.person for pin in pins))
        found.append(say("Pinned, which every bound takes as given: {names}.", names=names))
    if result.moved is not None:
        found.append(
            say("Moved to another team: {names}.", names=listing(result.moved) or say("nobody"))
        )
    if result.repeated_pairs is not None:
        found.append(say("Pairs who were together before: {count}.", count=result.repeated_pairs))
    if result.unplaced:
        found.append(say("On no team: {names}.", names=listing(result.unplaced)))
    return found


def to_check(result: Teams) -> list[str]:
    """Return the notes on input that could not be used, which a report shows first."""
    return list(result._request.warnings)


def other_remarks(result: Teams) -> list[str]:
    shown = set(to_check(result))
    return [remark for remark in remarks(result) if remark not in shown]


def wins(option: SizeOption) -> str:
    if option.wins is None:
        return "–"
    low, high = option.wins
    if high is None:
        return say("{low} and above", low=show(low))
    return show(low) if low == high else say("{low} to {high}", low=show(low), high=show(high))


@singledispatch
def _asked(result: Result | Teams) -> tuple[dict[str, str], list[str]]:
    """Return the needs, by task or project, and the other rules."""
    raise NotImplementedError


@_asked.register
def _asked_of_one(result: Result) -> tuple[dict[str, str], list[str]]:
    problem = result._problem
    rules = [rule.describe(problem.roster) for rule in problem.rules if type(rule) is not Need]
    size = [problem.describe_size()] * (problem.size != ANY_SIZE)
    return {"": listing(list(result.coverage), None)}, rules + size


@_asked.register
def _asked_of_teams(result: Teams) -> tuple[dict[str, str], list[str]]:
    request, size = result._request, result._request.objective
    teams = result.teams if request.tasks or request[PROJECTS] else result.teams[:1]
    needs = {str(team.project or team.name): listing(list(team.coverage), None) for team in teams}
    rules = [rule.describe(request.roster) for rule in request.rules]
    rules += [size.describe_size()] * (size.size != ANY_SIZE)
    return needs, rules + [say("the weakest team comes first")] * request.fair


def settings(result: Result | Teams) -> list[tuple[str, str]]:
    """Return what the result was made from and with, as (name, value)."""
    problem, (needs, rules) = result._problem, _asked(result)
    roster = problem.roster
    weights = [
        f"{roster.skills[skill]}={show(weight)}" for skill, weight in problem.weights.items()
    ]
    counts = say("only the needed skills") if problem.weights else say("only the cost of pairs")
    rows = [
        (
            say("Roster"),
            head_count(len(roster), len(roster.skills)),
        ),
        *(
            (remarked(say("Needed"), name) if len(needs) > 1 else say("Needed"), text)
            for name, text in needs.items()
        ),
        (say("Cost of each pair (λ)"), show(problem.lam)),
        *((say("Rule"), rule) for rule in rules),
        (say("Weights"), listing(weights, None)),
        (say("What counts"), "" if problem.default_weight else counts),
        (
            say("Wishes"),
            say("{count} people gain only what they want to learn", count=len(roster.wishes))
            if roster.wishes
            else "",
        ),
        network_setting(problem.network)
        if problem.network
        else (say("Ties"), say("pairs have their own costs") if problem.ties else ""),
        (say("Method"), result.method),
        (say("Result"), headline(result)),
        (say("Score"), arithmetic(result)),
    ]
    return [row for row in rows if row[1]]
