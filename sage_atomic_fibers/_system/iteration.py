"""An iterator that cannot pass for finished when it was interrupted."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeVar

from .waiting import stage

_Item = TypeVar("_Item")


class LongIteration(Iterator[_Item]):
    """Show progress while waiting for an item, and refuse to go on after an exception.

    A generator that was interrupted just stops, so a list made from it would be silently short.
    """

    def __init__(self, name: str, items: Iterator[_Item]) -> None:
        self._name, self._items = name, items
        self._count, self._is_broken = 0, False

    def __repr__(self) -> str:
        return f"Iterator over {self._name}"

    def __next__(self) -> _Item:
        if self._is_broken:
            raise RuntimeError(
                f"this iterator over {self._name} was interrupted: ask for a new one"
            )
        self._is_broken = True
        try:
            with stage(self._name) as report:
                report(f"{self._count} so far")
                item = next(self._items)
        except StopIteration:
            self._is_broken = False
            raise
        self._count, self._is_broken = self._count + 1, False
        return item
