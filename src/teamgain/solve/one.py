"""One team, by any method."""

from teamgain.model.problem import Problem
from teamgain.solve.encoding import Encoding
from teamgain.solve.run import Answer, Run


def best(problem: Problem, run: Run, first_will_do: bool = False) -> Answer:
    from teamgain.solve.best.schedule import Search
    from teamgain.solve.paper.gtga import gtga

    encoding = Encoding(problem)
    search = Search(encoding, run)
    if len(search.cases.open) and not problem.roster._wishes and problem.ties is None:
        team = gtga(encoding, run).team
        if team and problem.allows(team):
            search.offer(team, problem.score(team))
    return search.solve(first_will_do)
