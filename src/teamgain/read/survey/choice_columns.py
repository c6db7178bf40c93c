"""Which columns hold the choices, and whether their cells or their headers name the projects."""

import re
from collections import defaultdict
from collections.abc import Sequence

from teamgain.model.options.patterns import patterns_for
from teamgain.model.options.settings import Settings
from teamgain.model.options.standard import VETO
from teamgain.model.reading import IDENTIFYING
from teamgain.read.survey.answers import labels, ordinal, without_ordinals
from teamgain.read.survey.catalogue import Catalogue
from teamgain.read.survey.flags import CHOICES_ARE
from teamgain.read.vocabulary import is_about
from teamgain.text.strings import fold

_CHOOSING = re.compile(
    r"choi[cx]|choose|rank|pref|préfér|präfer|prio|wish|wahl|wunsch|v(oe|œ)u|opci|elecci|"
    r"option|pick|\b\d+(st|nd|rd|th)\b|志愿|志願|选|選|排序|偏好|意向"
)
_AGAINST = re.compile(
    r"\b(not|avoid|veto\w*|cannot|least|previous|last year|current|assigned)\b|n't|不"
)
_ASIDE = re.compile(r"[(（].*?[)）]|(?<=[.?？。]) .*|at least|\bmost\b.*\bleast\b")
_QUESTION_NUMBER = re.compile(r"^[Qq]?\d+ ?[:：.、)_]+ ?(?=.)")
_SAMPLE = 300


def asks_to_choose(header: str) -> bool:
    is_placed = re.search(r"\b(first|second|third|(four|fif|six)th)\b", key := fold(header))
    return bool(_CHOOSING.search(key) or (is_placed and is_about("project", header)))


def is_against(header: str) -> bool:
    """Whether a question asks for the projects that someone does not want, or has had."""
    return bool(_AGAINST.search(_ASIDE.sub("", fold(_QUESTION_NUMBER.sub("", header)))))


def positions(columns: Sequence[str]) -> list[int] | None:
    """Return the rank that each column's header gives, if all give different ones."""
    asked = [_QUESTION_NUMBER.sub("", column) for column in columns]
    for texts in (labels(asked), asked, labels(columns), columns):
        ranks = [rank for text in texts if (rank := ordinal(text)) is not None]
        if len(set(ranks)) == len(columns) and min(ranks) <= 1:
            return [rank + 1 - min(ranks) for rank in ranks]
    return None


