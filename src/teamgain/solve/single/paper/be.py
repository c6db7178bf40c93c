"""BE: exhaustive enumeration of the subsets.

A subset is a pair of halves whose skills are tabled as packed bits. Its plain gain takes a few
popcounts, and is raised by the most that cheap ties can save. Wishes, ties and rules can only lower
that. So only a subset that could be a record for its size is scored in full.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Index, Ints, Words
from teamgain.model.facts import Halt, Limit, PastLimit
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.matrix import Matrix, team_value
from teamgain.solve.common.packed import make_packing
from teamgain.solve.common.run import Run, SearchResult
from teamgain.solve.jit.kernel import helper, kernel, popcount

MOST_PEOPLE = 36
SECONDS_PER_STEP = 1e-9
STEPS_PER_CALL = 20_000_000


class Half(NamedTuple):
    """For every subset of some people: its skills, and the sum of its members' own weights."""

    skills: Words
    own: Floats


class Subsets(NamedTuple):
    people: Index
    low: Half
    high: Half
    weight: Floats
    needed: Words


class Records(NamedTuple):
    """The best value of each size (∞ where the size is not allowed) and its subset; scratch."""

    value: Floats
    subset: Ints
    team: Index
    short: Floats
    load: Floats


def be(encoding: Encoding, run: Run) -> SearchResult:
    matrix, people = encoding.matrix, encoding.people
    packing = make_packing(encoding)
    steps = 3 + 2 * len(packing.weight)
    if len(matrix.least) > len(packing.place) or len(matrix.pairs.cost):
        steps += len(matrix.row) // 4
    if len(people) > MOST_PEOPLE or (
        2 ** len(people) * steps * SECONDS_PER_STEP > max(run.time_limit, 1)
    ):
        raise Halt(PastLimit(Limit.SUBSETS, len(people)))
    skills = packing.pack(encoding.count, encoding.units.owner, encoding.units.unit)
    needed = np.flatnonzero(matrix.hard[: len(packing.place)])
    own = encoding.held - matrix.pairs.savings(encoding.count)
    low, high = (_half(skills[part], own[part]) for part in np.array_split(people, 2))
    (task,) = packing.pack(1, np.zeros_like(needed), needed)
    subsets = Subsets(people, low, high, packing.weight, task)
    value = np.full(len(people) + 1, np.inf)
    value[encoding.problem.size[0] : encoding.largest + 1] = -np.inf
    scratch = people.copy(), matrix.least.copy(), np.zeros(encoding.count)
    records = Records(value, np.zeros(len(value), np.int64), *scratch)
    done, stride = 0, 1 + STEPS_PER_CALL // (len(low.own) * steps)
    while done < len(high.own) and not (done and run.over):
        end = min(done + stride, len(high.own))
        run.call(_scan, matrix, subsets, records, done, end)
        done = end
    proved = done == len(high.own)
    found = [
        (encoding.score(value[size], size), -int(records.subset[size]))
        for size in np.flatnonzero(np.isfinite(value)).tolist()
    ]
    if not found:
        return SearchResult(None, None, proved)
    score, subset = max(found)
    team = tuple(person for bit, person in enumerate(people.tolist()) if -subset >> bit & 1)
    return SearchResult(team, score if proved else None, proved)


def _half(skills: Words, own: Floats) -> Half:
    half = Half(np.zeros((1, skills.shape[1]), np.uint64), np.zeros(1))
    for words, weight in zip(skills, own, strict=True):
        half = Half(
            np.concatenate([half.skills, half.skills | words]),
            np.concatenate([half.own, half.own + weight]),
        )
    return half


@helper
def _score_in_full(matrix: Matrix, people: Index, records: Records, subset: int) -> None:
    size = 0
    for bit in range(len(people)):
        records.team[size] = people[bit]
        size += subset >> bit & 1
    value = team_value(matrix, records.team[:size], records.short, records.load)
    if value > records.value[size]:
        records.value[size], records.subset[size] = value, subset


@kernel
def _scan(matrix: Matrix, subsets: Subsets, records: Records, first: int, end: int) -> None:
    low, high = subsets.low, subsets.high
    for upper in range(first, end):
        for lower in range(len(low.own)):
            subset = upper * len(low.own) + lower
            size, covered, missing = popcount(subset), 0.0, np.uint64(0)
            for word in range(len(subsets.weight)):
                union = low.skills[lower, word] | high.skills[upper, word]
                covered += subsets.weight[word] * popcount(union)
                missing |= subsets.needed[word] & ~union
            gain = size * covered - low.own[lower] - high.own[upper]
            if gain > records.value[size] and missing == 0:
                _score_in_full(matrix, subsets.people, records, subset)
