"""A library's state: its COMMON members, module variables and saved locals."""

import bisect
import dataclasses
import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from harness.fortran.interface import Interface, Place
from harness.fortran.layout import Layout, Static
from harness.fortran.signature import RESULT, Array, Variable, size_of
from harness.fortran.units import Symbol, Unit

_BLANK = "__blnk__"


class State:
    """Every declaration of a variable that outlives a call.

    Routines may divide one COMMON block in different ways and give its parts different names, so
    declarations are matched by their addresses.
    """

    def __init__(self, interface: Interface, layout: Layout) -> None:
        self._interface = interface
        units: dict[tuple[str, str], list[Unit]] = defaultdict(list)
        for unit in interface.units:
            units[unit.file.name, unit.name.lower()].append(unit)
        found: list[tuple[Place, Variable]] = []
        for file, statics in layout.statics.items():
            for static in statics:
                # Two folders may hold files of one name, and two hosts procedures of one name.
                unit = min(
                    units[file.name, static.unit.lower()] or [Unit(file, None, static.unit)],
                    key=lambda each: (static.name not in each.symbols, each.file != file),
                )
                found.append(((unit, static.name), _variable(interface, layout, static, unit)))
        settable = _Bytes(each for _, each in found if each.settable)
        initialised = _Bytes(each for _, each in found if each.initialised)
        self._declared = [
            (
                place,
                dataclasses.replace(
                    each, settable=settable.meet(each), initialised=initialised.meet(each)
                ),
            )
            for place, each in found
            if each.size
        ]

    def members(self, owner: str, storage: str) -> dict[str, Variable]:
        """Return the variables of a block or a module. Where a name has two places, the first."""
        found: dict[str, Variable] = {}
        for _, each in self._declared:
            if (each.owner, each.storage) == (owner, storage):
                found.setdefault(each.name, each)
        return found

    def seen_from(self, reached: Sequence[Unit], taken: Iterable[str]) -> dict[str, Variable]:
        """Return each byte of the state once, under the name that a routine knows it by.

        ``reached`` is the routine, then all that it can call. What it does not name itself has its
        name in the nearest of those. A name that is ``taken``, or that two variables have, gets its
        owner's before it, as in ``air_wind``.
        """
        distances = {unit: distance for distance, unit in enumerate(reached)}
        mentions = self._mentions(reached)
        touched = _Bytes(each for place, each in self._declared if place in mentions)
        own_names = {
            (each.address, each.type): each.name
            for (unit, _), each in self._declared
            if unit is reached[0]
        }

        def preference(declared: tuple[Place, Variable]) -> tuple[bool, bool, int, int]:
            place, variable = declared
            distance = (
                mentions[place][0] if place in mentions else distances.get(place[0], len(reached))
            )
            return place not in mentions, variable.storage == "static", distance, -variable.size

        state: dict[str, Variable] = {}
        covered, names = _Bytes(()), {*taken, RESULT}
        for place, declared in sorted(self._declared, key=preference):
            wanted = mentions[place][1] if place in mentions else declared.name
            wanted = own_names.get((declared.address, declared.type), wanted)
            for part in _uncovered(dataclasses.replace(declared, name=wanted), covered):
                name = next(each for each in _names(part) if each not in names)
                names.add(name)
                covered.add(part)
                state[name] = dataclasses.replace(part, name=name, reached=touched.meet(part))
        return state

    def _mentions(self, reached: Sequence[Unit]) -> dict[Place | None, tuple[int, str]]:
        """Return for each variable the first of these units to mention it, and its name there."""
        found: dict[Place | None, tuple[int, str]] = {}
        for distance, unit in enumerate(reached):
            for name in sorted(unit.mentions):
                home = unit.home_of(name) or unit
                renamed = (
                    local for local, each in home.symbols.items() if each.name == name != local
                )
                is_used = name in home.symbols and home.symbols[name].module
                found.setdefault(
                    self._interface.place_of(unit, name),
                    (distance, next(renamed, name) if is_used else name),
                )
        return found


class _Bytes:
    """A set of addresses, as the sorted starts and ends of its stretches."""

    def __init__(self, variables: Iterable[Variable]) -> None:
        self._edges: list[int] = []
        for each in variables:
            self.add(each)

    def add(self, variable: Variable) -> None:
        start, end = variable.address, variable.address + variable.size
        first, last = bisect.bisect_left(self._edges, start), bisect.bisect_right(self._edges, end)
        # An odd position lies within a stretch, whose own edge then stays.
        self._edges[first:last] = [start] * (first % 2 == 0) + [end] * (last % 2 == 0)

    def gaps(self, variable: Variable) -> list[tuple[int, int]]:
        """Return the stretches of a variable that lie outside this set."""
        start, end = variable.address, variable.address + variable.size
        first, last = bisect.bisect_right(self._edges, start), bisect.bisect_left(self._edges, end)
        stretches = list(itertools.pairwise([start, *self._edges[first:last], end]))
        return stretches[first % 2 :: 2]

    def meet(self, variable: Variable) -> bool:
        """Tell whether any byte of a variable lies in this set."""
        return self.gaps(variable) != [(variable.address, variable.address + variable.size)]


def _variable(interface: Interface, layout: Layout, static: Static, unit: Unit) -> Variable:
    symbol = unit.symbols.get(static.name) or Symbol(static.name)
    plain = Variable(
        name=static.name,
        type=static.type,
        address=static.address,
        size=size_of(static.type),
        storage="saved" if symbol.value or symbol.has("SAVE", "EXPLICIT-SAVE") else "static",
        owner=unit.title.lower(),
        settable=static.name not in unit.symbols or interface.may_change(unit, static.name),
        initialised=bool(symbol.value),
    )
    if static.block:
        owner = "blank" if static.block == _BLANK else static.block
        names = ["__BLNK__"] if static.block == _BLANK else [f"{owner}_", f"{owner}__", owner]
        link_name = next((each for each in names if each in layout.addresses), "")
        place = link_name, static.address - layout.addresses.get(link_name, 0)
        return dataclasses.replace(plain, storage="common", owner=owner, symbol=place, shared=True)
    if unit.is_a("MODULE"):
        shared = not (symbol.has("PROTECTED") or unit.hides(symbol))
        place = static.link_name or static.name, 0
        return dataclasses.replace(plain, storage="module", symbol=place, shared=shared)
    return plain


def _uncovered(variable: Variable, covered: _Bytes) -> Iterator[Variable]:
    """Yield a variable, or those runs of an array's elements that no other variable has claimed."""
    if not covered.meet(variable):
        yield variable
    elif isinstance(array := variable.type, Array) and array.storage == "explicit":
        step = size_of(array.element)
        for start, end in covered.gaps(variable):
            skipped = -((variable.address - start) // step)
            if (count := (end - variable.address) // step - skipped) > 0:
                yield dataclasses.replace(
                    variable,
                    name=f"{variable.name}_from_{skipped + 1}",
                    type=Array(array.element, ((1, count),)),
                    address=variable.address + skipped * step,
                    size=count * step,
                    symbol=(variable.symbol[0], variable.symbol[1] + skipped * step),
                )


def _names(variable: Variable) -> Iterator[str]:
    yield variable.name
    yield f"{variable.owner}_{variable.name}"
    yield from (f"{variable.owner}_{variable.name}_{number}" for number in itertools.count(2))
