"""What counting shows that no split can beat.

A unit with h holders is learnt only in the h teams that they can be in. So it gains at most the
seats of the h largest teams, less h, and never more than the people who want it.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import inf

import numpy as np

from teamgain.evaluate.cohort import Cohort
from teamgain.model.measure import FAIRNESS, SCORE
from teamgain.model.need import Need
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.partition.compiled.learning import unmet_wishes
from teamgain.solve.partition.incumbent import Incumbent

MOST_PEOPLE_FOR_LEAST_TIE = 3_000


class SplitBounds:
    """Counts, for each unit, those of the people to place who have it, and who want and lack it."""

    def __init__(self, cohort: Cohort, encoding: Encoding) -> None:
        self._cohort, self._scale, self._people = cohort, encoding.scale, len(cohort.people)
        units, count = encoding.units, len(encoding.units.skill)
        placed = np.zeros(encoding.count, np.bool_)
        placed[list(cohort.people)] = True
        self._holders = np.bincount(units.unit[placed[units.owner]], minlength=count)
        wisher, wished = unmet_wishes(encoding)
        unlisted = placed & ~encoding.matrix.listed
        lacking = unlisted.sum() - np.bincount(units.unit[unlisted[units.owner]], minlength=count)
        self._learners = np.bincount(wished[placed[wisher]], minlength=count) + lacking
        self._weight = encoding.matrix.weight[:count]
        self._cheapest_pair = cheapest_pair(cohort)

    def record(self, counts: Sequence[int], incumbent: Incumbent) -> None:
        """Give the incumbent the bounds of each number of places."""
        cohort = self._cohort
        coverable = inf if cohort.projects else cohort.coverable()
        for count in counts:
            incumbent.add_bound(count, cohort.level[SCORE], -self.score(count))
            if FAIRNESS in cohort.level:
                incumbent.add_bound(count, cohort.level[FAIRNESS], -self.gain(count) / self._people)
            if count > coverable:
                incumbent.add_bound(count, cohort.level[Need.measure], count - coverable)

    def gain(self, teams: int) -> Fraction:
        """A unit with h holders reaches at most the others in the h largest teams."""
        size, larger = (
            divmod(self._people, teams)
            if self._cohort.places[0].among
            else (self._cohort.largest, 0)
        )
        reached = np.minimum(self._holders, teams)
        seats = reached * size + np.minimum(reached, larger)
        learnt = np.minimum(seats - self._holders, self._learners)
        return Fraction(int(learnt @ self._weight), self._scale)

    def score(self, teams: int) -> Fraction:
        """Teams of even size have the fewest pairs."""
        cohort, most = self._cohort, teams
        if cohort.projects:
            smallest = min(problem.size[0] for problem in cohort.problems)
            most = min(cohort.most_open, self._people // smallest)
        size, larger = divmod(self._people, most)
        pairs = most * (size * (size - 1) // 2) + larger * size
        return self.gain(teams) - cohort.problems[0].lam * self._cheapest_pair * pairs


def cheapest_pair(cohort: Cohort) -> Fraction:
    ties, people = cohort.problems[0].ties, cohort.people
    if ties is None:
        return Fraction(1)
    if (listed := ties.listed()) is not None:
        return Fraction(int(listed.cost.min(initial=listed.usual)), ties.scale)
    if not 1 < len(people) <= MOST_PEOPLE_FOR_LEAST_TIE:
        return Fraction(0)
    return Fraction(int(ties.among(people)[np.triu_indices(len(people), 1)].min()), ties.scale)
