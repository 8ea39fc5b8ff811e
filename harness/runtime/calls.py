"""``f.call``: calls a routine as it is written, by gfortran's own conventions."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.fortran import expressions
from harness.fortran.building import Build
from harness.fortran.declarations import Symbol
from harness.fortran.errors import FortranError
from harness.fortran.interface import Interface, Routine
from harness.runtime import ledger
from harness.runtime.callbacks import Callback
from harness.runtime.isolation import Session
from harness.runtime.ledger import Results
from harness.runtime.values import Shape, extents, from_fortran, to_fortran

Slot = tuple[Any, ...]

# The numbers of the types in an array descriptor.
_TYPE_CODES = {"integer": 1, "logical": 2, "real": 3, "complex": 4, "character": 6}


def call(
    session: Session,
    build: Build,
    name: str,
    given: Mapping[str, Any],
    common_sizes: Callable[[Routine], dict[str, int]],
) -> Results:
    """Call a routine, and return all its arguments afterwards."""
    title = name.upper()
    try:
        if "-ff2c" in build.recipe.flags:
            raise ValueError("-ff2c changes how routines are called; leave it out")
        lowered = {key.lower(): value for key, value in given.items()}
        routine = _specific(build.interface.named(name), lowered)
        plan = _Plan(build.interface, routine, lowered, common_sizes(routine))
    except (LookupError, ValueError) as error:
        raise FortranError(f"{title}: {error}") from None
    ledger.current().used.add(routine.name)
    request = "native", str(build.product), routine.link_names, plan.slots, plan.returns
    returned, after, overrun = session.run(title, *request, callback=plan.call_back)
    if overrun:
        symbol, size = plan.symbols[overrun[0]], np.size(after[overrun[0]])
        raise FortranError(
            f"{title} wrote outside {symbol.declaration()}, which has {size} elements"
        )
    arguments = plan.outcome(returned, after)
    ledger.current().calls.append(arguments)
    return arguments


def obstacle(routine: Routine) -> str:
    """Say which argument cannot be passed, and why; empty if all can."""
    for each in [*routine.arguments, *filter(None, [routine.result])]:
        if each.is_procedure and each is not routine.result:
            continue
        allocatable = each.has("ALLOCATABLE")
        reasons = {
            "of a derived type": each.type in ("derived", "class"),
            f"{each.spelling()}, for which NumPy has no type": each.dtype() is None,
            "a pointer": each.has("POINTER"),
            "of assumed rank": each.form == "assumed_rank",
            "an allocatable scalar or text": allocatable and (not each.bounds or bool(each.length)),
            "both OPTIONAL and VALUE": each.has("OPTIONAL") and each.has("VALUE"),
            "a text passed by value": each.has("VALUE") and each.type == "character",
            "passed by a C descriptor": bool(routine.symbol.label)
            and (each.form in ("assumed_shape", "deferred") or each.length == "()"),
        }
        if reason := next((text for text, applies in reasons.items() if applies), ""):
            return f"{each.name.upper()} is {reason}"
    return ""


def _specific(candidates: Sequence[Routine], given: Mapping[str, Any]) -> Routine:
    """Choose among the routines of a generic name, by the arguments' names, ranks and types."""
    if len(candidates) == 1:
        return candidates[0]

    def misfit(routine: Routine) -> tuple[int, ...]:
        symbols = {each.name: each for each in routine.arguments}
        known = [(symbols[key], np.asarray(given[key])) for key in given if key in symbols]
        kinds = {"i": "integer", "f": "real", "c": "complex", "b": "logical", "U": "character"}
        return (
            len(given) - len(known),
            sum(len(symbol.bounds) != value.ndim for symbol, value in known),
            sum(symbol.type != kinds.get(value.dtype.kind) for symbol, value in known),
            sum(symbol.dtype() != value.dtype for symbol, value in known),
            sum(each.intent == "in" and not each.has("OPTIONAL") for each in routine.arguments),
        )

    best, second, *_ = sorted(candidates, key=misfit)
    if misfit(best) == misfit(second):
        raise ValueError(f"it may mean {best.name.upper()} or {second.name.upper()}: name one")
    return best


