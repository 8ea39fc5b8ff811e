"""What a source file declares, read from gfortran's ``-fdump-fortran-original``.

The compiler has by then applied its line length, preprocessor, includes, implicit rules and kinds,
so these are the types that the machine code uses.
"""

import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from harness.fortran import expressions

BLANK_COMMON = "_blnk_"
# The Fortran kind of NumPy's longdouble: 10 on x86, 16 on 64-bit ARM Linux.
WIDEST_KIND = {63: 10, 112: 16}.get(np.finfo(np.longdouble).nmant, 8)

_FIELD = re.compile(
    r"\s*(Namespace:|procedure name =|common:|symtree:|type spec :|attributes:|Array spec:|value:"
    r"|result:|Formal arglist:|Generic interfaces:|Equivalence:|code:|CONTAINS$)\s*(.*)"
)
_LABELLED_END = re.compile(r"^([ \t]*\d+[ \t]+)(end *(?:if|select)\b)", re.I | re.M)
_RELATIONS = {"=", "==", "/=", ">", ">=", "<", "<=", "AND", "OR", "NOT", "EQV", "NEQV"}
_LETTERS = {"r": "real", "i": "integer", "c": "complex", "l": "logical"}


@dataclass
class Symbol:
    """A variable or procedure. Its length and bounds are expressions; ``()`` is an open one."""

    name: str
    type: str = "unknown"
    kind: int = 0
    length: str = ""
    form: str = ""
    bounds: list[tuple[str, str]] = field(default_factory=list)
    attributes: frozenset[str] = frozenset()
    intent: str = ""
    value: str = ""
    label: str = ""
    result: str = ""
    arguments: list[str] = field(default_factory=list)
    specifics: list[str] = field(default_factory=list)

    def has(self, *attributes: str) -> bool:
        """Tell whether it has any of these attributes."""
        return not self.attributes.isdisjoint(attributes)

    @property
    def is_procedure(self) -> bool:
        """Whether it is called, not read."""
        return self.has("PROCEDURE", "EXTERNAL")

    @property
    def ends_in_one(self) -> bool:
        """Whether it is declared like ``X(1)``, the old spelling of ``X(*)``."""
        return self.bounds[-1:] == [("1", "1")]

    def dtype(self, length: int = 1) -> "np.dtype[Any] | None":
        """Return the NumPy type that has its bytes, if there is one."""
        if self.type == "character":
            return np.dtype(f"S{max(length, 1)}") if self.kind == 1 else None
        if self.type in ("integer", "logical"):
            return np.dtype(f"i{self.kind}") if self.kind <= 8 else None
        codes = {WIDEST_KIND: "g", 4: "f", 8: "d"}
        if self.type in ("real", "complex") and self.kind in codes:
            return np.dtype(
                codes[self.kind].upper() if self.type == "complex" else codes[self.kind]
            )
        return None

    def spelling(self) -> str:
        """Return its type as old Fortran would write it, such as ``REAL*8``."""
        if self.type == "character":
            length = expressions.infix(self.length) or "*"
            return f"CHARACTER*{length if length.isdigit() else f'({length})'}"
        size = self.kind * (2 if self.type == "complex" else 1)
        return f"{self.type.upper()}*{size}" if size else f"{self.type.upper()} type"

    def dimensions(self) -> list[str]:
        """Return its bounds as Fortran, with ``*`` for one that is not plain arithmetic."""
        if self.form in ("assumed_shape", "deferred"):
            return [":"] * len(self.bounds)
        spelt = [(expressions.infix(low), expressions.infix(high)) for low, high in self.bounds]
        return [
            "*" if low is None or high is None else high if low == "1" else f"{low}:{high}"
            for low, high in spelt
        ]

    def declaration(self) -> str:
        """Return its name and bounds, such as ``A(LDA,*)``."""
        return (self.name + (f"({','.join(self.dimensions())})" if self.bounds else "")).upper()


