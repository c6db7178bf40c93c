"""The words for what solvers find out."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import singledispatch
from typing import NamedTuple

from teamgain.errors import InputError, NoTeamError
from teamgain.evaluate.cohort import Cohort
from teamgain.evaluate.result import Teams
from teamgain.model.facts import Fact, Halt, Limit, OutOfTime, PastLimit
from teamgain.model.infeasibility import Competition, Conflict, GreedyFailure, TooFewHolders
from teamgain.model.need import MOST_HOLDERS_NAMED, Need
from teamgain.model.options.standard import PROJECTS, TEAMS
from teamgain.model.roster import Roster
from teamgain.model.rule import NoEncoding, TeamRule, of_kind
from teamgain.model.task import ANY_SIZE
from teamgain.request.request import Request
from teamgain.rules.quota import Quota
from teamgain.rules.sizes import SIZES
from teamgain.text.language import later, listing, say, say_count, sentences, titled
from teamgain.text.strings import suggest

MOST_RULES = 12
_LIMITS = {
    Limit.PRECISION: later(
        "The numbers are too large or too fine to compare exactly. Use fewer digits."
    ),
    Limit.LEVELS: later("The levels take too many different values. Round them."),
    Limit.WIDTH: later("The width is too large for this roster. Lower --width."),
    Limit.SUBSETS: later(
        "BE cannot try all 2^{count} teams in time. Use --method best: it proves the same."
    ),
    Limit.SIZES: later("Compare at most {count} sizes. Narrow --size."),
    Limit.PEOPLE: later("The roster is too large to arrange in several teams."),
    Limit.NETWORK: later("In a network, this works for up to {count:,} people."),
    Limit.DISTANCES: later(
        "The distances between so many people take longer to find. Give --time-limit {count}."
    ),
    Limit.WISHES_OR_TIES: later("{method} cannot honour wishes or ties. Use --method best."),
}


@contextmanager
def in_words() -> Iterator[None]:
    """Turn a solver's halt inside the block into the error that a user reads."""
    try:
        yield
    except Halt as halt:
        raise as_error(halt.fact) from None


@contextmanager
def with_warnings(request: Request) -> Iterator[None]:
    """An answer that could not be used may be why there is no split, so the error names it."""
    try:
        yield
    except NoTeamError as error:
        if warnings := sentences(request.warnings[:3]):
            aside = say("Apart from that, check the input: {warnings}", warnings=warnings)
            error.args = (sentences([str(error), aside]),)
        raise


@singledispatch
def as_error(fact: Fact) -> Exception:
    raise NotImplementedError(type(fact))


@as_error.register
def _past_limit(fact: PastLimit) -> Exception:
    return InputError(say(_LIMITS[fact.limit], count=fact.count, method=fact.method.upper()))


@as_error.register
def _no_encoding(fact: NoEncoding) -> Exception:
    message = "This search cannot keep the rule that {rule}. Remove it, or only score teams by it."
    return InputError(say(message, rule=fact.rule.describe(fact.roster)))


@as_error.register
def _out_of_time(_: OutOfTime) -> Exception:
    return NoTeamError(say("No team was found in time. One may exist: raise --time-limit."))


@as_error.register
def _greedy_failure(fact: GreedyFailure) -> Exception:
    message = (
        "{method} found no team that keeps the rules ({rules}). One may exist: use --method best."
    )
    rules = say("; ").join(fact.problem.unmet(fact.team)[:3])
    return NoTeamError(say(message, method=fact.method.upper(), rules=rules))


def unknown_skill(need: Need, roster: Roster) -> str:
    return say('Nobody has "{skill}".', skill=need.name) + suggest(need.name, roster.skills)


@as_error.register
def _too_few_holders(fact: TooFewHolders) -> Exception:
    causes = [
        unknown_skill(need, fact.roster)
        if need.skill is None
        else need.describe(fact.roster) + say(".")
        for need in fact.needs[:10]
    ]
    message = sentences([say("No team is possible."), *causes])
    return NoTeamError(message, True, (fact.needs[0].describe(fact.roster),))


@as_error.register
def _conflict(fact: Conflict) -> Exception:
    problem, roster = fact.problem, fact.problem.roster
    size = [problem.describe_size()] * (problem.size != ANY_SIZE)
    if problem.size[0] > len(roster):
        message = "No team is possible: {size}, and the roster has {count} people."
        return NoTeamError(say(message, size=size[0], count=len(roster)), True, tuple(size))
    shown = conflict = [rule.describe(roster) for rule in problem.rules] + size
    common = [
        need for need in of_kind(problem.rules, Need) if len(need.holders) > MOST_HOLDERS_NAMED
    ]
    if len(common) > 1:
        shown = [say("{needs} are needed", needs=listing([need.label for need in common], 12))]
        shown += [rule.describe(roster) for rule in problem.rules if rule not in common] + size
    shown = shown if len(shown) <= 12 else [*shown[:10], "…", shown[-1]]
    said = [say("No team is possible: {rules}.", rules=say("; ").join(shown))]
    if fact.larger and fact.smallest:
        said.append(
            say("The smallest team that covers the task has {size} members.", size=fact.larger)
        )
    elif fact.larger:
        said.append(say("A team of {size} covers the task.", size=fact.larger))
    return NoTeamError(
        sentences(said), True, tuple(conflict), fact.larger if fact.smallest else None
    )


