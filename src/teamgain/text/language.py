"""Messages in the user's language. The English text is the key of its translation."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from teamgain.errors import InputError
from teamgain.text.catalogue import languages, translations

_language = ContextVar("language", default="en")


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
    return translations(_language.get()).gettext(template).format(**values)


def say_count(one: str, many: str, count: int, /, **values: object) -> str:
    """As `say`, for a message whose form depends on `count`, which fills `{count}`."""
    template = translations(_language.get()).ngettext(one, many, count)
    return template.format(count=count, **values)


def later(template: str) -> str:
    """Mark a message that is declared here, and that `say` words elsewhere."""
    return template


def listing(items: Sequence[str], most: int | None = 8) -> str:
    """Join `items`, cutting a long list with a count."""
    comma = "、" if _language.get() == "zh" else ", "
    if most is None or len(items) <= most + 1:
        return comma.join(items)
    return say("{items} and {count} more", items=comma.join(items[:most]), count=len(items) - most)
