"""Groups that have already formed stay together."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import SPLITS, TEXTS, Option
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.rules.base import Rule
from teamgain.rules.conditions import is_blank
from teamgain.rules.together import Together
from teamgain.text.language import later, listing, say
from teamgain.text.strings import fold

GROUPS = Option(
    "groups",
    TEXTS,
    SPLITS,
    later("People with the same value in this column stay together."),
    "COLUMN",
    '"Group"',
    label=later("Groups that have already formed"),
    group=Group.PEOPLE,
    control=Control("columns"),
)


@dataclass(frozen=True)
class FormedGroup(Together):
    """An empty cell binds nobody, and nor does "none" or the like. A number is a group's name."""

    options = (GROUPS,)

    name: str

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        for column in request.columns(GROUPS):
            cells, groups = request.roster.columns[column], defaultdict(list)
            for person in request.people:
                groups[fold(cells[person])].append(person)
            for key, people in groups.items():
                if not key or len(people) < 2:
                    continue
                if key.isdecimal() or not is_blank(key):
                    yield cls(tuple(people), cells[people[0]])
                else:
                    message = '"{value}" under "{column}" is taken to mean no group.'
                    request.notes.append(say(message, value=cells[people[0]], column=column))

    def describe(self, roster: Roster) -> str:
        names = listing(roster.names_of(self.people))
        return say('the group "{group}" ({names}) must stay together', group=self.name, names=names)
