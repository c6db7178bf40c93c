"""A member of the portfolio, which works in slices beside the branch and bound.

Its work is a share of the work that has gone into the proof, so an easy problem never starts it.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from teamgain.solve.single.branch_and_bound.state import SharedState


@dataclass(frozen=True)
class ShareParams:
    # The subsolver's work for each unit of work that goes into the proof.
    share: float
    # The share starts at 0, and is reached once this much work has brought no proof.
    full_share_after: int = 200_000_000


class Subsolver(ABC):
    def __init__(self, params: ShareParams) -> None:
        self._share = params
        self.work = 0
        self._forgone = 0.0  # the work that fell due while it did not suit the problem

    def follow(self, shared: SharedState, proving: int) -> None:
        """Catch up with the work that went into `proving`, if the subsolver suits the problem."""
        allowed = self._share.share * proving * min(1, proving / self._share.full_share_after)
        while allowed - self._forgone - self.work >= shared.slices.longest:
            if shared.run.over or not len(shared.cases.open) or not self.suits(shared):
                self._forgone = allowed - self.work
                return
            self.work += self.search(shared)
            shared.cases.close(shared.score)

    @abstractmethod
    def suits(self, shared: SharedState) -> bool: ...

    @abstractmethod
    def search(self, shared: SharedState) -> int:
        """Search for one round of slices, and offer what is found. Return the work done."""
