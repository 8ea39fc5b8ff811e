"""A list that is kept on disk, so that the audit's memory does not grow with its cases."""

import os
import pickle
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Generic, TypeVar

Item = TypeVar("Item")


class Shelf(Generic[Item]):
    """Items in a file. Forked jobs can read it, and can send back one that they have filled."""

    def __init__(self, folder: Path) -> None:
        descriptor, name = tempfile.mkstemp(dir=folder)
        os.close(descriptor)
        self._path, self._count = Path(name), 0

    def append(self, item: Item) -> None:
        """Add an item."""
        with self._path.open("ab") as file:
            pickle.dump(item, file, pickle.HIGHEST_PROTOCOL)
        self._count += 1

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Item]:
        with self._path.open("rb") as file:
            for _ in range(self._count):
                yield pickle.load(file)
