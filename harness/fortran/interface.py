"""The routines and COMMON blocks of a set of files, and what the routines do to their arguments."""

import difflib
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from harness.fortran import expressions
from harness.fortran.declarations import BLANK_COMMON, Symbol, Unit

_SETTING = re.compile(r"\b(?:ASSIGN|DO|ALLOCATE|IOSTAT=|STAT=) ?[\w.$@]+:([\w$]+)")


@dataclass(frozen=True, eq=False)
class Routine:
    """A subroutine, function or ENTRY that other code can call."""

    symbol: Symbol
    unit: Unit
    module: str

    @property
    def name(self) -> str:
        """Its name in lower case."""
        return self.symbol.name

    @property
    def arguments(self) -> list[Symbol]:
        """Its dummy arguments, without alternate returns."""
        return [self.unit.symbols[name] for name in self.symbol.arguments if name != "*"]

    @property
    def result(self) -> Symbol | None:
        """A function's result."""
        if not self.symbol.has("FUNCTION"):
            return None
        return self.unit.symbols.get(self.symbol.result, self.symbol)

    @property
    def is_private(self) -> bool:
        """Whether its module keeps it from other code, even under a generic name."""
        host = self.unit.host
        if host is None or not host.hides(self.symbol):
            return False
        generics = (each for each in host.symbols.values() if self.name in each.specifics)
        return all(map(host.hides, generics))

    @property
    def link_names(self) -> list[str]:
        """The names that the linker may know it by, which depend on the flags."""
        if self.symbol.label:
            return [self.symbol.label]
        if self.module:
            # A submodule is named after its module, to which its procedures belong.
            return [f"__{self.module.partition('.')[0]}_MOD_{self.name}"]
        return [f"{self.name}_", f"{self.name}__", self.name]

    def heading(self) -> str:
        """Return its first line, with the bounds of its arrays."""
        kind = f"{self.result.spelling()} FUNCTION" if self.result else "SUBROUTINE"
        return f"{kind} {self.name.upper()}({', '.join(a.declaration() for a in self.arguments)})"


@dataclass(frozen=True)
class Member:
    """A variable of a COMMON block, as one unit declares it. Its place and size are in bytes."""

    symbol: Symbol
    unit: Unit
    offset: int
    shape: tuple[int, ...]
    element: int

    @property
    def end(self) -> int:
        """The offset of what follows it."""
        return self.offset + self.element * math.prod(self.shape)


