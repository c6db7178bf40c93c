"""The people who matter to a search in a network, and the rules as rows over just them."""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Index, Ints
from teamgain.model.constraints import Row, row
from teamgain.model.problem import Problem
from teamgain.model.rule import of_kind
from teamgain.rules.exclude import Exclude
from teamgain.rules.within import Within
from teamgain.solve.common.units import starts


class CoverRows(NamedTuple):
    """Person p adds `amount[e]` to `row[e]`, for e in `start[p]:start[p + 1]`."""

    start: Index
    row: Index
    amount: Floats
    first: Index  # the number of entries in the rows before each
    least: Floats
    most: Floats  # the most that one person adds, or 0
    safe: Floats  # once the members' positive amounts reach this, nobody can break the row


def reach_of(problem: Problem) -> float:
    """Return the greatest distance that two members may have."""
    return min((rule.reach for rule in of_kind(problem.rules, Within)), default=np.inf)


def available(problem: Problem) -> Ints:
    return np.delete(np.arange(len(problem.roster)), problem.excluded)


def rule_rows(problem: Problem) -> list[Row]:
    """Return the rows of all rules but those that only bar people or pairs."""
    rules = (rule for rule in problem.rules if not isinstance(rule, Exclude | Within))
    return [each for rule in rules for each in rule.rows(problem.roster)]


def rows_among(rows: list[Row], people: Ints, count: int) -> list[Row]:
    """Return the rows with people numbered by their place in `people`, and without the others."""
    place = np.full(count, -1)
    place[people] = np.arange(len(people))
    kept = (place[each.people] >= 0 for each in rows)
    return [
        Row(place[each.people[inside]], each.amounts[inside], each.least)
        for each, inside in zip(rows, kept, strict=True)
    ]


def contributors(each: Row) -> Ints:
    return each.people[each.amounts > 0]


def members_needed(each: Row) -> int:
    """Return the fewest members who can satisfy a row."""
    return max(0, -(-each.least // int(each.amounts.max(initial=1))))


def fewest_members(rows: list[Row], count: int) -> int:
    """Return a size below which no team has enough contributors for all rows."""
    wanted = list(map(members_needed, rows))
    contributing = np.concatenate([contributors(each) for each in rows if each.least > 0])
    most_first = np.sort(np.bincount(contributing, minlength=count))[::-1]
    return max(*wanted, int(np.searchsorted(np.cumsum(most_first), sum(wanted))) + 1)


def cover_candidates(problem: Problem) -> tuple[Ints, list[Row]]:
    """Return everyone who helps with some row, and the rows, the hardest to satisfy first.

    Where nothing is learnt, anyone else only adds cost. The least size is a row too.
    """
    count, rows, people = len(problem.roster), rule_rows(problem), available(problem)
    if problem.size[0] > max(map(members_needed, rows), default=0):
        rows.append(row(people, 1, problem.size[0]))
    people = np.intersect1d(people, np.concatenate(list(map(contributors, rows))))
    return people, sorted(rows_among(rows, people, count), key=lambda each: len(contributors(each)))


def make_cover_rows(rows: list[Row], count: int) -> CoverRows:
    owner = np.concatenate([each.people for each in rows])
    order = np.argsort(owner, kind="stable")
    return CoverRows(
        starts(owner, count),
        np.repeat(np.arange(len(rows), dtype=np.uint32), [len(r.people) for r in rows])[order],
        np.concatenate([each.amounts for each in rows])[order].astype(float),
        np.cumsum([0, *(len(each.people) for each in rows)]).astype(np.uint32),
        np.array([each.least for each in rows], float),
        np.array([each.amounts.max(initial=0) for each in rows], float),
        np.array([each.least - each.amounts.clip(None, 0).sum() for each in rows], float),
    )
