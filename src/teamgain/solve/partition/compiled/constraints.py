"""The constraints that each team meets or breaks by itself, as arrays for kernels.

A level is a measure's place in the cohort's order. Constraints across teams are not in here.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple, get_args

import numpy as np

from teamgain.arrays import Flags, Floats, Ints, Words
from teamgain.evaluate.cohort import Cohort
from teamgain.model.constraints import (
    AcrossTeams,
    Clashes,
    Company,
    Count,
    Linear,
    Range,
    Row,
    Seat,
    Share,
    row,
)
from teamgain.model.need import Need
from teamgain.solve.common.lists import Lists, grouped, keyed, lists

EVERYWHERE = -1
KINDS = Linear, Count, Share, Company, Seat, Clashes, Range, *get_args(AcrossTeams)


class Sums(NamedTuple):
    """`Count` and `Linear` constraints. A tag is one sum over a team's members' amounts."""

    tags: Lists  # of each person
    amount: Floats  # beside `tags.item`
    table: Lists  # of each count's tag: its violations by count, less those at 0
    tag_level: Ints
    absent: Floats  # by level: the violations of a team with no tags
    limits: Lists  # of each place, and last those of all places
    limit_level: Ints
    rows: Lists  # of each limit, as tags
    coefficients: Floats  # beside `rows.item`: the least sum, each member's amount, a usual one


class Shares(NamedTuple):
    """Share s has the words first[s]:first[s + 1]. Someone who states nothing has every value."""

    values: Words  # [person, word]
    first: Ints
    least: Ints
    level: Ints


class SeatCosts(NamedTuple):
    """A person's violations at a place are the sum of their entries whose key matches it."""

    keys: Lists  # of each person: a place, or the number of places plus a project, or EVERYWHERE
    costs: Ints  # beside `keys.item`: the level, and the violations to add
    project: Ints  # the key of each place's project


class Asks(NamedTuple):
    """Requests for company."""

    own: Lists  # of each person
    named: Lists  # of each ask
    level: Ints


class Ranges(NamedTuple):
    values: Floats  # [range, person]; NaN for someone who has none
    unit: Floats
    level: Ints


class ClashTables(NamedTuple):
    """Table t of clashes starts at `layout[t, 1]` in `clash`, and is `layout[t, 2]` wide."""

    position: Ints  # [table, person], or −1
    layout: Ints  # of each table: its level, start and width
    clash: Flags


class Staffing(NamedTuple):
    """`need` is the level of a team that is not staffed, or −1 where everyone is placed."""

    need: int
    least: Ints
    required: Flags  # of each place
    included: Flags  # of each person


class ConstraintArrays(NamedTuple):
    sums: Sums
    shares: Shares
    seats: SeatCosts
    asks: Asks
    ranges: Ranges
    clashes: ClashTables
    staffing: Staffing


def compile_constraints(cohort: Cohort) -> ConstraintArrays:
    for constraint in cohort.constraints:
        if type(constraint) not in KINDS:
            raise NotImplementedError(f"{type(constraint).__name__} has no compiled form")
    included, required = (
        np.zeros(len(cohort.roster), np.bool_),
        np.ones(len(cohort.places), np.bool_),
    )
    included[list(cohort.included)], required[list(cohort.optional)] = True, False
    staffing = Staffing(
        -1 if cohort.everyone else cohort.level[Need.measure],
        np.array([problem.size[0] for problem in cohort.problems], np.int64),
        required,
        included,
    )
    return ConstraintArrays(
        _sums(cohort),
        _shares(cohort),
        seat_costs(cohort, cohort.constraints_of(Seat)),
        _asks(cohort),
        _ranges(cohort),
        _clashes(cohort),
        staffing,
    )


def _levels(cohort: Cohort, some: Sequence[Count | Linear | Share | Company | Range]) -> Ints:
    return np.array([cohort.level[constraint.measure] for constraint in some], np.int64)


def _joined(arrays: Sequence[Ints]) -> Ints:
    return np.concatenate([np.empty(0, np.int64), *arrays])


