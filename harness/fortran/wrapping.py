"""f2py modules for a user's library, so that its routines can be called as f2py would have them.

f2py misreads many old declarations, so it never sees the source. It gets declarations that are
written from the compiler's, with the source's ``Cf2py`` lines among them.
"""

import dataclasses
import functools
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from harness.fortran import expressions, f2py
from harness.fortran.bounds import spell_expression
from harness.fortran.building import Build
from harness.fortran.interface import Routine
from harness.fortran.toolchain import BuildError
from harness.fortran.units import Symbol, Unit

_DIRECTIVE = re.compile(r"(?:^[c*#]|!)f2py(.?)(.*)", re.I)
_HEADING = re.compile(r"^(?![c*]\W|\s*end)[^!'\"]*?\b(?:subroutine|function)\s*([\w$]+)", re.I)


def obstacle(routine: Routine) -> str:
    """Say why f2py cannot wrap a routine; empty if it can."""
    if "*" in routine.symbol.arguments:
        return "it has alternate returns"
    for each in [*routine.arguments, *filter(None, [routine.result])]:
        if each.is_procedure and each is not routine.result:
            return f"{each.name.upper()} is a procedure"
        if not _is_plain(each) or each.has("POINTER", "ALLOCATABLE") or "$" in each.name:
            return f"it cannot pass {each.name.upper()}"
    return ""


@functools.cache
def lost_scalars(build: Build, routine: Routine) -> list[str]:
    """Name the scalars that a routine can set, and that no intent tells f2py to return."""
    directives = " ".join(_directives(build).get(routine.unit.title.lower(), []))
    return [
        each.name
        for each in routine.arguments
        if not (each.bounds or each.intent or re.search(rf"\b{each.name}\b", directives, re.I))
        and build.interface.may_change(routine.unit, each.name)
    ]


@functools.cache
def wrapper_with(build: Build, name: str) -> Path:
    """Return an f2py module that has a routine or Fortran module, whatever else f2py fails on."""
    try:
        return wrap_declarations(build)
    except BuildError:
        return wrap_declarations(build, name)


def wrap_declarations(build: Build, only: str = "") -> Path:
    """Return the f2py module of all that f2py can wrap, or of one routine or Fortran module."""
    directives = _directives(build)
    hidden = {name for name, unit in build.interface.modules.items() if only not in ("", name)}
    stubs: dict[str, list[str]] = {name: [] for name in ("", *build.interface.modules)}
    between: list[str] = []
    for routine in build.interface.routines:
        wanted = routine.module not in hidden if routine.module else only in ("", routine.name)
        private = routine.unit.host and routine.unit.host.hides(routine.symbol)
        if wanted and not private and not obstacle(routine):
            own = directives.get(routine.unit.title.lower(), [])
            if _needs_doubles(routine):
                between += _converter(routine)
                stubs[""] += _stub(
                    routine, [*own, f"fortranname {routine.name}_doubles"], _as_double
                )
            else:
                stubs[routine.module] += _stub(routine, own)
    lines = stubs.pop("")
    for name, procedures in stubs.items():
        variables = list(_module_variables(build.interface.modules[name]))
        if name not in hidden and (variables or procedures):
            body = ["contains", *procedures] if procedures else []
            lines += [f"module {name}", *variables, *body, f"end module {name}"]
    return f2py.extension(
        build, "_fortran", "stubs.f90", "\n".join([*lines, ""]), (), "\n".join(between)
    )


@functools.cache
def _directives(build: Build) -> dict[str, list[str]]:
    """Return the ``Cf2py`` lines of each routine."""
    found: dict[str, list[str]] = {}
    names = {routine.name for routine in build.interface.routines}
    for file in build.recipe.fortran_files:
        lines: list[str] = []
        in_interface = False
        for line in build.recipe.text(file).splitlines():
            if directive := _DIRECTIVE.search(line):
                continued = lines and (lines[-1].endswith("&") or directive[1].strip())
                start = lines.pop().removesuffix("&") if continued else ""
                lines.append(start + directive[2].strip().removeprefix("&"))
            elif block := re.match(r"\s*(end\s*|abstract\s+)?interface\b", line, re.I):
                in_interface = not (block[1] or "").lower().startswith("end")
            elif (heading := _HEADING.match(line)) and heading[1].lower() in names:
                lines = lines if in_interface else found.setdefault(heading[1].lower(), [])
    return found


