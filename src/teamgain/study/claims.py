"""The paper's claims, each with what was measured and a test that was fixed beforehand."""

import math
import random
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import product
from statistics import fmean
from typing import NamedTuple

from teamgain.study.experiments import Runs
from teamgain.text.language import later, remarked, say

RESAMPLES = 1000
NEAR = 2.0  # percentage points
HOLDS, IS_NEAR, DIFFERS = later("holds"), later("near"), later("differs")
UNCLEAR, NO_CLAIM = later("unclear"), later("no claim")
# By figure: the method that others are held against, and their percentages in the paper.
PAPER_SHARES = {
    1: ("be", {"mrgtga": 98.38, "gtga": 96.70, "gsca": 9.29}),
    3: ("mrgtga", {"gtga": 96.23, "gsca": 8.08}),
    4: ("mrgtga", {"gtga": 98.51, "gsca": 5.37}),
}


class Claim(NamedTuple):
    figure: int
    claim: str
    measure: str
    value: float
    low: float
    high: float
    unit: str
    verdict: str

    @property
    def measured(self) -> str:
        interval = say("{low} to {high}", low=f"{self.low:.2f}", high=f"{self.high:.2f}")
        return remarked(f"{self.value:.2f}{self.unit}", interval)


Statistic = Callable[[Runs], float]
Test = Callable[[float, float, float], str]


def _mean(method: str, field: str, **setting: object) -> Statistic:
    def statistic(runs: Runs) -> float:
        chosen = (o for t, o in runs if all(getattr(t, k) == v for k, v in setting.items()))
        return fmean(getattr(outcomes[method], field) for outcomes in chosen)

    return statistic


def _over(top: Statistic, *bottoms: Statistic) -> Statistic:
    return lambda runs: top(runs) / min(bottom(runs) for bottom in bottoms)


def _share(method: str, of: str) -> Statistic:
    return lambda runs: (
        100 * fmean(o[method].score / o[of].score for _, o in runs if o[of].score > 0)
    )


def _growth(method: str) -> Statistic:
    largest, smallest = (_mean(method, "seconds", people=people) for people in (128, 16))
    return lambda runs: 1000 * (largest(runs) - smallest(runs))


def _equals(paper: float) -> Test:
    def test(value: float, low: float, high: float) -> str:
        return HOLDS if low <= paper <= high else IS_NEAR if abs(value - paper) <= NEAR else DIFFERS

    return test


def _within(least: float, most: float = float("inf")) -> Test:
    def test(_: float, low: float, high: float) -> str:
        if least <= low and high <= most:
            return HOLDS
        return DIFFERS if high < least or low > most else UNCLEAR

    return test


class _Stated(NamedTuple):
    figure: int
    claim: str
    measure: str
    statistic: Statistic
    test: Test
    unit: str = "×"


def _on_shares() -> Iterator[_Stated]:
    measure = say("mean share")
    for figure, (of, papers) in PAPER_SHARES.items():
        for m, paper in papers.items():
            claim = say(
                "{method} scores {share:.2f}% of {other}",
                method=m.upper(),
                share=paper,
                other=of.upper(),
            )
            yield _Stated(figure, claim, measure, _share(m, of), _equals(paper), "%")
    for figure, m in product((3, 4), ("mrgtga", "gtga", "gsca")):
        claim = say("{method} against the proved optimum", method=m.upper())
        yield _Stated(figure, claim, measure, _share(m, "best"), lambda *_: NO_CLAIM, "%")


def _on_time() -> Iterator[_Stated]:
    def per_person(runs: Runs) -> float:
        large, small = (_mean("be", "seconds", people=people)(runs) for people in (24, 20))
        return math.pow(large / small, 1 / 4)

    def lead(runs: Runs) -> float:
        return _growth("mrgtga")(runs) - max(_growth("gtga")(runs), _growth("gsca")(runs))

    gsca, gtga, mrgtga = (_mean(method, "seconds") for method in ("gsca", "gtga", "mrgtga"))
    measure = say("factor per person, N = 20 to 24; 1.5 or more")
    yield _Stated(2, say("BE's time is exponential"), measure, per_person, _within(1.5))
    claim = say("GTGA's time is near GSCA's")
    yield _Stated(2, claim, say("ratio; 0.5 to 2"), _over(gtga, gsca), _within(0.5, 2))
    claim = say("MRGTGA takes about 3 × GSCA")
    yield _Stated(2, claim, say("ratio; 2 to 4.5"), _over(mrgtga, gsca), _within(2, 4.5))
    measure = say("its rise from N = 16 to 128, less the next largest; above 0")
    yield _Stated(6, say("MRGTGA's time grows fastest"), measure, lead, _within(0), " ms")


def _on_distributions() -> Iterator[_Stated]:
    order = ("pareto", "gaussian", "uniform")
    pareto, gaussian, uniform = (_mean("gtga", "score", distribution=d) for d in order)
    claim, measure = say("GTGA scores more on Pareto than on Gaussian"), say("ratio; above 1")
    yield _Stated(5, claim, measure, _over(pareto, gaussian), _within(1))
    claim = say("GTGA scores more on Gaussian than on uniform")
    yield _Stated(5, claim, measure, _over(gaussian, uniform), _within(1))
    times = _over(*(_mean("gtga", "seconds", distribution=d) for d in order))
    measure = say("ratio to the quicker other; below 1")
    yield _Stated(7, say("GTGA is quickest on Pareto"), measure, times, _within(0, 1))


def _on_size() -> Iterator[_Stated]:
    for m in ("gtga", "mrgtga"):
        claim = say("{method} takes all 128 at λ = 0", method=m.upper())
        measure = say("mean size; 127 or more")
        yield _Stated(8, claim, measure, _mean(m, "size", lam=0), _within(127), "")
        shrunk = _over(_mean(m, "size", lam=128), _mean("gsca", "size", lam=128))
        claim = say("{method}'s size falls towards GSCA's", method=m.upper())
        yield _Stated(8, claim, say("ratio at λ = 128; up to 2"), shrunk, _within(0, 2))


def runs_of(figure: int, runs: Runs) -> Runs:
    sources = {5: (3, 4), 6: (3,), 7: (3,)}.get(figure, (figure,))
    return [run for run in runs if run[0].figure in sources]


def check_claims(runs: Runs) -> list[Claim]:
    """The 95% intervals come from resampling the tasks within each point."""
    checked, stated = [], [*_on_shares(), *_on_time(), *_on_distributions(), *_on_size()]
    for figure, claim, measure, statistic, test, unit in sorted(stated, key=lambda s: s.figure):
        points, generator = defaultdict(list), random.Random(0)
        for run in runs_of(figure, runs):
            points[run[0][:-1]].append(run)
        values = sorted(
            statistic(
                [run for point in points.values() for run in generator.choices(point, k=len(point))]
            )
            for _ in range(RESAMPLES)
        )
        found = (
            statistic(runs_of(figure, runs)),
            values[RESAMPLES // 40],
            values[-1 - RESAMPLES // 40],
        )
        checked.append(Claim(figure, claim, measure, *found, unit, test(*found)))
    return checked
