"""How a result shows itself. The model knows no format: the package supplies the functions."""

from collections.abc import Callable
from typing import Any, ClassVar


class Printable:
    views: ClassVar[dict[str, Callable[[Any], Any]]] = {}

    def to_dict(self) -> dict[str, Any]:
        """Return what `--json` prints."""
        data: dict[str, Any] = self.views["json"](self)
        return data

    def __str__(self) -> str:
        return str(self.views["text"](self))

    def _repr_html_(self) -> str:
        return str(self.views["html"](self))
