"""The annealer's kernel: try moves, and keep those that the Metropolis rule accepts."""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats
from teamgain.solve.jit.kernel import by_reference, helper, inlined, kernel, spliced
from teamgain.solve.partition.annealing.acceptance import (
    Aim,
    Marks,
    copy_marks,
    gain_to_keep,
    loss_of,
)
from teamgain.solve.partition.annealing.moves import (
    Lot,
    carry_out,
    draw,
    fits,
    propose,
    someone,
    swap,
)
from teamgain.solve.partition.annealing.neighbourhood import Ways
from teamgain.solve.partition.annealing.seating import (
    FAILED,
    MOVED,
    NOBODY,
    TOUCHED,
    Seating,
    Trial,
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
from teamgain.solve.partition.compiled.constraints import Demands
from teamgain.solve.partition.compiled.learning import Costs, Skills, cost_of, gain_of
from teamgain.solve.partition.compiled.violations import (
    Scratch,
    add_other_violations,
    find_quick_violations,
)

# A loss below temperature × one of these is accepted, which is the Metropolis rule.
TOLERANCES = -np.log((np.arange(1024) + 0.5) / 1024)
SURVEY = -1


class World(NamedTuple):
    """What never changes. `score` and `fair` are the columns of those measures, or −1."""

    skills: Skills
    costs: Costs
    demands: Demands
    ways: Ways
    score: int
    fair: int
    first_learning: int  # the earlier of those two
    member_work: int  # of judging one member


class Walker(NamedTuple):
    """What one thread works on. Only the first two are shared, and it keeps to its own teams."""

    seating: Seating
    marks: Marks
    aim: Aim
    lot: Lot
    trial: Trial
    tried: Marks  # of the trial's touched teams
    scratch: Scratch
    swaps: SwapTable
    tolerances: Floats


@inlined
def _is_valid(ways: Ways, seating: Seating, trial: Trial) -> bool:
    valid, opened = trial.tally[MOVED] > 0 and not trial.tally[FAILED], 0
    for at in range(trial.tally[TOUCHED]):
        valid &= fits(ways, seating, trial.touched[at])
        opened += int(seating.size[trial.touched[at]] > 0) - int(trial.size[at] > 0)
    for ticket in trial.ticket[: trial.tally[MOVED] if ways.has_bench else 0]:
        valid &= not ways.seated[ticket] or seating.team[ticket] < len(ways.least)
    return valid and (opened == 0 or ways.may_open)


@spliced
def _mark_learning(world: World, walker: Walker, at: int, team: int) -> None:
    """A task that is not staffed has no score."""
    tried, need, scratch = walker.tried, world.demands.staffing.need, walker.scratch
    size = 0 if need >= 0 and tried.violations[at, need] else walker.seating.size[team]
    people = members(walker.seating, team)[:size]
    gain = tried.gain[at] = gain_of(world.skills, people, team, scratch.seen)
    tried.violations[at, world.score] = cost_of(world.costs, people, scratch.inside) - gain
    if world.fair >= 0 and walker.aim.floor * size - gain > 1e-6:
        tried.violations[at, world.fair] = walker.aim.floor * size - gain


@helper
def _judge(world: World, walker: Walker, tolerance: float) -> bool:
    """Mark the touched teams in three passes, the quickest first, until they lose too much."""
    trial, tried, demands = walker.trial, walker.tried, world.demands
    for step in range(3):
        for at in range(trial.tally[TOUCHED]):
            team, violations, hints = trial.touched[at], tried.violations[at], tried.hints[at]
            people = members(walker.seating, team)
            if step == 0:
                find_quick_violations(demands, walker.scratch, people, team, violations, hints)
            elif step == 1:
                add_other_violations(demands, walker.scratch, people, team, violations, hints)
            else:
                _mark_learning(world, walker, at, team)
        known = len(walker.aim.weights) if step == 2 else world.first_learning
        if loss_of(walker.marks, trial, tried, walker.aim, known) > tolerance:
            return False
    return True


@helper
def _post(world: World, walker: Walker, team: int) -> None:
    worth = gain_to_keep(walker.marks, walker.aim, world.score, team)
    post_team(world.skills, walker.seating, walker.swaps, team, worth)


@spliced
def _keep(world: World, walker: Walker) -> None:
    trial = walker.trial
    for at in range(trial.tally[TOUCHED]):
        copy_marks(walker.tried, at, walker.marks, trial.touched[at])
        if walker.aim.scans:
            _post(world, walker, trial.touched[at])
    for ticket in trial.ticket[: trial.tally[MOVED] if walker.aim.scans else 0]:
        if walker.seating.team[ticket] == len(walker.marks.gain):
            post_benched(world.skills, walker.seating, walker.swaps, ticket)


@spliced
def _lay_out(world: World, walker: Walker) -> int:
    """Fill the table of swaps, and return its number of columns."""
    count, teams, table, seating = 0, walker.lot.teams, walker.swaps, walker.seating
    for at in range(len(teams) + 1):
        team = teams[at] if at < len(teams) else len(walker.marks.gain)
        for ticket in seating.ticket[seating.first[team] :][: seating.size[team]]:
            table.ticket[count], table.column[ticket] = ticket, count
            count += 1
            if at == len(teams):
                post_benched(world.skills, seating, table, ticket)
        if at < len(teams):
            _post(world, walker, team)
    return count


@spliced
def _survey(world: World, walker: Walker) -> None:
    walker.trial.tally[TOUCHED] = 1
    for team in walker.lot.teams:
        walker.trial.touched[0] = team
        _judge(world, walker, np.inf)
        copy_marks(walker.tried, team - team, walker.marks, team)
    walker.trial.tally[TOUCHED] = 0


@spliced
def _step(world: World, walker: Walker, columns: int) -> int:
    """Try one move or, given `columns` to scan, the first few likely swaps. Return the work."""
    ways, seating, lot, trial = world.ways, walker.seating, walker.lot, walker.trial
    tolerance = walker.aim.temperature * walker.tolerances[draw(lot.random, len(walker.tolerances))]
    tries, one, work = 1, NOBODY, min(columns, SCAN) * len(world.skills.weight) // 2
    if columns:
        one, tries = someone(seating, lot.random, lot.teams[draw(lot.random, len(lot.teams))]), 0
    if one != NOBODY:
        tries = find_swaps(world.skills, ways, seating, walker.swaps, lot, one, columns, tolerance)
    for at in range(tries):
        move = (
            swap(seating, one, walker.swaps.candidates[at])
            if columns
            else propose(ways, seating, lot)
        )
        carry_out(ways, seating, trial, lot, move)
        stands = _is_valid(ways, seating, trial)
        for team in trial.touched[: trial.tally[TOUCHED] if stands else 0]:
            work += seating.size[team] * world.member_work
        stands = stands and _judge(world, walker, tolerance)
        if stands:
            _keep(world, walker)
        work += 50 + 20 * trial.tally[MOVED]
        end_trial(seating, trial, stands)
        if stands:
            break
    return work


@spliced
def _referred(world: World, walker: Walker) -> tuple[World, Walker]:
    sums, shares, personal, pairs, staffing = world.demands
    refer, (seating, marks, aim, lot, trial, tried, scratch, swaps, tolerances) = (
        by_reference,
        walker,
    )
    demands = Demands(refer(sums), refer(shares), refer(personal), refer(pairs), refer(staffing))
    fixed = refer(world.skills), refer(world.costs), refer(demands), refer(world.ways)
    numbers = world.score, world.fair, world.first_learning, world.member_work
    shared = refer(seating), refer(marks), refer(aim)
    own = refer(lot), refer(trial), refer(tried), refer(scratch), refer(swaps), tolerances
    return refer(World(*(fixed + numbers))), refer(Walker(*(shared + own)))


@kernel
def wander(whole_world: World, whole_walker: Walker, steps: int, work: int) -> int:
    """Take `steps` steps, or as many as `work` allows, and return how many.

    With SURVEY for `steps`, each team of the lot is only marked afresh.
    """
    world, walker = _referred(whole_world, whole_walker)
    if steps == SURVEY:
        _survey(world, walker)
    columns = _lay_out(world, walker) if walker.aim.scans else 0
    for step in range(steps):
        work -= _step(world, walker, columns if step % (walker.aim.scans + 1) else 0)
        if work < 0:
            return step + 1
    return steps
