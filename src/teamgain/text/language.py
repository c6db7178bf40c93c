"""Messages in the user's language. The English text is the key of its translation."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from string import Formatter

from teamgain.errors import InputError
from teamgain.text.catalogue import languages, translations

_language = ContextVar("language", default="en")
_HAN = "\u3400-\u9fff"
# The two characters that meet where a value is filled in, or where two sentences are joined.
_CLOSE_UP = re.compile(f"[{_HAN}]{{2}}|.?[、。，：；？！（）“”].?")
_SET_APART = re.compile(f"[{_HAN}][-A-Za-z0-9]|[A-Za-z0-9][{_HAN}]")


def current_language() -> str:
    return _language.get()


@contextmanager
def language(code: str) -> Iterator[None]:
    """Word every message inside the block in `code`, such as en or zh."""
    if code not in languages():
        message = 'The language must be one of {codes}, not "{code}".'
        raise InputError(say(message, codes=listing(languages()), code=code))
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


def say(template: str, /, **values: object) -> str:
    """Return `template` in the current language, with `values` filled in."""
    return _filled(translations(_language.get()).gettext(template), values)


def say_count(one: str, many: str, count: int, /, **values: object) -> str:
    """As `say`, for a message whose form depends on `count`, which fills `{count}`."""
    template = translations(_language.get()).ngettext(one, many, count)
    return _filled(template, {"count": count, **values})


def _filled(template: str, values: Mapping[str, object]) -> str:
    """Chinese has a space beside a Latin word, and none between its own characters or marks.

    A template cannot know which a name will be, so the spaces around a value are set here.
    Those around a number are the template's own, and a value is never changed.
    """
    if _language.get() != "zh":
        return template.format_map(values)
    text, follows_words = "", False
    for literal, field, form in _parsed(template):
        value = "" if field is None else format(values[field], form or "")
        if follows_words and literal.strip(" "):
            literal = _gap(text, literal.lstrip(" "), literal[0] == " ") + literal.lstrip(" ")
        follows_words = bool(value) and not value.isdecimal()
        if follows_words and (before := text + literal.rstrip(" ")):
            literal = literal.rstrip(" ") + _gap(before, value, literal.endswith(" "))
        text += literal + value
    return text


@cache
def _parsed(template: str) -> list[tuple[str, str | None, str | None]]:
    return [(literal, field, form) for literal, field, form, _ in Formatter().parse(template)]


def _gap(left: str, right: str, is_spaced: bool) -> str:
    ends = left[-1:] + right[:1]
    return " " * bool(not _CLOSE_UP.fullmatch(ends) and (is_spaced or _SET_APART.fullmatch(ends)))


def sentences(parts: Iterable[str]) -> str:
    """Join sentences, with a space where the language has one."""
    text = ""
    for part in filter(None, parts):
        is_chinese = _language.get() == "zh"
        text += (_gap(text, part, True) if is_chinese else " ") * bool(text) + part
    return text


def following(sentence: str) -> str:
    """Return a sentence as it is added to another."""
    return sentence if _language.get() == "zh" else " " + sentence


def quoted(text: str) -> str:
    return say('"{text}"', text=text)


def remarked(what: object, remark: object) -> str:
    return say("{what} ({remark})", what=what, remark=remark)


def titled(title: object, text: object) -> str:
    return say("{title}: {text}", title=title, text=text)


def later(template: str) -> str:
    """Mark a message that is declared here, and that `say` words elsewhere."""
    return template


def listing(items: Sequence[str], most: int | None = 8) -> str:
    """Join `items`, cutting a long list with a count."""
    comma = "、" if _language.get() == "zh" else ", "
    if most is None or len(items) <= most + 1:
        return comma.join(items)
    return say("{items} and {count} more", items=comma.join(items[:most]), count=len(items) - most)
