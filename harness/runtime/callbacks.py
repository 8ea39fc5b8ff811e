"""Python functions in place of EXTERNAL arguments.

FORTRAN 77 does not declare what such a procedure takes, so that is read from the calls of it.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from harness.fortran import expressions
from harness.fortran.declarations import Symbol, Unit
from harness.fortran.interface import Interface
from harness.runtime.values import Shape, extents, from_fortran, to_fortran


@dataclass(frozen=True)
class _Site:
    """One call of the procedure: what it takes to be its result, and what it passes."""

    declared: Symbol
    passed: Sequence[Symbol]
    subscripts: Sequence[str]


class Callback:
    """A Python function, with the types of the Fortran's calls of it.

    A function gets numbers and arrays, and returns its result. A subroutine gets arrays, with no
    axes for a scalar, and changes them in place.
    """

    def __init__(
        self, function: Callable[..., Any], interface: Interface, unit: Unit, name: str
    ) -> None:
        self._function, self._name = function, name.upper()
        sites = list(_sites(interface, unit, name, set()))
        # Where several calls differ, that with the most whole arrays tells most.
        sites.sort(key=lambda site: -list(site.subscripts).count("(FULL)"))
        if len({tuple((s.type, s.kind) for s in site.passed) for site in sites}) > 1:
            raise ValueError(f"{self._name} is called with different types in different places")
        self._sites = sites
        self._result = sites[0].declared if sites and sites[0].declared.has("FUNCTION") else None
        if self._result and self._result.type not in ("real", "integer", "logical"):
            raise ValueError(
                f"a Python function cannot return the {self._result.spelling()} of {self._name}"
            )

    @property
    def passed(self) -> Sequence[Symbol]:
        """What the Fortran passes to it."""
        return self._sites[0].passed if self._sites else []

    @property
    def is_function(self) -> bool:
        """Whether it has a result."""
        return self._result is not None

    def slot(self) -> tuple[Any, ...]:
        """Describe it to the Fortran's process."""
        return (
            "callback",
            [each.dtype() for each in self.passed],
            self._result and self._result.dtype(),
        )

    def measure(self, firsts: Sequence[NDArray[Any]], rooms: Sequence[int | None]) -> list[Shape]:
        """Return the arguments' shapes, given their first elements and the bytes that follow."""
        if not self._sites:
            raise ValueError(f"cannot tell from these files what {self._name} is given")
        return [self._shape(position, firsts, room) for position, room in enumerate(rooms)]

    def run(self, arrays: Sequence[NDArray[Any]]) -> tuple[Any, dict[int, NDArray[Any]]]:
        """Call the function, and return its result and the arguments that it changed."""
        before = [each.tobytes() for each in arrays]
        plain = [
            from_fortran(symbol, each) if self._result and not each.ndim else each
            for symbol, each in zip(self.passed, arrays, strict=True)
        ]
        result = self._function(*plain)
        changed = {n: each for n, each in enumerate(arrays) if each.tobytes() != before[n]}
        if self._result:
            return to_fortran(self._result, result).item(), changed
        if result is not None and not changed:
            raise ValueError(f"{self._name} is a subroutine: set its arguments, as in y[:] = ...")
        return None, changed

    def _shape(self, position: int, firsts: Sequence[NDArray[Any]], room: int | None) -> Shape:
        available = None if room is None else room // firsts[position].itemsize
        if any(not site.passed[position].bounds for site in self._sites):
            return ()
        declared = []
        for site in self._sites:
            integers = {
                symbol.name: int(first)
                for symbol, first in zip(site.passed, firsts, strict=True)
                if symbol.type == "integer" and not symbol.bounds
            }
            shape = extents(site.passed[position], integers, {})
            if site.subscripts[position] == "(FULL)" and None not in shape:
                declared.append(tuple(each or 0 for each in shape))
        if declared:
            return min(declared, key=math.prod)
        if self._result and all(site.subscripts[position] != "(FULL)" for site in self._sites):
            return ()
        if available is None:
            name = self.passed[position].declaration()
            raise ValueError(f"cannot tell the size of {name}, which {self._name} is given")
        # Part of a work array, or an array of open size: all that follows may be meant.
        return (available,)


def _sites(
    interface: Interface, unit: Unit, name: str, seen: set[tuple[Unit, str]]
) -> Iterator[_Site]:
    if (unit, name) in seen:
        return
    seen.add((unit, name))
    declared = unit.symbols[name]
    if declared.has("ALWAYS-EXPLICIT", "BIND", "IS-BIND-C"):
        raise ValueError(f"the interface of {name.upper()} needs more than plain addresses")
    for scope in (unit, *(each for each in interface.units if each.host is unit)):
        for called, actuals in scope.calls:
            passed = [scope.type_of(each) for each in actuals] if called == name else [None]
            known = [each for each in passed if each is not None]
            if len(known) < len(passed):
                continue
            for each in known:
                if each.dtype() is None or each.type == "character" or each.is_procedure:
                    raise ValueError(
                        f"{name.upper()} is given a {each.spelling()}, which Python cannot take"
                    )
            subscripts = [(expressions.designated(each) or ("", ""))[1] for each in actuals]
            yield _Site(declared, known, subscripts)
        for callee, there in interface.passed_to(scope, name):
            if callee:
                yield from _sites(interface, callee.unit, there, seen)
