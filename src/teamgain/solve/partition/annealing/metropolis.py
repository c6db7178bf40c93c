"""The annealer's kernel: try moves, and keep those that the Metropolis rule accepts."""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats
from teamgain.solve.jit.kernel import by_reference, helper, inlined, kernel, spliced
from teamgain.solve.partition.annealing.acceptance import (
    Criterion,
    TeamValues,
    copy_values,
    gain_to_keep,
    loss_of,
)
from teamgain.solve.partition.annealing.moves import (
    Region,
    carry_out,
    draw,
    fits,
    propose,
    someone,
    swap,
)
from teamgain.solve.partition.annealing.neighbourhood import Neighbourhood
from teamgain.solve.partition.annealing.seating import (
    FAILED,
    MOVED,
    NOBODY,
    TOUCHED,
    Seating,
    TrialMove,
    end_trial,
    members,
)
from teamgain.solve.partition.annealing.swaps import (
    SCAN,
    SwapTable,
    find_swaps,
    post_benched,
    post_team,
)
from teamgain.solve.partition.compiled.constraints import ConstraintArrays
from teamgain.solve.partition.compiled.learning import Costs, Skills, cost_of, gain_of
from teamgain.solve.partition.compiled.violations import (
    Scratch,
    add_other_violations,
    find_quick_violations,
)

# A loss below temperature × one of these is accepted, which is the Metropolis rule.
TOLERANCES = -np.log((np.arange(1024) + 0.5) / 1024)
EVALUATE = -1


class Instance(NamedTuple):
    """What never changes. `score` and `fair` are the levels of those measures, or −1."""

    skills: Skills
    costs: Costs
    constraints: ConstraintArrays
    neighbourhood: Neighbourhood
    score: int
    fair: int
    first_learning: int  # the earlier of those two
    member_work: int  # of judging one member


class Worker(NamedTuple):
    """What one thread works on. Only the first two are shared, and it keeps to its own teams."""

    seating: Seating
    values: TeamValues
    criterion: Criterion
    region: Region
    trial: TrialMove
    tried: TeamValues  # of the trial's touched teams
    scratch: Scratch
    swaps: SwapTable
    tolerances: Floats


@inlined
def _is_valid(neighbourhood: Neighbourhood, seating: Seating, trial: TrialMove) -> bool:
    valid, opened = trial.tally[MOVED] > 0 and not trial.tally[FAILED], 0
    for at in range(trial.tally[TOUCHED]):
        valid &= fits(neighbourhood, seating, trial.touched[at])
        opened += int(seating.size[trial.touched[at]] > 0) - int(trial.size[at] > 0)
    for element in trial.element[: trial.tally[MOVED] if neighbourhood.has_bench else 0]:
        valid &= not neighbourhood.seated[element] or seating.team[element] < len(
            neighbourhood.least
        )
    return valid and (opened == 0 or neighbourhood.may_open)


@spliced
def _evaluate_learning(instance: Instance, worker: Worker, at: int, team: int) -> None:
    """A task that is not staffed has no score."""
    tried, need, scratch = worker.tried, instance.constraints.staffing.need, worker.scratch
    size = 0 if need >= 0 and tried.violations[at, need] else worker.seating.size[team]
    people = members(worker.seating, team)[:size]
    gain = tried.gain[at] = gain_of(instance.skills, people, team, scratch.seen)
    tried.violations[at, instance.score] = cost_of(instance.costs, people, scratch.inside) - gain
    if instance.fair >= 0 and worker.criterion.floor * size - gain > 1e-6:
        tried.violations[at, instance.fair] = worker.criterion.floor * size - gain


@helper
def _evaluate(instance: Instance, worker: Worker, tolerance: float) -> bool:
    """Mark the touched teams in three passes, the quickest first, until they lose too much."""
    trial, tried, constraints = worker.trial, worker.tried, instance.constraints
    for step in range(3):
        for at in range(trial.tally[TOUCHED]):
            team, violations, degrees = trial.touched[at], tried.violations[at], tried.degrees[at]
            people = members(worker.seating, team)
            if step == 0:
                find_quick_violations(
                    constraints, worker.scratch, people, team, violations, degrees
                )
            elif step == 1:
                add_other_violations(constraints, worker.scratch, people, team, violations, degrees)
            else:
                _evaluate_learning(instance, worker, at, team)
        known = len(worker.criterion.weights) if step == 2 else instance.first_learning
        if loss_of(worker.values, trial, tried, worker.criterion, known) > tolerance:
            return False
    return True


@helper
def _post(instance: Instance, worker: Worker, team: int) -> None:
    worth = gain_to_keep(worker.values, worker.criterion, instance.score, team)
    post_team(instance.skills, worker.seating, worker.swaps, team, worth)


