"""What the Fortran side of a pair really did, noted by the code that runs the Fortran."""

import contextlib
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any


class Results(Mapping[str, Any]):
    """A routine's arguments after a call, or a program's files. It knows which were never read."""

    def __init__(self, routine: str, values: Mapping[str, Any], changed: set[str]) -> None:
        self.routine, self._values, self.unread = routine, values, changed

    def __getitem__(self, name: str) -> Any:
        if name not in self._values:
            raise KeyError(f"{self.routine} has no {name!r}, only {', '.join(self._values)}")
        self.unread.discard(name)
        return self._values[name]

    def __contains__(self, name: object) -> bool:
        return name in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return repr(self._values)


@dataclass
class Ledger:
    """The Fortran's doings.

    Attributes
    ----------
    used
        The routines, programs and COMMON blocks that were called or read, in lower case.
    seconds
        The time in them, without that of passing arguments between processes.
    notes
        What might hide a difference.
    calls
        The results of ``f.call`` and ``f.run`` in the present case.
    """

    used: set[str] = field(default_factory=set)
    seconds: float = 0.0
    notes: list[str] = field(default_factory=list)
    calls: list[Results] = field(default_factory=list)

    def note(self, text: str) -> None:
        """Add a note, once."""
        if text not in self.notes:
            self.notes.append(text)

    @contextlib.contextmanager
    def kept(self) -> Iterator[None]:
        """Enter here all the Fortran that runs meanwhile."""
        self.calls.clear()
        token = _CURRENT.set(self)
        try:
            yield
        finally:
            _CURRENT.reset(token)


_CURRENT: ContextVar[Ledger | None] = ContextVar("ledger", default=None)


def current() -> Ledger:
    """Return the ledger that is being kept, or else one that nobody reads."""
    return _CURRENT.get() or Ledger()
