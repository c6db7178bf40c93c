"""The textbook CP-SAT models, with 8 workers. Building them is not timed."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import lcm
from typing import NamedTuple

from ortools.sat.python import cp_model

from teamgain.model.problem import exact_level

WORKERS = 8


class Outcome(NamedTuple):
    score: float | None
    proved: bool
    seconds: float


def _solve(model, objective, scale, seconds):
    model.maximize(objective)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = WORKERS
    status = solver.solve(model)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    proved = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return Outcome(
        round(solver.objective_value) / scale if found else None, proved, solver.wall_time
    )


def _steps(problem):
    """Return (skill, worth, holders) for each step of each skill."""
    levels = {}
    for person in range(len(problem.roster)):
        for skill, level in problem.roster.levels_of(person).items():
            levels.setdefault(skill, {})[person] = exact_level(level)
    steps = []
    for skill, held in levels.items():
        heights = sorted(set(held.values()))
        for below, height in zip([0, *heights], heights, strict=False):
            worth = Fraction(problem.weight(skill) * (height - below))
            steps += [(skill, worth, [p for p in held if held[p] >= height])] * (worth > 0)
    return steps


def solve_team(problem, seconds):
    """A boolean for each person and skill, and the products k·|S(X)| and k²."""
    roster, model, steps = problem.roster, cp_model.CpModel(), _steps(problem)
    people = range(len(roster))
    tie_scale = problem.ties.scale if problem.ties else 1
    scale = 2 * lcm(
        (problem.lam / tie_scale).denominator, *(worth.denominator for _, worth, _ in steps)
    )
    chosen = [model.new_bool_var("") for _ in people]
    size = model.new_int_var(problem.size[0], problem.largest, "")
    model.add(size == sum(chosen))
    for row in (row for rule in problem.rules for row in rule.rows(roster)):
        model.add(
            sum(int(a) * chosen[p] for p, a in zip(row.people, row.amounts, strict=True))
            >= row.least
        )
    terms, covered = [], []
    for skill, worth, holders in steps:
        has, worth = model.new_bool_var(""), int(worth * scale)
        model.add_bool_or([~has, *(chosen[p] for p in holders)])
        covered.append(worth * has)
        terms += [-worth * chosen[p] for p in holders if skill in roster.wishes.get(p, [skill])]
        wishers = [chosen[p] for p, wish in roster.wishes.items() if skill in wish]
        if wishers:
            taught = model.new_int_var(0, problem.largest, "")
            model.add(taught <= sum(wishers))
            model.add(taught <= problem.largest * has)
            terms.append(worth * taught)
    total = sum(int(worth * scale) for _, worth, _ in steps)
    unit = scale if all(worth.denominator == 1 for _, worth, _ in steps) else 1
    cover, learners = model.new_int_var(0, total // unit, ""), size
    model.add(unit * cover == sum(covered))
    if roster.wishes:
        learners = model.new_int_var(0, problem.largest, "")
        model.add(learners == sum(chosen[p] for p in people if p not in roster.wishes))
    product = model.new_int_var(0, total // unit * problem.largest, "")
    model.add_multiplication_equality(product, [learners, cover])
    square = model.new_int_var(0, problem.largest**2, "")
    model.add_multiplication_equality(square, [size, size])
    terms += [unit * product, -int(problem.lam * scale / 2) * (square - size)]
    ties = problem.ties and problem.ties.among(people)
    for a, b in combinations(people, 2) if problem.ties else ():
        if extra := int(ties[a, b]) - tie_scale:
            both = model.new_bool_var("")
            model.add_bool_or([both, ~chosen[a], ~chosen[b]])
            model.add_bool_and([chosen[a], chosen[b]]).only_enforce_if(both)
            terms.append(-int(problem.lam * scale / tie_scale) * extra * both)
    return _solve(model, sum(terms), scale, seconds)


def solve_split(problem, sizes, seconds):
    return solve_staffing([problem] * len(sizes), sizes, seconds)


def solve_staffing(problems, sizes, seconds):
    """A boolean for each person and team, and for each skill and team. The score is the gain."""
    model, people, steps = cp_model.CpModel(), range(len(problems[0].roster)), _steps(problems[0])
    seat = [[model.new_bool_var("") for _ in people] for _ in sizes]
    everyone = sum(sizes) == len(people)
    for person in people:
        (model.add_exactly_one if everyone else model.add_at_most_one)(t[person] for t in seat)
    held = Counter(person for _, _, holders in steps for person in holders)
    terms = [-held.total()] if everyone else [-held[p] * team[p] for team in seat for p in people]
    for team, size, problem in zip(seat, sizes, problems, strict=True):
        model.add(sum(team) == size)
        for need in problem.needs:
            model.add_bool_or(team[p] for p in need.people)
        for _, _, holders in steps:
            has = model.new_bool_var("")
            model.add_bool_or([~has, *(team[p] for p in holders)])
            terms.append(size * has)
    return _solve(model, sum(terms), 1, seconds)


def solve_cover(roster, seconds):
    """A boolean for each person, and a clause for each skill. The score is the team's size."""
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(len(roster))]
    for skill in range(len(roster.skills)):
        model.add_bool_or(chosen[person] for person in roster.holders(skill))
    outcome = _solve(model, -sum(chosen), 1, seconds)
    return outcome._replace(score=outcome.score and -round(outcome.score))
