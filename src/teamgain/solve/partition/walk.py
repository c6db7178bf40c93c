"""The annealer's kernel: try moves, and keep those that the Metropolis rule accepts."""

from typing import NamedTuple

import numpy as np

from teamgain.model.roster import Floats
from teamgain.solve.kernel import inlined, kernel, spliced
from teamgain.solve.partition.demands import Demands
from teamgain.solve.partition.faults import Scratch, find_faults
from teamgain.solve.partition.learning import Costs, Skills, cost_of, gain_of
from teamgain.solve.partition.moves import (
    EXCHANGE,
    Lot,
    Move,
    carry_out,
    draw,
    fits,
    propose,
    someone,
)
from teamgain.solve.partition.seating import (
    FAILED,
    MOVED,
    NOBODY,
    TOUCHED,
    Seating,
    Trial,
    end_trial,
    members,
)
from teamgain.solve.partition.swaps import SCAN, SwapTable, find_swaps, post_benched, post_team
from teamgain.solve.partition.ways import Ways

# A loss below temperature × one of these is accepted, which is the Metropolis rule.
TOLERANCES = -np.log((np.arange(1024) + 0.5) / 1024)
EQUAL = 1e-9


class World(NamedTuple):
    """What never changes. `score` and `fair` are the columns of those measures, or −1."""

    skills: Skills
    costs: Costs
    demands: Demands
    ways: Ways
    score: int
    fair: int
    member_work: int  # of judging one member


class Marks(NamedTuple):
    """[team, column], and each team's gain. The score's column has minus the score."""

    faults: Floats
    hints: Floats
    gain: Floats


class Aim(NamedTuple):
    """Columns before `leading` never get worse. The others are weighed against each other."""

    leading: int
    weights: Floats
    floor: float  # a team's fault of fairness is the gain that it lacks for this much a member
    temperature: float
    scans: int  # for each other move


class Walker(NamedTuple):
    """What one thread has to itself."""

    lot: Lot
    trial: Trial
    tried: Marks  # of the trial's touched teams
    scratch: Scratch
    swaps: SwapTable
    tolerances: Floats


def new_marks(teams: int, columns: int) -> Marks:
    return Marks(np.zeros((teams, columns)), np.zeros((teams, columns)), np.zeros(teams))


@inlined
def _change(marks: Marks, trial: Trial, tried: Marks, column: int) -> tuple[float, float]:
    """Return by how much the trial raises a column's faults, and its hints."""
    faults = hints = 0.0
    for at in range(trial.tally[TOUCHED]):
        faults += tried.faults[at, column] - marks.faults[trial.touched[at], column]
        hints += tried.hints[at, column] - marks.hints[trial.touched[at], column]
    return faults, hints


@inlined
def _first_change(marks: Marks, trial: Trial, tried: Marks, columns: int) -> float:
    for column in range(columns):
        change = _change(marks, trial, tried, column)[0]
        if abs(change) > EQUAL:
            return change
    return 0.0


@inlined
def _loss(marks: Marks, trial: Trial, tried: Marks, aim: Aim) -> float:
    change, loss = _first_change(marks, trial, tried, aim.leading), 0.0
    for column in range(aim.leading, len(aim.weights)):
        faults, hints = _change(marks, trial, tried, column)
        loss += aim.weights[column] * (faults + hints)
    return change * np.inf if change else loss


@inlined
def _is_valid(ways: Ways, seating: Seating, trial: Trial) -> bool:
    valid = trial.tally[MOVED] > 0 and not trial.tally[FAILED]
    opened = 0
    for at in range(trial.tally[TOUCHED]):
        valid &= fits(ways, seating, trial.touched[at])
        opened += int(seating.size[trial.touched[at]] > 0) - int(trial.size[at] > 0)
    for ticket in trial.ticket[: trial.tally[MOVED] if ways.has_bench else 0]:
        valid &= not ways.seated[ticket] or seating.team[ticket] < len(ways.least)
    return valid and (opened == 0 or ways.may_open)


@spliced
def _judge(
    world: World, seating: Seating, marks: Marks, walker: Walker, aim: Aim, early: int
) -> bool:
    """Mark the touched teams. Give up, before the gains, if the first `early` columns get worse."""
    trial, tried, scratch = walker.trial, walker.tried, walker.scratch
    for at in range(trial.tally[TOUCHED]):
        team = trial.touched[at]
        people = members(seating, team)
        find_faults(world.demands, scratch, people, team, tried.faults[at], tried.hints[at])
    hopeful, need = _first_change(marks, trial, tried, early) <= 0, world.demands.staffing.need
    for at in range(trial.tally[TOUCHED] if hopeful else 0):
        team = trial.touched[at]
        people = members(seating, team)[
            : 0 if need >= 0 and tried.faults[at, need] else seating.size[team]
        ]
        gain = tried.gain[at] = gain_of(world.skills, people, team, scratch.seen)
        tried.faults[at, world.score] = cost_of(world.costs, people, scratch.inside) - gain
        if world.fair >= 0 and aim.floor * len(people) - gain > 1e-6:
            tried.faults[at, world.fair] = aim.floor * len(people) - gain
    return hopeful


