"""f2py modules for a user's library, so that its routines can be called as f2py would have them.

f2py misreads many old declarations, so it never sees the source. It gets declarations that are
written from the compiler's, with the source's ``Cf2py`` lines among them.
"""

import functools
import hashlib
import re
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from harness.fortran import expressions, shims, toolchain
from harness.fortran.building import Build, exclusively
from harness.fortran.declarations import WIDEST_KIND, Symbol, Unit
from harness.fortran.interface import Routine
from harness.fortran.toolchain import BuildError

_SIGNATURE_MODULE = re.compile(r"^\s*python\s+module\s+(?!\w*__user__)(\w+)", re.I | re.M)
_DIRECTIVE = re.compile(r"(?:^[c*#]|!)f2py(.?)(.*)", re.I)
_HEADING = re.compile(r"^(?![c*]\W|\s*end)[^!'\"]*?\b(?:subroutine|function)\s*([\w$]+)", re.I)
_C_INTEGERS = {2: "short", 4: "int", 8: "long_long"}


def obstacle(routine: Routine) -> str:
    """Say why f2py cannot wrap a routine; empty if it can."""
    if "*" in routine.symbol.arguments:
        return "it has alternate returns"
    for each in [*routine.arguments, *filter(None, [routine.result])]:
        if each.is_procedure and each is not routine.result:
            return f"{each.name.upper()} is a procedure"
        if each.dtype() is None or each.has("POINTER", "ALLOCATABLE") or "$" in each.name:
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
    for routine in build.interface.routines:
        wanted = routine.module not in hidden if routine.module else only in ("", routine.name)
        private = routine.unit.host and routine.unit.host.hides(routine.symbol)
        if wanted and not private and not obstacle(routine):
            stubs[routine.module] += _stub(routine, directives.get(routine.unit.title.lower(), []))
    lines = stubs.pop("")
    for name, procedures in stubs.items():
        variables = list(_module_variables(build.interface.modules[name]))
        if name not in hidden and (variables or procedures):
            body = ["contains", *procedures] if procedures else []
            lines += [f"module {name}", *variables, *body, f"end module {name}"]
    return _extension(build, "_fortran", "stubs.f90", "\n".join([*lines, ""]), [])


def wrap_signatures(build: Build, files: Sequence[Path]) -> Path:
    """Return the f2py module that the user's signature files describe, if they tell the truth."""
    text = "\n".join(build.recipe.text(file) for file in files)
    named = _SIGNATURE_MODULE.search(text)
    if named is None:
        raise BuildError(f"{files[0]} has no 'python module' block")
    return _extension(build, named[1], files[0].name, text, files)


def _extension(build: Build, module: str, name: str, text: str, files: Sequence[Path]) -> Path:
    target = build.folder / hashlib.sha256(text.encode()).hexdigest()[:12]
    target /= module + toolchain.EXTENSION_SUFFIX
    with exclusively(target.parent):
        if target.is_file():
            return target
        # Only a signature file has default reals, which then follow the library's.
        flags = [*build.recipe.widening, *build.recipe.options()] if files else []
        default = 8 if "-fdefault-real-8" in flags else 4
        for declared in _declared(shims.read_signatures(files) if files else []):
            _check_signature(declared, build, default, name)
        with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
            folder = Path(scratch)
            (folder / name).write_text(text, "utf-8")
            flags += [f"-I{build.folder}", "-fno-implicit-none"]
            objects = toolchain.wrap(
                module, files or [folder / name], _f2cmap(default), flags, folder
            )
            libraries = [str(build.product), *build.recipe.options()]
            toolchain.link_extension(module, objects, libraries, folder).replace(target)
    return target


def _f2cmap(default: int) -> str:
    c_reals = {WIDEST_KIND: "long_double", 4: "float", 8: "double"}
    sizes = {"": default, str(WIDEST_KIND): WIDEST_KIND, **toolchain.KIND_BYTES}
    reals = {name: c_reals[size] for name, size in sizes.items() if "int" not in name}
    integers = {name: _C_INTEGERS[size] for name, size in sizes.items() if "int" in name}
    complexes = {name: f"complex_{c_type}" for name, c_type in reals.items() if not name.isdigit()}
    return repr({"real": reals, "complex": complexes, "integer": integers})


@functools.cache
def _directives(build: Build) -> dict[str, list[str]]:
    """Return the ``Cf2py`` lines of each routine."""
    found: dict[str, list[str]] = {}
    names = {routine.name for routine in build.interface.routines}
    for file in build.recipe.files:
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


