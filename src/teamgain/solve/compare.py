"""Other teams beside the chosen one: the next best, and the best with or without someone."""

from collections.abc import Sequence
from dataclasses import replace

from teamgain.errors import NoTeamError
from teamgain.model.numbers import plain
from teamgain.model.problem import Problem
from teamgain.model.result import Comparison, Result
from teamgain.model.rules import Exclude, Include, OtherThan
from teamgain.solve.one import as_result, form_team, out_of_time, search
from teamgain.solve.run import Run


def form_and_compare(
    problem: Problem, method: str, run: Run, alternatives: int, asked_about: Sequence[int]
) -> Result:
    extras = alternatives + len(asked_about)
    results = [form_team(problem, method, run.part(0.5))]
    bound, status = results[0].bound, results[0].status
    others, unfinished = problem, []
    for done in range(alternatives):
        others = others.with_rule(OtherThan(results[-1]._people))
        answer = search(others, method, run.part(1 / (extras - done), quiet=True))
        if answer.team is not None:
            results.append(as_result(problem, answer, method, 0.0))
        if answer.team is None or (run.over and done + 1 < alternatives):
            if not answer.proved or answer.team is not None:
                unfinished.append(Comparison(None, [], [], None, reason=str(out_of_time())))
            break
    # A first search that ran out of time can be overtaken by a later one.
    chosen, *rest = sorted(results, key=lambda result: -problem.score(result._people))
    why = [
        _why(problem, chosen, person, run.part(1 / (len(asked_about) - done), quiet=True))
        for done, person in enumerate(asked_about)
    ]
    compared = [_beside(problem, chosen, other) for other in rest] + unfinished
    return replace(
        chosen, bound=bound, status=status, seconds=run.seconds, alternatives=compared, why=why
    )


def _why(problem: Problem, chosen: Result, person: int, run: Run) -> Comparison:
    name = problem.roster.names[person]
    rule = Exclude(person) if person in chosen._people else Include(person)
    try:
        other = form_team(problem.with_rule(rule), chosen.method, run)
    except NoTeamError as error:
        return Comparison(None, [], [], None, name, str(error))
    return replace(_beside(problem, chosen, other), person=name)


def _beside(problem: Problem, chosen: Result, other: Result) -> Comparison:
    ours, theirs = set(chosen._people), set(other._people)
    return Comparison(
        other,
        joins=problem.roster.names_of(sorted(theirs - ours)),
        leaves=problem.roster.names_of(sorted(ours - theirs)),
        loss=plain(problem.score(chosen._people) - problem.score(other._people)),
    )
