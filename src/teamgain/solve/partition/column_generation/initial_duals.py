"""The first stability centre: a person's dual is what they add to a team of random others."""

import numpy as np

from teamgain.arrays import Floats
from teamgain.solve.partition.column_generation.pricing.pricer import Pricer


def initial_duals(pricer: Pricer) -> tuple[Floats, float]:
    """Return a dual for each row, and a team's usual score, or at least its order of size."""
    problem, cohort, data = pricer.problem, pricer.problem.cohort, pricer.data
    people = data.by_group[0]
    size = float(np.mean([np.mean(group.sizes or 1) for group in problem.groups]))
    has, weight = np.unpackbits(people.bits.view(np.uint8), axis=1), np.repeat(people.weight, 64)
    wants = np.unpackbits(people.wanted.view(np.uint8), axis=1) if len(people.wanted) else 1 - has
    rarity = 1 - has.mean(axis=0)
    taught = has @ (weight * (size - 1) * wants.mean(axis=0) * rarity ** max(0, size - 2))
    learnt = wants @ (weight * (1 - rarity ** (size - 1)))
    worth, duals = taught + learnt, np.zeros(len(problem.least))
    if cohort.everyone:
        duals[: problem.people] = worth - worth.mean()
    elif len({id(each.bits) for each in data.by_group}) == 1:
        # Those who are left over cost nothing.
        taken = size * len(cohort.places) / cohort.most_teams / problem.people
        duals[: problem.people] = np.maximum(0, worth - np.quantile(worth, max(0, 1 - taken)))
    pair = data.pair_cost + people.pair[np.isfinite(people.pair)].sum() / problem.people**2
    return duals, max(1, size * float(learnt.mean()), pair * size * (size - 1) / 2)
