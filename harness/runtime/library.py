"""The ``f`` that a pair gets for a user's own files."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from harness.fortran import wrapping
from harness.fortran.building import Build
from harness.fortran.describing import state_of
from harness.fortran.errors import FortranError
from harness.fortran.signature import Variable
from harness.runtime import activity, calls
from harness.runtime.remote import Remote
from harness.runtime.sessions import Session


def session_for(build: Build, timeout: float, data: Sequence[Path]) -> Session:
    """Return a process in which to run a library."""
    traps = any(flag.startswith("-ffpe-trap") for flag in build.recipe.instruments)
    # The observer follows one thread.
    environment = {"OMP_THREAD_LIMIT": "1"} if build.is_watched else {}
    return Session(timeout, data=data, traps=traps, environment=environment)


class Library:
    """Offers ``call``, and as attributes the COMMON blocks, the modules and f2py's routines.

    ``signatures`` is the f2py module of a user's signature files, if there are any.
    """

    _session: Session
    _build: Build
    _signatures: Path | None

    def __init__(self, session: Session, build: Build, signatures: Path | None = None) -> None:
        vars(self).update(_session=session, _build=build, _signatures=signatures)

    def call(self, /, *name: Any, **arguments: Any) -> Any:
        """Call a routine with arguments by their Fortran names, and return all of them after it."""
        if len(name) == 1 and isinstance(name[0], str):
            return calls.call(self._session, self._build, name[0], arguments)
        if any(routine.name == "call" for routine in self._build.interface.routines):
            return self._through_f2py("call")(*name, **arguments)
        raise FortranError('give the routine, then its arguments by name: f.call("NAME", x=x)')

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        plain, interface = name.lower(), self._build.interface
        block = "blank" if plain == "_blnk_" else plain
        if plain in interface.modules:
            found: Any = self._variables(plain, "module", lambda: self._through_f2py(plain))
        elif any(routine.name == plain for routine in interface.routines):
            found = self._through_f2py(plain)
        elif state_of(self._build).members(block, "common"):
            found = self._variables(block, "common", None)
        else:
            found = self._through_f2py(plain)
        vars(self)[name] = found
        return found

    def __setattr__(self, name: str, value: Any) -> None:
        raise FortranError(f"set {name.upper()} through its COMMON block or module: f.BLOCK.{name}")

    def _variables(
        self, owner: str, storage: str, others: Callable[[], Any] | None
    ) -> "_Variables":
        members = state_of(self._build).members(owner, storage)
        module = self._build.interface.modules.get(owner) if others else None
        known = {name for name in module.symbols if name not in members} if module else set()
        return _Variables(self._session, self._build.product, owner, members, known, others)

    def _through_f2py(self, name: str) -> Any:
        if self._signatures:
            return getattr(Remote(self._session, self._signatures, ()), name)
        module = Remote(self._session, self._wrapper(name), (), self._note_lost_scalars)
        return getattr(module, name)

    def _wrapper(self, name: str) -> Path:
        if name not in self._build.interface.modules:
            try:
                routine = self._build.interface.named(name)[0]
            except LookupError as error:
                raise FortranError(str(error)) from None
            if reason := wrapping.obstacle(routine) or (routine.module and "it is in a module"):
                raise FortranError(f"f2py has no {name.upper()}, since {reason}: use f.call")
        return wrapping.wrapper_with(self._build, name)

    def _note_lost_scalars(self, name: str) -> None:
        interface = self._build.interface
        for routine in interface.routines:
            if name == f"{routine.module}.{routine.name}".lstrip("."):
                for each in wrapping.lost_scalars(self._build, routine):
                    activity.current().note(
                        f"{name.upper()} can set {each.upper()}, which f2py does not return: "
                        "use f.call to compare it"
                    )


class _Variables:
    """A COMMON block or a module. An array of numbers that it gives can be changed in place.

    A module's other names, its procedures and constants, come from f2py.
    """

    _session: Session
    _library: str
    _owner: str
    _members: Mapping[str, Variable]
    _other_names: set[str]
    _others: Callable[[], Any] | None

    def __init__(
        self,
        session: Session,
        library: Path,
        owner: str,
        members: Mapping[str, Variable],
        other_names: set[str],
        others: Callable[[], Any] | None,
    ) -> None:
        vars(self).update(_session=session, _library=str(library), _owner=owner)
        vars(self).update(_members=members, _other_names=other_names, _others=others)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        if self._others and name.lower() in self._other_names:
            return getattr(self._others(), name)
        variable, kept = self._member(name), activity.current()
        kept.used.add(self._owner)
        kept.read.add(variable.address)
        place = self._library, variable
        return self._session.shared(variable.home, ("load", *place), ("store", *place))[1]

    def __setattr__(self, name: str, value: Any) -> None:
        variable = self._member(name)
        activity.current().given.add(variable.address)
        self._session.run(variable.home, "store", self._library, variable, value)

    def _member(self, name: str) -> Variable:
        if name.lower() not in self._members:
            known = ", ".join(sorted(self._members)).upper() or "none"
            raise FortranError(f"{self._owner.upper()} has no member {name.upper()}, only {known}")
        return self._members[name.lower()]
