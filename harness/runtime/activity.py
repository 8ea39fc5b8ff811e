"""What the Fortran side of a pair really did, noted by the code that runs the Fortran."""

import contextlib
from collections import Counter
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from harness.fortran.signature import Variable

STDERR = "stderr"


class Results(Mapping[str, Any]):
    """A routine's arguments after a call, or a program's files. It knows which were never read.

    A program's standard error is not listed among its files, but can be read as ``"stderr"``.
    """

    def __init__(
        self, routine: str, values: Mapping[str, Any], changed: set[str], stderr: str | None = None
    ) -> None:
        self.routine, self._values, self.unread = routine, values, changed
        self.stderr, self.stderr_unread = stderr, bool(stderr)

    def __getitem__(self, name: str) -> Any:
        if name == STDERR and self.stderr is not None:
            self.stderr_unread = False
            return self.stderr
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
class Activity:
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
    changed
        The state that calls have changed, with the routine that did.
    read, given
        The addresses of the state that the pair has read, and of that which it has set.
    probes
        How often each routine was tried with other values in the arguments that the pair left out.
        It is None where that is not wanted.
    unset, optional
        By routine: the state that it mentions, if that has been zero before and after every call,
        and whether each of its OPTIONAL arguments has ever been given.
    """

    used: set[str] = field(default_factory=set)
    seconds: float = 0.0
    notes: list[str] = field(default_factory=list)
    calls: list[Results] = field(default_factory=list)
    changed: dict[Variable, str] = field(default_factory=dict)
    read: set[int] = field(default_factory=set)
    given: set[int] = field(default_factory=set)
    probes: Counter[str] | None = None
    unset: dict[str, set[Variable]] = field(default_factory=dict)
    optional: dict[str, dict[str, bool]] = field(default_factory=dict)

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


_CURRENT: ContextVar[Activity | None] = ContextVar("activity", default=None)


def current() -> Activity:
    """Return the activity that is being kept, or else one that nobody reads."""
    return _CURRENT.get() or Activity()
