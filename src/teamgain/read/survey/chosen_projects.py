"""The projects of a class that has no table of them: those that its choices name."""

import re
from collections import Counter
from collections.abc import Sequence

from teamgain.errors import InputError
from teamgain.model.options.settings import Settings
from teamgain.model.options.standard import SIZE, TEAMS
from teamgain.model.task import Project
from teamgain.read.survey.answers import (
    labels,
    meanings,
    ordinal,
    says_nothing,
    without_ordinals,
    yes_or_no,
)
from teamgain.read.survey.catalogue import nearest
from teamgain.read.survey.choice_columns import asks_to_choose, positions
from teamgain.read.survey.doubts import quoted
from teamgain.read.survey.flags import CHOICES, CHOICES_ARE
from teamgain.read.survey.liking import liking
from teamgain.read.vocabulary import is_about
from teamgain.text.language import listing, say, say_count
from teamgain.text.strings import bare, fold, split_column

MOST_PROJECTS = 2000


def chosen_projects(request: Settings) -> list[Project]:
    """Each project may have as few teams as seat the class. With no size, the teams are even."""
    columns = request.matching(CHOICES)
    names = labels(columns) if _is_grid(request, columns) else _named(request, columns)
    if not 0 < len(names) <= MOST_PROJECTS:
        message = "{columns} name {count} projects. Give a table of them with --projects."
        raise InputError(say(message, columns=quoted(columns), count=len(names)))
    people = len(request.roster) - len(request.excluded)
    count = request[TEAMS] or len(names)
    size = None if request[SIZE] else (max(1, people // count), max(1, -(-people // count)))
    most = (request[SIZE] or size or (1, None))[1] or people
    teams = -(-max(request[TEAMS] or 0, -(-people // max(1, most)), 1) // len(names))
    projects = [
        Project(say("Project {number}", number=name), (), size, teams, code=name)
        if name.isdecimal()
        else Project(name, (), size, teams)
        for name in names
    ]
    request.notes.append(
        say_count(
            "The choices name the projects, each with at most {count} team: {projects}.",
            "The choices name the projects, each with at most {count} teams: {projects}.",
            teams,
            projects=listing([project.name for project in projects]),
        )
    )
    return projects


def _is_grid(request: Settings, columns: Sequence[str]) -> bool:
    """The cells of a grid are numbers, ticks or ratings, and its headers are not places."""
    if (given := request[CHOICES_ARE]) not in (None, "ticks"):
        return given != "projects"
    if len(columns) < 2:
        return False
    if positions(columns) and all(map(asks_to_choose, columns)):
        return all(re.search(r"proje|topic|项目", fold(label)) for label in labels(columns)) and (
            "[" in columns[0]
        )
    cells = {cell for c in columns for cell in request.roster.columns[c] if not says_nothing(cell)}
    places = {c for c in cells if ordinal(c) and (asks_to_choose(c) or not without_ordinals(c))}
    rated = places | {c for c in cells if yes_or_no(c) or c[0].isdigit() or liking(c) is not None}
    return bool(re.search(r"\[", columns[0])) or 2 * len(rated) > len(cells)


def _named(request: Settings, columns: Sequence[str]) -> list[str]:
    """Each project has its commonest spelling. What one person alone misspelt is no project."""
    meant, items = meanings(request), Counter[str]()
    answers = {c: set(request.roster.columns[c]) - {""} for c in columns}
    worded = [c for c in columns if not all(map(str.isdecimal, answers[c]))]
    columns = worded if 2 * len(worded) > len(columns) else columns
    columns = [c for c in columns if not is_about("prose", c) or ordinal(c)] or columns
    for column in columns:
        cells = [re.sub("→|->|>", ";", cell) for cell in request.roster.columns[column]]
        # Under "Choice 1" stands one project, whose name may hold a comma.
        is_single = len(columns) > 1 and positions(columns)
        lists = [cell.split(";") for cell in cells] if is_single else split_column(cells)
        items.update(meant.get(fold(item), item.strip()) for each in lists for item in each)
    names: dict[str, str] = {}
    for item, count in items.most_common(2 * MOST_PROJECTS):
        common = [name for name in names.values() if items[name] > 1]
        is_slip = count == 1 and fold(item) not in meant and nearest(item, common)
        if not is_slip and (not says_nothing(item) or (item == "0" and "1" in items)):
            names.setdefault(bare(fold(item)), item)
    return sorted(names.values(), key=lambda name: (len(name) * name.isdecimal(), fold(name)))
