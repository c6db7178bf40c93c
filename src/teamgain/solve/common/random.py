"""Random numbers for kernels, by Park and Miller's generator. The state is the field `random`."""

import numpy as np

from teamgain.solve.jit.kernel import Record, inlined

MODULUS, _MULTIPLIER = 2**31 - 1, 48271


def first_state(seed: list[int]) -> int:
    return int(np.random.default_rng(seed).integers(1, MODULUS))


@inlined
def draw(state: Record) -> int:
    """Return a number from 1 to `MODULUS` − 1."""
    state.random = state.random * _MULTIPLIER % MODULUS
    return int(state.random)
