"""The program units of a source file and their symbols, as the compiler sees them."""

import functools
import re
from dataclasses import dataclass, field
from pathlib import Path

from harness.fortran import expressions
from harness.fortran.bounds import Bound, Expression, names_in, spell_bounds, spell_expression
from harness.fortran.signature import Scalar

BLANK_COMMON = "_blnk_"


@dataclass
class Symbol:
    """A variable, a procedure or a derived type.

    Attributes
    ----------
    derived
        The name of its derived type.
    module
        The module that it comes from, if it is used from one.
    value
        The start of its first value, as the compiler prints it.
    specifics
        The procedures of a generic name.
    bindings
        A type's bound procedures: what each name leads to.
    """

    name: str
    type: str = "unknown"
    kind: int = 0
    derived: str = ""
    length: Expression | None = None
    deferred_length: bool = False
    form: str = ""
    bounds: list[Bound] = field(default_factory=list)
    attributes: frozenset[str] = frozenset()
    intent: str = ""
    module: str = ""
    value: str = ""
    label: str = ""
    result: str = ""
    arguments: list[str] = field(default_factory=list)
    specifics: list[str] = field(default_factory=list)
    bindings: dict[str, list[str]] = field(default_factory=dict)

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
        return self.bounds[-1:] == [(1, 1)]

    @property
    def scalar(self) -> Scalar | None:
        """The type of its elements, if they are numbers or truth values that NumPy can hold."""
        numeric = self.type in ("integer", "real", "complex", "logical")
        return (
            Scalar(self.type, self.kind) if numeric and Scalar(self.type, self.kind).code else None
        )

    @property
    def size_names(self) -> set[str]:
        """The variables on which its bounds depend."""
        return {name for bound in self.bounds for limit in bound for name in names_in(limit)}

    def spelling(self) -> str:
        """Return its type as old Fortran would write it, such as ``REAL*8``."""
        if self.type == "character":
            length = spell_expression(self.length)
            return f"CHARACTER*{length if length.isdigit() else f'({length})'}"
        size = self.kind * (2 if self.type == "complex" else 1)
        return f"{self.type.upper()}*{size}" if size else f"{self.type.upper()} type"

    def dimensions(self) -> list[str]:
        """Return its bounds as Fortran, with ``*`` for one that is not plain arithmetic."""
        described = self.form in ("assumed_shape", "deferred")
        return [":"] * len(self.bounds) if described else spell_bounds(self.bounds)

    def declaration(self) -> str:
        """Return its name and bounds, such as ``A(LDA,*)``."""
        return (self.name + (f"({','.join(self.dimensions())})" if self.bounds else "")).upper()


@dataclass(frozen=True)
class Actual:
    """An actual argument: a variable and its subscripts, or else an expression and its type."""

    variable: str = ""
    subscripts: str = ""
    type: Symbol | None = field(default=None, compare=False)


@dataclass(eq=False)
class Unit:
    """A program, module, procedure with its entries, or BLOCK DATA.

    ``calls`` has the name and the actual arguments of each call that it makes, ``texts`` the
    constants in its statements other than input and output, and ``by_value`` the procedure
    arguments whose interfaces take more than plain addresses.
    """

    file: Path
    host: "Unit | None"
    name: str = ""
    symbols: dict[str, Symbol] = field(default_factory=dict)
    types: dict[str, Symbol] = field(default_factory=dict)
    commons: dict[str, list[str]] = field(default_factory=dict)
    equivalences: list[list[str]] = field(default_factory=list)
    code: list[str] = field(default_factory=list)
    calls: list[tuple[str, list[Actual]]] = field(default_factory=list)
    texts: set[str] = field(default_factory=set)
    by_value: set[str] = field(default_factory=set)

    @property
    def title(self) -> str:
        """Its name in the source."""
        return self.name.rpartition(".")[2].upper().removesuffix("__") or "BLOCK DATA"

    @property
    def has_entries(self) -> bool:
        """Whether it has ENTRY statements. The compiler then moves its code to a master routine."""
        return self.name.startswith("master.")

    def find(self, name: str) -> Symbol | None:
        """Return what a name means here."""
        home = self.home_of(name)
        return home.symbols[name] if home else None

    def home_of(self, name: str) -> "Unit | None":
        """Return this unit or the host that declares a name."""
        return self if name in self.symbols else self.host.home_of(name) if self.host else None

    def type_of(self, actual: Actual) -> Symbol | None:
        """Return the variable that an actual argument names, or else a scalar of its type."""
        return self.find(actual.variable) if actual.variable else actual.type

    def is_a(self, attribute: str) -> bool:
        """Tell whether it is a ``MODULE``, a ``PROGRAM`` and so on."""
        return self.name in self.symbols and self.symbols[self.name].has(attribute)

    def hides(self, symbol: Symbol) -> bool:
        """Tell whether this module keeps a name to itself."""
        return symbol.has("PRIVATE") or (not symbol.has("PUBLIC") and self._private_by_default)

    @functools.cached_property
    def mentions(self) -> frozenset[str]:
        """The variables in its statements and its bounds."""
        sizes = (
            name.partition(".")[0] for each in self.symbols.values() for name in each.size_names
        )
        listed = (each.name for each in self.symbols.values() if each.has("IN-NAMELIST"))
        return frozenset([*expressions.REFERENCE.findall("\n".join(self.code)), *sizes, *listed])

    @functools.cached_property
    def _private_by_default(self) -> bool:
        # The dump does not show this.
        head = rf"^\s*module\s+{self.name}\b(.*?)^\s*(contains|end\s*module|\Z)"
        types = r"(?ims)^[ \t]*type\b(?!\s*\().*?^\s*end\s*type"
        found = re.search(
            head, re.sub(types, "", self.file.read_text("latin-1")), re.I | re.M | re.S
        )
        return bool(found and re.search(r"^\s*private\s*(!.*)?$", found[1], re.I | re.M))