@inlined
def _worth(marks: Marks, aim: Aim, score: int, team: int) -> float:
    """Return a team's gain, less all that a swap could win by mending its weighed faults."""
    worth = marks.gain[team]
    for column in range(aim.leading, len(aim.weights)):
        if column != score:
            worth -= aim.weights[column] * (marks.faults[team, column] + marks.hints[team, column])
    return float(worth)


@spliced
def _keep(world: World, seating: Seating, marks: Marks, walker: Walker, aim: Aim) -> None:
    trial, tried = walker.trial, walker.tried
    for at in range(trial.tally[TOUCHED]):
        team = trial.touched[at]
        marks.gain[team] = tried.gain[at]
        for column in range(len(aim.weights)):
            marks.faults[team, column] = tried.faults[at, column]
            marks.hints[team, column] = tried.hints[at, column]
        if aim.scans:
            post_team(
                world.skills, seating, walker.swaps, team, _worth(marks, aim, world.score, team)
            )
    for ticket in trial.ticket[: trial.tally[MOVED] if aim.scans else 0]:
        if seating.team[ticket] == len(marks.gain):
            post_benched(world.skills, seating, walker.swaps, ticket)


@spliced
def _lay_out(world: World, seating: Seating, marks: Marks, walker: Walker, aim: Aim) -> int:
    """Fill the table of swaps, and return its number of columns."""
    count, teams, table = 0, walker.lot.teams, walker.swaps
    for at in range(len(teams) + 1):
        team = teams[at] if at < len(teams) else len(marks.gain)
        for ticket in seating.ticket[seating.first[team] :][: seating.size[team]]:
            table.ticket[count], table.column[ticket] = ticket, count
            count += 1
            if at == len(teams):
                post_benched(world.skills, seating, table, ticket)
        if at < len(teams):
            post_team(world.skills, seating, table, team, _worth(marks, aim, world.score, team))
    return count


@kernel
def wander(
    world: World, seating: Seating, marks: Marks, walker: Walker, aim: Aim, steps: int, work: int
) -> int:
    """Take `steps` steps, or as many as `work` allows, and return how many.

    A step tries one move, or scans one person's swaps and tries the first few that may do.
    With a negative `steps`, each team of the lot is only marked afresh.
    """
    ways, lot, trial, surveying = world.ways, walker.lot, walker.trial, steps < 0
    columns = _lay_out(world, seating, marks, walker, aim) if aim.scans else 0
    early = (
        0
        if surveying
        else min(aim.leading, world.score, world.fair if world.fair >= 0 else world.score)
    )
    for step in range(len(lot.teams) if surveying else steps):
        if work < 0 and not surveying:
            return step
        tolerance = aim.temperature * walker.tolerances[draw(lot.random, len(walker.tolerances))]
        scanning, tries, one, team = aim.scans > 0 and step % (aim.scans + 1) > 0, 1, NOBODY, 0
        if scanning:
            team = lot.teams[draw(lot.random, len(lot.teams))]
            one, tries = someone(seating, lot.random, team), 0
            if one != NOBODY:
                tries = find_swaps(
                    world.skills, seating, walker.swaps, lot.random, one, columns, tolerance
                )
            work -= min(columns, SCAN) * len(world.skills.weight) // 2
        for attempt in range(tries):
            if surveying:
                trial.touched[0], trial.tally[TOUCHED] = lot.teams[step], 1
            else:
                if scanning:
                    other = walker.swaps.candidates[attempt]
                    move = Move(
                        EXCHANGE + one - one, one, team, seating.team[other], other, one - one
                    )
                else:
                    move = propose(ways, seating, lot)
                carry_out(ways, seating, trial, lot, move)
            stands = surveying or _is_valid(ways, seating, trial)
            if stands:
                stands = _judge(world, seating, marks, walker, aim, early)
                stands = surveying or (
                    stands and _loss(marks, trial, walker.tried, aim) <= tolerance
                )
                for touched in trial.touched[: trial.tally[TOUCHED]]:
                    work -= seating.size[touched] * world.member_work
            if stands:
                _keep(world, seating, marks, walker, aim)
            work -= 50 + 20 * trial.tally[MOVED]
            end_trial(seating, trial, stands)
            if stands:
                break
    return steps
