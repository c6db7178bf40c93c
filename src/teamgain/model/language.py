"""Messages in the user's language. The English text is the key of its translation."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from teamgain.model.errors import InputError

_language = ContextVar("language", default="en")


def current_language() -> str:
    return _language.get()


@contextmanager
def language(code: str) -> Iterator[None]:
    """Word every message inside the block in `code`: en or zh."""
    if code not in ("en", "zh"):
        raise InputError(f'The language must be en or zh, not "{code}".')
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


def say(template: str, /, **values: object) -> str:
    """Return `template` in the current language, with `values` filled in."""
    if _language.get() == "zh":
        from teamgain.model.chinese import CHINESE

        template = CHINESE.get(template, template)
    return template.format(**values)


def listing(items: Sequence[str], most: int | None = 8) -> str:
    """Join `items`, cutting a long list with a count."""
    comma = "、" if _language.get() == "zh" else ", "
    if most is None or len(items) <= most + 1:
        return comma.join(items)
    return say("{items} and {count} more", items=comma.join(items[:most]), count=len(items) - most)
