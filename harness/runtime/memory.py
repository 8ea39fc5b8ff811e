"""Stores a value of any Fortran type at an address, and loads one. It runs beside the Fortran.

A derived type is a dict by component, an array of them a list, and what is not allocated is None.
Allocatable and pointer parts get their memory from ``malloc``, since the Fortran may free it.
"""

import ctypes
import math
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.fortran.bounds import extents
from harness.fortran.signature import (
    DESCRIPTOR_AXIS,
    DESCRIPTOR_HEAD,
    Array,
    Derived,
    Opaque,
    Polymorphic,
    Reference,
    Scalar,
    Text,
    Type,
    size_of,
)
from harness.runtime.values import Unreadable, from_fortran, to_fortran

Shape = tuple[int, ...]

# After each allocation. As a real it is NaN, so that reading too far shows.
_GUARD_BYTE = 0xFF
# An allocatable component that does not start at 1 has its lower bounds beside it, under this name.
LOWER_BOUNDS = "{}_lbound"

C = ctypes.CDLL(None)
C.malloc.restype, C.malloc.argtypes = ctypes.c_void_p, [ctypes.c_size_t]
C.msync.argtypes = [ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int]
_PAGE = os.sysconf("SC_PAGESIZE")
_SPARE_BYTES = 64
_DEEPEST = 100
_TYPE_CODES = {"integer": 1, "logical": 2, "real": 3, "complex": 4, "address": 1}
_DERIVED_CODE, _TEXT_CODE = 5, 6
# A type's table has its hash, its size and its parent, and then points to its default values.
_DEFAULTS_AT = 24
_PLAIN: dict[tuple[str, int], tuple[Any, Any]] = {
    ("real", 8): (float, ctypes.c_double),
    ("integer", 4): (int, ctypes.c_int32),
}


def view(address: int, dtype: Any, shape: Sequence[int]) -> NDArray[Any]:
    """Return the array that lies at an address, without copying it."""
    memory = (ctypes.c_char * (math.prod(shape) * np.dtype(dtype).itemsize)).from_address(address)
    return np.frombuffer(memory, dtype).reshape(shape, order="F")


def word(address: int) -> ctypes.c_int64:
    """Return the pointer or length at an address, to read or to set."""
    return ctypes.c_int64.from_address(address)


def fixed_shape(array: Array) -> Shape:
    """Return the shape of an array whose bounds are numbers."""
    return tuple(each or 0 for each in extents(array.bounds, {}))


def shaped(element: Type, shape: Shape) -> Array:
    """Return the type of a plain array of a known shape."""
    return Array(element, tuple((1, extent) for extent in shape))


def describe(descriptor: int, data: int, array: Array, lower: Sequence[int] = ()) -> None:
    """Fill in gfortran's descriptor for a plain array that lies at ``data``.

    Its words are the address, the offset of the indices, the element's size, the rank and type,
    the bytes in one stride, and then each axis's stride, lower bound and upper bound.
    """
    shape, element, size = fixed_shape(array), array.element, size_of(array.element)
    code = _TEXT_CODE if isinstance(element, Text) else _DERIVED_CODE
    code = _TYPE_CODES[element.base] if isinstance(element, Scalar) else code
    kind = np.frombuffer(bytes([0, 0, 0, 0, len(shape), code, 0, 0]), np.int64)[0]
    axes = [
        (math.prod(shape[:axis]), low, low + shape[axis] - 1)
        for axis, low in enumerate(lower or [1] * len(shape))
    ]
    words = [data, -sum(stride * low for stride, low, _ in axes), size, kind, size, *sum(axes, ())]
    view(descriptor, np.int64, [len(words)])[:] = words


