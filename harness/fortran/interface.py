"""The routines of a set of files: how they are named, what they call, and what they can change."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from harness.fortran import expressions
from harness.fortran.units import Symbol, Unit

_SETTING = re.compile(r"\b(?:ASSIGN|DO(?: +\d+)?|ALLOCATE|IOSTAT=|STAT=|IOMSG=) *[\w.$@]+:([\w$]+)")
# Any variable in these statements may be set, through another name or by the run-time library.
_LOOSE = re.compile(r"\b(?:ASSOCIATE|POINTER ASSIGN|INQUIRE|NEWUNIT|DEALLOCATE)\b")
_FILE_STATEMENT = re.compile(
    r"\b(?:OPEN|CLOSE|REWIND|BACKSPACE|ENDFILE|READ|WRITE(?! UNIT=[06]\b)) UNIT=(\S*)"
)

# A variable: the unit that declares it, and its name there.
Place = tuple[Unit, str]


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
    def link_names(self) -> list[str]:
        """The names that the linker may know it by, which depend on the flags."""
        if self.symbol.label:
            return [self.symbol.label]
        if self.module:
            # A submodule is named after its module, to which its procedures belong.
            homes = dict.fromkeys([self.module.partition(".")[0], self.module])
            return [f"__{home}_MOD_{self.name}" for home in homes]
        return [f"{self.name}_", f"{self.name}__", self.name]


class Interface:
    """All that some files declare."""

    def __init__(self, units: Sequence[Unit]) -> None:
        self.units = units
        self.programs = [unit for unit in units if unit.is_a("PROGRAM")]
        self.modules = {unit.name: unit for unit in units if unit.is_a("MODULE")}
        self.routines = [routine for unit in units for routine in _routines(unit)]
        self._by_name: dict[str, list[Routine]] = defaultdict(list)
        for routine in self.routines:
            self._by_name[routine.name].append(routine)
        self._inner: dict[Unit | None, list[Unit]] = defaultdict(list)
        for unit in units:
            self._inner[unit.host].append(unit)
        self._types = [
            (unit, each)
            for unit in self.modules.values()
            for each in unit.types.values()
            if not each.module
        ]
        self._settable = self._find_settable()

    def named(self, name: str) -> list[Routine]:
        """Return what ``NAME``, ``MODULE.NAME`` or ``TYPE%NAME`` can mean: several, if generic."""
        if "%" in name:
            return self._bound(*name.lower().replace(" ", "").split("%", 1))
        module, _, plain = name.lower().rpartition(".")
        found = self._by_name.get(plain, [])
        for unit in self.modules.values():
            generic = unit.symbols.get(plain)
            if generic and module in ("", unit.name):
                specifics = [
                    each for one in generic.specifics for each in self._by_name.get(one, [])
                ]
                if specifics:
                    return specifics
        found = [each for each in found if module in ("", each.module)]
        if len(found) > 1 and not (found := [each for each in found if not each.module]):
            raise LookupError(f"several modules have a {plain.upper()}: write MODULE.{name}")
        if not found:
            close = difflib.get_close_matches(plain, [each.name for each in self.routines], 5, 0.4)
            hint = f"; the nearest are {', '.join(dict.fromkeys(close)).upper()}" if close else ""
            if any(plain == unit.name for unit in self.programs):
                hint = ": it is a main program, which FortranProgram runs"
            elif owners := [each.name for _, each in self._types if plain in each.bindings]:
                hint = f": it is bound to a type, as in {owners[0].upper()}%{plain.upper()}"
            raise LookupError(f"there is no routine {name.upper()}{hint}")
        return found

    def callee(self, caller: Unit, name: str) -> Routine | None:
        """Return the routine that a call in a unit reaches, if it is in these files."""
        local = caller.find(name)
        if local and local.has("DUMMY", "INTRINSIC-PROC", "INTERNAL-PROC", "STATEMENT-PROC"):
            return None
        found = self._by_name.get(name, [])
        used = [each for each in found if local and local.module and each.module == local.module]
        near = [each for each in found if each.unit.host is caller.host]
        return next(iter(used or near or found), None)

    def reached(self, starts: Iterable[Unit]) -> list[Unit]:
        """Return these units, and all that they can call or pass on, directly or not."""
        found = list(dict.fromkeys(starts))
        seen = set(found)
        for unit in found:
            names = {name: None for name, _ in unit.calls}
            names |= {each.variable: None for _, actuals in unit.calls for each in actuals}
            more = [callee.unit for name in names if (callee := self._called(unit, name))]
            for name in names:
                # Any type's procedure of that name may answer.
                if name.startswith("%"):
                    more += [
                        each.unit
                        for home, type_ in self._types
                        for each in self._targets(home, type_, name[1:])
                    ]
            if not unit.is_a("MODULE"):
                more += self._inner.get(unit, [])
            found += [each for each in dict.fromkeys(more) if each not in seen]
            seen.update(more)
        return found

    def with_inner(self, unit: Unit) -> list[Unit]:
        """Return a procedure and those that it contains."""
        return [unit, *self._inner.get(unit, [])]

    def passed_to(self, unit: Unit, name: str) -> Iterator[tuple[Routine, str]]:
        """Yield each routine in these files that a variable is passed to, and its name there."""
        for called, actuals in unit.calls:
            if callee := self.callee(unit, called):
                for actual, dummy in zip(actuals, callee.symbol.arguments, strict=False):
                    if actual.variable == name:
                        yield callee, dummy

    def place_of(self, unit: Unit, name: str) -> Place | None:
        """Return where a variable that a unit mentions is declared."""
        if (home := unit.home_of(name)) is None:
            return None
        symbol = home.symbols[name]
        return self.modules.get(symbol.module, home), symbol.name

    def may_change(self, unit: Unit, name: str) -> bool:
        """Tell whether any statement in these files can set a variable, under any name."""
        return self.place_of(unit, name) in self._settable

    def uses_files(self, units: Iterable[Unit]) -> bool:
        """Tell whether any of these units uses a file, other than by printing."""
        return any(
            not _is_text(unit, where)
            for unit in units
            for where in _FILE_STATEMENT.findall("\n".join(unit.code))
        )

    def _called(self, unit: Unit, name: str) -> Routine | None:
        symbol = unit.find(name)
        return None if symbol and not symbol.is_procedure else self.callee(unit, name)

    def _bound(self, type_name: str, binding: str) -> list[Routine]:
        types = [(home, each) for home, each in self._types if each.name == type_name]
        if not types:
            raise LookupError(f"no module has a type {type_name.upper()}")
        if found := self._targets(*types[0], binding):
            return found
        known = ", ".join(types[0][1].bindings).upper() or "none"
        raise LookupError(
            f"{type_name.upper()} binds no {binding.upper()} itself, only {known}; "
            "call an inherited procedure through the type that binds it"
        )

    def _targets(self, home: Unit, type_: Symbol, binding: str) -> list[Routine]:
        found: list[Routine] = []
        for target in type_.bindings.get(binding, []):
            if target.startswith("%"):
                found += self._targets(home, type_, target[1:])
            else:
                routines = self._by_name.get(target, [])
                found += [each for each in routines if each.unit.host is home] or routines
        return found

    def _find_settable(self) -> set[Place | None]:
        """Start from what statements set, and pass that on to the callers' variables."""
        waiting: list[Place | None] = []
        aliases: dict[Place | None, list[Place | None]] = defaultdict(list)
        for unit in self.units:
            waiting += [self.place_of(unit, name) for name in _set_in(unit)]
            for group in unit.equivalences:
                for name in group:
                    aliases[self.place_of(unit, name)] += [self.place_of(unit, x) for x in group]
            # A procedure that cannot be seen is trusted not to change an array's size.
            sizes = {name for each in unit.symbols.values() for name in each.size_names}
            subroutines = set(expressions.SUBROUTINE.findall("\n".join(unit.code)))
            for called, actuals in unit.calls:
                callee = self.callee(unit, called)
                for position, actual in enumerate(actuals):
                    here = self.place_of(unit, actual.variable)
                    if callee and position < len(callee.symbol.arguments):
                        aliases[callee.unit, callee.symbol.arguments[position]].append(here)
                    elif called in subroutines and actual.variable not in sizes:
                        waiting.append(here)
        found: set[Place | None] = set()
        while waiting:
            place = waiting.pop()
            if place is not None and place not in found and not _is_constant(place):
                found.add(place)
                waiting += aliases.get(place, [])
        return found


