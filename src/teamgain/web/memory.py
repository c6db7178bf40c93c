"""What the server remembers. It is all in memory, and ends with the server."""

import secrets
import threading
from collections import OrderedDict
from collections.abc import Callable
from typing import Generic, TypeVar

from teamgain.text.language import say

T = TypeVar("T")


class Refusal(Exception):
    """A request that is answered with an HTTP status and a message."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


class Recent(Generic[T]):
    """The last `most` things that were used, each under a key that cannot be guessed."""

    def __init__(self, most: int) -> None:
        self._most, self._lock = most, threading.Lock()
        self._items: OrderedDict[str, T] = OrderedDict()

    def put(self, item: T, key: str | None = None) -> str:
        key = key or secrets.token_urlsafe(16)
        with self._lock:
            self._items[key] = item
            self._items.move_to_end(key)
            if len(self._items) > self._most:
                self._items.popitem(last=False)
        return key

    def find(self, key: str) -> T | None:
        with self._lock:
            if key in self._items:
                self._items.move_to_end(key)
            return self._items.get(key)

    def made(self, key: str, make: Callable[[], T]) -> T:
        """Return what is under `key`, which `make` gives if nothing is."""
        item = self.find(key)
        if item is None:
            self.put(item := make(), key)
        return item

    def get(self, key: str) -> T:
        item = self.find(key)
        if item is None:
            raise Refusal(404, say("The server no longer holds this. Choose the file again."))
        return item
