"""Other teams beside the chosen one: the next best, and the best with or without someone.

Each is one more search with one more rule: a no-good cut on every team found so far, or a fixed
seat. The chosen team gets half of the time, and the others share the rest evenly.
"""

from collections.abc import Sequence
from typing import NamedTuple

from teamgain.model.facts import Fact, Halt
from teamgain.model.problem import Problem
from teamgain.rules.exclude import Exclude
from teamgain.rules.include import Include
from teamgain.rules.other_than import OtherThan
from teamgain.solve.common.run import Run, SearchResult
from teamgain.solve.single.one import search, solve_one


class Compared(NamedTuple):
    """`cut_short` tells that more alternatives may exist. `why` is by person asked about."""

    chosen: SearchResult
    alternatives: list[SearchResult]
    cut_short: bool
    why: dict[int, SearchResult | Fact]


def compare(
    problem: Problem, method: str, run: Run, alternatives: int, asked_about: Sequence[int]
) -> Compared:
    extras = alternatives + len(asked_about)
    answers = [first := solve_one(problem, method, run.part(0.5))]
    others, cut_short = problem, False
    for done in range(alternatives):
        others = others.with_rules([OtherThan(answers[-1].team or ())])
        answer = search(others, method, run.part(1 / (extras - done), quiet=True))
        answers += [answer] if answer.team else []
        if answer.team is None or (run.over and done + 1 < alternatives):
            cut_short = not answer.proved or answer.team is not None
            break
    # A first search that ran out of time can be overtaken by a later one.
    chosen, *rest = sorted(answers, key=lambda answer: -problem.score(answer.team or ()))
    why: dict[int, SearchResult | Fact] = {}
    for done, person in enumerate(asked_about):
        rule = Exclude(person) if person in (chosen.team or ()) else Include(person)
        part = run.part(1 / (len(asked_about) - done), quiet=True)
        try:
            why[person] = solve_one(problem.with_rules([rule]), method, part)
        except Halt as halt:
            why[person] = halt.fact
    return Compared(first._replace(team=chosen.team), rest, cut_short, why)