def _sums(cohort: Cohort) -> Sums:
    counts, limits = cohort.constraints_of(Count), cohort.constraints_of(Linear)
    shared = {id(each): each for limit in limits for each in limit.rows}
    rows: list[Row] = [*(row(count.people, 1, 0) for count in counts), *shared.values()]
    tag_of = {key: tag for tag, key in enumerate(shared, len(counts))}
    tag = np.repeat(np.arange(len(rows)), [len(each.people) for each in rows]).astype(np.int64)
    tags, order = grouped(_joined([each.people for each in rows]), tag, len(cohort.roster))
    tables = [
        [violations - count.violations[0] for violations in count.violations] for count in counts
    ]
    at_zero = [count.violations[0] for count in counts]
    own = defaultdict(list)
    for at, limit in enumerate(limits):
        for place in [len(cohort.places)] if limit.places is None else limit.places:
            own[place].append(at)
    usual = {
        key: max(1.0, np.abs(r.amounts).sum() / max(1, len(r.people))) for key, r in shared.items()
    }
    coefficients = [
        (each.least, limit.each[at] if limit.each else 0, usual[id(each)])
        for limit in limits
        for at, each in enumerate(limit.rows)
    ]
    return Sums(
        tags,
        _joined([each.amounts for each in rows])[order].astype(float),
        lists([*tables, *[()] * len(shared)]),
        _levels(cohort, counts),
        np.bincount(_levels(cohort, counts), at_zero, len(cohort.order)).astype(float),
        keyed(own, len(cohort.places) + 1),
        _levels(cohort, limits),
        lists([tag_of[id(each)] for each in limit.rows] for limit in limits),
        np.array(coefficients, float).reshape(-1, 3),
    )


def _shares(cohort: Cohort) -> Shares:
    shares, blocks = cohort.constraints_of(Share), [np.empty((len(cohort.roster), 0), np.uint64)]
    for share in shares:
        stated = keyed({p: sorted(values) for p, values in share.values.items()}, len(blocks[0]))
        width = max(share.least, int(stated.item.max(initial=0)) + 1) // 64 + 1
        block = np.full((len(cohort.roster), width), ~np.uint64(0))
        block[list(share.values)] = 0
        person = np.repeat(np.arange(len(block)), np.diff(stated.start))
        bit = np.uint64(1) << (stated.item % 64).astype(np.uint64)
        np.bitwise_or.at(block, (person, stated.item // 64), bit)
        blocks.append(block)
    return Shares(
        np.ascontiguousarray(np.hstack(blocks)),
        np.cumsum([block.shape[1] for block in blocks], dtype=np.int64),
        np.array([share.least for share in shares], np.int64),
        _levels(cohort, shares),
    )


def seat_costs(cohort: Cohort, seats: Sequence[Seat]) -> SeatCosts:
    entries, places = [], len(cohort.places)
    for seat in seats:
        usual = seat._replace(places={}).violations
        changes: Mapping[int, int] = {
            **{at: f - usual(at, cohort.places[at].project) for at, f in seat.places.items()},
            **{places + project: f - seat.elsewhere for project, f in seat.projects.items()},
            EVERYWHERE: seat.elsewhere,
        }
        level = cohort.level[seat.measure]
        entries += [(seat.person, key, level, more) for key, more in changes.items() if more]
    table = np.array(entries, np.int64).reshape(-1, 4)
    keys, order = grouped(table[:, 0], table[:, 1], len(cohort.roster))
    project = np.array([places + max(0, place.project) for place in cohort.places], np.int64)
    return SeatCosts(keys, np.ascontiguousarray(table[order, 2:]), project)


def _asks(cohort: Cohort) -> Asks:
    asks = cohort.constraints_of(Company)
    askers = np.array([ask.asker for ask in asks], np.int64)
    own, _ = grouped(askers, np.arange(len(asks)), len(cohort.roster))
    return Asks(own, lists(ask.named for ask in asks), _levels(cohort, asks))


def _ranges(cohort: Cohort) -> Ranges:
    ranges = cohort.constraints_of(Range)
    values = np.full((len(ranges), len(cohort.roster)), np.nan)
    for own, each in zip(values, ranges, strict=True):
        own[list(each.values)] = list(each.values.values())
    return Ranges(values, np.array([float(each.unit) for each in ranges]), _levels(cohort, ranges))


def _clashes(cohort: Cohort) -> ClashTables:
    tables = cohort.constraints_of(Clashes)
    position, layout, start = np.full((len(tables), len(cohort.roster)), -1, np.int64), [], 0
    for at, table in enumerate(tables):
        position[at, list(table.people)] = np.arange(len(table.people))
        layout.append((cohort.level[table.measure], start, len(table.people)))
        start += table.clash.size
    clash = np.concatenate([np.empty(0, np.bool_), *(table.clash.ravel() for table in tables)])
    return ClashTables(position, np.array(layout, np.int64).reshape(-1, 3), clash)
