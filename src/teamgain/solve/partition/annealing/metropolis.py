"""The annealer's kernel: try moves, and keep one that loses l with probability exp(−l / T).

Invariant: between steps, `values` and the tables are those of the seating.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.solve.common.random import draw, tolerated_loss
from teamgain.solve.common.ties import charge
from teamgain.solve.jit.kernel import by_reference, helper, inlined, kernel, spliced
from teamgain.solve.partition.annealing.acceptance import (
    Criterion,
    Room,
    count_trial,
    keep_values,
    loss_of,
    score_to_keep,
)
from teamgain.solve.partition.annealing.levels import UNUSED, Levels, TeamValues
from teamgain.solve.partition.annealing.moves import (
    Region,
    carry_out,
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
from teamgain.solve.partition.annealing.ties import TieTable, keep_ties, ties_within
from teamgain.solve.partition.compiled.constraints import ConstraintArrays
from teamgain.solve.partition.compiled.learning import Costs, Skills, gain_of
from teamgain.solve.partition.compiled.violations import (
    Scratch,
    add_other_violations,
    applies,
    find_quick_violations,
)

EVALUATE = -1


class Instance(NamedTuple):
    """What never changes."""

    skills: Skills
    costs: Costs
    constraints: ConstraintArrays
    neighbourhood: Neighbourhood
    levels: Levels
    member_work: int  # of evaluating one member


class Worker(NamedTuple):
    """What one thread works on. The first four are shared, and it keeps to its region's teams."""

    seating: Seating
    values: TeamValues
    ties: TieTable
    criterion: Criterion
    region: Region
    room: Room
    trial: TrialMove
    tried: TeamValues  # of the trial's touched teams
    scratch: Scratch
    swaps: SwapTable


@inlined
def _is_valid(neighbourhood: Neighbourhood, seating: Seating, trial: TrialMove) -> bool:
    valid, opened = trial.tally[MOVED] > 0 and not trial.tally[FAILED], 0
    for at in range(trial.tally[TOUCHED]):
        valid &= fits(neighbourhood, seating, trial.touched[at])
        opened += int(seating.size[trial.touched[at]] > 0) - int(trial.size[at] > 0)
    bench = len(neighbourhood.least)
    for element in trial.element[: trial.tally[MOVED] if neighbourhood.has_bench else 0]:
        valid &= not neighbourhood.seated[element] or seating.team[element] < bench
    return valid and (opened == 0 or neighbourhood.may_open)


@inlined
def _evaluate_bottleneck(levels: Levels, worker: Worker, at: int, people: Ints) -> None:
    seats, tried = levels.bottleneck, worker.tried
    tried.worst[at] = 0.0
    for person in people:
        own = 0.0
        for entry in range(seats.keys.start[person], seats.keys.start[person + 1]):
            own += seats.costs[entry, 1] * applies(seats, entry, worker.trial.touched[at])
        tried.worst[at] = own if own > tried.worst[at] else tried.worst[at]
        if own > worker.criterion.worst_seat:
            tried.violations[at, levels.worst] += own - worker.criterion.worst_seat


