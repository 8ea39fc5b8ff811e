"""What a routine takes, in no compiler's syntax: a tree of types, parsed bounds, and its state.

The reader makes signatures, and everything that calls a routine, invents its inputs or writes its
pair works from them.
"""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import numpy as np

from harness.fortran.bounds import Bound, Expression, names_in, spell_bounds, spell_expression

# The Fortran kind of NumPy's longdouble: 10 on x86, 16 on 64-bit ARM Linux.
WIDEST_KIND = {63: 10, 112: 16}.get(np.finfo(np.longdouble).nmant, 8)
RESULT = "result"
# gfortran's array descriptor has five words, and three more for each axis.
DESCRIPTOR_HEAD, DESCRIPTOR_AXIS = 40, 24


@dataclass(frozen=True)
class Scalar:
    """A number, a truth value, or the ``address`` that a ``C_PTR`` holds."""

    base: str
    kind: int

    @property
    def size(self) -> int:
        """Its bytes."""
        return (16 if self.kind == 10 else self.kind) * (2 if self.base == "complex" else 1)

    @property
    def is_floating(self) -> bool:
        """Whether it is real or complex."""
        return self.base in ("real", "complex")

    @property
    def code(self) -> str:
        """The NumPy type that has its bytes; empty if there is none."""
        if not self.is_floating:
            return f"i{self.kind}" if self.kind <= 8 else ""
        letter = {WIDEST_KIND: "g", 4: "f", 8: "d"}.get(self.kind, "")
        return letter.upper() if self.base == "complex" else letter


@dataclass(frozen=True)
class Text:
    """A CHARACTER variable.

    Its ``length`` is None where the caller or an allocation decides it. An allocated one keeps its
    length ``length_at`` bytes after its own pointer or descriptor.
    """

    length: Expression | None
    length_at: int | None = None


@dataclass(frozen=True)
class Array:
    """An array. One that is not ``explicit`` is reached through a descriptor."""

    element: "Type"
    bounds: tuple[Bound, ...]
    storage: Literal["explicit", "assumed_shape", "allocatable", "pointer"] = "explicit"


@dataclass(frozen=True)
class Reference:
    """A scalar that is allocatable or a pointer."""

    target: "Type"


@dataclass(frozen=True)
class Component:
    """A part of a derived type, and its offset in bytes."""

    name: str
    offset: int
    type: "Type"


@dataclass(eq=False)
class Derived:
    """A derived type, with the components that it inherits. It may refer to itself.

    ``table`` is the address in the library of its table of procedures, which also leads to its
    default values. It is 0 if the compiler made none.
    """

    name: str
    size: int = 0
    components: list[Component] = field(default_factory=list, repr=False)
    table: int = 0


@dataclass(frozen=True)
class Polymorphic:
    """A CLASS variable: its ``data``, followed by a pointer to the table of its actual type.

    Only one that is ``allocatable``, or a pointer, can be without data.
    """

    data: Reference | Array
    declared: Derived
    allocatable: bool = True


@dataclass(frozen=True)
class Opaque:
    """What Python has no value for, such as a procedure pointer. ``reason`` says what it is."""

    reason: str
    size: int = 0


@dataclass(frozen=True)
class Passed:
    """What one call of a procedure argument gives it in one position.

    ``bounds`` are those of the array that it lies in, and ``whole`` says that all of it is given.
    """

    name: str
    element: Scalar
    bounds: tuple[Bound, ...] = ()
    whole: bool = False


@dataclass(frozen=True)
class Procedure:
    """A procedure argument: its result, and what each of the Fortran's calls of it passes.

    ``refusal`` says why no Python function can stand for it.
    """

    result: Scalar | None = None
    calls: tuple[tuple[Passed, ...], ...] = ()
    refusal: str = ""


Type: TypeAlias = Scalar | Text | Array | Reference | Derived | Polymorphic | Opaque | Procedure


@dataclass(frozen=True)
class Argument:
    """A dummy argument or a result. ``settable`` says that some statement can change it."""

    name: str
    type: Type
    intent: str = ""
    optional: bool = False
    by_value: bool = False
    settable: bool = True

    @property
    def size_names(self) -> list[str]:
        """The variables on which its size depends."""
        element = element_of(self.type)
        parts = [element.length] if isinstance(element, Text) else []
        if isinstance(self.type, Array):
            parts += [limit for bound in self.type.bounds for limit in bound]
        return list(dict.fromkeys(name for part in parts for name in names_in(part)))


@dataclass(frozen=True)
class Variable:
    """A piece of state: a variable that outlives a call.

    Attributes
    ----------
    address
        Its place in the library.
    storage
        A ``saved`` local has SAVE or a first value. A ``static`` one only happens to be kept.
    owner
        The block, module or routine that holds it.
    symbol
        The linker's name for its block or for itself, and its offset from that.
    shared
        Code outside these files could set it.
    settable, initialised
        Some statement in these files can change it; it has a first value.
    reached
        The routine, or one that it can call, mentions it.
    """

    name: str
    type: Type
    address: int
    size: int
    storage: Literal["common", "module", "saved", "static"]
    owner: str
    symbol: tuple[str, int] = ("", 0)
    shared: bool = False
    settable: bool = True
    initialised: bool = False
    reached: bool = False

    @property
    def home(self) -> str:
        """Where it lies, in words."""
        if self.storage == "common":
            return f"COMMON /{self.owner.upper()}/" if self.owner != "blank" else "blank COMMON"
        return f"{'module' if self.storage == 'module' else 'saved in'} {self.owner.upper()}"


