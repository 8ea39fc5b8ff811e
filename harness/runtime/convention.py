"""gfortran's calling convention: lays a call's arguments out in memory, and makes the call.

Most arguments are passed as the address of their first element. The exceptions are these.

- An assumed-shape, allocatable or pointer array is the address of a descriptor.
- A CLASS argument is the address of its data's address, followed by that of its type's table.
- A VALUE argument is passed as C would, and an absent OPTIONAL one as a null address.
- After all the declared arguments come hidden ones: the length of each text, and whether each
  OPTIONAL VALUE is present.
- A result that is an array or a text is written through hidden arguments that come first.
"""

import ctypes
import functools
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from harness.fortran.signature import (
    RESULT,
    Argument,
    Array,
    Derived,
    Polymorphic,
    Procedure,
    Scalar,
    Signature,
    Text,
    Type,
    array_of,
    declaration,
    element_of,
    is_allocated,
    size_of,
)
from harness.runtime.arguments import Sizes
from harness.runtime.libraries import Loaded
from harness.runtime.memory import Memory, describe, fixed_shape, word

_ARRAY_GUARD, _SCALAR_GUARD = 4096, 64
# Guards read as NaN in every precision, so that reading too far shows in the results. Arithmetic
# passes a NaN's bits on, so each argument has its own, lest one be copied into another unseen.
_GUARD_WORDS = [bytes([0xFF, 0xFF, 0xF0 + number, 0xFF]) for number in range(1, 8)]
# Room for any descriptor, and for the length of a text after it.
_CELL_BYTES = 512
# A larger structure is never returned in registers, so its parts do not matter.
_LARGEST_IN_REGISTERS = 64
_MOST_WORDS = 32