@inlined
def _evaluate_learning(instance: Instance, worker: Worker, at: int, people: Ints) -> None:
    """A task that is not staffed has no score."""
    tried, costs, levels, scratch = worker.tried, instance.costs, instance.levels, worker.scratch
    team, need = worker.trial.touched[at], instance.constraints.staffing.need
    size = 0 if need >= 0 and tried.violations[at, need] else len(people)
    gain = tried.gain[at] = gain_of(instance.skills, people[:size], team, scratch.seen)
    cost = costs.base * (size * (size - 1) // 2)
    if size and len(costs.pairs.cost):
        ties = ties_within(costs.pairs, worker.ties, worker.trial, people, team, scratch.inside)
        cost += costs.factor * ties
    tried.violations[at, levels.score] = cost - gain
    if levels.fair != UNUSED and worker.criterion.least_share * size - gain > 1e-6:
        tried.violations[at, levels.fair] = worker.criterion.least_share * size - gain


@inlined
def _evaluate_sums(levels: Levels, violations: Floats, degrees: Floats) -> None:
    for level in levels.sums:
        violations[level] = degrees[level] = 0.0
        for part in range(len(violations)):
            violations[level] += levels.parts[level, part] * violations[part]
            degrees[level] += levels.parts[level, part] * degrees[part]


@spliced
def _evaluate(instance: Instance, worker: Worker, tolerance: float) -> bool:
    """Evaluate the touched teams in three passes, the quickest first, until they lose too much."""
    trial, tried, levels = worker.trial, worker.tried, instance.levels
    constraints, scratch = instance.constraints, worker.scratch
    for step in range(3):
        for at in range(trial.tally[TOUCHED]):
            team, violations, degrees = trial.touched[at], tried.violations[at], tried.degrees[at]
            people = members(worker.seating, team)
            if step == 0:
                find_quick_violations(constraints, scratch, people, team, violations, degrees)
                if levels.worst != UNUSED:
                    _evaluate_bottleneck(levels, worker, at, people)
            elif step == 1:
                add_other_violations(constraints, scratch, people, team, violations, degrees)
            else:
                _evaluate_learning(instance, worker, at, people)
            _evaluate_sums(levels, violations, degrees)
        known = len(worker.criterion.weights) if step == 2 else levels.first_learning
        if loss_of(worker.values, tried, trial, worker.criterion, worker.room, known) > tolerance:
            return False
    return True


@helper
def _try(instance: Instance, worker: Worker, tolerance: float) -> bool:
    """Evaluate the trial. If it loses no more than `tolerance`, keep its values and say so."""
    counters, room, trial = instance.levels.counters, worker.room, worker.trial
    if len(counters.level):
        count_trial(counters, room, trial, worker.seating.size, 1.0)
    accepted = _evaluate(instance, worker, tolerance)
    if accepted:
        keep_values(worker.tried, trial, worker.values, room)
    elif len(counters.level):
        count_trial(counters, room, trial, worker.seating.size, -1.0)
    return accepted


@helper
def _post(instance: Instance, worker: Worker, team: int) -> None:
    worth = score_to_keep(worker.values, worker.criterion, instance.levels.score, team)
    skills, costs = instance.skills, instance.costs
    post_team(skills, costs, worker.ties, worker.seating, worker.swaps, team, worth)


@spliced
def _update_tables(instance: Instance, worker: Worker) -> None:
    trial = worker.trial
    if len(worker.ties.load):
        keep_ties(instance.costs.pairs, worker.ties, trial)
    for team in trial.touched[: trial.tally[TOUCHED]]:
        _post(instance, worker, team)
    for element in trial.element[: trial.tally[MOVED]]:
        if worker.seating.team[element] == len(worker.values.gain):
            post_benched(instance.skills, worker.seating, worker.swaps, element)


@spliced
def _lay_out(instance: Instance, worker: Worker) -> int:
    """Fill the table of swaps, and return its number of positions."""
    count, teams, table, seating = 0, worker.region.teams, worker.swaps, worker.seating
    for at in range(len(teams) + 1):
        team = teams[at] if at < len(teams) else len(worker.values.gain)
        for seat in range(seating.first[team], seating.first[team] + seating.size[team]):
            element = table.element[count] = seating.element[seat]
            table.person[count], table.position[element] = seating.member[seat], count
            count += 1
            if at == len(teams):
                post_benched(instance.skills, seating, table, element)
        if at < len(teams):
            _post(instance, worker, team)
    return count


@spliced
def _evaluate_all(instance: Instance, worker: Worker) -> None:
    """Fill the values, and a new table of ties, as if each team in turn had been touched."""
    trial, ties = worker.trial, worker.ties
    trial.tally[TOUCHED] = 1
    for team in worker.region.teams:
        if len(ties.load):
            for person in members(worker.seating, team):
                charge(instance.costs.pairs, person, 1.0, ties.everyone, ties.load[team])
        trial.touched[0] = team
        _try(instance, worker, np.inf)
    trial.tally[TOUCHED] = 0


@spliced
def _step(instance: Instance, worker: Worker, positions: int) -> int:
    """Try one move or, given `positions` to scan, the first few likely swaps. Return the work."""
    neighbourhood, skills, costs = instance.neighbourhood, instance.skills, instance.costs
    seating, region, trial = worker.seating, worker.region, worker.trial
    ties, swaps, random = worker.ties, worker.swaps, region.random
    tolerance = tolerated_loss(random, worker.criterion.temperature)
    tries, one = 1, NOBODY
    work = min(positions, SCAN) * (len(skills.weight) + 2 * (len(ties.load) > 0)) // 2
    if positions:
        one, tries = someone(seating, random, region.teams[draw(random, len(region.teams))]), 0
    if one != NOBODY:
        tries = find_swaps(
            skills, costs, ties, neighbourhood, seating, swaps, region, one, positions, tolerance
        )
    for at in range(tries):
        if positions:
            move = swap(seating, one, swaps.candidates[at])
        else:
            move = propose(neighbourhood, seating, region)
        carry_out(neighbourhood, seating, trial, region, move)
        accepted = _is_valid(neighbourhood, seating, trial)
        for team in trial.touched[: trial.tally[TOUCHED] if accepted else 0]:
            work += seating.size[team] * instance.member_work
        accepted = accepted and _try(instance, worker, tolerance)
        if accepted and worker.criterion.scans:
            _update_tables(instance, worker)
            work += trial.tally[MOVED] * len(ties.everyone) * (len(costs.pairs.table) > 0)
        work += 50 + 20 * trial.tally[MOVED]
        end_trial(seating, trial, accepted)
        if accepted:
            break
    return work


@spliced
def _referred(instance: Instance, worker: Worker) -> tuple[Instance, Worker]:
    """Return both with every tuple in them passed by reference."""
    refer = by_reference
    skills, costs, constraints, neighbourhood, levels, member_work = instance
    sums, shares, seats, asks, ranges, clashes, staffing = constraints
    lists = refer(sums), refer(shares), refer(seats), refer(asks)
    arrays = ConstraintArrays(*(lists + (refer(ranges), refer(clashes), refer(staffing))))  # noqa: RUF005
    prices = Costs(costs.base, costs.factor, refer(costs.pairs))
    fixed = refer(skills), refer(prices), refer(arrays), refer(neighbourhood), refer(levels)
    seating, values, ties, criterion, region, room, trial, tried, scratch, swaps = worker
    shared = refer(seating), refer(values), refer(ties), refer(criterion)
    own = refer(region), refer(room), refer(trial), refer(tried), refer(scratch), refer(swaps)
    return refer(Instance(*(fixed + (member_work,)))), refer(Worker(*(shared + own)))  # noqa: RUF005


@kernel
def metropolis(whole_instance: Instance, whole_worker: Worker, steps: int, work: int) -> int:
    """Take `steps` steps, or as many as `work` allows, and return how many.

    With EVALUATE for `steps`, each team of the region is only evaluated afresh.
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
