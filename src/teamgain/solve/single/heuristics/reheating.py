"""The annealer's schedule: geometric cooling with reheats.

Each round starts from the incumbent, and cools half as fast as the one before.
"""

import numpy as np

from teamgain.solve.single.branch_and_bound.state import SharedState
from teamgain.solve.single.heuristics.annealing import Chain, anneal, new_chain
from teamgain.solve.single.heuristics.params import ReheatingParams
from teamgain.solve.single.subsolver import Subsolver


class Reheating(Subsolver):
    def __init__(self, params: ReheatingParams) -> None:
        super().__init__(params)
        self._params = params
        self._chains: list[Chain] = []
        self._temperatures: list[float] = []
        self._turns = self._failures = 0

    def suits(self, shared: SharedState) -> bool:
        big = len(shared.team or ()) >= self._params.least_size
        return big and self._failures <= self._params.patience and shared.encoding.total > 0

    def search(self, shared: SharedState) -> int:
        params, encoding = self._params, shared.encoding
        team, score = shared.team or (), shared.score
        learners = len(team) - int(encoding.matrix.listed[list(team)].sum())
        unit = max(1, learners) * encoding.typical_weight
        if not self._temperatures:
            self._turns, self._failures = self._turns + 1, self._failures + 1
            self._temperatures = np.geomspace(
                params.coolest, params.hottest, 4 << self._turns
            ).tolist()
            seeds = ([shared.run.seed, self._turns, lane] for lane in range(shared.slices.at_once))
            self._chains = [new_chain(encoding, team, seed) for seed in seeds]
        temperature = self._temperatures.pop() * unit
        for chain in self._chains:
            # The penalty follows what it takes to keep the rules about half of the time.
            factor = params.penalty_growth if chain.state[0]["shortfall"] else params.penalty_decay
            chain.state["penalty"] = max(unit, chain.state[0]["penalty"] * factor)
        calls = [
            (encoding.matrix, chain, temperature, shared.slices.longest // 2)
            for chain in self._chains
        ]
        shared.run.call_each(anneal, calls, True)
        for chain in self._chains:
            if size := chain.state[0]["found"]:
                shared.offer_members(chain.best[:size])
        self._failures *= shared.score == score
        return shared.slices.at_once * shared.slices.longest // 2
