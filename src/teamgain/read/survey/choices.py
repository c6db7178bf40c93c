"""The projects that people chose: in columns Choice 1…n, in one ordered list, or in a grid."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from teamgain.errors import InputError
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import SPLITS, TEXTS, Option
from teamgain.model.options.standard import PROJECTS
from teamgain.read.survey.answers import labels, says_nothing
from teamgain.read.survey.catalogue import Catalogue
from teamgain.read.survey.ratings import best_rating
from teamgain.text.language import later, listing, say
from teamgain.text.strings import fold, suggest

if TYPE_CHECKING:
    from teamgain.model.options.settings import Settings

CHOICES = Option(
    "choices",
    TEXTS,
    SPLITS,
    later("Columns of ranked projects, if they are not found by themselves. * is any text."),
    "PATTERN",
    '"Choice*"',
    label=later("Choices of project"),
    group=Group.PROJECTS,
    control=Control("columns", requires=("projects",)),
)

_ORDINALS = (
    "first|top|erste|premier|première|primer|第一|首选",
    "second|zweite|deuxième|segund|第二",
    "third|dritte|troisième|tercer|第三",
    "fourth|vierte|quatrième|cuart|第四",
    "fifth|fünfte|cinquième|quint|第五",
    *("sixth|第六", "seventh|第七", "eighth|第八", "ninth|第九", "tenth|第十"),
)
_ASKS_TO_RANK = re.compile(
    r"choi[cx]|choose|rank|prefer|préfér|präfer|priorit|wish|wahl|wunsch|v(oe|œ)u|opci|elecci|"
    r"option|pick|志愿|志願|选|選|排序|偏好|意向"
)
_AGAINST = re.compile(r"\b(not|avoid|veto|least|previous|last year|current|assigned)\b|n't|不")
_QUESTION_NUMBER = re.compile(r"^[Qq]?\d+ ?[:：.、)_]+ ?")
_SAMPLE = 300


@dataclass(frozen=True)
class Choices:
    """`ranks[person][project]` is 1 for a first choice. Only those who chose are in it."""

    projects: Sequence[str]
    columns: Sequence[str]
    ranks: Mapping[int, Mapping[int, int]]


def read_choices(request: "Settings") -> Choices | None:
    """Return the choices in the columns of --choices, or in those that hold projects' names."""
    if request[PROJECTS] is None:
        if request[CHOICES]:
            raise InputError(say("--choices needs --projects."))
        return None
    catalogue = Catalogue([project.name for project in request[PROJECTS]])
    columns = request.matching(CHOICES) or _find_columns(request, catalogue)
    _warn_of_unused(request, catalogue, columns)
    if not columns:
        return None
    ranks, unknown = defaultdict[int, dict[int, int]](dict), defaultdict(list)
    is_grid = _is_grid(request, catalogue, columns)
    for person, text, rank in (_grid if is_grid else _lists)(request, catalogue, columns):
        if (project := catalogue.find(text)) is None:
            unknown[text].append(person)
        else:
            ranks[person][project] = min(rank, ranks[person].get(project, rank))
    for text, people in unknown.items():
        names = listing(request.roster.names_of(dict.fromkeys(people)), 4)
        message = '"{choice}", chosen by {names}, is not a project. It is not used.'
        request.warn(say(message, choice=text, names=names) + suggest(text, catalogue.names))
    if not ranks:
        message = "No choice under {columns} is one of the projects: {projects}."
        raise InputError(say(message, columns=listing(columns), projects=listing(catalogue.names)))
    if silent := [person for person in request.people if person not in ranks]:
        names = listing(request.roster.names_of(silent))
        request.notes.append(say("With no choice, and so placed anywhere: {names}.", names=names))
    return Choices(catalogue.names, columns, dict(sorted(ranks.items())))


def read_vetoes(request: "Settings", columns: Sequence[str]) -> dict[int, set[int]]:
    """Return the projects that each person cannot do: from lists of them, or a grid of ticks."""
    catalogue = Catalogue([project.name for project in request[PROJECTS]])
    vetoes = defaultdict[int, set[int]](set)
    if _is_grid(request, catalogue, columns):
        named = [
            (person, topic)
            for column, topic in _topics(catalogue, columns).items()
            for person in request.people
            if not says_nothing(request.roster.columns[column][person])
        ]
    else:
        named = [(person, text) for person, text, _ in _lists(request, catalogue, columns)]
    for person, text in named:
        if (project := catalogue.find(text)) is None:
            message = '"{choice}", chosen by {names}, is not a project. It is not used.'
            said = say(message, choice=text, names=request.roster.names[person])
            request.warn(said + suggest(text, catalogue.names))
        else:
            vetoes[person].add(project)
    return dict(vetoes)


def _ordinal(text: str) -> int | None:
    """Return 2 for "2", "2nd choice" or "Second"."""
    key = fold(text)
    if number := re.fullmatch(r"\D*(\d{1,4})(?:\.0)?\D*", key):
        return int(number[1])
    words = enumerate(_ORDINALS, 1)
    return next((at for at, word in words if re.search(rf"(?<![a-z])(?:{word})", key)), None)


def _answers(request: "Settings", column: str) -> list[str]:
    return [cell for cell in request.roster.columns[column] if cell][:_SAMPLE]


