"""Why no team exists: a minimal set of conflicting rules, by a deletion filter.

Invariant: the rules that are kept are proved to leave no team.
"""

from dataclasses import replace

from teamgain.model.facts import Halt
from teamgain.model.infeasibility import Conflict, TooFewHolders
from teamgain.model.problem import Problem
from teamgain.model.rule import TeamRule
from teamgain.model.task import ANY_SIZE
from teamgain.solve.common.run import Run

# Shrinking a conflict only tidies the message, so it does not get the whole time limit.
MOST_SECONDS = 2.0
# The share of the time left for finding the smallest size that would do.
SIZE_SHARE = 0.8


def check_holders(problem: Problem) -> None:
    """Refuse needs that the whole roster cannot meet."""
    if short := [need for need in problem.needs if len(need.holders) < need.count]:
        raise Halt(TooFewHolders(short, problem.roster))


def find_conflict(problem: Problem, run: Run) -> Conflict:
    """Return the few rules that are at odds, in a problem that is proved to have no team."""
    from teamgain.solve.single.exact import smallest_team

    if problem.size[0] > len(problem.roster):
        return Conflict(replace(problem, rules=()))
    unsized, larger, proved = replace(problem, size=ANY_SIZE), None, False
    if problem.size != ANY_SIZE:
        smallest = smallest_team(unsized, run.part(SIZE_SHARE, quiet=True))
        if smallest.team is None and smallest.proved:
            problem = unsized
        elif smallest.team is not None and len(smallest.team) > problem.largest:
            larger, proved = len(smallest.team), smallest.proved
    tidying = run.part(1, quiet=True).at_most(MOST_SECONDS)
    return Conflict(replace(problem, rules=tuple(_minimal(problem, tidying))), larger, proved)


def _minimal(problem: Problem, run: Run) -> list[TeamRule]:
    """Drop rules, in halving chunks, for as long as the rest are still proved to conflict."""
    from teamgain.solve.single.exact import any_team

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
