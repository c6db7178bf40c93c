"""The best team of each size, and the range of λ in which each wins."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from teamgain.model.facts import Halt, Limit, OutOfTime, PastLimit
from teamgain.model.problem import Problem
from teamgain.solve.common.run import Run, SearchResult
from teamgain.solve.single.conflict import check_holders, find_conflict
from teamgain.solve.single.one import search
from teamgain.text.numbers import Number, plain

MOST_SIZES = 500
# A team's gain and cost.
Line = tuple[Fraction, Fraction]


def best_of_each_size(problem: Problem, run: Run) -> dict[int, SearchResult]:
    check_holders(problem)
    sizes = range(problem.size[0], problem.largest + 1)
    if len(sizes) > MOST_SIZES:
        raise Halt(PastLimit(Limit.SIZES, MOST_SIZES))
    answers = dict.fromkeys(sizes, SearchResult(None))
    # The second pass gives the time that the easy sizes left over to the hard ones.
    for share in (0.3, 1.0):
        hard = [size for size in sizes if not answers[size].proved]
        for done, size in enumerate(hard):
            # With time up and no team yet, only the largest size is tried: it is the likeliest.
            if run.over and (size != hard[-1] or any(answer.team for answer in answers.values())):
                continue
            part = run.part(share / (len(hard) - done))
            answer, before = (
                search(replace(problem, size=(size, size)), "best", part),
                answers[size],
            )
            if not before.team or (
                answer.team and problem.score(answer.team) >= problem.score(before.team)
            ):
                answers[size] = answer
    if not any(answer.team for answer in answers.values()):
        proved = all(answer.proved for answer in answers.values())
        raise Halt(find_conflict(problem, run) if proved else OutOfTime())
    return answers


def winning_range(line: Line, lines: Sequence[Line]) -> tuple[Number, Number | None] | None:
    """Return the λ for which gain − λ·cost of `line` is not below that of any other."""
    gain, cost = line
    if any(other_cost == cost and other_gain > gain for other_gain, other_cost in lines):
        return None
    low = max([Fraction(0), *((g - gain) / (c - cost) for g, c in lines if c > cost)])
    high = min(((gain - g) / (cost - c) for g, c in lines if c < cost), default=None)
    if high is not None and high < low:
        return None
    return plain(low), None if high is None else plain(high)
