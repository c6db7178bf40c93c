"""What else a split could be: alternatives with other priorities, and answers to "why not?"."""

from dataclasses import replace

from teamgain.api.trade_offs.alternatives import MOST_PLANNED, find_alternatives
from teamgain.api.trade_offs.pool import Pool
from teamgain.api.trade_offs.why import answer_why, open_questions
from teamgain.evaluate.layouts import layouts
from teamgain.evaluate.result import Alternative, Teams, WhatIf
from teamgain.model.options.standard import ALTERNATIVES, WHY
from teamgain.report.words import reasons
from teamgain.request.request import Request
from teamgain.solve.common.run import Run

# The split that was asked for starts from nothing, so it gets the time of this many others.
OWN_WEIGHT = 1.5


def _searches(request: Request) -> tuple[int, int]:
    """Return how many searches the alternatives and the reasons are likely to need."""
    return min(request[ALTERNATIVES], MOST_PLANNED), len(request.roster.people(request[WHY]))


def own_share(request: Request) -> float:
    """Return the share of the time limit for the split that was asked for."""
    return OWN_WEIGHT / (OWN_WEIGHT + sum(_searches(request)))


def compare(pool: Pool, run: Run) -> tuple[list[Alternative], list[WhatIf]]:
    """Search for all that the request asks to see beside its split.

    Any search may improve on that split, so nothing is compared with it until all have ended.
    """
    others, people = _searches(pool.request)
    if not (others or people):
        return [], []
    tried = find_alternatives(pool, run.part(others / (others + people))) if others else None
    # The time that those left, and that of people who have what they wish, goes to the main split.
    wishes = len(open_questions(pool))
    if wishes < max(1, people):
        pool.improve(run.part(1 - wishes / max(1, people)))
    why = answer_why(pool, run)
    return tried.alternatives() if tried else [], why


def beside(result: Teams, request: Request, run: Run) -> Teams:
    """Return `result`, which may be a hand edit, with the `alternatives` and `why` of a split."""
    with reasons.in_words():
        alternatives, why = compare(Pool(request, layouts(request), result), run)
    return replace(result, alternatives=alternatives, why=why)
