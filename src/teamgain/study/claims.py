"""The paper's claims, each with what was measured and a test that was fixed beforehand."""

import random
from collections import defaultdict
from collections.abc import Callable
from statistics import fmean
from typing import NamedTuple

from teamgain.study.experiments import Runs

RESAMPLES = 1000
NEAR = 2.0  # percentage points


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
        return f"{self.value:.2f}{self.unit} ({self.low:.2f} to {self.high:.2f})"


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
        return (
            "holds" if low <= paper <= high else "near" if abs(value - paper) <= NEAR else "differs"
        )

    return test


def _within(least: float, most: float = float("inf")) -> Test:
    def test(_: float, low: float, high: float) -> str:
        if least <= low and high <= most:
            return "holds"
        return "differs" if high < least or low > most else "unclear"

    return test


def _no_claim(*_: float) -> str:
    return "no claim"


def _listed() -> list[tuple[int, str, str, Statistic, str, Test]]:
    shares = {
        1: ("be", {"mrgtga": 98.38, "gtga": 96.70, "gsca": 9.29}),
        3: ("mrgtga", {"gtga": 96.23, "gsca": 8.08}),
        4: ("mrgtga", {"gtga": 98.51, "gsca": 5.37}),
    }
    claims = [
        (
            figure,
            f"{m.upper()} scores {paper:.2f}% of {of.upper()}",
            "mean share",
            _share(m, of),
            "%",
            _equals(paper),
        )
        for figure, (of, papers) in shares.items()
        for m, paper in papers.items()
    ]
    claims += [
        (
            figure,
            f"{m.upper()} against the proved optimum",
            "mean share",
            _share(m, "best"),
            "%",
            _no_claim,
        )
        for figure in (3, 4)
        for m in ("mrgtga", "gtga", "gsca")
    ]
    time = {method: _mean(method, "seconds") for method in ("gsca", "gtga", "mrgtga")}
    be = _over(_mean("be", "seconds", people=24), _mean("be", "seconds", people=20))
    score, gtga_time = (
        {d: _mean("gtga", field, distribution=d) for d in ("uniform", "gaussian", "pareto")}
        for field in ("score", "seconds")
    )
    claims += [
        (
            2,
            "BE's time is exponential",
            "factor per person, N = 20 to 24; 1.5 or more",
            lambda r: be(r) ** 0.25,
            "×",
            _within(1.5),
        ),
        (
            2,
            "GTGA's time is near GSCA's",
            "ratio; 0.5 to 2",
            _over(time["gtga"], time["gsca"]),
            "×",
            _within(0.5, 2),
        ),
        (
            2,
            "MRGTGA takes about 3 × GSCA",
            "ratio; 2 to 4.5",
            _over(time["mrgtga"], time["gsca"]),
            "×",
            _within(2, 4.5),
        ),
        (
            5,
            "GTGA scores more on Pareto than on Gaussian",
            "ratio; above 1",
            _over(score["pareto"], score["gaussian"]),
            "×",
            _within(1),
        ),
        (
            5,
            "GTGA scores more on Gaussian than on uniform",
            "ratio; above 1",
            _over(score["gaussian"], score["uniform"]),
            "×",
            _within(1),
        ),
        (
            6,
            "MRGTGA's time grows fastest",
            "its rise from N = 16 to 128, less the next largest; above 0",
            lambda r: _growth("mrgtga")(r) - max(_growth("gtga")(r), _growth("gsca")(r)),
            " ms",
            _within(0),
        ),
        (
            7,
            "GTGA is quickest on Pareto",
            "ratio to the quicker other; below 1",
            _over(gtga_time["pareto"], gtga_time["uniform"], gtga_time["gaussian"]),
            "×",
            _within(0, 1),
        ),
    ]
    for m in ("gtga", "mrgtga"):
        shrunk = _over(_mean(m, "size", lam=128), _mean("gsca", "size", lam=128))
        claims += [
            (
                8,
                f"{m.upper()} takes all 128 at λ = 0",
                "mean size; 127 or more",
                _mean(m, "size", lam=0),
                "",
                _within(127),
            ),
            (
                8,
                f"{m.upper()}'s size falls towards GSCA's",
                "ratio at λ = 128; up to 2",
                shrunk,
                "×",
                _within(0, 2),
            ),
        ]
    return sorted(claims, key=lambda claim: claim[0])


def runs_of(figure: int, runs: Runs) -> Runs:
    sources = {5: (3, 4), 6: (3,), 7: (3,)}.get(figure, (figure,))
    return [run for run in runs if run[0].figure in sources]


def check_claims(runs: Runs) -> list[Claim]:
    """The 95% intervals come from resampling the tasks within each point."""
    checked = []
    for figure, claim, measure, statistic, unit, test in _listed():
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
