"""Flags as a person types them."""

import os
import re
import shlex
from collections.abc import Iterable

_PLAIN = re.compile(r"[\w@+=:./-]+" if os.name == "nt" else r"[\w@%+=:,./-]+")
# Inside double quotes, a POSIX shell still acts on these.
_ACTIVE = re.compile(r'["$`\\!]')


def as_typed(words: Iterable[str]) -> str:
    """Join words for this system's shell. Double quotes come first, since all shells have them."""
    return " ".join(map(_quoted, words))


def _quoted(word: str) -> str:
    if _PLAIN.fullmatch(word):
        return word
    if os.name == "nt":
        return '"' + word.replace('"', '""') + '"'
    return shlex.quote(word) if _ACTIVE.search(word) else f'"{word}"'
