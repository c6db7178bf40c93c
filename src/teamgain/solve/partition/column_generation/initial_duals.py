"""First prices: what each person would add to a team of random others."""

import numpy as np

from teamgain.arrays import Floats
from teamgain.solve.partition.column_generation.pricing.pricer import Pricer


def guess_prices(pricer: Pricer) -> tuple[Floats, float]:
    """Return a price for each row, and a team's usual score, or at least its order of size."""
    rows, cohort, pool = pricer.rows, pricer.rows.cohort, pricer.pools.each[0]
    size = float(np.mean([np.mean(group.sizes or 1) for group in rows.groups]))
    has, weight = np.unpackbits(pool.bits.view(np.uint8), axis=1), np.repeat(pool.weight, 64)
    wants = np.unpackbits(pool.wanted.view(np.uint8), axis=1) if len(pool.wanted) else 1 - has
    rarity = 1 - has.mean(axis=0)
    taught = has @ (weight * (size - 1) * wants.mean(axis=0) * rarity ** max(0, size - 2))
    learnt = wants @ (weight * (1 - rarity ** (size - 1)))
    worth, prices = taught + learnt, np.zeros(len(rows.least))
    if cohort.everyone:
        prices[: rows.people] = worth - worth.mean()
    elif len({id(each.bits) for each in pricer.pools.each}) == 1:
        # Those who are left over cost nothing.
        taken = size * len(cohort.places) / cohort.most_teams / rows.people
        prices[: rows.people] = np.maximum(0, worth - np.quantile(worth, max(0, 1 - taken)))
    pair = pricer.pools.pair_cost + pool.pair[np.isfinite(pool.pair)].sum() / rows.people**2
    return prices, max(1, size * float(learnt.mean()), pair * size * (size - 1) / 2)
