"""A cohort as the annealer sees it."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from teamgain.errors import InputError
from teamgain.model.cohort import Cohort
from teamgain.model.problem import Problem
from teamgain.model.roster import Floats, Ints
from teamgain.model.rules import Budget, Need
from teamgain.model.tags import Fault, pairs_tag
from teamgain.solve.encoding import Encoding
from teamgain.solve.kernel import Words
from teamgain.solve.packed import make_packing
from teamgain.text.language import say

MOST_WORDS = 150_000_000


class Lists(NamedTuple):
    """List i is item[start[i]:start[i + 1]]."""

    start: Ints
    item: Ints


class Skills(NamedTuple):
    """What the score needs. With several teams a person, copy c of person p is c·people + p."""

    bits: Words
    weight: Floats
    held: Floats
    wishes: Words  # empty, or the units that each copy wants and lacks
    ties: Floats
    pair_cost: float


class Demands(NamedTuple):
    """What the faults need. Needs and shared values are counted as tags too, after the others."""

    tags: Lists  # of each copy
    tag_faults: Lists  # of each tag, by count, less the faults at a count of 0
    tag_kind: Ints
    absent: Floats  # the faults of a team with no tags
    needs: Lists  # of each team
    need_count: Ints  # of each tag
    tag_column: Ints  # the shared column of a tag that is a value of one, else −1
    stated: Ints  # [copy, shared column]: 1 if the person has a value there
    spend: Floats  # [copy, budget], as whole numbers
    limit: Floats
    home: Ints  # the team that a copy was on, −1 if it is gone, −2 if there was none
    pin: Ints  # a copy's team; −1 for none; −2 for any team but the bench
    block: Lists  # of each copy: those who move with it
    least: Ints
    most: Ints
    everyone: bool


def lists(rows: Iterable[Sequence[int]]) -> Lists:
    rows = list(rows)
    start = np.append(0, np.cumsum([len(row) for row in rows], dtype=np.int64))
    return Lists(start, np.fromiter(chain.from_iterable(rows), np.int64))


def make_skills(encoding: Encoding, copies: int) -> Skills:
    packing, matrix, count = make_packing(encoding), encoding.matrix, encoding.count
    if count * copies * len(packing.weight) > MOST_WORDS:
        raise InputError(say("The roster is too large to arrange in several teams."))
    bits = packing.pack(count, encoding.units.owner, encoding.units.unit)
    wishes = np.empty((0, 0), np.uint64)
    if matrix.listed.any():
        wisher = np.repeat(np.arange(count), np.diff(matrix.wish_start))
        wishes = packing.pack(count, wisher, matrix.wish.astype(np.int64))
        wishes[~matrix.listed] = ~np.uint64(0)
        wishes = np.tile(wishes & ~bits, (copies, 1))
    held, cost = np.tile(encoding.held, copies), float(encoding.cheapest_pair)
    ties = matrix.pairs.as_table() + (float(encoding.pair_cost) - cost)
    return Skills(np.tile(bits, (copies, 1)), packing.weight, held, wishes, ties, cost)


def make_demands(cohort: Cohort, groups: Sequence[Sequence[int]]) -> Demands:
    """`groups` are the people who stay together."""
    count, copies = len(cohort.problems[0].roster), cohort.most_teams
    tags_of: list[list[int]] = [[] for _ in range(count * copies)]
    faults: list[Sequence[int]] = []
    kinds, wanted, columns = [], [], []

    def add(people: Iterable[int], table: Sequence[int] = (0,), kind: int = 0) -> int:
        for person in people:
            for copy in range(person, len(tags_of), count):
                tags_of[copy].append(len(faults))
        faults.append([fault - table[0] for fault in table])
        kinds.append(kind)
        wanted.append(0)
        columns.append(-1)
        return len(faults) - 1

    absent = np.zeros(len(Fault))
    for tag in cohort.tags:
        add(tag.people, tag.faults, tag.kind)
        absent[tag.kind] += tag.faults[0]
    twice = pairs_tag(range(copies), Fault.RULE)
    for person in cohort.people if copies > 1 else ():
        add([person], twice.faults, Fault.RULE)
    need_tags: dict[str, int] = {}
    for need in {n.label: n for p in dict.fromkeys(cohort.problems) for n in p.needs}.values():
        need_tags[need.label] = add(need.holders.tolist())
        wanted[-1] = need.count
    stated = np.zeros((len(tags_of), len(cohort.shared)), np.int64)
    for at, shared in enumerate(cohort.shared):
        stated[list(shared.values), at] = 1
        for value in sorted(set().union(*shared.values.values())):
            add(person for person, values in shared.values.items() if value in values)
            columns[-1] = at
    home, pin = np.full(len(tags_of), -2), np.full(len(tags_of), -1)
    home[list(cohort.home)] = list(cohort.home.values())
    pin[list(cohort.included)] = -2
    pin[list(cohort.pins)] = list(cohort.pins.values())
    block: list[Sequence[int]] = [()] * len(tags_of)
    for group in groups:
        for offset in range(0, len(tags_of), count):
            for person in group:
                block[offset + person] = [offset + other for other in group]
    spend, limit = _budgets(cohort.problems[0])
    needs: Iterable[list[Need]] = (problem.needs for problem in cohort.problems)
    return Demands(
        tags=lists(tags_of),
        tag_faults=lists(faults),
        tag_kind=np.array(kinds, np.int64),
        absent=absent,
        needs=lists([need_tags[need.label] for need in each] for each in needs),
        need_count=np.array(wanted, np.int64),
        tag_column=np.array(columns, np.int64),
        stated=stated,
        spend=np.tile(spend, (copies, 1)),
        limit=limit,
        home=home,
        pin=pin,
        block=lists(block),
        least=np.array([problem.size[0] for problem in cohort.problems]),
        most=np.array([problem.largest for problem in cohort.problems]),
        everyone=cohort.everyone,
    )


def _budgets(problem: Problem) -> tuple[Floats, Floats]:
    """A budget's row says that minus the spending is at least minus the limit."""
    roster = problem.roster
    rows = [row for rule in problem.rules if isinstance(rule, Budget) for row in rule.rows(roster)]
    spend = np.zeros((len(roster), len(rows)))
    for at, row in enumerate(rows):
        spend[row.people, at] = -row.amounts
    return spend, np.array([-row.least for row in rows], float)
