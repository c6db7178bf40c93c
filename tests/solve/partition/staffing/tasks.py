"""Small staffing problems, and their best arrangements by brute force."""

from collections import Counter
from dataclasses import replace
from itertools import product

from teamgain import Task
from teamgain.api.inputs import make_request
from teamgain.evaluate.layouts import layouts
from teamgain.solve.partition.incumbent import Incumbent
from tests.oracle import mixed_case


def random_tasks(generator):
    case = mixed_case(generator, generator.randint(4, 7), chance=0.25)
    held = sorted({skill for own in case.people.values() for skill in own})
    included, parts = case.rules.pop("include", []), []
    for _ in range(generator.randint(2, 3)):
        needs = [(skill, None, 1) for skill in generator.sample(held, min(2, len(held)))]
        least = generator.randint(1, 2)
        parts.append(replace(case, needs=needs, rules={**case.rules, "size": (least, least + 1)}))
    return case, parts, included


def as_tasks(parts):
    return [Task(f"t{at}", part.need, part.rules["size"]) for at, part in enumerate(parts)]


def arrangements(parts, included, most):
    """Yield ((tasks staffed, score), teams) for each arrangement that staffs a task."""
    options = [[((), 0), *((team, part.score(team)) for team in part.teams())] for part in parts]
    for choice in product(*options):
        teams, scores = zip(*choice, strict=True)
        load = Counter(name for team in teams for name in team)
        if load and max(load.values()) <= most and all(load[name] for name in included):
            yield (sum(map(bool, teams)), sum(scores)), teams


def staffing_cases(generator, count):
    """Yield a cohort, an incumbent with a random arrangement, and the best objective."""
    while count:
        (case, parts, included), most = random_tasks(generator), generator.choice([1, 1, 2])
        if not (found := list(arrangements(parts, included, most))):
            continue
        options = {"max_teams": most, "include": included, **case.rules}
        cohort = layouts(make_request("staff", case.roster, options, as_tasks(parts))).first
        count, incumbent = count - 1, Incumbent(cohort, [len(parts)])
        (_, teams), ((staffed, score), _) = generator.choice(found), max(found)
        incumbent.offer(cohort, [[case.roster.names.index(n) for n in team] for team in teams])
        yield cohort, incumbent, (0, len(parts) - staffed, -score)
