"""Random numbers for kernels, by Vigna's xorshift64* generator."""

import numpy as np

from teamgain.arrays import Words
from teamgain.solve.jit.kernel import inlined

_EXPONENTIAL_QUANTILES = -np.log((np.arange(1024) + 0.5) / 1024)


def random_state(seed: list[int] | np.random.Generator) -> Words:
    """Only the first word is the state. The rest keeps two threads' states on two cache lines."""
    return np.random.default_rng(seed).integers(1, 2**63, 32, np.uint64)


@inlined
def draw(random: Words, count: int) -> int:
    """Return a number below `count`."""
    state = random[0]
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    random[0] = state
    return int(np.int64(state * np.uint64(0x2545F4914F6CDD1D) >> np.uint64(33)) * count >> 31)


@inlined
def tolerated_loss(random: Words, temperature: float) -> float:
    """The Metropolis rule: the result exceeds a loss l with probability exp(−l / temperature)."""
    return float(temperature * _EXPONENTIAL_QUANTILES[draw(random, len(_EXPONENTIAL_QUANTILES))])