class ChoiceColumns:
    def __init__(self, request: Settings, catalogue: Catalogue) -> None:
        self._request, self._catalogue = request, catalogue

    def topics(self, columns: Sequence[str]) -> dict[str, str]:
        """Return the project that each column of a grid is about, or else its label."""

        named = zip(columns, labels(columns), strict=True)
        return {column: self._catalogue.topic(column, label) for column, label in named}

    def is_grid(self, columns: Sequence[str], given: str | None = None) -> bool:
        """Whether each column is about one project. `given` is the value of --choices-are."""
        if given not in (None, "ticks"):
            return given != "projects"
        named = sum(map(self._catalogue.knows, self.topics(columns).values()))
        if named > sum(map(self.holds_projects, columns)):
            return True
        is_ticked = all(self._repeats_topic(column) for column in columns)
        return 0 < named == len(columns) and (is_ticked or self._reads_as_grid(columns))

    def is_two_way(self, columns: Sequence[str]) -> bool:
        """Whether numbers under numbered headers may be projects or ranks, for all that is said."""
        topics = self.topics(columns).values()
        return (
            len(columns) == len(self._catalogue.names) > 2
            and all(map(self._catalogue.knows, topics))
            and all(map(self.holds_projects, columns))
            and all(column.isdecimal() or "rank" in fold(column) for column in columns)
        )

    def _reads_as_grid(self, columns: Sequence[str]) -> bool:
        """Headers and cells both name projects: "Project 2" holds 1, or "Choice 2" does."""
        asked = [fold(column) for column in columns]
        is_item = all(re.search(r"\[|proje|topic|项目", each) for each in asked)
        is_choice = all(map(asks_to_choose, asked))
        is_whole = len(columns) == len(self._catalogue.names)
        return is_whole and (not is_choice or (is_item and "[" in asked[0]))

    def _repeats_topic(self, column: str) -> bool:
        """Some forms write a tick as the option's own name."""
        project = self._catalogue.find(self.topics([column])[column])
        return all(self._catalogue.find(cell) == project for cell in self._answers(column))

    def _answers(self, column: str) -> list[str]:
        return [cell for cell in self._request.roster.columns[column] if cell][:_SAMPLE]

    def holds_projects(self, column: str) -> bool:
        items = [item for cell in self._answers(column) for item in self._catalogue.items(cell)]
        return 2 * sum(map(self._catalogue.knows, items)) > len(items)

    def names_projects(self, column: str) -> bool:
        """Numbers and letters that happen to be projects' are no evidence by themselves."""
        worded = any(len(cell) > 1 and not cell.isdecimal() for cell in self._answers(column))
        return worded and self.holds_projects(column)

    def free_columns(self) -> list[str]:
        """Return the columns that neither identify people nor serve another rule."""
        roster, vetoes = self._request.roster, self._request.matching(VETO)
        kinds, others = roster.reading.kinds, (*IDENTIFYING, "free", "busy", "veto")
        return [h for h in roster.columns if h not in vetoes and kinds.get(h) not in others]

    def unused_vetoes(self) -> list[str]:
        """The cells decide, as a header such as "Cannot attend" may have been taken for times."""
        roster, used = self._request.roster, self._request.matching(VETO)
        kinds = roster.reading.kinds

        def rules_out(header: str) -> bool:
            if kinds.get(header) != "veto":
                return is_against(header) and self.names_projects(header)
            is_in_grid = self._catalogue.knows(self.topics([header])[header])
            return is_in_grid or self.holds_projects(header)

        others = (h for h in roster.columns if h not in used and kinds.get(h) not in IDENTIFYING)
        return list(filter(rules_out, others))

    def questions(self) -> list[list[str]]:
        """Return the columns of each question that may ask for choices, the likeliest first."""
        headers, kinds = self.free_columns(), self._request.roster.reading.kinds
        lists = [h for h in headers if not is_against(h) and self.holds_projects(h)]
        asking = [h for h in lists if asks_to_choose(h) or kinds.get(h) == "choices"]
        # "Choice 1" goes with "Choice 2", however badly people filled it in.
        kin = {without_ordinals(header) for header in asking if asks_to_choose(header)}
        columns = [h for h in headers if h in asking or (without_ordinals(h) in kin and ordinal(h))]
        columns = columns or list(filter(self.names_projects, lists))
        if grids := self._grids(headers):
            return grids
        stems = defaultdict(list)
        for header in columns:
            stems[without_ordinals(header)].append(header)
        # Beside "Choice 1" and "Choice 2", a column such as "Final pick" is another question.
        found = [columns] if len(columns) < 2 or positions(columns) else list(stems.values())
        return sorted(filter(None, found), key=len, reverse=True)

    def unworded(self) -> list[str]:
        """Return the columns of projects' numbers whose headers say nothing of choices."""
        return [h for h in self.free_columns() if not is_against(h) and self.holds_projects(h)]

    def _grids(self, headers: Sequence[str]) -> list[list[str]]:
        stems = defaultdict(list)
        for header in headers:
            if self._catalogue.knows(topic := self.topics([header])[header]):
                stems[header[: max(0, header.rfind(topic))]].append(header)
        found = {
            stem: [h for h in headers if h.startswith(stem)] if len(stem) > 3 else columns
            for stem, columns in stems.items()
            if len(columns) > 1 or len(self._catalogue.names) == 1
        }
        wanted = [stem for stem in found if not is_against(stem) or self._is_numbered(found[stem])]
        given = self._request[CHOICES_ARE]
        wanted.sort(key=lambda stem: not asks_to_choose(stem))
        return [found[stem] for stem in wanted if self.is_grid(found[stem], given)]

    def _is_numbered(self, columns: Sequence[str]) -> bool:
        return any((ordinal(cell) or 0) > 1 for c in columns for cell in self._answers(c))

    def patterns(self, columns: Sequence[str]) -> list[str]:
        return patterns_for(list(columns), list(self._request.roster.columns))
