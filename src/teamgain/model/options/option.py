"""An option is declared once, and becomes a flag, a keyword, a key of the rules file and of JSON.

Nothing here imports pydantic or NumPy, so that `--help` stays quick.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import Any, Generic, TypeVar

from teamgain.errors import InputError
from teamgain.model.options.display import Control, Group, Offer
from teamgain.model.task import Size, parse_size
from teamgain.text.language import listing, say
from teamgain.text.numbers import non_negative, whole

T = TypeVar("T")
Scalar = str | int | float | Fraction
Pairs = tuple[tuple[str, Scalar], ...]

# The jobs that an option can belong to.
SPLITS = ("split", "score")
SEVERAL = (*SPLITS, "staff")
SEARCHES = ("form", "tradeoff", "split", "staff", "batch")
TEAM_JOBS = (*SEARCHES, "score")
JOBS = (*TEAM_JOBS, "inspect")

_NEXT_AMOUNT = re.compile(r"(?<=[\d%])[,;]\s*(?=[^=]*[^\d\s=.,][^=]*=)")


@dataclass(frozen=True)
class Shape(Generic[T]):
    """What may be written (a type that pydantic checks), and how it becomes one clean value."""

    written: Any
    clean: Callable[[Any, "Option[Any]"], T]
    default: T
    repeats: bool = False  # its flag may be given several times


@dataclass(frozen=True, eq=False)
class Option(Generic[T]):
    """`name` is the library's keyword, and `example` a value as the rules file would hold it."""

    name: str
    shape: Shape[T]
    jobs: tuple[str, ...]
    help: str
    placeholder: str = ""
    example: str = "true"
    _: KW_ONLY
    label: str  # what the page calls it
    group: Group
    control: Control
    offer: Offer | None = None
    spelled: str = ""  # the flag's name, where it is not `name`
    merges: bool = False  # a flag replaces only those entries of the rules file that it names
    file: str = ""  # what kind of file the value may name

    @property
    def key(self) -> str:
        return self.spelled or self.name

    @property
    def flag(self) -> str:
        return "--" + self.key.replace("_", "-")


def _several(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _texts(value: Any, _: object = None) -> tuple[str, ...]:
    if isinstance(value, Mapping):
        return tuple(f"{key}={each}" for key, each in value.items())
    return tuple(map(str, _several(value)))


def _pairs(value: Any, option: Option[Any]) -> Pairs:
    """The last "=" of a text such as "SQL=2" divides it."""
    if isinstance(value, Mapping):
        return tuple((key, each) for key, given in value.items() for each in _several(given))
    pairs = []
    for text in _texts(value):
        key, _, each = text.replace("＝", "=").rpartition("=")
        if not key.strip() or not each.strip():
            example = f"{option.flag} {option.placeholder}"
            raise InputError(say('"{text}" must look like {example}.', text=text, example=example))
        pairs.append((key.strip(), each.strip()))
    return tuple(pairs)


def _amounts(value: Any, option: Option[Any]) -> Pairs:
    if not isinstance(value, Mapping):
        value = [part for text in _texts(value) for part in _NEXT_AMOUNT.split(text)]
    return tuple(dict(_pairs(value, option)).items())


def _groups(value: Any, _: object) -> tuple[tuple[str, ...], ...]:
    return tuple(map(_texts, _several(value)))


def count(default: int, least: int = 1) -> Shape[int]:
    return Shape(Scalar, lambda value, option: whole(value, option.flag, least), default)


def amount(default: Fraction) -> Shape[Fraction]:
    return Shape(Scalar, lambda value, option: non_negative(value, option.flag, None), default)


def one_of(*words: str) -> Shape[str]:
    """The first word is the default."""

    def clean(value: str, option: Option[Any]) -> str:
        if value.lower() not in words:
            message = '{flag} must be one of {words}, not "{value}".'
            raise InputError(say(message, flag=option.flag, words=listing(words), value=value))
        return value.lower()

    return Shape(str, clean, words[0])


def optional(shape: Shape[T]) -> Shape[T | None]:
    return Shape(shape.written, shape.clean, None, shape.repeats)


def as_written(written: Any, repeats: bool = False) -> Shape[Any]:
    return Shape(written, lambda value, _: value, None, repeats)


Texts = Scalar | list[Scalar]
SWITCH: Shape[bool] = Shape(bool | int, lambda value, _: bool(value), False)
TEXTS: Shape[tuple[str, ...]] = Shape(Texts, _texts, (), True)
TEXTS_OR_TABLE: Shape[tuple[str, ...]] = Shape(Texts | dict[str, Scalar], _texts, (), True)
GROUPS: Shape[tuple[tuple[str, ...], ...]] = Shape(str | list[Texts], _groups, (), True)
PAIRS: Shape[Pairs] = Shape(str | list[str] | dict[str, Texts], _pairs, (), True)
AMOUNTS: Shape[Pairs] = Shape(str | list[str] | dict[str, Scalar], _amounts, (), True)
SIZE_RANGE: Shape[Size | None] = Shape(
    Scalar | list[Scalar | None], lambda value, _: parse_size(value), None
)
# A path, an upload, or the same thing as Python objects. `api` reads it.
FILE, FILES = as_written(Any), as_written(Any, repeats=True)