class Buffer:
    """Memory between guards. The later guard reaches at least ``room`` bytes from the start."""

    def __init__(self, size: int, room: int = 0, is_array: bool = False, number: int = 0) -> None:
        guard = _GUARD_WORDS[number % len(_GUARD_WORDS)]
        self._head = guard * ((_ARRAY_GUARD if is_array else _SCALAR_GUARD) // 4)
        self._tail = self._head + guard * ((room - size + 3) // 4)
        self._bytes = bytearray(self._head + bytes(size) + self._tail)
        self.margin, self.size = len(self._head), size
        self.start = ctypes.addressof(ctypes.c_char.from_buffer(self._bytes)) + self.margin

    def is_intact(self) -> bool:
        """Tell whether nothing has been written outside it."""
        return self._bytes.startswith(self._head) and self._bytes.endswith(self._tail)


@dataclass
class Slot:
    """An argument in memory: its type in this call, and what has been allocated for its parts."""

    argument: Argument
    type: Type
    buffer: Buffer
    blocks: list[tuple[int, int]]


class Frame:
    """One call. ``callback`` makes the machine-code stand-in for a Python function."""

    def __init__(
        self,
        library: Loaded,
        signature: Signature,
        given: Mapping[str, Any],
        callback: Callable[[Argument, "Frame"], Any],
    ) -> None:
        self._library, self._signature, self._callback = library, signature, callback
        self._given = {name: value for name, value in given.items() if value is not None}
        self._sizes = Sizes(signature, self._given, self._whole)
        self.slots: dict[str, Slot] = {}
        self._descriptors: list[Buffer] = []
        self._hidden: list[Any] = []
        self._returned: Any = None
        self._words = [self._pass(each) for each in signature.arguments]
        self._words += self._hidden
        self._result_type = ctypes.c_int if signature.alternate_returns else None
        if signature.result:
            self._expect(signature.result)

    def run(self) -> None:
        """Make the call."""
        address = self._library.routine(self._signature)
        if self._result_type is _c_type(Scalar("complex", 10)) and np.finfo("g").nmant == 63:
            self._returned = self._call_for_wide_complex(address)
        else:
            function = _function(address, self._result_type, *map(type, self._words))
            self._returned = function(*self._words)

    def overrun(self) -> str:
        """Describe a write outside an argument; empty if there was none."""
        for name, slot in self.slots.items():
            if not slot.buffer.is_intact():
                count = math.prod(fixed_shape(slot.type)) if isinstance(slot.type, Array) else 1
                spelt = declaration(name, slot.argument.type)
                return f"wrote outside {spelt}, which has {count} elements"
        return ""

    def value(self, name: str) -> Any:
        """Return an argument or the result as it now is: None if it is absent."""
        memory, result = Memory(self._library.origin), self._signature.result
        if name in self.slots:
            return memory.load(self.slots[name].type, self.slots[name].buffer.start, name)
        if name != RESULT or self._result_type is None:
            return None
        if result is None or isinstance(self._returned, float):
            return self._returned
        returned = self._returned
        if isinstance(returned, int):
            returned = self._result_type(returned)
        return memory.load(result.type, ctypes.addressof(returned), name)

    def _whole(self, name: str) -> Any:
        argument = next((each for each in self._signature.arguments if each.name == name), None)
        if argument is None:
            known = name in self._signature.state
            return self._library.load(self._signature.state[name]) if known else None
        slot = self._place(argument, argument.type, self._given.get(name), 0)
        return Memory(self._library.origin).load(slot.type, slot.buffer.start, name)

    def _pass(self, argument: Argument) -> Any:
        """Return the word for an argument, and add its hidden ones."""
        value = self._given.get(argument.name)
        if isinstance(argument.type, Scalar):
            value = self._sizes.values.get(argument.name)  # It may be an array's length.
        if argument.optional and argument.by_value:
            if any(not isinstance(each, ctypes.c_bool) for each in self._hidden):
                # gfortran 14 changed the order of these hidden arguments.
                raise ValueError(
                    f"{argument.name.upper()} is OPTIONAL and VALUE, and follows a text"
                )
            self._hidden.append(ctypes.c_bool(value is not None))
        elif value is None and argument.optional:
            self._hidden += [ctypes.c_int64(0)] * self._has_length(argument)
            return ctypes.c_void_p(0)
        if isinstance(argument.type, Procedure):
            if isinstance(value, Signature):
                return ctypes.c_void_p(self._library.routine(value))
            return self._callback(argument, self)
        if argument.intent == "out" and is_allocated(argument.type):
            value = None
        type_, room = self._sizes.settle(argument, value)
        slot = self.slots[argument.name] = self._place(argument, type_, value, room)
        self._hidden += self._length_words(slot)
        if argument.by_value:
            return _c_type(type_).from_address(slot.buffer.start)
        array = argument.type
        return self._address(slot, isinstance(array, Array) and array.storage == "assumed_shape")

    def _place(self, argument: Argument, type_: Type, value: Any, room: int) -> Slot:
        memory = Memory(self._library.origin)
        if is_allocated(type_) or isinstance(type_, Polymorphic):
            buffer = Buffer(_CELL_BYTES)
            if value is None and not is_allocated(type_):
                value = {}
        elif isinstance(type_, Array):
            buffer = Buffer(size_of(type_), room * size_of(type_.element), True, len(self.slots))
            value = [value] if value is not None and not np.ndim(value) else value
        else:
            buffer = Buffer(size_of(type_))
            if isinstance(value, np.ndarray | list) and isinstance(type_, Scalar | Text):
                value = np.ravel(value)[0]
        if value is None or isinstance(element_of(type_), Derived):
            memory.initialise(type_, buffer.start)
        if value is not None or isinstance(type_, Polymorphic):
            memory.store(type_, value, buffer.start, argument.name)
        return Slot(argument, type_, buffer, memory.blocks)

    def _address(self, slot: Slot, described: bool) -> ctypes.c_void_p:
        if not described:
            return ctypes.c_void_p(slot.buffer.start)
        assert isinstance(slot.type, Array), "only arrays have descriptors"
        self._descriptors.append(descriptor := Buffer(_CELL_BYTES))
        describe(descriptor.start, slot.buffer.start, slot.type)
        return ctypes.c_void_p(descriptor.start)

    def _has_length(self, argument: Argument) -> bool:
        return isinstance(element_of(argument.type), Text) and not self._signature.interoperable

    def _length_words(self, slot: Slot) -> list[Any]:
        text = element_of(slot.type)
        if not (isinstance(text, Text) and self._has_length(slot.argument)):
            return []
        if text.length_at is None:
            return [ctypes.c_int64(size_of(text))]
        return [ctypes.c_void_p(slot.buffer.start + text.length_at)]

    def _expect(self, result: Argument) -> None:
        is_array = isinstance(result.type, Array)
        if not is_array and not self._has_length(result):
            self._result_type = _c_type(result.type)
            return
        type_, _ = self._sizes.settle(result, None)
        slot = self.slots[RESULT] = self._place(result, type_, None, 0)
        first = self._address(slot, is_array and not is_allocated(type_))
        self._words[:0] = [first, *self._length_words(slot)]

    def _call_for_wide_complex(self, address: int) -> Any:
        plain = all(
            ctypes.sizeof(each) == 8 and not isinstance(each, ctypes.c_double | ctypes.Structure)
            for each in self._words
        )
        if not plain or len(self._words) > _MOST_WORDS or not self._library.origin:
            raise ValueError("a COMPLEX result of kind 10 cannot be read beside these arguments")
        words = (ctypes.c_int64 * _MOST_WORDS)(
            *(word(ctypes.addressof(each)).value for each in self._words)
        )
        result = _c_type(Scalar("complex", 10))()
        self._library.handle.seisport_call_wide_complex(
            ctypes.c_void_p(address), words, ctypes.byref(result)
        )
        return result


def c_scalar(scalar: Scalar) -> Any:
    """Return the ctypes type of a number that is not complex."""
    return (
        ctypes.c_longdouble
        if scalar.code == "g"
        else np.ctypeslib.as_ctypes_type(np.dtype(scalar.code))
    )


@functools.cache
def _function(address: int, result: Any, *arguments: Any) -> Any:
    return ctypes.CFUNCTYPE(result, *arguments)(address)


@functools.cache
def _c_type(type_: Type) -> Any:
    """Return the ctypes type that is passed and returned in the same registers."""
    if isinstance(type_, Scalar) and type_.base != "complex":
        # ctypes hands a subclass back whole, where it would round a long double to a float.
        return type("Wide", (ctypes.c_longdouble,), {}) if type_.code == "g" else c_scalar(type_)
    size = size_of(type_)
    fields: list[tuple[str, Any]] = []
    end = 0
    for offset, part in _machine_words(type_, 0) if size <= _LARGEST_IN_REGISTERS else ():
        if offset - end >= ctypes.alignment(part):
            fields.append((f"gap{end}", ctypes.c_char * (offset - end)))
        fields.append((f"at{offset}", part))
        end = offset + ctypes.sizeof(part)
    return type(
        "Value", (ctypes.Structure,), {"_fields_": fields or [("all", ctypes.c_char * size)]}
    )


def _machine_words(type_: Type, offset: int) -> Iterator[tuple[int, Any]]:
    """Yield the offset and the C type of each number, character and pointer in a value."""
    if isinstance(type_, Scalar):
        part = Scalar("real", type_.kind) if type_.base == "complex" else type_
        yield from ((at, c_scalar(part)) for at in range(offset, offset + type_.size, part.size))
    elif isinstance(type_, Derived):
        for component in type_.components:
            yield from _machine_words(component.type, offset + component.offset)
        if any(getattr(element_of(each.type), "length_at", None) for each in type_.components):
            yield offset + type_.size - 8, ctypes.c_int64
    elif (array := array_of(type_)) and array.storage == "explicit":
        step = size_of(array.element)
        for at in range(offset, offset + size_of(array), max(step, 1)):
            yield from _machine_words(array.element, at)
    else:
        unit: Any = ctypes.c_char if isinstance(type_, Text) else ctypes.c_int64
        yield from (
            (at, unit) for at in range(offset, offset + size_of(type_), ctypes.sizeof(unit))
        )
