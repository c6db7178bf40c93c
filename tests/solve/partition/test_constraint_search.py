"""The first splits of a class that is too large for one dense model."""

import csv
from math import inf

from teamgain.api.inputs import make_request
from teamgain.evaluate.layouts import layouts
from teamgain.solve.common.run import Run
from teamgain.solve.partition.constraint_search import ConstraintSearch
from teamgain.solve.partition.construct import first_split
from teamgain.solve.partition.incumbent import Incumbent


def started(choices):
    cohort, incumbent = choices.first, Incumbent(choices.first, choices.counts)
    incumbent.offer(cohort, first_split(cohort, 0))
    return ConstraintSearch(lambda count: [cohort], incumbent, 0), incumbent


def violations(incumbent):
    pairs = zip(incumbent.order, incumbent.objective, strict=True)
    return {measure.name: value for measure, value in pairs if value and measure.counts}


def test_every_rule_is_met_at_once_where_that_is_possible(planted_layouts):
    search, incumbent = started(planted_layouts(200))
    assert search.start(Run(inf))
    assert violations(incumbent) == {}


def test_what_cannot_be_met_costs_nothing_else(planted):
    """One person has a slot of their own, and another asks for someone in another section."""
    roster, options = planted(200, 1)
    rows = list(csv.DictReader(roster.read_text().splitlines()))
    rows[0]["Free"] = "Sat 9:00"
    asker = next(row for row in rows if not row["Work with"])
    asker["Work with"] = next(row["Name"] for row in rows if row["Section"] != asker["Section"])
    with roster.open("w", newline="") as file:
        csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])
    search, incumbent = started(layouts(make_request("split", roster, options)))
    assert not search.start(Run(inf))
    search.start_with_fewest_violations(Run(inf), lambda run: incumbent.best)
    assert violations(incumbent) == {"meet": 1, "work-with": 1}
