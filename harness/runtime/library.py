"""The ``f`` that a pair gets for a user's own files."""

import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.fortran import expressions, wrapping
from harness.fortran.building import Build
from harness.fortran.declarations import BLANK_COMMON
from harness.fortran.errors import FortranError
from harness.fortran.interface import Member, Routine, common_link_names
from harness.runtime import calls, ledger
from harness.runtime.isolation import Session
from harness.runtime.remote import Remote
from harness.runtime.values import from_fortran, to_fortran


class Library:
    """Offers ``call``, and as attributes the COMMON blocks and f2py's routines and modules."""

    _session: Session
    _build: Build
    _signatures: Path | None

    def __init__(self, session: Session, build: Build, signatures: Path | None) -> None:
        vars(self).update(_session=session, _build=build, _signatures=signatures)

    def call(self, /, *name: Any, **arguments: Any) -> Any:
        """Call a routine with arguments by their Fortran names, and return all of them after it."""
        if len(name) == 1 and isinstance(name[0], str):
            return calls.call(self._session, self._build, name[0], arguments, self._common_sizes)
        if any(routine.name == "call" for routine in self._build.interface.routines):
            return self._through_f2py("call")(*name, **arguments)
        raise FortranError('give the routine, then its arguments by name: f.call("NAME", x=x)')

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        plain, interface = name.lower(), self._build.interface
        commons = interface.commons()
        block = BLANK_COMMON if plain == "blank" and plain not in commons else plain
        if block in commons:
            found: Any = _Common(self._session, self._build.product, block, commons[block])
        else:
            found = self._through_f2py(plain)
        vars(self)[name] = found
        return found

    def __setattr__(self, name: str, value: Any) -> None:
        raise FortranError(f"set {name.upper()} through its COMMON block or module: f.BLOCK.{name}")

    def _common_sizes(self, routine: Routine) -> dict[str, int]:
        """Return the integers in COMMON that give the size of an argument."""
        names = expressions.REFERENCE.findall(str([each.bounds for each in routine.arguments]))
        if not set(names) - set(routine.symbol.arguments):
            return {}
        return {
            member.symbol.name: int(getattr(self, block)._values(member))
            for block, layouts in self._build.interface.commons().items()
            for member in itertools.chain(*layouts)
            if member.unit is routine.unit and member.symbol.name in names and not member.shape
        }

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
                    ledger.current().note(
                        f"{name.upper()} can set {each.upper()}, which f2py does not return: "
                        "use f.call to compare it"
                    )


class _Common:
    """A COMMON block. Where routines give a name different places, the first counts."""

    _session: Session
    _title: str
    _block: str
    _members: dict[str, Member]
    _requests: tuple[tuple[Any, ...], tuple[Any, ...]]

    def __init__(
        self, session: Session, library: Path, block: str, layouts: Sequence[Sequence[Member]]
    ) -> None:
        members = [member for layout in layouts for member in layout]
        place = str(library), tuple(common_link_names(block))
        size = max((member.end for member in members), default=0)
        vars(self).update(
            _session=session,
            _block=block,
            _title="blank COMMON" if block == BLANK_COMMON else f"COMMON /{block.upper()}/",
            _members={member.symbol.name: member for member in reversed(members)},
            _requests=(("peek", *place, size), ("poke", *place)),
        )

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        member, values = self._view(name)
        ledger.current().used.add(self._block)
        return values if member.shape else from_fortran(member.symbol, values)

    def __setattr__(self, name: str, value: Any) -> None:
        member, values = self._view(name)
        try:
            values[...] = to_fortran(member.symbol, value, member.element)
        except ValueError as error:
            raise FortranError(f"{self._title}: {error}") from None

    def _view(self, name: str) -> tuple[Member, NDArray[Any]]:
        member = self._members.get(name.lower())
        if member is None:
            known = ", ".join(sorted(self._members)).upper()
            raise FortranError(f"{self._title} has no member {name.upper()}, only {known}")
        return member, self._values(member)

    def _values(self, member: Member) -> NDArray[Any]:
        if (dtype := member.symbol.dtype(member.element)) is None:
            raise FortranError(f"{self._title}: NumPy has no type for {member.symbol.name.upper()}")
        _, memory = self._session.shared(self._title, *self._requests)
        return np.ndarray(member.shape, dtype, memory, member.offset, order="F")
