"""A shared library in the Fortran's process: where its routines and its state lie."""

import contextlib
import ctypes
import functools
from collections.abc import Sequence
from typing import Any

from harness.fortran.signature import Signature, Variable
from harness.runtime.memory import Memory


class Loaded:
    """A library of our own making, whose addresses count from ``origin``, or else a user's port.

    A port's routines and state are found by the linker's names, and its ``origin`` is 0.
    """

    def __init__(self, path: str, is_port: bool) -> None:
        self.handle = ctypes.CDLL(path)
        # The handle is the loader's record of the library, whose first word is its address.
        self.origin = 0 if is_port else ctypes.c_int64.from_address(self.handle._handle).value

    def routine(self, signature: Signature) -> int:
        """Return a routine's address."""
        if self.origin:
            return self.origin + signature.address
        return self._exported(signature.link_names)

    def address(self, variable: Variable) -> int:
        """Return a variable's address."""
        if self.origin:
            return self.origin + variable.address
        name, offset = variable.symbol
        return self._exported([name]) + offset

    def load(self, variable: Variable) -> Any:
        """Return a copy of a variable."""
        return Memory(self.origin).load(variable.type, self.address(variable), variable.name)

    def store(self, variable: Variable, value: Any) -> list[tuple[int, int]]:
        """Set a variable, and return the blocks that were allocated for it."""
        memory = Memory(self.origin)
        memory.store(variable.type, value, self.address(variable), variable.name)
        return memory.blocks

    def _exported(self, names: Sequence[str]) -> int:
        for name in names:
            with contextlib.suppress(ValueError):
                return ctypes.addressof(ctypes.c_char.in_dll(self.handle, name))
        raise ValueError(f"the library does not export {' or '.join(names)}")


loaded = functools.cache(Loaded)
