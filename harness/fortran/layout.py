"""Where things lie in a built library, read from its DWARF debugging information.

The compiler's dump says what a routine's arguments are. Only the machine code says where a derived
type keeps each component, and at which address each COMMON member, module variable, saved local
and private procedure ended up.
"""

import bisect
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from harness.fortran.signature import (
    DESCRIPTOR_AXIS,
    DESCRIPTOR_HEAD,
    RESULT,
    Array,
    Component,
    Derived,
    Opaque,
    Polymorphic,
    Reference,
    Scalar,
    Text,
    Type,
    element_of,
)

_QUALIFIERS = {"const", "restrict", "volatile", "reference"}
_BASES = {2: "logical", 3: "complex", 4: "real", 5: "integer", 6: "integer"}
_OP_ADDRESS = 0x03
_SECTION_EXECUTES = 0x4


@dataclass(frozen=True)
class Static:
    """A variable with a fixed address, as one unit declares it.

    ``unit`` names the module or routine, and ``block`` the COMMON block, if any.
    """

    name: str
    type: Type
    address: int
    unit: str
    block: str = ""
    link_name: str = ""


@dataclass
class Layout:
    """A library's variables by source file, its symbols' addresses, and its routines' types.

    ``derived`` gives the derived type of each argument and result, by the routine's link name.
    """

    statics: dict[Path, list[Static]] = field(default_factory=dict)
    addresses: dict[str, int] = field(default_factory=dict)
    derived: dict[str, dict[str, Derived]] = field(default_factory=dict)


def read_layout(library: Path, extensions: Collection[str]) -> Layout:
    """Read a library. ``extensions`` names the derived types that extend another."""
    from elftools.elf.elffile import ELFFile

    with library.open("rb") as stream:
        elf: Any = ELFFile(stream)
        symbols = elf.get_section_by_name(".symtab").iter_symbols()
        reader = _Reader(Layout(), extensions)
        reader.layout.addresses = {s.name: s["st_value"] for s in symbols if s["st_value"]}
        for unit in elf.get_dwarf_info().iter_CUs():
            top = unit.get_top_DIE()
            if "Fortran" in _text(top, "producer"):
                statics = reader.layout.statics.setdefault(Path(_text(top, "name")), [])
                statics += reader.scope(top, "")
    return reader.layout


def defined(file: Path) -> dict[str, int]:
    """Return the size of each symbol that a shared library exports, or that an object defines."""
    from elftools.elf.elffile import ELFFile

    with file.open("rb") as stream:
        elf: Any = ELFFile(stream)
        table = elf.get_section_by_name(".dynsym") or elf.get_section_by_name(".symtab")
        symbols = table.iter_symbols()
        return {each.name: each["st_size"] for each in symbols if each["st_shndx"] != "SHN_UNDEF"}


def needs_executable_stack(object_file: Path) -> bool:
    """Tell whether an object's code runs instructions on the stack."""
    from elftools.elf.elffile import ELFFile

    with object_file.open("rb") as stream:
        elf: Any = ELFFile(stream)
        note = elf.get_section_by_name(".note.GNU-stack")
        return bool(note and note["sh_flags"] & _SECTION_EXECUTES)


