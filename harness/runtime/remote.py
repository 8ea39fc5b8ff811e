"""A stand-in for an f2py module that is loaded in another process."""

import contextlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from harness.fortran.errors import FortranError
from harness.runtime import activity
from harness.runtime.sessions import Session


@contextlib.contextmanager
def isolated(extension: Path, timeout: float = 60.0) -> Iterator[Any]:
    """Yield a stand-in for an f2py module, which starts afresh here and after each crash."""
    with Session(timeout, preloaded=extension) as session:
        yield Remote(session, extension, ())


class Remote:
    """An f2py module, or a routine, COMMON block or Fortran module in it.

    As under f2py itself, a change to an array reaches the other side. ``before`` is told the name
    of each routine that is about to be called.
    """

    _session: Session
    _extension: Path
    _names: tuple[str, ...]
    _before: Callable[[str], None] | None

    def __init__(
        self,
        session: Session,
        extension: Path,
        names: tuple[str, ...],
        before: Callable[[str], None] | None = None,
    ) -> None:
        vars(self).update(_session=session, _extension=extension, _names=names, _before=before)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        names = (*self._names, name.lower())
        place = str(self._extension), names
        kind, value = self._session.shared(
            _title(names), ("f2py_get", *place), ("f2py_set", *place)
        )
        if kind == "object":
            # A routine or block stays what it is, so asking again would only double the traffic.
            vars(self)[name] = Remote(self._session, self._extension, names, self._before)
            return vars(self)[name]
        activity.current().used.add(names[0])
        # A number cannot be changed in place, so no change to it can be lost.
        return value[()] if isinstance(value, np.ndarray) and not value.ndim else value

    def __setattr__(self, name: str, value: Any) -> None:
        names = (*self._names, name.lower())
        self._session.run(_title(names), "f2py_set", str(self._extension), names, value)

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        title = _title(self._names)
        if any(map(callable, (*args, *kwargs.values()))):
            raise FortranError(f"{title}: only f.call passes a Python function to the Fortran")
        if self._before:
            self._before(".".join(self._names))
        activity.current().used.add(self._names[-1])
        place = str(self._extension), self._names
        result, changed = self._session.run(title, "f2py_call", *place, args, kwargs)
        for key, values in changed.items():
            given = args[key] if isinstance(key, int) else kwargs[key]
            if given.flags.writeable and np.can_cast(values.dtype, given.dtype, "same_kind"):
                given[...] = values
            else:
                which = f"argument {key + 1}" if isinstance(key, int) else key.upper()
                activity.current().note(
                    f"{title} changed its {which}, which cannot hold the change"
                )
        return result


def _title(names: tuple[str, ...]) -> str:
    return ".".join(names).upper()
