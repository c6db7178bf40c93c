"""Which numbers of teams, of several ranges of size, can seat a class exactly."""

from collections import defaultdict
from collections.abc import Sequence

from teamgain.evaluate.cohort import Cohort


class Seats:
    """A subset sum over the ranges of size. Bit t·stride + p stands for t teams of p people."""

    def __init__(self, cohort: Cohort) -> None:
        self._cohort, self._teams = cohort, cohort.open_teams or 0
        self.ranges = defaultdict[tuple[int, int], list[int]](list)
        for at, problem in enumerate(cohort.problems):
            self.ranges[problem.size[0], max(problem.size[0], problem.largest)].append(at)
        self._limit = len(cohort.people) + max(least for least, _ in self.ranges)
        self._stride = 3 * self._limit + 1 if self._teams else 0
        self._people = (2 << self._limit) - 1
        self._mask = sum(self._people << t * self._stride for t in range(self._teams + 1))
        # What the ranges from each on can seat.
        self._rest = [1]
        for size, places in reversed(self.ranges.items()):
            self._rest.insert(0, self._with(self._rest[0], size, places))

    def _required(self, places: Sequence[int]) -> int:
        return sum(at not in self._cohort.optional for at in places)

    def _with(self, totals: int, size: tuple[int, int], places: Sequence[int]) -> int:
        """Batches of 1, 2, 4… optional teams, each taken or not, make up every number of them."""
        required = self._required(places)
        totals, left, batch = self._plus(totals, size, required), len(places) - required, 1
        while left:
            batch = min(batch, left)
            totals, left, batch = totals | self._plus(totals, size, batch), left - batch, 2 * batch
        return totals

    def _plus(self, totals: int, size: tuple[int, int], teams: int) -> int:
        """Return what `totals` become with so many more teams, of any sizes in the range."""
        if teams * size[0] > self._limit or 0 < self._teams < teams:
            return 0
        spare = min(teams * (size[1] - size[0]), self._limit)
        totals, width = totals << teams * (self._stride + size[0]), 1
        while width <= spare:
            step = min(width, spare + 1 - width)
            totals, width = totals | totals << step, width + step
        return totals & self._mask

    def _totals(self, first: int, teams: int) -> int:
        return self._rest[first] >> teams * self._stride & self._people

    def nearest(self) -> tuple[int | None, int | None]:
        """Return the nearest numbers that can be seated: up to the class's, and from it."""
        totals, people = self._totals(0, self._teams), len(self._cohort.people)
        below, above = totals & (2 << people) - 1, totals >> people
        return (
            below.bit_length() - 1 if below else None,
            people + (above & -above).bit_length() - 1 if above else None,
        )

    def counts(self, wanted: Sequence[float]) -> list[int]:
        """Return a number of teams for each range, as near to `wanted` as seats the class."""
        low = high = len(self._cohort.people)
        teams, counts = self._teams, []
        for at, ((least, most), places) in enumerate(self.ranges.items()):
            options = range(self._required(places), len(places) + 1)
            for count in sorted(options, key=lambda count: abs(count - wanted[at])):
                fewest, left = max(0, low - count * most), high - count * least
                rest = teams - count if self._teams else 0
                if (
                    min(left, rest) >= 0
                    and (self._totals(at + 1, rest) & (2 << left) - 1) >> fewest
                ):
                    low, high, teams = fewest, left, rest
                    counts.append(count)
                    break
        return counts