class Interface:
    """All that some files declare. ``padded`` says whether COMMON members are aligned."""

    def __init__(self, units: Sequence[Unit], padded: bool) -> None:
        self.units, self._padded = units, padded
        self.programs = [unit for unit in units if unit.is_a("PROGRAM")]
        self.modules = {unit.name: unit for unit in units if unit.is_a("MODULE")}
        self.routines = [routine for unit in units for routine in _routines(unit)]
        self._by_name: dict[str, list[Routine]] = {}
        for routine in self.routines:
            self._by_name.setdefault(routine.name, []).append(routine)
        self._changes: dict[tuple[Unit, str], bool] = {}

    def named(self, name: str) -> list[Routine]:
        """Return what ``NAME`` or ``MODULE.NAME`` can mean: several routines, if it is generic."""
        module, _, plain = name.lower().rpartition(".")
        found = self._by_name.get(plain, [])
        for unit in self.modules.values():
            generic = unit.symbols.get(plain)
            if generic and generic.specifics and module in ("", unit.name):
                return [each for one in generic.specifics for each in self._by_name.get(one, [])]
        found = [each for each in found if module in ("", each.module)]
        if len(found) > 1 and not (found := [each for each in found if not each.module]):
            raise LookupError(f"several modules have a {plain.upper()}: write MODULE.{name}")
        if not found:
            close = difflib.get_close_matches(plain, self._by_name, 5, 0.4)
            hint = f"; the nearest are {', '.join(close).upper()}" if close else ""
            if any(plain == unit.name for unit in self.programs):
                hint = ": it is a main program, which FortranProgram runs"
            raise LookupError(f"there is no routine {name.upper()}{hint}")
        return found

    def callee(self, caller: Unit, name: str) -> Routine | None:
        """Return the routine that a call in a unit reaches, if it is in these files."""
        local = caller.find(name)
        if local and local.has("DUMMY", "INTRINSIC-PROC", "INTERNAL-PROC", "STATEMENT-PROC"):
            return None
        found = self._by_name.get(name, [])
        near = [each for each in found if each.unit.host is caller.host]
        return next(iter(near or found), None)

    def reached(self, starts: Iterable[Unit]) -> list[Unit]:
        """Return these units, and all that they call or pass on, directly or not."""
        found = list(dict.fromkeys(starts))
        for unit in found:
            names = [name for name, _ in unit.calls]
            names += [name for name, symbol in unit.symbols.items() if symbol.has("EXTERNAL")]
            more = [callee.unit for name in names if (callee := self.callee(unit, name))]
            if not unit.is_a("MODULE"):
                more += [each for each in self.units if each.host is unit]
            found += [each for each in dict.fromkeys(more) if each not in found]
        return found

    def passed_to(self, unit: Unit, name: str) -> Iterator[tuple[Routine | None, str]]:
        """Yield each routine that a variable is passed to, and its name there.

        The routine is None if it lies outside these files.
        """
        for called, actuals in unit.calls:
            for position, actual in enumerate(actuals):
                if (expressions.designated(actual) or ("",))[0] != name:
                    continue
                callee, symbol = self.callee(unit, called), unit.find(called)
                if callee and position < len(callee.symbol.arguments):
                    yield callee, callee.symbol.arguments[position]
                elif symbol and symbol.has("SUBROUTINE"):
                    yield None, called

    def may_change(self, unit: Unit, name: str) -> bool:
        """Tell whether a unit, or what it calls, has a statement that can set a variable."""
        symbol = unit.find(name)
        if symbol is None or symbol.is_procedure or symbol.has("VALUE") or symbol.intent == "in":
            return False
        if (unit, name) not in self._changes:
            self._changes[unit, name] = False  # The answer to a recursive call.
            inner = [each for each in self.units if each.host is unit]
            # A procedure that cannot be seen is trusted not to change an array's size.
            sizes = expressions.REFERENCE.findall(str([s.bounds for s in unit.symbols.values()]))
            self._changes[unit, name] = (
                bool(symbol.intent)
                or any(name in _set_in(each) for each in (unit, *inner))
                or any(
                    self.may_change(callee.unit, there) if callee else name not in sizes
                    for callee, there in self.passed_to(unit, name)
                )
            )
        return self._changes[unit, name]

    def reads_first(self, unit: Unit, name: str, above: Sequence[Unit] = ()) -> bool:
        """Guess whether an argument is an input, from the first statement that mentions it."""
        symbol = unit.symbols[name]
        if symbol.intent or unit in above:
            return symbol.intent != "out"
        for statement in unit.code:
            mentions = expressions.REFERENCE.findall(statement).count(name)
            if mentions and name in _SETTING.findall(statement):
                return mentions > 1
            if mentions:
                alone = Unit(unit.file, unit, code=[statement])
                uses = [(r, there) for r, there in self.passed_to(alone, name) if there != "*"]
                return not uses or any(
                    callee is None or self.reads_first(callee.unit, there, (*above, unit))
                    for callee, there in uses
                )
        return not self.may_change(unit, name)

    def commons(self) -> dict[str, list[list[Member]]]:
        """Return each block's members, as each unit lays them out."""
        found: dict[str, list[list[Member]]] = {}
        for unit in self.units:
            for block, names in unit.commons.items():
                found.setdefault(block, []).append(list(_layout(unit, names, self._padded)))
        return found


def common_link_names(block: str) -> list[str]:
    """Return the names that the linker may know a COMMON block by."""
    return ["__BLNK__"] if block == BLANK_COMMON else [f"{block}_", f"{block}__", block]


def element_bytes(symbol: Symbol) -> int:
    """Return the bytes in one element, or 0 if the compiler's dump does not tell."""
    if symbol.type == "character":
        return symbol.kind * (expressions.evaluate(symbol.length, {}, {}) or 0)
    return (16 if symbol.kind == 10 else symbol.kind) * (2 if symbol.type == "complex" else 1)


def _layout(unit: Unit, names: Sequence[str], padded: bool) -> Iterator[Member]:
    offset = 0
    for name in names:
        symbol = unit.find(name)
        if symbol is None or not (element := element_bytes(symbol)) or symbol.has("POINTER"):
            return
        limits = [[expressions.evaluate(x, {}, {}) or 0 for x in pair] for pair in symbol.bounds]
        if padded:
            offset += -offset % (16 if symbol.kind == 10 else symbol.kind)
        member = Member(symbol, unit, offset, tuple(b - a + 1 for a, b in limits), element)
        yield member
        offset = member.end


def _routines(unit: Unit) -> Iterator[Routine]:
    if unit.host and not unit.host.is_a("MODULE"):
        return
    names = [unit.name]
    if unit.name.startswith("master."):
        names = [name for line in unit.code for name in re.findall(r"\bENTRY ([\w$]+)", line)]
    for symbol in filter(None, map(unit.find, names)):
        if symbol.has("PROCEDURE") and not symbol.name.startswith("_"):
            yield Routine(symbol, unit, unit.host.name if unit.host else "")


def _set_in(unit: Unit) -> set[str]:
    names, reading = set(), False
    for statement in unit.code:
        names.update(_SETTING.findall(statement))
        if start := re.search(r"\b(READ|WRITE) UNIT=(\S*)", statement):
            reading = start[1] == "READ"
            internal = unit.type_of(start[2])
            if not reading and internal and internal.type == "character":
                names.add(internal.name)
        elif reading and "TRANSFER " in statement:
            names.update(expressions.REFERENCE.findall(statement)[:1])
    return names
