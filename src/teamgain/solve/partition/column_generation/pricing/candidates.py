"""A cohort's people and rules, in the form that pricing takes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Ints, Words
from teamgain.evaluate.cohort import Cohort
from teamgain.model.constraints import Clashes, Company, Constraint, Count, Linear, Row, Share
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.packed import make_packing
from teamgain.solve.partition.column_generation.caps import PerTeam
from teamgain.solve.partition.column_generation.formulation import MasterProblem
from teamgain.solve.partition.column_generation.params import PRICING
from teamgain.solve.partition.column_generation.pricing.search import MOST_BITS, CandidatePool
from teamgain.solve.partition.compiled.learning import unmet_wishes

# The fields of a pool from `bits` to `taught`.
Learning = tuple[Words, Floats, Floats, Words, Words, Floats]


class PricingData(NamedTuple):
    by_group: list[CandidatePool]
    pair_cost: float  # of every pair, beside its entry in a pool's table
    ask_level: int | None  # of the requests in the pools
    is_whole: bool  # they hold every rule that has a cap


def make_pricing_data(problem: MasterProblem, encoding: Encoding) -> PricingData:
    cohort, people = problem.cohort, np.array(problem.cohort.people, np.int64)
    per_team = (rule for rule in cohort.constraints if isinstance(rule, PerTeam))
    capped = [rule for rule in per_team if problem.caps[cohort.level[rule.measure]] < np.inf]
    strict = [rule for rule in capped if not problem.caps[cohort.level[rule.measure]]]
    pair_cost, pair = _pair_costs(problem, strict)
    holdings = [rule for rule in strict if _asks_for_holders(rule)]
    asks = [rule for rule in capped if isinstance(rule, Company)]
    asks = [ask for ask in asks if ask.measure == asks[0].measure][:MOST_BITS]
    company = _bits([[ask.asker] for ask in asks], people), _bits([a.named for a in asks], people)
    pools, is_whole, learning = [], len(holdings) == len(capped), dict[object, Learning]()
    for place in (group.places[0] for group in problem.groups):
        weights = frozenset(cohort.problems[place].weights)
        learning[weights] = learning.get(weights) or _learning(problem, encoding, place)
        needs = list(_needs(holdings, place))
        is_whole &= len(needs) <= MOST_BITS
        holders = _holders(needs, people)
        pools.append(CandidatePool(people, *learning[weights], pair, *holders, *company, place))
    return PricingData(pools, pair_cost, cohort.level[asks[0].measure] if asks else None, is_whole)


def _learning(problem: MasterProblem, encoding: Encoding, place: int) -> Learning:
    cohort = problem.cohort
    packing, units, people = make_packing(encoding), encoding.units, list(cohort.people)
    bits = packing.pack(encoding.count, units.owner, units.unit)[people]
    wanted, listed = bits[:0], encoding.matrix.listed[people]
    if listed.any():
        wishes = packing.pack(encoding.count, *unmet_wishes(encoding))[people]
        wanted = np.where(listed[:, None], wishes, ~bits)
    if not cohort.problems[place].default_weight:
        unit = units.of_skills(np.array(list(cohort.problems[place].weights), np.int64))[0]
        bits &= packing.pack(1, np.zeros_like(unit), unit)
    common = _common(np.zeros_like(bits) if len(wanted) else bits, problem.largest)
    taught = _taught(bits, wanted, packing.weight, problem.largest)
    return bits, packing.weight, _weigh(bits, packing.weight), common, wanted, taught


def _asks_for_holders(rule: Constraint) -> bool:
    return (
        isinstance(rule, Linear)
        and not any(rule.each)
        and all((row.amounts == 1).all() for row in rule.rows)
    )


def _needs(rules: Sequence[Constraint], place: int) -> Iterator[Row]:
    for rule in rules:
        if isinstance(rule, Linear) and (rule.places is None or place in rule.places):
            yield from (row for row in rule.rows if row.least > 0)


def _holders(needs: list[Row], people: Ints) -> tuple[Ints, Ints]:
    rarest = sorted(needs, key=lambda need: len(need.people))[:MOST_BITS]
    meets = _bits([need.people for need in rarest], people)
    return meets, np.array([need.least for need in rarest], np.int64)


def _bits(sets: Sequence[Sequence[int] | Ints], people: Ints) -> Ints:
    """Return, for each of the people, a bit for each set that they are in."""
    bits = np.zeros(len(people), np.int64)
    for bit, members in enumerate(sets):
        bits[np.isin(people, members)] |= 1 << bit
    return bits


def _weigh(bits: Words, weight: Floats) -> Floats:
    """Return the weight of each row of words."""
    counts = np.unpackbits(bits.view(np.uint8), axis=1).reshape(*bits.shape, 64).sum(axis=2)
    return np.asarray(counts @ weight)


def _common(bits: Words, largest: int) -> Words:
    """Return, for each number of people, the units that more than one of them has on average."""
    share = np.unpackbits(bits.view(np.uint8), axis=1).mean(axis=0)
    return np.packbits(np.arange(largest + 1)[:, None] * share > 1, axis=1).view(np.uint64)


def _taught(bits: Words, wanted: Words, weight: Floats, largest: int) -> Floats:
    if len(wanted) ** 2 * len(weight) > PRICING.most_lesson_words:
        return np.outer(_weigh(bits, weight), np.arange(largest))
    taught = np.zeros((len(wanted), largest))
    for person in range(len(wanted)):
        lessons = np.sort(_weigh(wanted & bits[person], weight))[::-1][: largest - 1]
        taught[person, 1 : len(lessons) + 1] = lessons.cumsum()
    return taught


def _pair_costs(problem: MasterProblem, strict: Sequence[Constraint]) -> tuple[float, Floats]:
    """Return the least cost of a pair, and what each costs beyond it: ∞ if a rule parts them."""
    cohort, ties, lam = (
        problem.cohort,
        problem.cohort.problems[0].ties,
        problem.cohort.problems[0].lam,
    )
    least, table = float(lam * problem.scale), np.zeros((problem.people, problem.people))
    if ties and lam and problem.people > 1:
        table = ties.among(cohort.people) * (least / ties.scale)
        least = float(table[np.triu_indices(problem.people, 1)].min())
        table = np.maximum(0, table - least)
    for rule in strict:
        people, clash = _clashes(rule, cohort)
        inside = np.isin(people, cohort.people)
        at = np.searchsorted(cohort.people, np.array(people, np.int64)[inside])
        a, b = np.nonzero(clash[np.ix_(inside, inside)])
        table[at[a], at[b]] = table[at[b], at[a]] = np.inf
    return least, table if table.any() else np.empty((0, 0))


def _clashes(rule: Constraint, cohort: Cohort) -> tuple[list[int], Flags]:
    """Return people, and which pairs of them are a violation whoever else is on their team."""
    if isinstance(rule, Clashes):
        return list(rule.people), rule.clash & rule.clash.T
    if isinstance(rule, Count) and min(rule.violations[2:], default=0) > 0:
        return list(rule.people), np.ones((len(rule.people),) * 2, np.bool_)
    if isinstance(rule, Share) and rule.values:
        people = [person for person in cohort.people if person in rule.values]
        values = sorted(frozenset[int]().union(*map(rule.values.__getitem__, people)))
        has = np.array([[v in rule.values[p] for v in values] for p in people], float, ndmin=2)
        return people, (has @ has.T < rule.least)[: len(people), : len(people)]
    return [], np.empty((0, 0), np.bool_)
