"""A function in any shared library as the port of a routine."""

import dataclasses
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from harness.fortran.errors import FortranError
from harness.fortran.files import PathLike
from harness.fortran.layout import defined
from harness.fortran.signature import RESULT, Procedure, Signature
from harness.runtime import calls
from harness.runtime.observations import Observation, Trial
from harness.runtime.sessions import Session
from pyport.errors import InputError


class SharedLibrary:
    """A port in C, C++, Rust or newer Fortran, for ``FortranFiles.pair``.

    The function takes the Fortran's arguments as gfortran passes them: most by address, with the
    lengths of texts at the end. It runs in a process of its own, and a write past the end of an
    array fails the check. It shares the COMMON blocks and module variables that the library
    defines under gfortran's names, such as ``air_`` for ``/AIR/``.

    Parameters
    ----------
    path
        The library, such as ``"libport.so"``.
    name
        The function's symbol, if it is not the routine's name with or without an underscore.
    """

    def __init__(self, path: PathLike, name: str = "") -> None:
        self._path, self._name = Path(path).absolute(), name
        self._bound: dict[Signature, Signature] = {}
        self._sessions: dict[int, Session] = {}

    def __call__(self, **_: Any) -> Any:
        """Refuse: only the routine's signature says how to call it."""
        raise InputError("a SharedLibrary is a port only in source.pair")

    def __repr__(self) -> str:
        return f"SharedLibrary({self._path.name!r})"


def bound(port: SharedLibrary, signature: Signature) -> Signature:
    """Return a routine's signature with a library's symbol, and only the state that it has."""
    if signature not in port._bound:
        try:
            symbols = defined(port._path)
        except Exception as error:
            raise InputError(
                f"cannot read the shared library {port._path}: "
                f"{getattr(error, 'strerror', None) or error}"
            ) from None
        wanted = (
            [port._name]
            if port._name
            else list(dict.fromkeys([*signature.link_names, signature.name]))
        )
        if not (found := [name for name in wanted if name in symbols]):
            raise InputError(
                f"{port._path.name} exports no {' or '.join(wanted)}: give the function's name"
            )
        state = {
            name: each
            for name, each in signature.state.items()
            if each.reached and symbols.get(each.symbol[0], 0) >= each.symbol[1] + each.size
        }
        port._bound[signature] = dataclasses.replace(signature, link_names=(found[0],), state=state)
    return port._bound[signature]


def answer(
    port: SharedLibrary,
    routine: Signature,
    given: Mapping[str, Any],
    timeout: float,
    data: Sequence[Path],
) -> dict[str, Any]:
    """Call the library, and return the result and all that it was given, as they are afterwards."""
    signature = bound(port, routine)
    session = port._sessions.setdefault(os.getpid(), Session(timeout, data=data))
    arguments = {each.name: each for each in signature.arguments}
    known = {
        name: value for name, value in given.items() if name in arguments or name in signature.state
    }
    wanted = [
        name
        for name in known
        if name not in arguments or not isinstance(arguments[name].type, Procedure)
    ]
    wanted += [RESULT] * bool(signature.result or signature.alternate_returns)
    title = signature.link_names[0]
    trial = Trial(calls.sendable(None, signature, known), wanted)
    request = "attempt", session.learn(port._path, signature, is_port=True), trial
    seen: Observation = session.ask(title, *request, callback=calls.answering(signature, [known]))
    if seen.refusal:
        raise FortranError(f"{title} {seen.refusal}")
    return seen.values