@dataclass(eq=False)
class Unit:
    """A program, module, procedure with its entries, or BLOCK DATA."""

    file: Path
    host: "Unit | None"
    name: str = ""
    default_integer: int = 4
    symbols: dict[str, Symbol] = field(default_factory=dict)
    commons: dict[str, list[str]] = field(default_factory=dict)
    equivalences: list[list[str]] = field(default_factory=list)
    code: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        """Its name in the source."""
        return self.name.rpartition(".")[2].upper().removesuffix("__") or "BLOCK DATA"

    def find(self, name: str) -> Symbol | None:
        """Return what a name means here."""
        return self.symbols.get(name) or (self.host.find(name) if self.host else None)

    def is_a(self, attribute: str) -> bool:
        """Tell whether it is a ``MODULE``, a ``PROGRAM`` and so on."""
        return self.name in self.symbols and self.symbols[self.name].has(attribute)

    def hides(self, symbol: Symbol) -> bool:
        """Tell whether this module keeps a name to itself."""
        return symbol.has("PRIVATE") or (not symbol.has("PUBLIC") and self._private_by_default)

    @functools.cached_property
    def _private_by_default(self) -> bool:
        # The dump does not show this.
        head = rf"^\s*module\s+{self.name}\b(.*?)^\s*(contains|end\s*module|\Z)"
        found = re.search(head, self.file.read_text("latin-1"), re.I | re.M | re.S)
        outside_types = re.sub(
            r"(?ims)^\s*type\b(?!\s*\().*?^\s*end\s*type", "", found[1] if found else ""
        )
        return bool(re.search(r"^\s*private\s*(!.*)?$", outside_types, re.I | re.M))

    @functools.cached_property
    def calls(self) -> list[tuple[str, list[str]]]:
        """The name and the actual arguments of each call."""
        return [call for statement in self.code for call in expressions.calls_in(statement)]

    def type_of(self, expression: str) -> Symbol | None:
        """Return the variable that an expression names, or else a scalar of its type."""
        if variable := expressions.designated(expression):
            return self.find(variable[0])
        if literal := re.fullmatch(r"-?\d+(\.\d*(?:e-?\d+)?)?(?:_(\d+))?", expression):
            # The dump leaves out the default kind, which a flag may have changed.
            digits = len((literal[1] or "").partition("e")[0])
            default = 4 if digits < 12 else 8 if digits < 19 else WIDEST_KIND
            if literal[1]:
                return Symbol("", "real", int(literal[2] or default))
            return Symbol("", "integer", int(literal[2] or self.default_integer))
        if expression in (".true.", ".false."):
            return Symbol("", "logical", self.default_integer)
        if expression == "''":
            return Symbol("", "character", 1, "()")
        if function := re.match(r"([\w$]+)\[", expression):
            if typed := re.search(r"^__(?:convert_\w+|[a-z]+)_([ricl])(\d+)$", function[1]):
                return Symbol("", _LETTERS[typed[1]], int(typed[2]))
            called = self.find(function[1])
            plain = called and not called.has("INTRINSIC-PROC", "INTRINSIC")
            return Symbol("", called.type, called.kind) if called and plain else None
        parts = expressions.words(expression[1:]) if expression.startswith("(") else []
        if parts[:1] and parts[0] in _RELATIONS:
            return Symbol("", "logical", self.default_integer)
        first = self.type_of(parts[1]) if len(parts) > 1 else None
        return first and Symbol("", "complex" if parts[0] == "complex" else first.type, first.kind)


def without_labelled_ends(text: str) -> str:
    """Move the label of each ``END IF`` to a ``CONTINUE``, since gfortran's dump crashes on one."""
    return _LABELLED_END.sub(
        lambda end: f"{end[1]}CONTINUE\n{re.sub('[0-9]', ' ', end[1])}{end[2]}", text
    )