class Memory:
    """The memory of one call. ``origin`` is where the library was loaded, or 0 for another's.

    ``blocks`` gathers the address and size of each allocation that is stored or loaded.
    """

    def __init__(self, origin: int) -> None:
        self._origin = origin
        self.blocks: list[tuple[int, int]] = []
        self._within: list[int] = []

    def initialise(self, type_: Type, address: int) -> None:
        """Give memory of zeros what a new variable holds: blanks, and a type's defaults."""
        match type_:
            case Text(length=int() as length):
                ctypes.memset(address, ord(" "), length)
            case Array(storage="explicit", element=Text() | Derived() as element):
                for index in range(math.prod(fixed_shape(type_))):
                    self.initialise(element, address + index * size_of(element))
            case Derived():
                table = self._table(type_)
                if table and (defaults := word(table + _DEFAULTS_AT).value):
                    ctypes.memmove(address, defaults, type_.size)
                else:
                    for part in type_.components:
                        self.initialise(part.type, address + part.offset)

    def store(
        self, type_: Type, value: Any, address: int, name: str, lower: Sequence[int] = ()
    ) -> None:
        """Set a variable. Components that ``value`` leaves out keep what they have."""
        # A plain number needs no conversion, and NumPy would take most of a call's time.
        plain = _PLAIN.get((type_.base, type_.kind)) if isinstance(type_, Scalar) else None
        if plain and type(value) is plain[0] and (isinstance(value, float) or abs(value) < 2**31):
            plain[1].from_address(address).value = value
            return
        if isinstance(value, Unreadable) or (isinstance(type_, Opaque) and value is not None):
            reason = type_.reason if isinstance(type_, Opaque) else value.reason
            raise ValueError(f"{name.upper()} is {reason}, which Python cannot set")
        match type_:
            case Scalar() | Text():
                self._store_plain(type_, (), value, address, name)
            case Array(storage="explicit"):
                self._store_array(type_, value, address, name)
            case Derived():
                self._store_components(type_, value, address, name)
            case Array() | Reference():
                self._allocate(type_, value, address, name, lower)
            case Polymorphic(data=data, declared=declared):
                if not (table := self._table(declared)) and value is not None:
                    raise ValueError(
                        f"{name.upper()} is a CLASS whose type this library has no table for"
                    )
                self._allocate(data, value, address, name, lower)
                word(address + size_of(data)).value = table

    def load(self, type_: Type, address: int, name: str) -> Any:
        """Return a copy of a variable."""
        match type_:
            case Scalar(base=base, kind=kind) if plain := _PLAIN.get((base, kind)):
                return plain[1].from_address(address).value
            case Scalar() | Text():
                return self._load_elements(type_, address, (), (), name)
            case Array(storage="explicit", element=element):
                shape, step = fixed_shape(type_), size_of(element)
                strides = [step * math.prod(shape[:axis]) for axis in range(len(shape))]
                return self._load_elements(element, address, shape, strides, name)
            case Derived():
                return self._load_components(type_, address, name)
            case _ if isinstance(type_, Opaque):
                return (
                    Unreadable(type_.reason) if any(ctypes.string_at(address, type_.size)) else None
                )
            case _ if not word(address).value:
                return None
            case Polymorphic(data=data, declared=declared):
                if word(address + size_of(data)).value != self._table(declared):
                    return Unreadable(f"of a type that extends {declared.name.upper()}")
                return self.load(data, address, name)
            case Array() | Reference():
                return self._follow(type_, address, name)
        raise ValueError(f"{name.upper()} has no value")

    def _table(self, derived: Derived) -> int:
        return self._origin + derived.table if derived.table and self._origin else 0

    def _store_plain(
        self, element: Scalar | Text, shape: Shape, value: Any, address: int, name: str
    ) -> None:
        length = size_of(element) if isinstance(element, Text) else None
        values = to_fortran(element, value, name, length)
        if values.shape != shape and (values.ndim or not shape):
            wanted = f"has the shape {shape}" if shape else "is a scalar"
            raise ValueError(f"{name.upper()} {wanted}, but is given the shape {values.shape}")
        if length != 0:
            view(address, values.dtype, shape)[...] = values

    def _store_array(self, array: Array, value: Any, address: int, name: str) -> None:
        shape, element = fixed_shape(array), array.element
        if isinstance(element, Scalar | Text):
            self._store_plain(element, shape, value, address, name)
            return
        items = np.array(value, dtype=object)
        if items.shape != shape and (items.size or math.prod(shape)):
            raise ValueError(
                f"{name.upper()} has the shape {shape}, but is given the shape {items.shape}"
            )
        for index, item in enumerate(items.ravel(order="F")):
            self.store(element, item, address + index * size_of(element), name)

    def _store_components(self, derived: Derived, value: Any, address: int, name: str) -> None:
        if not isinstance(value, Mapping):
            raise ValueError(
                f"{name.upper()} is TYPE({derived.name.upper()}): "
                f"give a dict by component, not {value!r:.60}"
            )
        given = {key.lower(): each for key, each in value.items()}
        for part in derived.components:
            lower = (
                [int(each) for each in given.pop(LOWER_BOUNDS.format(part.name), ())]
                if isinstance(part.type, Array) and part.type.storage != "explicit"
                else []
            )
            if part.name in given:
                self.store(
                    part.type,
                    given.pop(part.name),
                    address + part.offset,
                    f"{name}%{part.name}",
                    lower,
                )
        if given:
            known = ", ".join(part.name for part in derived.components).upper()
            raise ValueError(f"{name.upper()} has no component {min(given).upper()}, only {known}")

    def _allocate(
        self, type_: Array | Reference, value: Any, address: int, name: str, lower: Sequence[int]
    ) -> None:
        if value is None:
            word(address).value = 0
            return
        element = type_.element if isinstance(type_, Array) else type_.target
        if isinstance(element, Text) and element.length_at is not None:
            length = max(map(len, map(str, np.ravel(value))), default=0)
            word(address + element.length_at).value = length
            element = Text(length)
        target = element
        if isinstance(type_, Array):
            shape = (
                np.shape(value)
                if isinstance(element, Scalar | Text)
                else np.array(value, dtype=object).shape
            )
            if len(shape) != len(type_.bounds):
                raise ValueError(
                    f"{name.upper()} has {len(type_.bounds)} axes, but is given the shape {shape}"
                )
            target = shaped(element, shape)
        size = size_of(target)
        if not (block := C.malloc(size + _SPARE_BYTES)):
            raise MemoryError(f"{name.upper()} needs {size} bytes")
        ctypes.memset(block, 0, size)
        ctypes.memset(block + size, _GUARD_BYTE, _SPARE_BYTES)
        self.blocks.append((block, size))
        self.initialise(target, block)
        self.store(target, value, block, name)
        if isinstance(type_, Array) and isinstance(target, Array):
            describe(address, block, target, lower)
        else:
            word(address).value = block

    def _load_components(self, derived: Derived, address: int, name: str) -> dict[str, Any]:
        found = {}
        for part in derived.components:
            at = address + part.offset
            found[part.name] = value = self.load(part.type, at, f"{name}%{part.name}")
            if isinstance(part.type, Array) and part.type.storage != "explicit" and np.ndim(value):
                lower = [low for _, low, _ in _axes(at, part.type)]
                if set(lower) != {1}:
                    found[LOWER_BOUNDS.format(part.name)] = lower
        return found

    def _follow(self, type_: Array | Reference, address: int, name: str) -> Any:
        """Load what a pointer or a descriptor leads to."""
        data = word(address).value
        element = type_.element if isinstance(type_, Array) else type_.target
        if isinstance(element, Text) and element.length_at is not None:
            element = Text(word(address + element.length_at).value)
        shape: Shape = ()
        strides = []
        if isinstance(type_, Array):
            axes = _axes(address, type_)
            # A pointer to one component of an array of structures steps over the others.
            span = word(address + 32).value if type_.storage == "pointer" else 0
            shape = tuple(max(high - low + 1, 0) for _, low, high in axes)
            strides = [stride * (span or size_of(element)) for stride, _, _ in axes]
        first, end = _reach(data, shape, strides, size_of(element))
        if C.msync(first - first % _PAGE, end - first + first % _PAGE, 1) or end < first:
            return Unreadable("a pointer that leads nowhere")
        if isinstance(element, Derived) and data in self._within:
            return Unreadable("a pointer that leads back to its owner")
        if len(self._within) > _DEEPEST:
            return Unreadable(f"a chain of more than {_DEEPEST} pointers")
        self.blocks.append((first, end - first))
        self._within.append(data)
        try:
            return self._load_elements(element, data, shape, strides, name)
        finally:
            self._within.pop()

    def _load_elements(
        self, element: Type, address: int, shape: Shape, strides: Sequence[int], name: str
    ) -> Any:
        if not isinstance(element, Scalar | Text):
            if not shape:
                return self.load(element, address, name)
            places = (address + index * strides[0] for index in range(shape[0]))
            return [self._load_elements(element, at, shape[1:], strides[1:], name) for at in places]
        size = size_of(element)
        dtype = f"S{max(size, 1)}" if isinstance(element, Text) else element.code
        if not (size and math.prod(shape)):
            return from_fortran(element, np.zeros(shape, dtype))
        first, end = _reach(address, shape, strides, size)
        memory = view(first, "u1", [end - first])
        values: NDArray[Any] = np.ndarray(shape, dtype, memory, address - first, tuple(strides))
        return from_fortran(element, values.copy("F"))


def _axes(descriptor: int, array: Array) -> list[list[int]]:
    """Return each axis's stride, lower bound and upper bound."""
    words = view(descriptor + DESCRIPTOR_HEAD, np.int64, [len(array.bounds) * DESCRIPTOR_AXIS // 8])
    axes: list[list[int]] = words.reshape(-1, 3).tolist()
    return axes


def _reach(address: int, shape: Shape, strides: Sequence[int], size: int) -> tuple[int, int]:
    """Return the first address of an array and the one after it. Strides may be negative."""
    if not math.prod(shape):
        return address, address
    spans = [(extent - 1) * stride for extent, stride in zip(shape, strides, strict=True)]
    return address + sum(min(s, 0) for s in spans), address + sum(max(s, 0) for s in spans) + size
