"""All options together, and the one place where their values are checked."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache, partial
from os import PathLike
from typing import TYPE_CHECKING, Annotated, Any

from teamgain.errors import InputError
from teamgain.model.options import standard
from teamgain.model.options.display import Group
from teamgain.model.options.option import GROUPS, SIZE_RANGE, SWITCH, Option
from teamgain.model.options.standard import NEED
from teamgain.read.flags import READING
from teamgain.read.inputs.flags import PROJECT_COLUMN
from teamgain.read.survey.flags import ANSWER, CHOICES_ARE
from teamgain.rules import rule_kinds
from teamgain.text.language import say
from teamgain.text.numbers import plain
from teamgain.text.strings import fold, suggest

if TYPE_CHECKING:
    from pydantic import TypeAdapter


class UnknownOptionError(InputError, TypeError):
    """Bad input to a user, and an unknown keyword argument to a program."""


@cache
def all_options() -> dict[str, Option[Any]]:
    """Return the options by name, in the order in which `--help` shows them."""
    rules = (option for kind in rule_kinds() for option in kind.options)
    options = (
        *standard.SHAPE,
        NEED,
        *rules,
        *standard.ORDER,
        *standard.OBJECTIVE,
        standard.LESSONS,
        standard.TEACH,
        *standard.SEARCH,
        *READING,
        PROJECT_COLUMN,
        CHOICES_ARE,
        ANSWER,
    )
    return {option.name: option for option in options}


def options_of(job: str) -> list[Option[Any]]:
    return [option for option in all_options().values() if job in option.jobs]


def validate(job: str, given: Mapping[str, object]) -> dict[str, Any]:
    """Return the clean value of each option that is given. None stands for "not given"."""
    values = {}
    for name, value in given.items():
        option = all_options().get(name)
        if option is None:
            hint = suggest(name, [option.name for option in options_of(job)])
            raise UnknownOptionError(say('"{name}" is not an option.', name=name) + hint)
        if value is None:
            continue
        # What steers a search has no bearing on given teams, so `score` shares its rules file.
        if job == "score" and (option in standard.SEARCH or option is standard.STRICT):
            continue
        if job not in option.jobs:
            message = '"{name}" is not an option of {job}. Remove it.'
            raise UnknownOptionError(say(message, name=option.key, job=job))
        values[name] = clean(option, value)
    return values


def clean(option: Option[Any], value: object) -> Any:
    from pydantic import ValidationError

    try:
        return _adapter(option).validate_python(value if option.file else _plain(value))
    except ValidationError as error:
        cause = error.errors()[0].get("ctx", {}).get("error")
        raise cause or InputError(misshapen(option)) from None


def misshapen(option: Option[Any]) -> str:
    message = 'write "{key}" once, like this: {key} = {example}'
    return say(message, key=option.key, example=option.example)


@cache
def _adapter(option: Option[Any]) -> "TypeAdapter[Any]":
    """Each option has its own, so that a run builds only those that it uses."""
    from pydantic import AfterValidator, ConfigDict, TypeAdapter

    cleaner = partial(_cleaned, option)
    checked = Annotated[option.shape.written, AfterValidator(cleaner)]  # type: ignore[name-defined]
    return TypeAdapter(checked, config=ConfigDict(strict=True, arbitrary_types_allowed=True))


def _cleaned(option: Option[Any], value: Any) -> Any:
    return option.shape.clean(value, option)


def _plain(value: Any) -> Any:
    """Return any caller's collections and numbers as those of JSON."""
    if value is None or type(value) in (str, int, float, bool, Fraction):
        return value
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return list(map(_plain, value)) if is_list else str(value)


def overridden(stored: Mapping[str, Any], typed: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options of a rules file, with those of the flags in their place.

    What a flag says of some columns or answers is added, as the answer to a doubt must be.
    """
    merged = {**stored, **typed}
    for name in stored.keys() & typed.keys():
        if (option := all_options()[name]).merges:
            pairs = [*clean(option, stored[name]), *clean(option, typed[name])]
            merged[name] = dict({fold(key): (key, value) for key, value in pairs}.values())
        elif option.group is Group.READING and option.control.kind == "texts":
            merged[name] = [*_typed(option, stored[name]), *_typed(option, typed[name])]
    return merged


def options_from_flags(flags: Iterable[str]) -> dict[str, Any]:
    """Return the options that flags such as ["--size", "4", "--fair"] give, as they are typed."""
    by_flag = {option.flag: option for option in all_options().values()}
    options, words = dict[str, Any](), iter(flags)
    for word in words:
        flag, joined, text = word.partition("=")
        if (option := by_flag.get(flag)) is None:
            hint = suggest(flag, list(by_flag))
            raise UnknownOptionError(say('"{name}" is not an option.', name=flag) + hint)
        value = True if option.shape is SWITCH else text if joined else next(words, None)
        if value is None:
            raise InputError(say("{flag} needs a value.", flag=flag))
        repeated = [*options.get(option.name, ()), value] if option.shape.repeats else None
        options[option.name] = repeated or value
    return options


def flags_of(options: Mapping[str, Any]) -> list[str]:
    """Return the flags that give `options`. A table that is in no file has none."""
    flags = []
    for name, value in options.items():
        option = all_options()[name]
        if option.shape is SWITCH:
            flags += [option.flag] if value else []
        elif value is not None:
            flags += [word for text in _typed(option, value) for word in (option.flag, text)]
    return flags


def _typed(option: Option[Any], given: Any) -> list[str]:
    """Return what follows the option's flag, for each time that it is typed."""
    if option.file:
        files = given if isinstance(given, list | tuple) else [given]
        return [str(file) for file in files if isinstance(file, str | PathLike)]
    value = clean(option, given)
    if option.shape is SIZE_RANGE:
        return ["-".join(str(end or "") for end in dict.fromkeys(value))]
    entries = value if option.shape.repeats else [value]
    separator = "," if option.shape is GROUPS or not option.shape.repeats else "="
    return [
        separator.join(map(_word, each)) if isinstance(each, tuple) else _word(each)
        for each in entries
    ]


def _word(value: object) -> str:
    return str(plain(value) if isinstance(value, Fraction) else value)
