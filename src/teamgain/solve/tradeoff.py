"""The best team of each size, and the range of λ in which each wins."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from teamgain.errors import InputError
from teamgain.model.numbers import Number, plain
from teamgain.model.problem import Problem
from teamgain.model.result import SizeOption, Tradeoff
from teamgain.solve.conflict import check_holders, explain
from teamgain.solve.one import as_result, out_of_time, search
from teamgain.solve.run import Answer, Run
from teamgain.text.language import say

MOST_SIZES = 500
Line = tuple[Fraction, Fraction]


def trade_off(problem: Problem, run: Run) -> Tradeoff:
    check_holders(problem)
    sizes = range(problem.size[0], problem.largest + 1)
    if len(sizes) > MOST_SIZES:
        raise InputError(say("Compare at most {most} sizes. Narrow --size.", most=MOST_SIZES))
    answers = dict.fromkeys(sizes, Answer(None))
    # The second pass gives the time that the easy sizes left over to the hard ones.
    for share in (0.3, 1.0):
        hard = [size for size in sizes if not answers[size].proved]
        for done, size in enumerate(hard):
            if run.over and any(answer.team for answer in answers.values()):
                break
            part = run.part(share / (len(hard) - done))
            answer, before = (
                search(replace(problem, size=(size, size)), "best", part),
                answers[size],
            )
            if not before.team or (
                answer.team and problem.score(answer.team) >= problem.score(before.team)
            ):
                answers[size] = answer
    lines = {
        size: (Fraction(sum(problem.gains(answer.team))), Fraction(problem.cost(answer.team)))
        for size, answer in answers.items()
        if answer.team
    }
    if not lines:
        proved = all(answer.proved for answer in answers.values())
        raise explain(problem, run) if proved else out_of_time()
    options = []
    for size, answer in answers.items():
        if answer.team:
            result = as_result(replace(problem, size=(size, size)), answer, "best", 0.0)
            options.append(SizeOption(size, result, _wins(lines[size], list(lines.values()))))
        else:
            reason = say("impossible") if answer.proved else say("none found in time")
            options.append(SizeOption(size, None, None, reason))
    return Tradeoff(options, run.seconds)


def _wins(line: Line, lines: Sequence[Line]) -> tuple[Number, Number | None] | None:
    """Return the λ for which gain − λ·cost of `line` is not below that of any other."""
    gain, cost = line
    if any(other_cost == cost and other_gain > gain for other_gain, other_cost in lines):
        return None
    low = max([Fraction(0), *((g - gain) / (c - cost) for g, c in lines if c > cost)])
    high = min(((gain - g) / (cost - c) for g, c in lines if c < cost), default=None)
    if high is not None and high < low:
        return None
    return plain(low), None if high is None else plain(high)
