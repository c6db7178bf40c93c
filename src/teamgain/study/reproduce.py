"""Run the experiments, and write the figures, the raw runs and the page."""

import base64
import random
from collections.abc import Callable
from pathlib import Path

from teamgain.api.given import score
from teamgain.examples import bundled
from teamgain.model.options.methods import METHODS, WIDTH
from teamgain.report.files import check_target, write_error, write_file
from teamgain.report.formats.columns import aligned
from teamgain.report.formats.csv import as_csv
from teamgain.report.formats.html import render
from teamgain.report.formats.plot import lettering, picture
from teamgain.report.formats.tables import Row
from teamgain.study.claims import NEAR, PAPER_SHARES, Claim, check_claims
from teamgain.study.experiments import Runs, Sample, Trial, run_trial, trials
from teamgain.study.figures import FIGURES, draw
from teamgain.study.workers import each_outcome
from teamgain.text.language import say

PAPER_TASK = "HTML,CSS,JS,Java,Spring,Tomcat,Mysql,Linux"
# Each team with the gain, cost and score that the paper gives it.
PAPER_TABLE_3 = {
    "甲乙": (5, 1, 4),
    "甲乙丙": (11, 3, 8),
    "甲乙丁": (13, 3, 10),
    "甲丙丁": (18, 3, 15),
    "甲乙丙丁": (20, 6, 14),
}
PAPER_TABLE_4 = {
    "BE": ("O(2^|E| · |E|)", "100%"),
    "GSCA": ("O(|E| · |T| · min(|T|, |E|))", "9.29%"),
    "GTGA": ("O(|E|² · |T|)", "96.70%"),
    "MRGTGA": ("O(|E|² · log₂|E| · |T|)", "98.38%"),
}


def reproduce(
    folder: Path,
    quick: bool,
    seed: int,
    workers: int | None,
    scheduler: str | None,
    advance: Callable[[int, int], None],
) -> str:
    """Return the claims with their verdicts, as text."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise write_error(folder, error) from None
    check_target(folder / "index.html")
    planned, runs = trials(quick), []
    # Shuffled, so that a busy moment on the machine is not taken for a slow setting.
    random.Random(seed).shuffle(planned)
    for run in each_outcome(run_trial, seed, planned, workers, scheduler, METHODS):
        runs.append(run)
        advance(len(runs), 2 * len(planned))
    runs.sort(key=lambda run: run[0])
    rows: list[Row] = [
        [*trial, method, *outcome]
        for trial, outcomes in runs
        for method, outcome in outcomes.items()
    ]
    write_file(
        folder / "runs.csv", as_csv([[*Trial._fields, "method", *Sample._fields], *rows], False)
    )
    pictures = {}
    for number in FIGURES:
        # Drawing and resampling take about as long as the trials.
        advance(len(runs) + len(runs) * number // 12, 2 * len(runs))
        with lettering():
            figure = draw(number, runs)
            pictures[number], drawing = picture(figure, "png"), picture(figure, "svg")
        write_file(folder / f"figure{number}.png", pictures[number])
        write_file(folder / f"figure{number}.svg", drawing)
    claims = check_claims(runs)
    write_file(folder / "index.html", _page(runs, claims, pictures, quick, seed).encode())
    table = [(say("Figure"), say("Claim"), say("Measured (95% interval)"), say("Verdict"))]
    table += [(str(c.figure), c.claim, c.measured, say(c.verdict)) for c in claims]
    where = say("The figures and the reasons are in {file}", file=folder / "index.html")
    return "\n".join([*aligned(table, indent=""), "", where])


def _page(
    runs: Runs, claims: list[Claim], pictures: dict[int, bytes], quick: bool, seed: int
) -> str:
    table3: list[list[object]] = [
        [say("Team"), say("Gain"), say("Cost"), say("Score"), say("In the paper")]
    ]
    for names, paper in PAPER_TABLE_3.items():
        result = score(bundled("paper"), list(names), PAPER_TASK)
        table3.append([names, result.gain, result.cost, result.score, " / ".join(map(str, paper))])
    measured = (claim.measured for claim in claims if claim.figure == 1)
    shares = dict(zip(map(str.upper, PAPER_SHARES[1][1]), measured, strict=True))
    titles = say("Time, by the paper"), say("Share of BE, by the paper")
    table4 = [[say("Method"), *titles, say("Measured")]]
    table4 += [[name, *paper, shares.get(name, "100%")] for name, paper in PAPER_TABLE_4.items()]
    small = [outcomes for _, outcomes in runs if "be" in outcomes]
    return render(
        "reproduce.html",
        claims=claims,
        figures={
            n: (say(FIGURES[n][0]), base64.b64encode(data).decode()) for n, data in pictures.items()
        },
        table3=table3,
        table4=table4,
        trials=len(runs),
        proved=sum(outcomes["best"].status == "optimal" for _, outcomes in runs),
        small=len(small),
        agreed=sum(outcomes["best"].score == outcomes["be"].score for outcomes in small),
        quick=quick,
        seed=seed,
        near=NEAR,
        width=WIDTH,
    )
