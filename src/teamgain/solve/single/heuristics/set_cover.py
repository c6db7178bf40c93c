"""Runs the row-weighting search where a smaller team counts for most, or there is no team yet.

It looks only at sizes that are open and below any known team's.
"""

import sys

from teamgain.solve.single.branch_and_bound.state import SharedState
from teamgain.solve.single.heuristics.params import SetCoverParams
from teamgain.solve.single.heuristics.row_weighting import Cover, new_cover, search_covers
from teamgain.solve.single.subsolver import Subsolver


class SetCover(Subsolver):
    def __init__(self, params: SetCoverParams) -> None:
        super().__init__(params)
        self._covers: list[Cover] = []
        self._smallest = sys.maxsize

    def suits(self, shared: SharedState) -> bool:
        least, most = self._sizes(shared)
        return least <= most and (shared.team is None or shared.is_set_cover)

    def search(self, shared: SharedState) -> int:
        least, most = self._sizes(shared)
        for lane in range(len(self._covers), shared.slices.at_once):
            self._covers.append(new_cover(shared.encoding, [shared.run.seed, lane]))
        for cover in self._covers:
            cover.state["least"], cover.state["most"] = least, most
        shared.run.call_each(
            search_covers, [(cover, shared.slices.longest) for cover in self._covers], True
        )
        for cover in self._covers:
            if 0 < (size := int(cover.state[0]["found"])) <= most:
                self._smallest = min(self._smallest, size)
                shared.offer_members(cover.best[:size])
        return shared.slices.at_once * shared.slices.longest

    def _sizes(self, shared: SharedState) -> tuple[int, int]:
        """Return the range of open sizes below any team that is known."""
        team, sizes = shared.team, shared.cases.size[shared.cases.open]
        known = min(self._smallest, len(team)) if team else self._smallest
        return int(sizes.min()), min(int(sizes.max()), known - 1)
