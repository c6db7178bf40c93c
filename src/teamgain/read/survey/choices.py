"""The projects that people chose: in columns Choice 1…n, in one list, or in a grid."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import factorial, prod

from teamgain.errors import InputError
from teamgain.model.options.settings import Settings
from teamgain.model.options.standard import PROJECTS
from teamgain.read.survey.answers import meanings
from teamgain.read.survey.catalogue import Catalogue, nearest
from teamgain.read.survey.choice_columns import ChoiceColumns, positions
from teamgain.read.survey.doubts import Candidate, OpenQuestion, ask, quoted, refusal
from teamgain.read.survey.flags import ANSWER, CHOICE_KINDS, CHOICES_ARE
from teamgain.read.survey.flags import CHOICES as CHOICES
from teamgain.read.survey.ratings import ChoiceGrid, Chosen, answers_under
from teamgain.text.language import listing, say
from teamgain.text.strings import fold, suggest

_IN_ORDER = re.compile(
    r"rank|order|priorit|first|best|top|rang|reihenfolge|orden|ordre|排|顺序|志愿"
)
_ANY_ORDER = re.compile(
    r"\b(tick|check|all that|every|any order|no (particular )?order|accept\w*|willing)\b|多选|勾选"
)
_WITH_NUMBER = re.compile(r"(.+?) ?[:：=(（] ?(\d[\d.]*(?:%|st|nd|rd|th)?)[)）]?")
# Lists that agree in order are taken for ticks below the first chance, and asked about below the
# second.
NO_CHANCE, SMALL_CHANCE = 1e-4, 1e-2
_SAMPLED_LISTS = 300
MOST_WARNED = 30


@dataclass(frozen=True)
class Choices:
    """`ranks[person][project]` is 1 for a first choice. Only those who chose are in it."""

    projects: Sequence[str]
    columns: Sequence[str]
    ranks: Mapping[int, Mapping[int, int]]


def read_choices(request: Settings) -> Choices | None:
    """Return the choices in the columns of --choices, or in those that name projects."""
    if request[PROJECTS] is None:
        if request[CHOICES_ARE] is not None:
            raise InputError(say("--choices-are needs --choices or --projects."))
        return None
    reader = _Reader(request)
    columns = request.matching(CHOICES) or reader.find_columns()
    reader.warn_of_unused(columns)
    if not columns:
        return None
    ranks = reader.by_person(reader.chosen(columns), columns)
    names = reader.catalogue.names
    if not ranks:
        message = "No choice under {columns} is one of the projects: {projects}."
        raise InputError(say(message, columns=listing(columns), projects=listing(names)))
    if silent := [person for person in request.people if person not in ranks]:
        people = listing(request.roster.names_of(silent))
        request.notes.append(say("With no choice, and so placed anywhere: {names}.", names=people))
    return Choices(names, columns, ranks)


def read_vetoes(request: Settings, columns: Sequence[str]) -> dict[int, set[int]]:
    """Return the projects that each person cannot do: from lists of them, or a grid of ticks."""
    reader = _Reader(request)
    if reader.columns.is_grid(columns, None):
        vetoed = reader.grid(columns).ticked()
    else:
        vetoed = reader.listed(columns, is_ordered=False)
    return {person: set(own) for person, own in reader.by_person(vetoed, columns).items()}


def unused_vetoes(request: Settings) -> list[str]:
    """Return the columns that seem to rule projects out, and that --veto does not name."""
    return [] if request[PROJECTS] is None else _Reader(request).columns.unused_vetoes()


def _outcome(request: Settings) -> str:
    """Say how many chose, and what the first of them then likes best."""
    choices = read_choices(request)
    if choices is None:
        return say("nobody chose")
    person, ranks = next(iter(choices.ranks.items()))
    best = [choices.projects[p] for p, rank in ranks.items() if rank == min(ranks.values())]
    return say(
        "{count} choices of {people} people, and {name} likes {projects} best",
        count=sum(map(len, choices.ranks.values())),
        people=len(choices.ranks),
        name=request.roster.names[person],
        projects=quoted(best, 2),
    )


def _chance_of_one_order(lists: Sequence[Sequence[str]]) -> float:
    """Bound the chance that lists in random orders would agree as these do; 1 if they disagree.

    A list that shares m items with an earlier one has them in the same order once in m! times.
    """
    pairs = {pair for items in lists for pair in combinations(items[:20], 2)}
    if any((b, a) in pairs for a, b in pairs):
        return 1.0
    sets = [set(items[:20]) for items in lists]
    shared = (max(len(own & other) for other in sets[:at]) for at, own in enumerate(sets) if at)
    return prod(1 / factorial(count) for count in shared)


class _Reader:
    def __init__(self, request: Settings) -> None:
        self.request, self.catalogue = request, Catalogue(request[PROJECTS], meanings(request))
        self.columns = ChoiceColumns(request, self.catalogue)

    def find_columns(self) -> list[str]:
        found = self.columns.questions()
        guess = [] if found else self.columns.unworded()
        if len(found) < 2 and not guess:
            return found[0] if found else []
        if len(found) > 1 and all(len(each) == 1 for each in found):
            # Such as "Projects that I love" and "Projects that I accept".
            found.append([column for each in found for column in each])
        candidates = [
            Candidate(quoted(each, 2), CHOICES, self.columns.patterns(each))
            for each in found or [guess]
        ]
        everything = list(dict.fromkeys(column for each in found or [guess] for column in each))
        question = OpenQuestion(
            say("Which columns hold the choices?"), everything, candidates, _outcome
        )
        if guess:
            problem = (
                "{columns} may hold choices, by the projects' numbers. Name them with --choices."
            )
            self.request.doubts += refusal(self.request, "", question).doubts
            self.request.warn(f"{question.text} {say(problem, columns=quoted(guess))}")
            return []
        if len(found[0]) > max(1, len(found[1])):
            ask(self.request, question)
            return found[0]
        message = "Several questions look like choices: {columns}. Name one with --choices."
        firsts = dict.fromkeys(each[0] for each in found)
        raise refusal(self.request, say(message, columns=quoted(firsts)), question)

    def warn_of_unused(self, used: Sequence[str]) -> None:
        request, kinds = self.request, self.request.roster.reading.kinds
        others = [header for header in self.columns.free_columns() if header not in used]
        doubtful = [header for header in others if kinds.get(header) == "choices"]
        if not used and doubtful and not request.doubts:
            message = (
                "{columns} seem to hold choices, but not these projects, and are not used. "
                'If they hold numbers, give the table of projects a column "id" with those numbers.'
            )
            request.warn(say(message, columns=quoted(doubtful)))
        skills = [skill for skill in request.roster.skills if self.catalogue.knows(skill)]
        if not used and len(skills) > 1:
            message = (
                "{skills} are read as skills, and are also projects. "
                'If their columns are choices, add --column "PATTERN=other".'
            )
            request.warn(say(message, skills=listing(skills, 4)))
        vetoes = [header for header in self.columns.unused_vetoes() if header not in used]
        for pattern in self.columns.patterns(vetoes) if vetoes else ():
            message = (
                '"{column}" names projects, and is not used. '
                "If people cannot do those, name the column with --veto."
            )
            request.warn(say(message, column=vetoes[0] if len(vetoes) == 1 else pattern))

    def chosen(self, columns: Sequence[str]) -> Chosen:
        given = self.request[CHOICES_ARE]
        is_grid = self.columns.is_grid(columns, given)
        if not given and self.columns.is_two_way(columns):
            self._ask_kind(columns, *(("ranks", "projects") if is_grid else ("projects", "ranks")))
        if not is_grid:
            if len(columns) == 1 and (numbered := self._numbered_list(columns[0])):
                return numbered.ranks()
            columns = self._without_strays(columns)
            return self.listed(
                columns, given == "projects" or (not given and self._is_ordered(columns))
            )
        topics = self.columns.topics(columns)
        asked = {at for topic in topics.values() for at in self.catalogue.find_all(topic)}
        if missing := [name for at, name in enumerate(self.catalogue.names) if at not in asked]:
            message = "The choices have no column for {projects}."
            self.request.notes.append(say(message, projects=listing(missing)))
        return self.grid(columns).ranks()

    def grid(self, columns: Sequence[str]) -> ChoiceGrid:
        topics = self.columns.topics(columns)
        cells = answers_under(self.request, topics)
        return ChoiceGrid(self.request, columns, list(topics.values()), cells, _outcome)

    def _numbered_list(self, column: str) -> ChoiceGrid | None:
        """In "Maps: 70; Birds: 30", the numbers give the order."""
        cells, rows = self.request.roster.columns[column], dict[int, dict[str, str]]()
        for person in self.request.people:
            items = self.catalogue.items(cells[person])
            found = [_WITH_NUMBER.fullmatch(item) for item in items]
            if not all(each and self.catalogue.knows(each[1]) for each in found):
                return None
            rows[person] = {each[1]: each[2] for each in found if each}
        # Where a project always has the same number, that is its code or its size.
        pairs = {pair for row in rows.values() for pair in row.items()}
        if len(pairs) == len(dict(pairs)):
            return None
        return ChoiceGrid(self.request, [column], self.catalogue.names, rows, _outcome)

    def _without_strays(self, columns: Sequence[str]) -> Sequence[str]:
        """A pattern such as "Choice*" may also catch "Choice: why?"."""
        cells = self.request.roster.columns
        strays = [
            column
            for column in columns
            if any(items := [i for cell in set(cells[column]) for i in self.catalogue.items(cell)])
            and not any(map(self.catalogue.knows, items))
        ]
        if not 0 < 2 * len(strays) <= len(columns) or positions(columns):
            return columns
        self.request.warn(say("No project is named under {columns}.", columns=quoted(strays)))
        return [column for column in columns if column not in strays]

    def _ask_kind(self, columns: Sequence[str], *kinds: str) -> None:
        candidates = [Candidate(say(CHOICE_KINDS[kind]), CHOICES_ARE, [kind]) for kind in kinds]
        text = say("What stands under {columns}?", columns=quoted(columns, 1))
        ask(self.request, OpenQuestion(text, columns, candidates, _outcome))

    def _is_ordered(self, columns: Sequence[str]) -> bool:
        """A form writes the boxes that someone ticked in its own order, the same for everyone."""
        if len(columns) > 1:
            return True
        if _ANY_ORDER.search(header := fold(columns[0])) and "order of" not in header:
            return False
        lists = [self.catalogue.items(cell) for cell in self.request.roster.columns[columns[0]]]
        chance = 1.0 if _IN_ORDER.search(header) else _chance_of_one_order(lists[:_SAMPLED_LISTS])
        if chance < NO_CHANCE:
            message = (
                "Everyone lists projects in one order, so all that they list are first choices. "
                "If the order counts, add --choices-are projects."
            )
            self.request.notes.append(say(message))
        elif chance < SMALL_CHANCE:
            self._ask_kind(columns, "projects", "ticks")
        return chance >= NO_CHANCE

    def listed(self, columns: Sequence[str], is_ordered: bool) -> Chosen:
        """Several projects under one "Choice 2" are tied. One column alone is an ordered list."""
        places = positions(columns) or range(1, len(columns) + 1)
        for column, place in zip(columns, places, strict=True):
            cells = self.request.roster.columns[column]
            for person in self.request.people:
                for at, item in enumerate(self.catalogue.items(cells[person]), 1):
                    yield person, item, 1 if not is_ordered else at if len(columns) == 1 else place

    def by_person(self, chosen: Chosen, columns: Sequence[str]) -> dict[int, dict[int, int]]:
        ranks, unknown = defaultdict[int, dict[int, int]](dict), defaultdict(list)
        for person, text, rank in chosen:
            for project in (found := self.catalogue.find_all(text)):
                ranks[person][project] = min(rank, ranks[person].get(project, rank))
            if not found and fold(meanings(self.request).get(fold(text), "")) != "none":
                unknown[text].append(person)
        for text in list(unknown)[:MOST_WARNED]:
            names = listing(self.request.roster.names_of(dict.fromkeys(unknown[text])), 4)
            message = '"{choice}", named by {names}, is not a project. It is not used.'
            self.request.warn(
                say(message, choice=text, names=names) + suggest(text, self.catalogue.names)
            )
        if more := list(unknown)[MOST_WARNED:]:
            self.request.warn(say("Nor are these: {choices}.", choices=quoted(more)))
        self._ask_of_spellings(unknown, columns)
        return dict(sorted(ranks.items()))

    def _ask_of_spellings(self, unknown: Iterable[str], columns: Sequence[str]) -> None:
        meant = {text: name for text in unknown if (name := nearest(text, self.catalogue.names))}
        if meant:
            first = next(iter(meant))
            candidates = [
                Candidate(say("No"), ANSWER, [f"{text}=none" for text in meant]),
                Candidate(
                    say(
                        "Yes, as in {text} for {name}",
                        text=quoted([first]),
                        name=quoted([meant[first]]),
                    ),
                    ANSWER,
                    [f"{text}={name}" for text, name in meant.items()],
                ),
            ]
            text = say("Are these other spellings of projects: {answers}?", answers=quoted(meant))
            ask(self.request, OpenQuestion(text, columns, candidates, _outcome))