def read_units(file: Path, dump: str, tree: str, default_integer: int) -> list[Unit]:
    """Parse a file's dump. ``tree`` is its ``-fdump-tree-original``, which orders blank COMMON."""
    units = list(_units(file, dump))
    blank = _blank_commons(tree)
    for unit in units:
        unit.default_integer = default_integer
        shared = {name for group in unit.equivalences for name in group}
        members = [name for name in blank.get(unit.name, []) if name in unit.symbols]
        # The list mixes in what is equivalenced to the block, so places after that are unknown.
        known = next((n for n, name in enumerate(members) if name in shared), len(members))
        if members[:known]:
            unit.commons[BLANK_COMMON] = members[:known]
    return units


def _units(file: Path, dump: str) -> Iterator[Unit]:
    nested: list[tuple[int, Unit]] = []
    unit, symbol, in_code = Unit(file, None), Symbol(""), False
    for line in dump.splitlines():
        match = _FIELD.match(line)
        key, text = (match[1], match[2].strip()) if match else ("", "")
        if key == "Namespace:" and (not in_code or not line.startswith(" ")):
            depth = len(line) - len(line.lstrip())
            nested = [each for each in nested if each[0] < depth]
            unit, in_code = Unit(file, nested[-1][1] if nested else None), False
            nested.append((depth, unit))
            yield unit
        elif key in ("code:", "CONTAINS"):
            in_code = key == "code:"
        elif in_code:
            if line.strip("- ") and not key:
                unit.code.append(expressions.without_texts(line.strip()))
        elif key == "symtree:":
            symbol = _new_symbol(unit, text)
        elif key:
            _read_field(unit, symbol, key, text)


def _new_symbol(unit: Unit, text: str) -> Symbol:
    local, name, *label = re.findall(r"'([^']*)'", text) + [""] * ("symbol" not in text)
    symbol = Symbol(name, label=label[0] if "binding_label" in text else "")
    if "from namespace" not in text:
        unit.symbols[local] = symbol
        # Code refers to a renamed symbol by its first name.
        unit.symbols.setdefault(name, symbol)
    return symbol


def _read_field(unit: Unit, symbol: Symbol, key: str, text: str) -> None:
    match key:
        case "procedure name =":
            unit.name = text
        case "common:":
            _, block, members = text.split("/", 2)
            unit.commons[block or BLANK_COMMON] = members.replace(",", " ").split()
        case "Equivalence:":
            unit.equivalences.append(expressions.REFERENCE.findall(text))
        case "type spec :":
            kind, *details = expressions.words(text[1:])
            symbol.type = kind.lower()
            if symbol.type == "character":
                symbol.length = details.pop(0) if len(details) > 1 else "()"
            symbol.kind = int(details[0]) if details and details[0].isdigit() else 0
        case "attributes:":
            intent = re.search(r"DUMMY\((\w+)\)", text)
            symbol.intent = intent[1].lower() if intent else ""
            symbol.attributes = frozenset(re.sub(r"\([\w ]*\)", "", text[1:-1]).split())
        case "Array spec:":
            rank, _, form, *limits = [*expressions.words(text[1:]), "", ""]
            symbol.form = form.removeprefix("AS_").lower()
            pairs = zip(limits[::2], limits[1::2], strict=False)
            symbol.bounds = list(pairs)[: max(int(rank or 0), 0)]
        case "value:":
            symbol.value = text[:40]
        case "result:":
            symbol.result = text
        case "Formal arglist:":
            symbol.arguments = text.replace("[Alt Return]", "*").split()
        case "Generic interfaces:":
            symbol.specifics = text.split()


def _blank_commons(tree: str) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    pattern = r"^(?!__attribute__)\S.*?([\w.$]+) \(|\[value-expr: __BLNK__\.([\w$]+)\]"
    members: list[str] = []
    for function, member in re.findall(pattern, tree, re.M):
        if function:
            members = found.setdefault(function, [])
        else:
            members.append(member)
    return found