def _needs_doubles(routine: Routine) -> bool:
    """Tell whether it has reals wider than f2py can return, and is plain enough to convert them."""
    symbols = [*routine.arguments, *filter(None, [routine.result])]
    wide = [each for each in symbols if _as_double(each) is not each]
    sized = all(
        not each.ends_in_one
        and not {"*", ":"} & set(each.dimensions())
        and each.size_names <= {*routine.symbol.arguments}
        for each in wide
    )
    explicit = (
        routine.module
        or routine.symbol.label
        or routine.symbol.has("ALWAYS-EXPLICIT")
        or any(each.has("VALUE") for each in symbols)
    )
    return bool(wide) and sized and not explicit


def _as_double(symbol: Symbol) -> Symbol:
    is_wide = symbol.type in ("real", "complex") and symbol.kind > 8
    return dataclasses.replace(symbol, kind=8) if is_wide else symbol


def _converter(routine: Routine) -> list[str]:
    """Return a routine that takes doubles, and calls this one with wide copies of them."""
    name, own, result = routine.name, f"{routine.name}_doubles", routine.result
    # Scalars come first, since they give the arrays' sizes.
    arguments = sorted(
        (dataclasses.replace(x, intent="") for x in routine.arguments), key=lambda x: bool(x.bounds)
    )
    wide = [each for each in arguments if _as_double(each) is not each]
    copies = {each.name: f"{each.name}_wide" for each in wide}
    call = f"{name}({', '.join(copies.get(each, each) for each in routine.symbol.arguments)})"
    return [
        f"{'function' if result else 'subroutine'} {own}({', '.join(routine.symbol.arguments)})",
        *(_declare(_as_double(each), each.name) for each in arguments),
        *(_declare(each, copies[each.name]) for each in wide),
        *([_declare(_as_double(result), own), _declare(result, name)] if result else []),
        f"external {name}",
        *(f"{copy} = {each}" for each, copy in copies.items()),
        f"{own} = {call}" if result else f"call {call}",
        *(f"{each} = {copy}" for each, copy in copies.items()),
        "end",
    ]


def _stub(
    routine: Routine,
    directives: Sequence[str],
    seen_as: Callable[[Symbol], Symbol] = lambda each: each,
) -> list[str]:
    kind = "function" if routine.result else "subroutine"
    binding = f" bind(c, name='{routine.symbol.label}')" if routine.symbol.label else ""
    mentioned = set(re.findall(r"\w+", " ".join(directives).lower()))
    constants = [
        f"integer, parameter :: {name} = {value}"
        for name in sorted(mentioned)
        if (symbol := routine.unit.find(name)) and symbol.has("PARAMETER")
        if (value := expressions.parse(symbol.value)) is not None
    ]
    returned = " ".join(line for line in directives if re.search(r"\(\s*(out|hide)", line, re.I))
    declarations = []
    for each in routine.arguments:
        allocated = each.intent == "out" or re.search(rf"\b{each.name}\b", returned, re.I)
        # f2py cannot see a size that lies in COMMON or in a module.
        unseen = Symbol("", bounds=each.bounds[-1:]).size_names - {*routine.symbol.arguments}
        declarations.append(
            _declare(seen_as(each), each.name, bool(each.ends_in_one or unseen) and not allocated)
        )
    if routine.result:
        declarations.append(_declare(seen_as(routine.result), routine.result.name))
        if routine.result.name != routine.name:
            binding = f" result({routine.result.name}){binding}"
    return [
        f"{kind} {routine.name}({', '.join(routine.symbol.arguments)}){binding}",
        *constants,
        *declarations,
        *(f"!f2py {line}" for line in directives),
        f"end {kind} {routine.name}",
    ]


def _declare(symbol: Symbol, name: str, open_ended: bool = False) -> str:
    kind = f"kind={symbol.kind}"
    if symbol.type == "character":
        kind = f"len={spell_expression(symbol.length)}"
    # f2py takes a bare CHARACTER for a byte, and not for a string.
    spelt = symbol.type if kind == "len=1" else f"{symbol.type}({kind})"
    attributes = [each.lower() for each in ("OPTIONAL", "VALUE", "ALLOCATABLE") if symbol.has(each)]
    attributes += [f"intent({symbol.intent})"] if symbol.intent else []
    bounds = [*symbol.dimensions()[:-1], "*"] if open_ended else symbol.dimensions()
    shape = f"({','.join(bounds)})" if bounds else ""
    return f"{', '.join([spelt, *attributes])} :: {name}{shape}"


def _module_variables(module: Unit) -> Iterator[str]:
    for name, symbol in module.symbols.items():
        plain = _is_plain(symbol) and not symbol.deferred_length
        own = not (symbol.has("USE-ASSOC", "POINTER", "IN-COMMON") or module.hides(symbol))
        if plain and own and symbol.has("VARIABLE", "PARAMETER"):
            yield _declare(symbol, name)


def _is_plain(symbol: Symbol) -> bool:
    return bool(symbol.scalar) or (symbol.type, symbol.kind) == ("character", 1)
