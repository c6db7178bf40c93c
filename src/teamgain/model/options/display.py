"""Where `--help` and the page show an option, and the control that the page gives it."""

from enum import Enum
from typing import Literal, NamedTuple

from teamgain.text.language import later


class Group(Enum):
    """What a person wants to do. The value is the heading, and the common ones come first."""

    SIZE = later("Size the teams")
    SKILLS = later("Cover skills and learn")
    PROJECTS = later("Put teams on projects")
    PEOPLE = later("Keep people together or apart")
    TIMES = later("Find times to meet")
    MIX = later("Mix or match by a column")
    ROUNDS = later("Build on earlier teams")
    TRADE_OFFS = later("Choose what matters most")
    TIES = later("Say what pairs cost")
    SEARCH = later("Steer the search")
    READING = later("Say how to read the files")


ControlKind = Literal[
    "switch",  # true or false
    "text",  # one text, as its flag takes it
    "texts",  # ["text"]
    "count",  # a whole number, from `least` to `most`
    "number",  # any number, from `least` to `most`
    "size",  # "4-5"
    "word",  # one of `words`
    "file",  # a file, or a list of files if the option repeats
    "needs",  # ["2xSQL>=3"]
    "people",  # [name]
    "groups",  # [[name]]
    "seats",  # {name: team or project}
    "columns",  # [header]
    "column-numbers",  # {header: number}
    "column-values",  # {header: one of that column's values}
    "quotas",  # ["2xheader=value", "2xheader"]
    "skill-numbers",  # {skill: number}
    "measures",  # [measure or sum], the weightiest first
    "measure-amounts",  # {measure: "2" or "5%"}
]


class Control(NamedTuple):
    """All that the page needs to build an option's control. Texts are marked with `later`."""

    kind: ControlKind
    hint: str = ""  # a sentence under the control
    entry: str = ""  # what the number beside each entry of a table is called
    blank: str = ""  # what an empty field stands for
    words: tuple[tuple[str, str], ...] = ()  # each value, and what it is called
    least: int = 0
    most: int | None = None
    requires: tuple[str, ...] = ()  # it is of use only once one of these options is given


class Offer(NamedTuple):
    """A tile on the page, which turns an option on for the columns that suit it.

    Without `columns`, one tile stands for all that were read as answers for this flag, and options
    with one title share it. Otherwise each column of that kind has a tile, and fills `{column}`.
    """

    title: str
    hint: str = ""
    columns: Literal["", "number", "category", "place"] = ""