def unstaffed(cohort: Cohort, at: int, fact: Fact) -> str:
    """Say why a task has no team."""
    task = cohort.places[at].name
    if not isinstance(fact, Competition):
        return titled(task, as_error(fact))
    causes = [
        say("{need} runs short (only {names})", need=need.label, names=listing(names, 5))
        for need, holders in fact.short
        if (names := cohort.roster.names_of(holders))
    ]
    values = {
        "task": task,
        "others": listing([cohort.places[other].name for other in fact.rivals]),
        "causes": say("; ").join(causes) or say("too few suitable people are left"),
    }
    if fact.proved:
        return say("{task} cannot be staffed together with {others}: {causes}.", **values)
    return say("No way was found to staff {task} together with {others}: {causes}.", **values)


def shortages(cohort: Cohort) -> list[str]:
    """Name each need of even teams that has too few holders for all of them."""
    found, teams = [], len(cohort.places)
    for need in () if cohort.projects else cohort.problems[0].needs:
        holders = cohort.roster.names_of(cohort.holders(need))
        if not holders:
            found.append(say("Nobody who is placed has {need}.", need=need.label))
        elif len(holders) < teams * need.count:
            message = (
                "{need} has {holders} holders for {teams} teams, so at "
                "most {most} can cover it ({names})."
            )
            counts = {"holders": len(holders), "teams": teams, "most": len(holders) // need.count}
            found.append(say(message, need=need.label, names=listing(holders), **counts))
    return found


def quota_shortages(cohort: Cohort) -> list[str]:
    return [text for quota in of_kind(cohort.rules, Quota) for text in quota.shortages(cohort)]


class SplitConflict(NamedTuple):
    """`rules` cannot all hold for the teams that `setting` describes."""

    rules: list[str]
    setting: list[str]
    is_minimal: bool

    def __str__(self) -> str:
        shown = self.rules if len(self.rules) <= MOST_RULES else [*self.rules[:MOST_RULES], "…"]
        message = "These cannot all hold: {rules}." if shown[1:] else "This cannot hold: {rules}."
        said = [say(message, rules=say("; ").join(shown))]
        if self.setting:
            said.append(say("It is given that {setting}.", setting=say("; ").join(self.setting)))
        if not self.is_minimal and len(self.rules) > 1:
            message = (
                "The check of each rule was cut short, so some of these may play no part. "
                "A higher --time-limit may shorten the list."
            )
            said.append(say(message))
        return sentences(said)


def split_conflict(
    request: Request, rules: Sequence[TeamRule], has_needs: bool, is_minimal: bool
) -> SplitConflict:
    """--sizes is among the `rules`, so it needs no place in the setting."""
    setting, (least, most) = [], request.objective.size
    if count := request[TEAMS]:
        setting.append(say_count("there is {count} team", "there are {count} teams", count))
    if request[PROJECTS]:
        setting.append(say("the projects keep their sizes and numbers of teams"))
    elif not request[SIZES]:
        setting += [request.objective.describe_size()] * ((least, most) != ANY_SIZE)
        setting += [say("the sizes differ by at most one")] * (most is None or most > least + 1)
    setting += [say("every team has the skills that it needs")] * has_needs
    described = list(dict.fromkeys(rule.describe(request.roster) for rule in rules))
    return SplitConflict(described, setting, is_minimal)


def _broken(nearest: Teams) -> list[str]:
    of_teams = (text for team in nearest.teams for text in team.unmet)
    return list(dict.fromkeys([*of_teams, *nearest.unmet]))


def no_split(conflict: SplitConflict, nearest: Teams) -> NoTeamError:
    """Where one rule or none is at odds with the setting, the nearest split shows whom it fails."""
    said, broken = [say("No split keeps all the rules.")], _broken(nearest)
    if conflict.rules:
        said.append(str(conflict))
    cohort = nearest._arrangement.cohort
    named = (q for q in of_kind(cohort.rules, Quota) if q.describe(cohort.roster) in conflict.rules)
    said += [text for quota in named for text in quota.shortages(cohort)]
    if len(conflict.rules) < 2:
        said.append(say("The nearest breaks: {rules}.", rules=listing(broken, 4)))
    return NoTeamError(sentences(said), True, tuple(conflict.rules or broken))


def no_split_found(nearest: Teams) -> NoTeamError:
    message = (
        "No split that keeps all the rules was found. The nearest breaks: {rules}. "
        "One may exist: raise --time-limit, or try another --seed."
    )
    broken = _broken(nearest)
    return NoTeamError(say(message, rules=listing(broken, 4)), False, tuple(broken))


def left_out(names: Sequence[str], proved: bool) -> NoTeamError:
    if proved:
        message = "No team that keeps the rules has a place for each of these: {names}."
    else:
        message = "No teams were found with a place for each of these: {names}."
    return NoTeamError(say(message, names=listing(names)), proved)