def _is_constant(place: Place) -> bool:
    symbol = place[0].symbols.get(place[1])
    return (
        symbol is None
        or symbol.is_procedure
        or symbol.has("VALUE")
        or (symbol.intent == "in" and not symbol.has("POINTER"))
    )


def _is_text(unit: Unit, expression: str) -> bool:
    """Tell whether the unit of a READ or WRITE is a CHARACTER variable, and not a file."""
    named = expressions.designated(expression)
    symbol = unit.find(named[0]) if named else None
    return bool(symbol and symbol.type == "character")


def _routines(unit: Unit) -> Iterator[Routine]:
    if unit.host and not unit.host.is_a("MODULE"):
        return
    names = [unit.name]
    if unit.has_entries:
        names = [name for line in unit.code for name in re.findall(r"\bENTRY ([\w$]+)", line)]
    for symbol in filter(None, map(unit.find, names)):
        if symbol.has("PROCEDURE") and not symbol.name.startswith("_"):
            yield Routine(symbol, unit, unit.host.name if unit.host else "")


def _set_in(unit: Unit) -> set[str]:
    """Return the variables that a unit's own statements can set."""
    # Components, pointers and namelists are set in ways that are not followed here.
    names = {
        name
        for name, symbol in unit.symbols.items()
        if symbol.intent
        or symbol.derived
        or symbol.has("TARGET", "POINTER", "ALLOCATABLE", "IN-NAMELIST")
    }
    reading = False
    for statement in unit.code:
        names.update(_SETTING.findall(statement))
        if _LOOSE.search(statement):
            names.update(expressions.REFERENCE.findall(statement))
        if start := re.search(r"\b(READ|WRITE) UNIT=(\S*)", statement):
            reading = start[1] == "READ"
            if not reading and _is_text(unit, start[2]):
                names.update(expressions.REFERENCE.findall(start[2])[:1])
        elif reading and "TRANSFER " in statement:
            names.update(expressions.REFERENCE.findall(statement)[:1])
    return names