def _topics(catalogue: Catalogue, columns: Sequence[str]) -> dict[str, str]:
    """Return the project that each column of a grid is about, or else its label."""

    def topic(header: str, label: str) -> str:
        starts = [0, *(cut.end() for cut in re.finditer(r"[\[(（【:：?？._—]\s*| - ", header))]
        tails = [tail for at in starts for tail in (header[at:], header[at:-1])]
        return next(filter(catalogue.knows, [label, *tails]), label)

    return {c: topic(c, label) for c, label in zip(columns, labels(columns), strict=True)}


def _is_grid(request: "Settings", catalogue: Catalogue, columns: Sequence[str]) -> bool:
    named = sum(map(catalogue.knows, _topics(catalogue, columns).values()))
    return named > sum(_holds_projects(request, catalogue, column) for column in columns)


def _holds_projects(request: "Settings", catalogue: Catalogue, column: str) -> bool:
    items = [item for cell in _answers(request, column) for item in catalogue.items(cell)]
    return 2 * sum(map(catalogue.knows, items)) > len(items)


def _find_columns(request: "Settings", catalogue: Catalogue) -> list[str]:
    headers, kinds = list(request.roster.columns), request.roster.reading.kinds
    wanted = [h for h in headers if not _AGAINST.search(fold(h))]
    asking = [h for h in wanted if _ASKS_TO_RANK.search(fold(h)) or kinds.get(h) == "choices"]
    grid = {h: t for h in headers if catalogue.knows(t := _topics(catalogue, [h])[h])}
    grids = defaultdict(list)
    for header, topic in grid.items():
        grids[header[: max(0, header.rfind(topic.strip("])）】")))]].append(header)
    found = [
        [h for h in headers if h.startswith(stem) if stem or h in columns]
        for stem, columns in grids.items()
        if len(columns) > 1 or len(catalogue.names) == 1
    ]
    if not found:
        lists = [h for h in wanted if _holds_projects(request, catalogue, h)]
        worded = [h for h in lists if _names_projects(request, catalogue, h)]
        columns = [h for h in lists if h in asking] or worded
        found = [columns] if len(columns) < 2 or _positions(columns) else [[h] for h in columns]
    if len(found) > 1:
        message = "Several questions look like choices: {columns}. Name one with --choices."
        raise InputError(say(message, columns=listing([f'"{each[0]}"' for each in found])))
    return found[0]


def _warn_of_unused(request: "Settings", catalogue: Catalogue, used: Sequence[str]) -> None:
    kinds, others = (
        request.roster.reading.kinds,
        [h for h in request.roster.columns if h not in used],
    )
    if not used and (doubtful := [f'"{h}"' for h in others if kinds.get(h) == "choices"]):
        message = (
            "{columns} seem to hold choices, but not these projects, and are not used. "
            'If they hold numbers, start each project\'s name with its own, as in "1. Maps".'
        )
        request.warn(say(message, columns=listing(doubtful, 4)))
    skills = [skill for skill in request.roster.skills if catalogue.knows(skill)]
    if not used and len(skills) > 1:
        message = (
            "{skills} are read as skills, and are also projects. "
            'If their columns are choices, add --column "PATTERN=other".'
        )
        request.warn(say(message, skills=listing(skills, 4)))
    for header in (
        h for h in others if _AGAINST.search(fold(h)) and _names_projects(request, catalogue, h)
    ):
        message = '"{column}" names projects, and is not used. Only choices for a project count.'
        request.warn(say(message, column=header))


def _names_projects(request: "Settings", catalogue: Catalogue, column: str) -> bool:
    """Numbers and letters that happen to be projects' are no evidence by themselves."""
    worded = any(len(cell) > 1 and not cell.isdecimal() for cell in _answers(request, column))
    return worded and _holds_projects(request, catalogue, column)


def _positions(columns: Sequence[str]) -> list[int] | None:
    """Return the rank that each column's header gives, if all give different ones."""
    asked = [_QUESTION_NUMBER.sub("", column) for column in columns]
    for texts in (labels(asked), asked, labels(columns), columns):
        ranks = [rank for text in texts if (rank := _ordinal(text))]
        if len(set(ranks)) == len(columns) and min(ranks) == 1:
            return ranks
    return None


Chosen = Iterator[tuple[int, str, int]]


def _lists(request: "Settings", catalogue: Catalogue, columns: Sequence[str]) -> Chosen:
    """Several projects under one "Choice 2" are tied. One column alone is an ordered list."""
    positions = _positions(columns) or range(1, len(columns) + 1)
    for column, position in zip(columns, positions, strict=True):
        cells = request.roster.columns[column]
        for person in request.people:
            for at, item in enumerate(catalogue.items(cells[person]), 1):
                yield person, item, at if len(columns) == 1 else position


def _grid(request: "Settings", catalogue: Catalogue, columns: Sequence[str]) -> Chosen:
    """A rank of 0 or less is how forms write "not ranked"."""
    rank_of, topics = cache(_ordinal), _topics(catalogue, columns)
    question = columns[0].replace(topics[columns[0]], "")
    top = best_rating(question, {cell for c in columns for cell in request.roster.columns[c]})
    if top:
        request.notes.append(say("The choices are ratings, so {top} is a first choice.", top=top))
    for column, topic in topics.items():
        cells = request.roster.columns[column]
        for person in request.people:
            if not (cell := cells[person]) or says_nothing(cell) or cell.startswith("-"):
                continue
            if (rank := rank_of(cell)) is None:
                message = '{name} has "{value}" under "{column}". Give a rank from 1, or nothing.'
                name = request.roster.names[person]
                raise InputError(say(message, name=name, value=cell, column=column))
            if rank:
                yield person, topic, top + 1 - rank if top else rank