@dataclass(frozen=True, eq=False)
class Signature:
    """A routine.

    Attributes
    ----------
    address, link_names
        Its place in the library, and the names that another library may know it by.
    state
        All the state of its library, by the names that it has in this routine.
    interoperable
        It is BIND(C), so texts have no hidden lengths.
    uses_files
        It or a routine that it calls uses a file, other than by printing.
    texts
        The text constants that it and the routines that it calls work with.
    """

    name: str
    arguments: tuple[Argument, ...]
    result: Argument | None = None
    alternate_returns: bool = False
    address: int = 0
    link_names: tuple[str, ...] = ()
    state: dict[str, Variable] = field(default_factory=dict, repr=False)
    interoperable: bool = False
    uses_files: bool = False
    texts: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        """Its name as messages give it."""
        return self.name.upper()

    def heading(self) -> str:
        """Return its first line, with the bounds of its arrays."""
        kind = f"{spelling(self.result.type)} FUNCTION" if self.result else "SUBROUTINE"
        listed = ", ".join(declaration(each.name, each.type) for each in self.arguments)
        return f"{kind} {self.title}({listed})"


def element_at(type_: Type, components: list[str] | tuple[str, ...]) -> Type:
    """Return the element type that a path of component names leads to."""
    found = element_of(type_)
    for name in components:
        assert isinstance(found, Derived), "only a derived type has components"
        found = element_of(next(each.type for each in found.components if each.name == name))
    return found


def element_of(type_: Type) -> Type:
    """Return what an array holds or a reference leads to, or else the type itself."""
    match type_:
        case Array(element=inner) | Reference(target=inner) | Polymorphic(data=inner):
            return element_of(inner)
    return type_


def parts_of(type_: Type) -> list[Type]:
    """Return a type and every type within it."""
    found = [type_]
    for each in found:
        match each:
            case Array(element=inner) | Reference(target=inner) | Polymorphic(data=inner):
                within = [inner]
            case Derived(components=components):
                within = [part.type for part in components]
            case _:
                within = []
        found += [part for part in dict.fromkeys(within) if part not in found]
    return found


def is_allocated(type_: Type) -> bool:
    """Tell whether a variable is allocatable or a pointer, and so may be without a value."""
    if isinstance(type_, Polymorphic):
        return type_.allocatable
    if isinstance(type_, Array):
        return type_.storage in ("allocatable", "pointer")
    return isinstance(type_, Reference)


def size_of(type_: Type) -> int:
    """Return the bytes that a variable of fixed size takes, apart from what it points to."""
    match type_:
        case Array(storage="explicit", element=element, bounds=bounds):
            size = size_of(element)
            for low, high in bounds:
                assert isinstance(low, int), "the bounds are fixed"
                assert isinstance(high, int), "the bounds are fixed"
                size *= max(high - low + 1, 0)
            return size
        case Array(bounds=bounds):
            return DESCRIPTOR_HEAD + DESCRIPTOR_AXIS * len(bounds)
        case Polymorphic(data=data):
            return size_of(data) + 8
        case Text(length=int() as length):
            return length
        case Scalar() | Derived() | Opaque():
            return type_.size
    return 8


def array_of(type_: Type) -> Array | None:
    """Return the array that a variable is, if it is one."""
    inner = type_.data if isinstance(type_, Polymorphic) else type_
    return inner if isinstance(inner, Array) else None


def spelling(type_: Type) -> str:
    """Return an element's type as old Fortran would write it, such as ``REAL*8``."""
    element: Any = element_of(type_)
    match element:
        case Scalar(base="address"):
            return "TYPE(C_PTR)"
        case Scalar(base=base, kind=kind):
            return f"{base.upper()}*{kind * (2 if base == 'complex' else 1)}"
        case Text(length=length):
            spelt = ":" if element.length_at is not None else spell_expression(length)
            return f"CHARACTER*{spelt if spelt.isdigit() else f'({spelt.upper()})'}"
        case Derived(name=name):
            return f"{'CLASS' if isinstance(type_, Polymorphic) else 'TYPE'}({name.upper()})"
        case Opaque(reason=reason):
            return reason
    return "EXTERNAL"


def declaration(name: str, type_: Type) -> str:
    """Return a name and its bounds, such as ``A(LDA,*)``."""
    if (array := array_of(type_)) is None:
        return name.upper()
    axes = spell_bounds(array.bounds) if array.storage == "explicit" else [":"] * len(array.bounds)
    return f"{name}({','.join(axes)})".upper()


def listed(variables: Iterable[Variable], most: int = 6) -> str:
    """Name some state with its homes, as in ``WIND, TOTAL (COMMON /AIR/)``."""
    ordered = sorted(variables, key=lambda each: (each.home, each.address))
    homes = itertools.groupby(ordered[:most], lambda each: each.home)
    parts = [f"{', '.join(each.name.upper() for each in some)} ({home})" for home, some in homes]
    return ", ".join(parts) + (f" and {len(ordered) - most} more" if ordered[most:] else "")
