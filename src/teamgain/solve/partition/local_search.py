"""Runs the compiled annealer from the incumbent, and offers it what the annealer finds."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, cached_property
from math import inf

from teamgain.evaluate.cohort import Arrangement, Cohort
from teamgain.model.measure import SCORE
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.run import Run
from teamgain.solve.partition.annealing.annealer import Annealer
from teamgain.solve.partition.annealing.repair import blend
from teamgain.solve.partition.annealing.schedule import improve, tighten
from teamgain.solve.partition.compiled.learning import Costs, Skills, make_costs, make_skills
from teamgain.solve.partition.incumbent import Incumbent


class LocalSearch:
    def __init__(self, sample: Cohort, incumbent: Incumbent, encoding: Encoding, seed: int) -> None:
        self._sample, self._incumbent, self._encoding = sample, incumbent, encoding
        self._annealer = cache(lambda cohort: Annealer(cohort, encoding, self._learning, seed))

    @cached_property
    def _learning(self) -> tuple[Skills, Costs]:
        sample, encoding = self._sample, self._encoding
        return make_skills(sample, encoding), make_costs(sample.problems[0], encoding.scale)

    def improve(
        self,
        stages: Sequence[int],
        effort: float,
        run: Run,
        start: Arrangement | None = None,
    ) -> None:
        """Work on these stages in turn, with `effort` of the usual steps.

        A `start` is taken to seat people well and to break rules, which are repaired first.
        """
        incumbent = self._incumbent
        cohort, teams = start or incumbent.best
        annealer, count = self._annealer(cohort), len(cohort.places)
        annealer.caps = dict(incumbent.caps)
        annealer.start_from(teams, run)
        if start:
            blend(annealer, run.part(0.6))
        least = incumbent.lower_bounds_at(count, [inf] * len(cohort.order))
        if cohort.level[SCORE] < incumbent.compared and least[cohort.level[SCORE]] > -inf:
            annealer.ceiling = -Fraction(least[cohort.level[SCORE]])
        levels = [stage for stage in stages if stage < incumbent.compared]
        improve(annealer, lambda: self._lower_bounds(annealer), levels, effort, run)
        for stage in stages[len(levels) :]:
            for level in incumbent.levels[incumbent.compared : stage]:
                annealer.caps.pop(level, None)  # It has been lowered again, and stays there.
            tighten(annealer, incumbent.levels[stage], effort, run)
        incumbent.offer(cohort, annealer.teams)

    def _lower_bounds(self, annealer: Annealer) -> list[float]:
        """Return the incumbent's bounds in the annealer's units."""
        scales = annealer.scales
        values = [value / scale for value, scale in zip(annealer.objective, scales, strict=True)]
        key = self._incumbent.key_of(values)  # type: ignore[arg-type]
        bounds = self._incumbent.lower_bounds_at(len(annealer.cohort.places), key)
        return [float(bound * scale) for bound, scale in zip(bounds, scales, strict=False)]