@spliced
def _keep(instance: Instance, worker: Worker) -> None:
    trial = worker.trial
    for at in range(trial.tally[TOUCHED]):
        copy_values(worker.tried, at, worker.values, trial.touched[at])
        if worker.criterion.scans:
            _post(instance, worker, trial.touched[at])
    for element in trial.element[: trial.tally[MOVED] if worker.criterion.scans else 0]:
        if worker.seating.team[element] == len(worker.values.gain):
            post_benched(instance.skills, worker.seating, worker.swaps, element)


@spliced
def _lay_out(instance: Instance, worker: Worker) -> int:
    """Fill the table of swaps, and return its number of positions."""
    count, teams, table, seating = 0, worker.region.teams, worker.swaps, worker.seating
    for at in range(len(teams) + 1):
        team = teams[at] if at < len(teams) else len(worker.values.gain)
        for element in seating.element[seating.first[team] :][: seating.size[team]]:
            table.element[count], table.position[element] = element, count
            count += 1
            if at == len(teams):
                post_benched(instance.skills, seating, table, element)
        if at < len(teams):
            _post(instance, worker, team)
    return count


@spliced
def _evaluate_all(instance: Instance, worker: Worker) -> None:
    worker.trial.tally[TOUCHED] = 1
    for team in worker.region.teams:
        worker.trial.touched[0] = team
        _evaluate(instance, worker, np.inf)
        copy_values(worker.tried, team - team, worker.values, team)
    worker.trial.tally[TOUCHED] = 0


@spliced
def _step(instance: Instance, worker: Worker, positions: int) -> int:
    """Try one move or, given `positions` to scan, the first few likely swaps. Return the work."""
    neighbourhood, seating, region, trial = (
        instance.neighbourhood,
        worker.seating,
        worker.region,
        worker.trial,
    )
    tolerance = (
        worker.criterion.temperature
        * worker.tolerances[draw(region.random, len(worker.tolerances))]
    )
    tries, one, work = 1, NOBODY, min(positions, SCAN) * len(instance.skills.weight) // 2
    if positions:
        one, tries = (
            someone(seating, region.random, region.teams[draw(region.random, len(region.teams))]),
            0,
        )
    if one != NOBODY:
        tries = find_swaps(
            instance.skills, neighbourhood, seating, worker.swaps, region, one, positions, tolerance
        )
    for at in range(tries):
        move = (
            swap(seating, one, worker.swaps.candidates[at])
            if positions
            else propose(neighbourhood, seating, region)
        )
        carry_out(neighbourhood, seating, trial, region, move)
        accepted = _is_valid(neighbourhood, seating, trial)
        for team in trial.touched[: trial.tally[TOUCHED] if accepted else 0]:
            work += seating.size[team] * instance.member_work
        accepted = accepted and _evaluate(instance, worker, tolerance)
        if accepted:
            _keep(instance, worker)
        work += 50 + 20 * trial.tally[MOVED]
        end_trial(seating, trial, accepted)
        if accepted:
            break
    return work


@spliced
def _referred(instance: Instance, worker: Worker) -> tuple[Instance, Worker]:
    sums, shares, personal, clashes, staffing = instance.constraints
    refer, (seating, values, criterion, region, trial, tried, scratch, swaps, tolerances) = (
        by_reference,
        worker,
    )
    constraints = ConstraintArrays(
        refer(sums), refer(shares), refer(personal), refer(clashes), refer(staffing)
    )
    fixed = (
        refer(instance.skills),
        refer(instance.costs),
        refer(constraints),
        refer(instance.neighbourhood),
    )
    numbers = instance.score, instance.fair, instance.first_learning, instance.member_work
    shared = refer(seating), refer(values), refer(criterion)
    own = refer(region), refer(trial), refer(tried), refer(scratch), refer(swaps), tolerances
    return refer(Instance(*(fixed + numbers))), refer(Worker(*(shared + own)))


@kernel
def metropolis(whole_instance: Instance, whole_worker: Worker, steps: int, work: int) -> int:
    """Take `steps` steps, or as many as `work` allows, and return how many.

    With EVALUATE for `steps`, each team of the region is only marked afresh.
    """
    instance, worker = _referred(whole_instance, whole_worker)
    if steps == EVALUATE:
        _evaluate_all(instance, worker)
    positions = _lay_out(instance, worker) if worker.criterion.scans else 0
    for step in range(steps):
        work -= _step(instance, worker, positions if step % (worker.criterion.scans + 1) else 0)
        if work < 0:
            return step + 1
    return steps
