"""Finds the compiler flags that old code needs. Each comes with the reason for it."""

import functools
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from harness.fortran import expressions
from harness.fortran.declarations import Unit
from harness.fortran.interface import Interface
from harness.fortran.toolchain import BuildError

Flags = dict[str, str]

FIXED_SUFFIXES = (".f", ".for", ".ftn", ".f77", ".fpp")
FREE_SUFFIXES = (".f90", ".f95", ".f03", ".f08", ".f18")

_LONG_LINES = "-ffixed-line-length-none"
# The narrowest come first, since the first that serves is taken.
_LENIENCIES = {
    "-std=legacy": "features that the standard has dropped",
    "-ffree-line-length-none": "long lines",
    "-fdec-char-conversions": "text stored in numbers",
    "-fallow-invalid-boz": "octal and hexadecimal constants",
    "-fno-range-check": "constants beyond the range of their type",
    "-fd-lines-as-comments": "debugging lines",
    "-fdollar-ok": "$ in names",
    "-fcray-pointer": "Cray pointers",
    "-fdec": "DEC extensions",
}
_PREPROCESSED = re.compile(r"^#\s*(if|include|define)", re.M)


def language(file: Path) -> list[str]:
    """Return the options that make gfortran take a file whose suffix it may not know."""
    fixed = file.suffix.lower() in FIXED_SUFFIXES
    preprocessed = file.suffix[1] == "F" or file.suffix == ".fpp"
    kind = ("f77" if fixed else "f95") + "-cpp-input" * preprocessed
    return ["-x", kind, "-ffixed-form" if fixed else "-ffree-form"]


def reading_flags(
    file: Path, text: str, given: Sequence[str], attempt: Callable[[Flags], None]
) -> Flags:
    """Return the fewest flags with which ``attempt`` compiles a file. It was last run with them."""
    always = {"-cpp": "preprocessor lines"} if _PREPROCESSED.search(text) else {}
    if "cpp-input" in language(file)[1]:
        always = {}
    errors = []
    for layout in _layouts(file, text, given):
        try:
            return _leniencies(always | layout, attempt)
        except BuildError as error:
            errors.append(error)
            if awaits_module(error):
                break
    raise errors[0]


def awaits_module(error: BuildError) -> bool:
    """Tell whether a file failed for want of a module, which another file may yet supply."""
    return any(sign in error.output for sign in ("Cannot open module file", ".smod'"))


def meaning_flags(interface: Interface, file: Path, warnings: str, given: Sequence[str]) -> Flags:
    """Return the flags without which a file would compile, but not do what it once did."""
    flags, units = {}, [unit for unit in interface.units if unit.file == file]
    decided = {"-frecursive", "-fautomatic", "-fno-automatic", "-fopenmp"}.intersection(given)
    if not any(flag.startswith("-O") for flag in given) and (habit := _overlap(interface)):
        flags["-O0"] = f"{habit}, which the optimiser may mistake"
    # The compiler warns of unset scalars only, and only while it optimises.
    unwatched = file.suffix.lower() in FIXED_SUFFIXES and (
        "-O0" in (*flags, *given) or any(map(_has_local_array, units))
    )
    wanted = "uninitialized]" in warnings or any(_remembers(interface, unit) for unit in units)
    if (wanted or unwatched) and not decided and not any(map(_needs_fresh_locals, units)):
        flags["-fno-automatic"] = "local variables that may keep their values between calls"
    return flags


def _layouts(file: Path, text: str, given: Sequence[str]) -> list[Flags]:
    """Return the ways in which the lines may be laid out, the likeliest first."""
    if any(flag.startswith(("-ffixed-", "-ffree-form")) for flag in given):
        return [{}]
    if file.suffix.lower() in FREE_SUFFIXES:
        return [{}, {"-ffixed-form": "fixed form, despite the suffix"}]
    free = {"-ffree-form": "free form, despite the suffix"}
    long = [line for line in map(_statement, text.splitlines()) if len(line) > 72]
    if not long:
        return [{}, free]
    # Card numbers stand apart from most statements; a statement that runs on has no such gap.
    numbered = 2 * sum(not line[69:72].strip() for line in long) >= len(long)
    numbered &= not any(line[6:72].strip() == "" and line[5] != " " for line in long)
    whole = {_LONG_LINES: "statements beyond column 72"}
    return [{}, whole, free] if numbered else [whole, {}, free]


def _statement(line: str) -> str:
    """Return a fixed-form line in its columns, without its comment."""
    if line[:1] in "cC*!#" or (line.lstrip().startswith("!") and line[5:6] != "!"):
        return ""
    line = re.sub(r"^[ \d]{0,5}\t[1-9]?", " " * 6, line)
    code = re.match(r"""(?:[^!'"]|'[^']*'?|"[^"]*"?)*""", line[6:])
    return (line[:6] + (code[0] if code else "")).rstrip()


def _leniencies(start: Flags, attempt: Callable[[Flags], None]) -> Flags:
    try:
        attempt(start)
        return start
    except BuildError as error:
        if awaits_module(error):
            raise
    needed = dict(_LENIENCIES)
    attempt(start | needed)
    for flag in reversed(_LENIENCIES):
        fewer = {other: reason for other, reason in needed.items() if other != flag}
        try:
            attempt(start | fewer)
            needed = fewer
        except BuildError:
            continue
    attempt(start | needed)
    return start | needed


def _remembers(interface: Interface, unit: Unit) -> bool:
    """Tell whether a routine has several entries, or a switch that marks its first call."""
    marked = (
        name
        for name, symbol in unit.symbols.items()
        if symbol.value and not symbol.has("PARAMETER")
    )
    switch = not unit.is_a("PROGRAM") and any(interface.may_change(unit, name) for name in marked)
    return switch or unit.name.startswith("master.")


def _has_local_array(unit: Unit) -> bool:
    return not unit.is_a("PROGRAM") and any(
        each.bounds and not (each.value or each.has("DUMMY", "IN-COMMON", "SAVE", "EXPLICIT-SAVE"))
        for each in unit.symbols.values()
    )


def _needs_fresh_locals(unit: Unit) -> bool:
    """Tell whether it is newer Fortran, which static variables would break."""
    own = (each for each in unit.symbols.values() if each.has("VARIABLE") and not each.has("DUMMY"))
    return (
        unit.is_a("PURE")
        or unit.is_a("ELEMENTAL")
        or any(each.has("ALLOCATABLE") or each.type in ("derived", "class") for each in own)
    )


@functools.lru_cache(maxsize=1)
def _overlap(interface: Interface) -> str:
    """Describe storage that the code reaches under two names, against the standard."""
    for unit in interface.units:
        for symbol in unit.symbols.values():
            if symbol.has("IN-COMMON") and symbol.ends_in_one:
                return f"{symbol.declaration()} in COMMON"
        for name, actuals in unit.calls:
            callee = interface.callee(unit, name)
            for actual, dummy in zip(
                actuals, callee.symbol.arguments if callee else (), strict=False
            ):
                twice = actuals.count(actual) > 1 and expressions.designated(actual)
                if callee and twice and interface.may_change(callee.unit, dummy):
                    return f"{twice[0].upper()} passed twice to {name.upper()}"
    return ""
