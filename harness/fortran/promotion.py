"""Whether widening the reals changes what a program means, and not only how it rounds."""

import itertools
import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from harness.fortran.bounds import evaluate, extents
from harness.fortran.interface import Interface
from harness.fortran.signature import Scalar
from harness.fortran.units import Actual, Symbol, Unit

_FLOATING = ("real", "complex")


@dataclass(frozen=True)
class _Member:
    """A variable of a COMMON block, as one unit declares it, and its bytes in the block."""

    symbol: Symbol
    unit: Unit
    offset: int
    end: int


def objection(before: Interface, after: Interface, missing: Collection[str], padded: bool) -> str:
    """Compare the code as written and as widened, and describe what would break, if anything.

    ``missing`` names the externals that no library supplies, and ``padded`` says whether
    the members of COMMON are aligned.
    """
    wide = dict(zip(before.units, after.units, strict=True))
    found = itertools.chain(
        _commons(before, after, padded),
        *(_equivalences(unit, wide[unit]) for unit in before.units),
        *(_calls(before, unit, wide, missing) for unit in before.units),
        _unformatted(wide),
    )
    return next(found, "")


def left_single(after: Interface) -> list[str]:
    """Name the variables that keep 4 bytes, since they ask for that many."""
    return [
        f"{name.upper()} in {unit.title}"
        for unit in after.units
        for name, symbol in unit.symbols.items()
        if symbol.type in _FLOATING and symbol.kind == 4 and symbol.has("VARIABLE")
    ]


def _growth(old: Symbol | None, new: Symbol | None) -> float:
    known = old and new and _element_bytes(old)
    return _element_bytes(new) / _element_bytes(old) if old and new and known else 1.0


def _alike(first: Symbol, second: Symbol) -> bool:
    """Tell whether two variables can share values, and not merely space."""
    floating = first.type in _FLOATING and second.type in _FLOATING
    return first.kind == second.kind and (floating or first.type == second.type)


def _element_bytes(symbol: Symbol) -> int:
    """Return the bytes in one element, or 0 if the compiler's dump does not tell."""
    if symbol.type == "character":
        return symbol.kind * (evaluate(symbol.length, {}) or 0)
    return Scalar(symbol.type, symbol.kind).size


def _members(interface: Interface, padded: bool) -> dict[str, list[_Member]]:
    """Lay out each block as each unit declares it. The code as written is never compiled."""
    blocks: dict[str, list[_Member]] = {}
    for unit in interface.units:
        for block, names in unit.commons.items():
            offset = 0
            for symbol in map(unit.find, names):
                if symbol is None or not _element_bytes(symbol) or symbol.has("POINTER"):
                    break
                if padded:
                    offset += -offset % (16 if symbol.kind == 10 else symbol.kind)
                count = math.prod(each or 0 for each in extents(symbol.bounds, {}))
                end = offset + count * _element_bytes(symbol)
                blocks.setdefault(block, []).append(_Member(symbol, unit, offset, end))
                offset = end
    return blocks


def _commons(before: Interface, after: Interface, padded: bool) -> Iterator[str]:
    def moved(old: _Member, new: _Member, byte: int) -> tuple[float, float]:
        growth = _growth(old.symbol, new.symbol)
        return new.offset + (byte - old.offset) * growth, growth

    widened = _members(after, padded)
    for block, written in _members(before, padded).items():
        members = zip(written, widened[block], strict=True)
        distinct = {(a.offset, a.end, a.symbol.type, b.offset, b.end): (a, b) for a, b in members}
        for (one, wide_one), (two, wide_two) in itertools.combinations(distinct.values(), 2):
            byte = max(one.offset, two.offset)
            shared = byte < min(one.end, two.end) and _alike(one.symbol, two.symbol)
            if shared and moved(one, wide_one, byte) != moved(two, wide_two, byte):
                yield (
                    f"in COMMON /{block.upper()}/, {one.symbol.name.upper()} of {one.unit.title} "
                    f"would no longer lie on {two.symbol.name.upper()} of {two.unit.title}"
                )


def _equivalences(unit: Unit, wide: Unit) -> Iterator[str]:
    for names in unit.equivalences:
        if len({_growth(unit.find(name), wide.find(name)) for name in names}) > 1:
            group = ", ".join(names).upper()
            yield f"{unit.title} has EQUIVALENCE ({group}), and only part of it would grow"


def _calls(
    before: Interface, unit: Unit, wide: dict[Unit, Unit], missing: Collection[str]
) -> Iterator[str]:
    for (name, actuals), (_, wide_actuals) in _matched_calls(unit, wide[unit]):
        callee, declared = before.callee(unit, name), unit.find(name)
        given = [
            *zip(map(unit.type_of, actuals), map(wide[unit].type_of, wide_actuals), strict=True)
        ]
        if callee is None:
            outside = declared and not declared.has("DUMMY", "INTERNAL-PROC", "STATEMENT-PROC")
            # The double-precision routines of BLAS and LAPACK begin with D or Z.
            narrow = outside and name not in missing and not name.startswith(("d", "z"))
            if narrow and any(_growth(*each) > 1 for each in given):
                yield f"{unit.title} passes reals to {name.upper()}, which is in a library"
            continue
        dummies = callee.symbol.arguments
        if callee.result and not callee.module:
            given = [(declared, wide[unit].find(name)), *given]
            dummies = [callee.result.name, *dummies]
        for (actual, wide_actual), there in zip(given, dummies, strict=False):
            dummy, wide_dummy = callee.unit.find(there), wide[callee.unit].find(there)
            if not (actual and wide_actual and dummy and wide_dummy) or actual.type == "unknown":
                continue
            outgrown = _growth(dummy, wide_dummy) > _growth(actual, wide_actual)
            if not _alike(wide_actual, wide_dummy) and (outgrown or _alike(actual, dummy)):
                yield (
                    f"{unit.title} has {actual.spelling()} {actual.name.upper() or 'data'} for "
                    f"{there.upper()} of {name.upper()}, and only one of them would grow"
                )


def _matched_calls(unit: Unit, wide: Unit) -> Iterator[tuple[tuple[str, list[Actual]], ...]]:
    """Pair the calls of the two versions, without conversions and other intrinsics."""

    def own(each: Unit) -> list[tuple[str, list[Actual]]]:
        return [
            call
            for call in each.calls
            if not call[0].startswith("_")
            and (symbol := each.find(call[0]))
            and not symbol.has("INTRINSIC-PROC", "INTRINSIC")
        ]

    for old, new in zip(own(unit), own(wide), strict=False):
        if old[0] == new[0] and len(old[1]) == len(new[1]):
            yield old, new


def _unformatted(wide: dict[Unit, Unit]) -> Iterator[str]:
    """Find reals that are read from unformatted files which the code did not write itself."""
    transfers: dict[str, str] = {}
    for unit in wide:
        direction = ""
        for statement in unit.code:
            if start := re.search(r"\b(READ|WRITE) UNIT=", statement):
                direction = "" if "FMT=" in statement or "NML=" in statement else start[1]
            item = re.search(r"\bTRANSFER [\w.$]+:([\w$]+)", statement)
            if direction and item and _growth(unit.find(item[1]), wide[unit].find(item[1])) > 1:
                transfers.setdefault(direction, f"{unit.title} reads {item[1].upper()}")
    if transfers.keys() == {"READ"}:
        yield f"{transfers['READ']} from an unformatted file, whose reals would not grow"
