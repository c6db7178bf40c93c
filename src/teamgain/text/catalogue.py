"""The catalogues: one .po file for each language but English, beside this file.

Babel compiles a catalogue when it is first used, so no compiled copy can fall behind its source.
"""

import io
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from babel.messages import Catalog

FOLDER = Path(__file__).parent


@cache
def languages() -> tuple[str, ...]:
    return ("en", *sorted(path.stem for path in FOLDER.glob("*.po")))


@cache
def catalogue(code: str) -> "Catalog":
    from babel.messages.pofile import read_po

    with (FOLDER / f"{code}.po").open("rb") as file:
        return read_po(file)


@cache
def translations(code: str) -> NullTranslations:
    if code == "en":
        return NullTranslations()
    from babel.messages.mofile import write_mo

    compiled = io.BytesIO()
    write_mo(compiled, catalogue(code))
    compiled.seek(0)
    return GNUTranslations(compiled)


def phrase_book(code: str) -> dict[str, str]:
    """Return each English form with its translation, for the page."""
    book = {}
    for message in catalogue(code) if code != "en" else ():
        english = [message.id] if isinstance(message.id, str) else message.id
        forms = [message.string] if isinstance(message.string, str) else message.string or [""]
        for text, form in zip(english, (forms[0], forms[-1]), strict=False):
            if text and form:
                book[text] = form
    return book
