"""Why no team exists, in the user's words."""

from dataclasses import replace

from teamgain.errors import NoTeamError
from teamgain.model.problem import ANY_SIZE, Problem
from teamgain.model.rules import MOST_HOLDERS_NAMED, Need, Rule
from teamgain.model.text import suggest
from teamgain.solve.run import Run
from teamgain.text.language import listing, say

# Shrinking a conflict only tidies the message, so it does not get the whole time limit.
MOST_SECONDS = 2.0


def check_holders(problem: Problem) -> None:
    """Refuse needs that the whole roster cannot meet."""
    short = [need for need in problem.needs if len(need.holders) < need.count]
    if short:
        causes = [
            say('Nobody has "{skill}".', skill=need.name)
            + suggest(need.name, problem.roster.skills)
            if need.skill is None
            else need.describe(problem.roster) + say(".")
            for need in short[:10]
        ]
        message = " ".join([say("No team is possible."), *causes])
        raise NoTeamError(message, True, (short[0].describe(problem.roster),))


def explain(problem: Problem, run: Run) -> NoTeamError:
    """Return the error for a problem that is proved to have no team."""
    from teamgain.solve.single.method import smallest_team

    if problem.size[0] > len(problem.roster):
        message = say(
            "No team is possible: {size}, and the roster has {count} people.",
            size=problem.describe_size(),
            count=len(problem.roster),
        )
        return NoTeamError(message, True, (problem.describe_size(),))
    unsized, advice, smallest_size = replace(problem, size=ANY_SIZE), "", None
    if problem.size != ANY_SIZE:
        smallest = smallest_team(unsized, run.part(0.8, quiet=True))
        if smallest.team is None and smallest.proved:
            problem = unsized
        elif smallest.team is not None and len(smallest.team) > problem.largest:
            smallest_size = len(smallest.team) if smallest.proved else None
            advice = (
                say(
                    "The smallest team that covers the task has {size} members.", size=smallest_size
                )
                if smallest.proved
                else say("A team of {size} covers the task.", size=len(smallest.team))
            )
    tidying = run.part(1, quiet=True)
    tidying.time_limit = min(tidying.time_limit, MOST_SECONDS)
    rules = _minimal(problem, tidying)
    size = [problem.describe_size()] * (problem.size != ANY_SIZE)
    conflict = [rule.describe(problem.roster) for rule in rules] + size
    common = [r for r in rules if isinstance(r, Need) and len(r.holders) > MOST_HOLDERS_NAMED]
    shown = conflict
    if len(common) > 1:
        shown = [say("{needs} are needed", needs=listing([need.label for need in common], 12))]
        shown += [rule.describe(problem.roster) for rule in rules if rule not in common] + size
    shown = shown if len(shown) <= 12 else [*shown[:10], "…", shown[-1]]
    message = say("No team is possible: {rules}.", rules=say("; ").join(shown))
    return NoTeamError(f"{message} {advice}".strip(), True, tuple(conflict), smallest_size)


def _minimal(problem: Problem, run: Run) -> list[Rule]:
    """Drop rules, in halving chunks, for as long as the rest are still proved to conflict."""
    from teamgain.solve.single.method import any_team

    rules = list(problem.rules)
    chunk = max(1, len(rules) // 2)
    while True:
        at = 0
        while at < len(rules) and not run.over:
            rest = rules[:at] + rules[at + chunk :]
            answer = any_team(replace(problem, rules=tuple(rest)), run)
            if answer.team is None and answer.proved:
                rules = rest
            else:
                at += chunk
        if chunk == 1:
            return rules
        chunk //= 2
