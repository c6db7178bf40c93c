"""Each person's cost towards each team: load[t, p] = Σ d(p, m) over the members m of t.

Swapping a of team A with b of team B then changes the cost by

    load[A, b] − load[A, a] + load[B, a] − load[B, b] − 2 d(a, b),

as in Lai and Hao's search for maximally diverse groups. Only accepted moves change the table, and
only in the rows of their teams, so two threads can share it. The bench's row stays 0.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Index, Ints
from teamgain.solve.common.ties import Pairs, charge
from teamgain.solve.jit.kernel import inlined
from teamgain.solve.partition.annealing.params import SCORING
from teamgain.solve.partition.annealing.seating import MOVED, TrialMove
from teamgain.solve.partition.compiled.learning import ties_with


class TieTable(NamedTuple):
    load: Floats  # no rows where it is not kept
    everyone: Index


NO_TIE_TABLE = TieTable(np.empty((0, 0)), np.empty(0, np.uint32))


def has_tie_table(pairs: Pairs, teams: int) -> bool:
    return len(pairs.cost) > 0 and teams * len(pairs.beyond) <= SCORING.most_tie_cells


def new_tie_table(pairs: Pairs, teams: int) -> TieTable:
    """Return the table of teams that are still empty."""
    people = len(pairs.beyond)
    return TieTable(np.zeros((teams + 1, people)), np.arange(people, dtype=np.uint32))


@inlined
def ties_within(
    pairs: Pairs, table: TieTable, trial: TrialMove, people: Ints, team: int, inside: Flags
) -> float:
    """Return the sum of d over the pairs of `people`, the members of `team` in the trial.

    `inside` has a flag for each person, and is all false between calls.
    """
    twice, is_kept = 0.0, len(table.load) > 0
    for person in people:
        inside[person] = True
    for person in people:
        twice += table.load[team, person] if is_kept else ties_with(pairs, person, people, inside)
    for at in range(trial.tally[MOVED] if is_kept else 0):
        if team in (trial.origin[at], trial.target[at]):
            ties = ties_with(pairs, trial.element[at] % len(inside), people, inside)
            twice += ties if trial.target[at] == team else -ties
    for person in people:
        inside[person] = False
    return twice / 2


@inlined
def keep_ties(pairs: Pairs, table: TieTable, trial: TrialMove) -> None:
    for at in range(trial.tally[MOVED]):
        person = trial.element[at] % len(table.everyone)
        for team, sign in ((trial.origin[at], -1.0), (trial.target[at], 1.0)):
            if team < len(table.load) - 1:
                charge(pairs, person, sign, table.everyone, table.load[team])