class _Plan:
    """What to pass for each argument, hidden ones included, and how to read the outcome."""

    def __init__(
        self,
        interface: Interface,
        routine: Routine,
        given: Mapping[str, Any],
        sizes: dict[str, int],
    ) -> None:
        if reason := obstacle(routine):
            raise ValueError(f"it cannot be called, since {reason}")
        if unknown := sorted(given.keys() - set(routine.symbol.arguments)):
            raise ValueError(f"there is no argument {unknown[0].upper()} in {routine.heading()}")
        self._interface, self._routine = interface, routine
        self._given = {name: value for name, value in given.items() if value is not None}
        self._shapes = {name: np.shape(value) for name, value in self._given.items()}
        self._integers = sizes | self._sizes()
        self._callbacks: dict[int, Callback] = {}
        self.symbols: list[Symbol] = []
        self.slots: list[Slot] = []
        self.returns = np.dtype(np.intc) if "*" in routine.symbol.arguments else None
        self._add_result()
        lengths = [self._add(symbol) for symbol in routine.arguments]
        self.slots += [_length_slot(each) for each in lengths if each is not None]

    def call_back(self, step: str, slot: int, *details: Any) -> Any:
        """Answer the Fortran's process for the callback in a slot."""
        return getattr(self._callbacks[slot], step)(*details)

    def outcome(self, returned: Any, after: Sequence[Any]) -> Results:
        """Return the arguments by name, with the result of a function or an alternate return."""
        values, changed, result = {}, set(), self._routine.result
        for symbol, slot, now in zip(self.symbols, self.slots, after, strict=False):
            if symbol is result:
                values["result"] = from_fortran(symbol, now)
            elif symbol.is_procedure:
                values[symbol.name] = self._given.get(symbol.name)
            elif symbol.name:
                name = "result_" if result and symbol.name == "result" else symbol.name
                values[name] = from_fortran(symbol, now)
                before = slot[1] if slot[0] not in ("absent", "unallocated") else None
                if _bytes(now) != _bytes(before):
                    changed.add(name)
        if self.returns is not None:
            logical = result and result.type == "logical"
            values["result"] = bool(returned) if logical else returned
        if result or self.returns is not None:
            changed.add("result")
        return Results(self._routine.name.upper(), values, changed)

    def _sizes(self) -> dict[str, int]:
        """Return the integer scalars: those given, and those that are the length of an array."""
        arguments = self._routine.arguments
        scalars = {a.name: a for a in arguments if a.type == "integer" and not a.bounds}
        found = {
            name: int(to_fortran(symbol, self._given[name]))
            for name, symbol in scalars.items()
            if self._shapes.get(name) == () and not symbol.is_procedure
        }
        for array in arguments:
            shape = self._shapes.get(array.name, ())
            for bound, extent in zip(array.dimensions(), shape, strict=False):
                if bound in scalars and len(shape) == len(array.bounds):
                    found.setdefault(bound, extent)
        for array in arguments:
            for name in expressions.REFERENCE.findall(str([array.bounds, array.length])):
                if name in scalars and name not in found:
                    raise ValueError(f"give {name.upper()}, the size of {array.declaration()}")
        return found

    def _add_result(self) -> None:
        result = self._routine.result
        if result is None:
            return
        if not result.bounds and result.type != "character":
            self.returns = result.dtype()
            return
        # An array or a text is returned through hidden first arguments.
        values = self._allocated(result)
        how = "unallocated" if result.has("ALLOCATABLE") else "descriptor"
        self.symbols.append(result)
        self.slots.append(
            (how, values, _TYPE_CODES[result.type]) if result.bounds else ("reference", values, 0)
        )
        if result.type == "character":
            self.symbols.append(Symbol(""))
            self.slots.append(_length_slot(values.itemsize))

    def _add(self, symbol: Symbol) -> int | None:
        """Add an argument's slot, and return its hidden length, if it has one."""
        value = self._given.get(symbol.name, self._integers.get(symbol.name))
        if value is None and symbol.has("OPTIONAL"):
            slot: Slot = ("absent",)
        elif symbol.is_procedure:
            slot = self._procedure(symbol, value)
        elif value is None:
            slot = self._data(symbol, self._allocated(symbol), given=False)
        else:
            slot = self._data(symbol, to_fortran(symbol, value, self._length(symbol)), given=True)
        self.symbols.append(symbol)
        self.slots.append(slot)
        if symbol.type != "character":
            return None
        empty = symbol.is_procedure or len(slot) == 1 or (isinstance(value, str) and not value)
        return 0 if empty else int(slot[1].itemsize)

    def _procedure(self, symbol: Symbol, value: Any) -> Slot:
        if isinstance(value, str):
            return "routine", self._interface.named(value)[0].link_names
        if not callable(value):
            name = symbol.name.upper()
            raise ValueError(f"{name} must be a Python function, or the name of a Fortran routine")
        callback = Callback(value, self._interface, self._routine.unit, symbol.name)
        self._callbacks[len(self.slots)] = callback
        return callback.slot()

    def _data(self, symbol: Symbol, values: NDArray[Any], given: bool) -> Slot:
        # Only old code passes an array through an argument that it declares as a scalar.
        if values.size > 1 and not symbol.bounds and (symbol.intent or symbol.has("VALUE")):
            raise ValueError(f"{symbol.name.upper()} is a scalar, but has the shape {values.shape}")
        if symbol.has("VALUE"):
            return "value", values.reshape(())
        if symbol.form not in ("assumed_shape", "deferred"):
            return "reference", values, self._room(symbol, values.shape) * values.itemsize
        if values.ndim != len(symbol.bounds):
            raise ValueError(f"{symbol.declaration()} cannot take the shape {values.shape}")
        allocation = "allocated" if given and symbol.intent != "out" else "unallocated"
        how = allocation if symbol.has("ALLOCATABLE") else "descriptor"
        return how, values, _TYPE_CODES[symbol.type]

    def _room(self, symbol: Symbol, shape: Shape) -> int:
        """Return the declared number of elements, refusing a shape that would be misread."""
        declared = extents(symbol, self._integers, self._shapes)
        size = math.prod(each or 0 for each in declared)
        leading = zip(declared[:-1], shape, strict=False) if len(shape) > 1 else ()
        crooked = len(shape) == len(declared) and any(a not in (None, 1, b) for a, b in leading)
        # Old code often declares more than it uses, as X(1000). The guards then watch the rest.
        computed = expressions.REFERENCE.search(str(symbol.bounds))
        if crooked or (computed and math.prod(shape) < size):
            sizes = ", ".join("*" if each is None else str(each) for each in declared)
            raise ValueError(f"{symbol.declaration()} is ({sizes}) here, but has the shape {shape}")
        return size

    def _length(self, symbol: Symbol) -> int | None:
        return expressions.evaluate(symbol.length, self._integers, self._shapes)

    def _allocated(self, symbol: Symbol) -> NDArray[Any]:
        """Return zeros or blanks for an argument that was left out."""
        declared, length = extents(symbol, self._integers, self._shapes), self._length(symbol)
        if symbol.has("ALLOCATABLE"):
            declared = [0] * len(declared)
        if None in declared or (symbol.type == "character" and length is None):
            spelt = f"{symbol.spelling()} {symbol.declaration()}"
            raise ValueError(f"give {symbol.name.upper()}, since {spelt} does not say its size")
        routine = self._routine
        if symbol.has("DUMMY") and not self._interface.may_change(routine.unit, symbol.name):
            names = symbol.name.upper(), routine.name.upper()
            ledger.current().note(
                "{} is an input of {}, but was left out and so is zero".format(*names)
            )
        shape = [each or 0 for each in declared]
        self._shapes[symbol.name] = tuple(shape)
        return np.full(shape, b" " * length if length else 0, symbol.dtype(length or 1))


def _length_slot(length: int) -> Slot:
    return "value", np.array(length, np.intp)


def _bytes(values: NDArray[Any] | None) -> bytes | None:
    if values is not None and values.dtype.char in "gG":
        # The padding of an 80-bit real holds anything.
        return repr(values.tolist()).encode()
    return None if values is None else values.tobytes()