class _Reader:
    """Turns DWARF's entries into types and variables."""

    def __init__(self, layout: Layout, extensions: Collection[str]) -> None:
        self.layout, self._extensions = layout, extensions
        self._types: dict[int, Type] = {}
        # Each file repeats the types that it uses, and they must come out as one.
        self._derived: dict[tuple[Any, ...], Derived] = {}

    def scope(self, entry: Any, unit: str, block: str = "") -> Iterator[Static]:
        """Yield the variables with fixed addresses in an entry, and note its routines' types."""
        for child in entry.iter_children():
            tag, name = _tag(child), _text(_origin(child), "name")
            if tag == "variable":
                yield from self._variable(child, name, unit, block)
            elif tag == "common_block":
                yield from self.scope(child, unit, name.lower())
            elif tag == "lexical_block":
                yield from self.scope(child, unit)
            elif tag in ("module", "subprogram"):
                if tag == "subprogram" and "DW_AT_name" in child.attributes:
                    self._note_arguments(child, name, unit)
                yield from self.scope(child, name)

    def _variable(self, entry: Any, name: str, unit: str, block: str) -> Iterator[Static]:
        address = _address(entry, "location")
        declared = _origin(entry)
        if address is None or "DW_AT_type" not in declared.attributes:
            return
        if name.startswith("__vtab_"):
            # The table's entry for the default values is the only place that names its type.
            for member in _below(declared).iter_children():
                is_defaults = _text(member, "name") == "_def_init"
                if is_defaults and isinstance(found := element_of(self._type_of(member)), Derived):
                    found.table = found.table or address
        elif name[:1].isalpha() and "." not in name:
            link_name = _text(declared, "linkage_name")
            type_ = self._type_of(declared)
            length = self.layout.addresses.get(f"_F.{link_name.removeprefix('__')}")
            if length is not None:
                type_ = _with_length(type_, length - address, 0)
            elif _lacks_length(type_):
                type_ = Opaque("text of a length that is not recorded", 8)
            yield Static(name, type_, address, unit, block, link_name)

    def _note_arguments(self, entry: Any, name: str, unit: str) -> None:
        parts = {RESULT: entry}
        for child in entry.iter_children():
            if _tag(child) == "formal_parameter":
                own = _text(child, "name")
                parts[RESULT if own == "__result" else f"argument {own}"] = child
        types = {key: element_of(self._type_of(part)) for key, part in parts.items()}
        found = {key: type_ for key, type_ in types.items() if isinstance(type_, Derived)}
        if found:
            # A private procedure's link name is not recorded, nor is one that BIND(C) gives.
            recorded = _text(entry, "linkage_name")
            private = f"__{unit.partition('.')[0]}_MOD_{name}"
            self.layout.derived[
                recorded or (private if private in self.layout.addresses else name)
            ] = found

    def _type_of(self, entry: Any) -> Type:
        if (below := _below(entry)) is None:
            return Scalar("address", 8)
        if below.offset not in self._types:
            self._types[below.offset] = self._convert(below)
        return self._types[below.offset]

    def _convert(self, entry: Any) -> Type:
        size = _number(entry, "byte_size") or 0
        match _tag(entry):
            case "base_type" if base := _BASES.get(_number(entry, "encoding") or 0):
                kind = _text(entry, "name").partition("kind=")[2].rstrip(")")
                scalar = Scalar(base, int(kind) if kind.isdigit() else size)
                return scalar if scalar.code else Opaque(f"a {base} of kind {kind}", size)
            case "base_type" if size == 1:
                return Text(1)
            case "string_type":
                return Text(size or None)
            case "array_type":
                return self._array(entry)
            case "pointer_type" if _below(entry) is None:
                return Scalar("address", 8)
            case "pointer_type" if _tag(_below(entry)) == "subroutine_type":
                return Opaque("a procedure pointer", 8)
            case "pointer_type":
                return Reference(self._type_of(entry))
            case "structure_type" if "DW_AT_declaration" in entry.attributes:
                # gfortran leaves an array of texts of deferred length undescribed.
                return Array(Text(None), (), "allocatable")
            case "structure_type":
                return self._structure(entry, size)
        return Opaque("of a type that cannot be read", size)

    def _array(self, entry: Any) -> Type:
        element = self._type_of(entry)
        axes = [each for each in entry.iter_children() if _tag(each) == "subrange_type"]
        if "DW_AT_data_location" in entry.attributes:
            allocatable = "DW_AT_allocated" in entry.attributes
            bounds = ((None, None),) * len(axes)
            return Array(element, bounds, "allocatable" if allocatable else "pointer")
        limits = [(_number(each, "lower_bound", 1), _number(each, "upper_bound")) for each in axes]
        return Array(element, tuple((low or 0, high or 0) for low, high in limits))

    def _structure(self, entry: Any, size: int) -> Type:
        name = _text(entry, "name")
        members = [each for each in entry.iter_children() if _tag(each) == "member"]
        offsets = {_text(m, "name"): _number(m, "data_member_location") or 0 for m in members}
        if name.startswith("__class_"):
            data = self._type_of(members[0])
            declared = element_of(data)
            is_limited = "_len" not in offsets
            if is_limited and isinstance(data, Reference | Array) and isinstance(declared, Derived):
                return Polymorphic(data, declared)
            return Opaque("CLASS(*)", size)
        key = name, size, *offsets.items(), *(_shallow(each) for each in members)
        if key in self._derived:
            return self._derived[key]
        # It is listed before its components are read, since one may point back to it.
        derived = self._derived[key] = Derived(name, size)
        ends = sorted({*offsets.values(), size})
        for member, (part, offset) in zip(members, offsets.items(), strict=True):
            type_ = self._type_of(member)
            room = ends[min(bisect.bisect(ends, offset), len(ends) - 1)] - offset
            if (length := offsets.get(f"_{part}_length")) is not None:
                type_ = _with_length(type_, length - offset, room)
            elif _lacks_length(type_):
                type_ = Opaque("text of a length that is not recorded", room)
            if isinstance(type_, Derived) and name in self._extensions and member is members[0]:
                derived.components += type_.components
            elif not part.startswith("_"):
                derived.components.append(Component(part, offset, type_))
        return derived


