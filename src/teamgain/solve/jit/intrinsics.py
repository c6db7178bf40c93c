"""Functions that are plain in Python, and that `compiler` turns into single instructions."""

from typing import Any, TypeVar

Fields = TypeVar("Fields", bound=tuple[Any, ...])


def popcount(word: Any) -> int:
    """Count the bits that are set. In a kernel this is one instruction."""
    return int(word).bit_count()


def unsigned(index: int) -> int:
    """Mark an index as not negative, which spares a kernel the test."""
    return index


def by_reference(fields: Fields) -> Fields:
    """Return a named tuple in the form that is cheapest for a kernel to hand to its helpers."""
    return fields
