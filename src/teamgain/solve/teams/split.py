"""Put everyone on exactly one team."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from teamgain.errors import NoTeamError
from teamgain.model.cohort import Cohort
from teamgain.model.numbers import plain
from teamgain.model.problem import Team
from teamgain.model.result import Teams, describe_team, exact_totals, total_of
from teamgain.model.rules import Exclude
from teamgain.model.tags import Fault
from teamgain.solve.conflict import check_holders
from teamgain.solve.encoding import Encoding
from teamgain.solve.run import Run
from teamgain.solve.teams.bounds import SplitBounds
from teamgain.solve.teams.classes import SplitRequest, first_arrangement, shortages
from teamgain.solve.teams.exact import is_small, solve_exactly
from teamgain.text.language import listing, say

MOST_TRIALS = 8
TRIAL_SHARE = 0.2
# n people get STEPS · n⁵ steps, beyond which a run rarely finds more. So small ones end early.
STEPS, LEAST_STEPS = 1 / 80, 200_000
# Up to this many people, several short runs do better than one long one.
RESTARTS, RESTART_UP_TO = 4, 60
# Describing the teams takes about this long a person, and has to fit in the time limit too.
SECONDS_PER_PERSON = 2.5e-5

Arrangement = tuple[Cohort, Sequence[Team]]


def split_cohort(request: SplitRequest, strict: bool, run: Run) -> Teams:
    counts = request.team_counts()
    if strict or any(need.skill is None for need in request.problem.needs):
        check_holders(request.problem)
    needs = zip(request.problem.needs, request.holders, strict=True)
    most = min((len(holders) // need.count for need, holders in needs), default=counts[-1])
    coverable = [teams for teams in counts if teams <= most]
    if strict and not coverable:
        causes = shortages(request, counts[0])
        raise NoTeamError(
            " ".join([say("Not every team can cover the task."), *causes]), True, tuple(causes)
        )
    excluded = tuple(rule for rule in request.given.rules if isinstance(rule, Exclude))
    encoding = Encoding(replace(request.problem, rules=excluded))
    bounds = SplitBounds(encoding)
    bound = max(map(bounds.score, counts))
    found = _exactly(request, counts, run.part(0.8))
    cohort, teams = found or _anneal(request, coverable or counts, encoding, bounds, bound, run)
    result = _describe(request, cohort, teams, exact=found is not None, strict=strict)
    gain, cost = exact_totals(result.teams)
    perfect = result.feasible and not (result.moved or result.repeated_pairs or cohort.fair)
    proved = found is not None or (perfect and gain - request.problem.lam * cost == bound)
    return replace(
        result,
        bound=result.score if proved else plain(bound),
        status="optimal" if proved else "feasible",
        seconds=run.seconds,
        gain_bound=plain(bounds.gain(len(teams))),
        random_gain=plain(round(bounds.random_gain(len(teams)), 2)),
    )


def _exactly(request: SplitRequest, counts: Sequence[int], run: Run) -> Arrangement | None:
    found = []
    for count in counts:
        for cohort in request.cohorts(count):
            teams = solve_exactly(cohort, run) if is_small(cohort) else None
            if teams is None:
                return None
            found.append((cohort, teams))
    return min(found, key=lambda pair: pair[0].standing(pair[1]))


def _anneal(
    request: SplitRequest,
    counts: Sequence[int],
    encoding: Encoding,
    bounds: SplitBounds,
    bound: Fraction,
    whole_run: Run,
) -> Arrangement:
    from teamgain.solve.teams.anneal import Annealer
    from teamgain.solve.teams.tables import make_skills

    skills, people = make_skills(encoding, 1), len(request.people)
    run = whole_run.part(1)
    run.time_limit = max(run.time_limit / 2, run.time_limit - people * SECONDS_PER_PERSON)
    steps = max(LEAST_STEPS, STEPS * people**5)
    candidates, tried = _worth_trying(request, counts, bounds), list[Annealer]()

    def cool(annealer: Annealer, steps: float, share: float, seed: int) -> None:
        start = first_arrangement(annealer.cohort, request.groups, seed)
        # Faults that an earlier run left may need a start hot enough to trade them off.
        rough = len(annealer.rank) > 1 and any(annealer.rank[:-2]) and seed % RESTARTS != 2
        annealer.run(start, steps, run.part(share), bound, rough)

    for count in candidates:
        best = min(tried, key=lambda annealer: annealer.rank, default=None)
        if best and (
            run.left < run.time_limit * (1 - 2 * TRIAL_SHARE)
            or run.over
            or (not any(best.rank[:-1]) and best.score >= bounds.score(count))
        ):
            continue
        tried.append(
            Annealer(next(request.cohorts(count)), encoding, skills, request.groups, run.seed)
        )
        share = TRIAL_SHARE / len(candidates) if len(candidates) > 1 else TRIAL_SHARE / 5
        cool(tried[-1], steps / 8, share, run.seed)
    best = min(tried, key=lambda annealer: annealer.rank)
    restarts = RESTARTS if people <= RESTART_UP_TO else 1
    for done in range(restarts):
        if not run.over:
            cool(best, steps / restarts, 1 / (restarts - done), run.seed + done + 1)
    return best.cohort, best.teams[:-1]


def _worth_trying(request: SplitRequest, counts: Sequence[int], bounds: SplitBounds) -> list[int]:
    """Return the counts with the highest bounds.

    Between two counts at which all teams have one size, the score is nearly linear. So of many
    counts, only those, the two ends, and the count to keep are tried.
    """
    people = len(request.people)
    kept = min(counts, key=lambda count: abs(count - len(request.keep)))
    if len(counts) > MOST_TRIALS:
        sizes = range(people // counts[-1], people // counts[0] + 1)
        corners = {count for size in sizes for count in (people // size, -(-people // size))}
        counts = sorted(corners.intersection(counts) | {counts[0], counts[-1], kept})
    ranked = sorted(counts, key=lambda c: (not request.keep or c != kept, -bounds.score(c)))
    return ranked[:MOST_TRIALS]


def _describe(
    request: SplitRequest, cohort: Cohort, teams: Sequence[Team], exact: bool, strict: bool
) -> Teams:
    roster = request.problem.roster
    if not (cohort.home or cohort.pins):
        teams = sorted(teams)
    faults = cohort.total_faults(teams)
    results = []
    for name, team in zip(cohort.names, teams, strict=True):
        result = describe_team(request.problem, team, "split", more_unmet=cohort.unmet(team))
        results.append(replace(result, name=name))
    if faults[Fault.RULE] or (strict and not all(result.feasible for result in results)):
        unmet = list(dict.fromkeys(text for result in results for text in result.unmet))
        rules = listing(unmet, 4) or say("the pins")
        if exact:
            message = say("No split keeps all the rules. The nearest breaks: {rules}.", rules=rules)
        else:
            message = say(
                "No split that keeps all the rules was found. The nearest breaks: {rules}. "
                "One may exist: raise --time-limit, or try another --seed.",
                rules=rules,
            )
        raise NoTeamError(message, exact, tuple(unmet))
    notes = shortages(request, len(teams))
    if faults[Fault.UNCOVERED]:
        notes.append(
            say(
                "{covered} of {teams} teams cover the task.",
                covered=len(teams) - faults[Fault.UNCOVERED],
                teams=len(teams),
            )
        )
    moved = sorted(p for at, team in enumerate(teams) for p in team if cohort.home.get(p, at) != at)
    return replace(
        total_of(results, "split"),
        notes=notes,
        _settings=request.describe(),
        moved=roster.names_of(moved) if request.keep else None,
        repeated_pairs=faults[Fault.REPEAT] if request.avoid else None,
    )