def _with_length(type_: Type, length_at: int, room: int) -> Type:
    """Complete a text of deferred length, given where its length lies and the room that it has."""
    text = Text(None, length_at)
    if not isinstance(type_, Array):
        return Reference(text)
    rank = len(type_.bounds) or (room - DESCRIPTOR_HEAD) // DESCRIPTOR_AXIS
    if rank < 1:
        return Opaque("an array of texts whose rank is not recorded", DESCRIPTOR_HEAD)
    return Array(text, ((None, None),) * rank, type_.storage)


def _lacks_length(type_: Type) -> bool:
    return isinstance(type_, Array | Reference) and element_of(type_) == Text(None)


def _shallow(entry: Any) -> tuple[Any, ...]:
    """Describe an entry's type without following it into other derived types."""
    if (below := _below(entry)) is None:
        return ()
    inner = _shallow(below) if _tag(below) in ("array_type", "pointer_type") else ()
    return _tag(below), _text(below, "name"), *inner


def _below(entry: Any) -> Any:
    """Return the entry of a type, without its qualifiers."""
    while "DW_AT_type" in entry.attributes:
        entry = entry.get_DIE_from_attribute("DW_AT_type")
        if _tag(entry).removesuffix("_type") not in _QUALIFIERS:
            return entry
    return None


def _origin(entry: Any) -> Any:
    """Return the entry that declares what the optimiser has copied."""
    for link in ("DW_AT_abstract_origin", "DW_AT_specification"):
        if link in entry.attributes:
            return _origin(entry.get_DIE_from_attribute(link))
    return entry


def _tag(entry: Any) -> str:
    return str(entry.tag).removeprefix("DW_TAG_")


def _text(entry: Any, attribute: str) -> str:
    found = entry.attributes.get(f"DW_AT_{attribute}")
    return str(found.value.decode(errors="replace")) if found else ""


def _number(entry: Any, attribute: str, default: int | None = None) -> int | None:
    found = entry.attributes.get(f"DW_AT_{attribute}")
    if found is None:
        return default
    return found.value if isinstance(found.value, int) and "ref" not in found.form else None


def _address(entry: Any, attribute: str) -> int | None:
    found = entry.attributes.get(f"DW_AT_{attribute}")
    if found and isinstance(found.value, list) and len(found.value) == 9:
        operation, *address = found.value
        if operation == _OP_ADDRESS:
            return int.from_bytes(bytes(address), "little")
    return None