def _stub(routine: Routine, directives: Sequence[str]) -> list[str]:
    kind = "function" if routine.result else "subroutine"
    binding = f" bind(c, name='{routine.symbol.label}')" if routine.symbol.label else ""
    mentioned = set(re.findall(r"\w+", " ".join(directives).lower()))
    constants = [
        f"integer, parameter :: {name} = {value}"
        for name in sorted(mentioned)
        if (symbol := routine.unit.find(name)) and symbol.has("PARAMETER")
        if (value := expressions.infix(symbol.value))
    ]
    returned = " ".join(line for line in directives if re.search(r"\(\s*(out|hide)", line, re.I))
    declarations = []
    for each in routine.arguments:
        allocated = each.intent == "out" or re.search(rf"\b{each.name}\b", returned, re.I)
        # f2py cannot see a size that lies in COMMON or in a module.
        unseen = set(expressions.REFERENCE.findall(str(each.bounds[-1:]))) - {
            *routine.symbol.arguments
        }
        declarations.append(
            _declare(each, each.name, bool(each.ends_in_one or unseen) and not allocated)
        )
    if routine.result:
        declarations.append(_declare(routine.result, routine.result.name))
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
        kind = f"len={expressions.infix(symbol.length) or '*'}"
    # f2py takes a bare CHARACTER for a byte, and not for a string.
    spelt = symbol.type if kind == "len=1" else f"{symbol.type}({kind})"
    attributes = [each.lower() for each in ("OPTIONAL", "VALUE", "ALLOCATABLE") if symbol.has(each)]
    attributes += [f"intent({symbol.intent})"] if symbol.intent else []
    bounds = [*symbol.dimensions()[:-1], "*"] if open_ended else symbol.dimensions()
    shape = f"({','.join(bounds)})" if bounds else ""
    return f"{', '.join([spelt, *attributes])} :: {name}{shape}"


def _module_variables(module: Unit) -> Iterator[str]:
    for name, symbol in module.symbols.items():
        plain = symbol.dtype() is not None and symbol.length != "()"
        own = not (symbol.has("USE-ASSOC", "POINTER", "IN-COMMON") or module.hides(symbol))
        if plain and own and symbol.has("VARIABLE", "PARAMETER"):
            yield _declare(symbol, name)


def _declared(blocks: Sequence[shims.Signature]) -> Iterator[shims.Signature]:
    for block in blocks:
        if block["block"] in ("subroutine", "function"):
            yield block
        elif "__user__" not in block["name"]:
            yield from _declared(block.get("body", []))


def _check_signature(declared: shims.Signature, build: Build, default: int, file: str) -> None:
    name = declared["name"].lower()
    routine = next((each for each in build.interface.routines if each.name == name), None)
    if routine is None or declared.get("f2pyenhancements", {}).keys() - {"threadsafe"}:
        return
    names, symbols = list(declared["args"]), routine.arguments
    if len(names) != len(symbols):
        raise BuildError(f"{file} gives {name.upper()} {len(names)} arguments, not {len(symbols)}")
    if routine.result:
        names, symbols = [*names, declared.get("result", name)], [*symbols, routine.result]
    for argument, symbol in zip(names, symbols, strict=True):
        stated = _stated_type(declared["vars"].get(argument, {}), default)
        kinds = {"logical": "integer"}
        if stated and not (symbol.is_procedure and symbol is not routine.result):
            said, real = ((kinds.get(s.type, s.type), s.kind) for s in (stated, symbol))
            if said != real:
                raise BuildError(
                    f"{file} says that {argument.upper()} of {name.upper()} is "
                    f"{stated.spelling()}, but the compiler makes it {symbol.spelling()}"
                )


def _stated_type(variable: shims.Signature, default: int) -> Symbol | None:
    kind, selector = variable.get("typespec", ""), variable.get("kindselector", {})
    doubles = {"double precision": "real", "double complex": "complex"}
    if kind in doubles:
        return Symbol("", doubles[kind], 8)
    if kind == "character":
        return Symbol("", kind, 1, "()")
    size = str(selector.get("kind") or selector.get("*") or "")
    if not size:
        return Symbol("", kind, default if kind in ("real", "complex") else 4) if kind else None
    number = int(size) if size.isdigit() else toolchain.KIND_BYTES.get(size)
    halved = kind == "complex" and "*" in selector
    return Symbol("", kind, number // 2 if halved else number) if number else None
