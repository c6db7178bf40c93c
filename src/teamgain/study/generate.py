"""Random rosters and tasks, drawn as in the paper."""

import math
import random
from collections.abc import Mapping, Sequence

from teamgain.errors import InputError
from teamgain.model.roster import MOST_PEOPLE, MOST_SKILLS
from teamgain.report.formats.csv import as_csv
from teamgain.text.language import listing, say
from teamgain.text.numbers import whole

DISTRIBUTIONS = ("uniform", "gaussian", "pareto")
MOST_ENTRIES = 40_000_000


def skill_count(generator: random.Random, skills: int, distribution: str) -> int:
    """Draw until the count is within 1..skills. Clipping would pile people up at both ends."""
    while skills > 1:
        if distribution == "uniform":
            count = generator.randint(1, skills)
        elif distribution == "gaussian":
            count = round(generator.normalvariate(skills / 4, 50))
        else:
            count = math.ceil(0.45 * generator.paretovariate(2 / math.log2(skills)))
        if 1 <= count <= skills:
            return count
    return 1


def random_roster(
    people: int, skills: int, distribution: str, seed: int | str
) -> dict[str, list[str]]:
    if distribution not in DISTRIBUTIONS:
        message = "The distribution must be one of: {names}."
        raise InputError(say(message, names=listing(DISTRIBUTIONS)))
    message = (
        "The roster would be too large. The limits are {people:,} people, "
        "{skills:,} skills, and {held:,} skills held in all."
    )
    too_large = InputError(say(message, people=MOST_PEOPLE, skills=MOST_SKILLS, held=MOST_ENTRIES))
    if whole(people, "--people") > MOST_PEOPLE or whole(skills, "--skills") > MOST_SKILLS:
        raise too_large
    generator = random.Random(f"roster {seed}")
    counts = [skill_count(generator, skills, distribution) for _ in range(people)]
    if sum(counts) > MOST_ENTRIES:
        raise too_large
    names = [f"s{number}" for number in range(1, skills + 1)]
    return {
        f"p{number}": [names[at] for at in sorted(generator.sample(range(skills), count))]
        for number, count in enumerate(counts, 1)
    }


def random_tasks(
    roster: Mapping[str, Sequence[str]], skills: int, count: int, seed: int | str
) -> dict[str, list[str]]:
    """Return tasks of round((log₂.₅ skills)²) skills that someone holds."""
    generator = random.Random(f"tasks {seed}")
    held = sorted({skill for own in roster.values() for skill in own})
    size = min(len(held), max(1, round(math.log(skills, 2.5) ** 2)))
    return {
        f"t{number}": sorted(generator.sample(held, size), key=lambda skill: int(skill[1:]))
        for number in range(1, whole(count, "--tasks", 0) + 1)
    }


def as_table(key: str, lists: Mapping[str, Sequence[str]]) -> bytes:
    return as_csv([[key, "skills"], *([k, ";".join(v)] for k, v in lists.items())], for_excel=False)
