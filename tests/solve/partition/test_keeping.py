"""Earlier teams on projects, when another measure comes before keeping them."""

import teamgain
from teamgain.api.inputs import make_request
from teamgain.evaluate.layouts import layouts
from teamgain.solve.common.run import Run
from teamgain.solve.partition import assignment
from teamgain.solve.partition.incumbent import Incumbent


def test_an_assignment_that_is_cut_short_does_not_scatter_the_class(monkeypatch):
    # Everyone lists their own project and the next three. p0 is pinned to one that is not listed.
    choices = {f"p{at}": ";".join(f"T{(at + k) % 8}" for k in range(4)) for at in range(40)}
    roster = teamgain.Roster({name: [] for name in choices}, columns={"Ranking": choices})
    keep = {f"T{at}": list(choices)[at::8] for at in range(8)}
    options = {"keep": keep, "pin": {"p0": "T5"}, "priority": "listed,keep"}
    options["projects"] = [teamgain.Project(name, size=5) for name in keep]
    cohort = next(layouts(make_request("split", roster, options)).cohorts(8))
    incumbent, solve = Incumbent(cohort.order, [8]), assignment._minimise

    def until_listed_is_settled(model, column, given, *rest):
        found = solve(model, column, given, *rest)
        return found._replace(values=None) if cohort.order[column].name == "keep" else found

    monkeypatch.setattr(assignment, "_minimise", until_listed_is_settled)
    objective = cohort.objective(
        cohort.tidied(assignment.assign_to_projects(cohort, incumbent, Run()))
    )
    # Someone of T5 lists T0, so the two swap.
    assert objective[:3] == (0, 1, 2)
    assert incumbent.lower_bounds_at(8, objective)[:2] == [0, 1]
