"""Finds the compiler flags that old code needs. Each comes with the reason for it."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from harness.fortran import toolchain
from harness.fortran.interface import Interface
from harness.fortran.toolchain import BuildError
from harness.fortran.units import Symbol, Unit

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
_STORAGE = {"-frecursive", "-fautomatic", "-fno-automatic", "-fopenmp"}
_PREPROCESSED = re.compile(r"^#\s*(if|include|define)", re.M)
_OPENMP = re.compile(r"^[ \t]*(?:use[ \t,:a-z]*\bomp_lib\b|include[ \t]*.omp_lib\.h)", re.I | re.M)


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
    if "omp_lib" in text.lower() and _OPENMP.search(text) and "-fopenmp" not in given:
        always["-fopenmp"] = "calls of the OpenMP library"
    errors = []
    for layout in _layouts(file, text, given):
        try:
            return _leniencies(always | layout, attempt)
        except BuildError as error:
            errors.append(error)
            if _lacks_module(error):
                break
    raise errors[0]


def _lacks_module(error: BuildError) -> bool:
    """Tell whether a file failed for want of a module, which no flag will supply."""
    return any(sign in error.output for sign in ("Cannot open module file", ".smod'"))


def advice_on_intrinsics(error: BuildError, texts: Iterable[str], folder: Path) -> str:
    """Say so if a compiler's error lies in a call of a routine that it takes for its own."""
    quoted = " ".join(re.findall(r"^ *\d+ \|(.*)", error.output, re.M))
    defined = re.findall(r"(?:subroutine|function) +(\w+)", "\n".join(texts).lower())
    for name in sorted(set(defined) & set(re.findall(r"\w+", quoted.lower()))):
        (folder / "probe.f90").write_text(f"intrinsic {name}\nend\n")
        try:
            toolchain.run([*toolchain.compiler(), "-fsyntax-only", "probe.f90"], folder)
        except BuildError:
            continue
        own = name.upper()
        return (
            f"\nThis gfortran has its own {own}, and takes it for the one in these files: "
            f"the caller needs EXTERNAL {own}, or set FC to an older gfortran"
        )
    return ""


def meaning_flags(
    interface: Interface,
    file: Path,
    given: Sequence[str],
    habit: str,
    reads_unset: Callable[[], bool],
) -> Flags:
    """Return the flags without which a file would compile, but not do what it once did.

    ``habit`` is what ``overlap`` found.
    ``reads_unset`` asks the compiler whether a local scalar may be read before it is set.
    """
    flags, units = {}, [unit for unit in interface.units if unit.file == file]
    if not any(flag.startswith("-O") for flag in given) and habit:
        flags["-O0"] = f"{habit}, which the optimiser may mistake"
    fixed = file.suffix.lower() in FIXED_SUFFIXES
    pure = any(unit.is_a("PURE") or unit.is_a("ELEMENTAL") for unit in units)
    threaded = any(name.startswith("omp_") for unit in units for name in unit.symbols)
    if (
        threaded
        or _STORAGE.intersection(given)
        or any(map(_needs_fresh_locals, units))
        or (pure and not fixed)
    ):
        return flags
    # The compiler cannot follow the elements of an array.
    unwatched = fixed and any(map(_has_local_array, units))
    if unwatched or any(_remembers(interface, unit) for unit in units) or reads_unset():
        # Both make them static, but the second implies SAVE, which PURE forbids.
        static = "-fmax-stack-var-size=1" if pure else "-fno-automatic"
        flags[static] = "local variables that may keep their values between calls"
    return flags


def cautions(interface: Interface, given: Sequence[str]) -> Iterator[str]:
    """Describe where the build may not do what the code once did, and no flag can help."""
    own = {routine.name: routine.unit for routine in interface.routines if not routine.module}
    hidden: dict[str, str] = {}
    for unit in interface.units:
        for name, symbol in unit.symbols.items():
            if own.get(name, unit) is not unit and _is_taken_for_intrinsic(unit, symbol):
                hidden.setdefault(name.upper(), unit.title)
    for name, caller in hidden.items():
        yield (
            f"{caller} calls gfortran's own {name}, not the {name} in these files: "
            f"if that is not meant, it needs EXTERNAL {name}"
        )
    newer = {unit.file: unit.title for unit in interface.units if _needs_fresh_locals(unit)}
    for file, title in newer.items():
        if file.suffix.lower() in FIXED_SUFFIXES and not _STORAGE.intersection(given):
            yield f"locals in {file.name} keep no value between calls, since {title} is newer code"


def _is_taken_for_intrinsic(unit: Unit, symbol: Symbol) -> bool:
    if symbol.has("EXTERNAL", "INTRINSIC", "DUMMY", "USE-ASSOC", "MODULE-PROC", "INTERNAL-PROC"):
        return False
    # An intrinsic subroutine has no mark, but is called under another name.
    called = (name for name, _ in unit.calls)
    renamed = symbol.has("SUBROUTINE") and bool(unit.code) and symbol.name not in called
    return symbol.has("INTRINSIC-PROC") or renamed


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
        if _lacks_module(error):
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
        if symbol.value and not symbol.has("PARAMETER") and not symbol.module
    )
    switch = not unit.is_a("PROGRAM") and any(interface.may_change(unit, name) for name in marked)
    return switch or unit.has_entries


def _has_local_array(unit: Unit) -> bool:
    return not unit.is_a("PROGRAM") and any(
        each.bounds and not (each.value or each.has("DUMMY", "IN-COMMON", "SAVE", "EXPLICIT-SAVE"))
        for each in unit.symbols.values()
    )


def _needs_fresh_locals(unit: Unit) -> bool:
    """Tell whether it is newer Fortran, which static variables would break."""
    own = (each for each in unit.symbols.values() if each.has("VARIABLE") and not each.has("DUMMY"))
    return any(each.has("ALLOCATABLE") or each.type in ("derived", "class") for each in own)


def overlap(interface: Interface) -> str:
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
                twice = actual.variable and actuals.count(actual) > 1
                if callee and twice and interface.may_change(callee.unit, dummy):
                    return f"{actual.variable.upper()} passed twice to {name.upper()}"
    return ""
