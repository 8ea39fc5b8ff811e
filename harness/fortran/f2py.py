"""Runs f2py on stubs or on a user's signature files, and links the result to a built library."""

import contextlib
import importlib.machinery
import io
import os
import re
import sys
import sysconfig
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from harness.fortran import cache, staging, toolchain
from harness.fortran.building import Build
from harness.fortran.reading import read_files
from harness.fortran.signature import WIDEST_KIND
from harness.fortran.toolchain import BuildError
from harness.fortran.units import Symbol

# f2py's description of a block or a variable in a signature file.
_Block = Mapping[str, Any]

_SUFFIX = importlib.machinery.EXTENSION_SUFFIXES[0]
_KIND_BYTES = {
    **dict.fromkeys(("real32", "c_float", "int32", "c_int"), 4),
    **dict.fromkeys(("real64", "c_double", "int64"), 8),
    "int16": 2,
}
_NAMED_KIND = re.compile(rf"kind=({'|'.join(_KIND_BYTES)})\b")
_SIGNATURE_MODULE = re.compile(r"^\s*python\s+module\s+(?!\w*__user__)(\w+)", re.I | re.M)
_C_INTEGERS = {2: "short", 4: "int", 8: "long_long"}


def wrap_signatures(build: Build, files: Sequence[Path]) -> Path:
    """Return the f2py module that the user's signature files describe, if they tell the truth."""
    text = "\n".join(build.recipe.text(file) for file in files)
    named = _SIGNATURE_MODULE.search(text)
    if named is None:
        raise BuildError(f"{files[0]} has no 'python module' block")
    return extension(build, named[1], files[0].name, text, files)


def extension(
    build: Build, module: str, name: str, text: str, files: Sequence[Path] = (), between: str = ""
) -> Path:
    """Return the f2py module for a text of stubs, or for the signature ``files`` that it joins.

    ``between`` is Fortran that stands between the module and the library.
    """
    # Only a signature file has default reals, which then follow the library's.
    flags = [*build.recipe.widening, *build.recipe.options()] if files else []
    default = 8 if "-fdefault-real-8" in flags else 4
    modules = [each for file in read_files(build.recipe).values() for each in file.modules]

    def wrap(folder: Path) -> list[str]:
        staging.link_modules(modules, folder)
        (folder / name).write_text(text, "utf-8")
        return _wrapper(module, files or [folder / name], _f2cmap(default), flags, folder)

    def link(folder: Path) -> None:
        for declared in _declared(_read_signature_files(files)):
            _check_signature(declared, build, default, name)
        # Builds that differ only in their instruments share the wrapper.
        key = text, flags, modules, np.__version__, _SUFFIX
        home, objects = cache.step("wrapper", key, wrap)
        # Python's symbols come at load time, and a routine such as SIGNAL must find our own.
        words = [*toolchain.compiler(), "-shared", "-Wl,-Bsymbolic", "-o", module + _SUFFIX]
        (folder / "between.f90").write_text(between)
        libraries: list[str | Path] = [
            *["-fPIC", "-w", "-ffree-line-length-none", "between.f90"] * bool(between),
            build.product,
            *build.recipe.options(),
            f"-Wl,-rpath,{toolchain.runtime_folder()}",
        ]
        toolchain.run([*words, *(home / each for each in objects), *libraries], folder, "linking")

    key = build.folder, text, between, np.__version__, _SUFFIX
    return cache.step("extension", key, link, build.recipe.scratch)[0] / (module + _SUFFIX)


def _wrapper(
    module: str, files: Sequence[Path], f2cmap: str, flags: Sequence[str], folder: Path
) -> list[str]:
    """Generate and compile the wrapper of the routines in ``files``, and name its objects."""
    import numpy.f2py

    # f2py splits paths at spaces, so it gets links with plain names.
    links = {file: folder / f"source{number}{file.suffix}" for number, file in enumerate(files)}
    places = {place: folder / f"include{n}" for n, place in enumerate({f.parent for f in files})}
    for path, link in (links | places).items():
        link.symlink_to(path)
    names = [link.name for link in links.values()]
    inputs = [name for name in names if name.endswith(".pyf")] or [*names, "-m", module]
    includes = os.pathsep.join(link.name for link in places.values())
    (folder / ".f2py_f2cmap").write_text(f2cmap)
    options = ["--lower", "--include-paths", includes, "--build-dir", "."]
    said = toolchain.run(
        [sys.executable, "-P", "-m", "numpy.f2py", *inputs, *options], folder, "f2py"
    )
    for link in places.values():
        link.unlink()
    # f2py only warns of a kind that it does not know, and would then pass the wrong bytes.
    if guess := next((line for line in said.splitlines() if "is mapped to C" in line), None):
        kind = guess.split('"')[1]
        raise BuildError(f"f2py cannot tell the size of {kind}: give its kind as a number")
    if not (folder / f"{module}module.c").is_file():
        raise BuildError(f"f2py found nothing to wrap in {', '.join(f.name for f in files)}")
    runtime = Path(numpy.f2py.get_include())
    headers = (sysconfig.get_path("include"), np.get_include(), runtime)
    c_flags = [f"-I{each}" for each in headers]
    steps = [
        (file, c_flags) for file in (folder / f"{module}module.c", runtime / "fortranobject.c")
    ]
    for file in folder.glob(f"{module}-f2pywrappers*.f*"):
        # f2py writes the names of kinds where nothing has declared them.
        file.write_text(_NAMED_KIND.sub(lambda m: f"kind={_KIND_BYTES[m[1]]}", file.read_text()))
        steps.append((file, [*flags, "-fno-implicit-none"]))
    for file, own in steps:
        words = [
            *toolchain.compiler(),
            "-fPIC",
            "-w",
            *own,
            "-c",
            str(file),
            "-o",
            f"{file.name}.o",
        ]
        toolchain.run(words, folder, f"compiling {file.name}")
    return [f"{file.name}.o" for file, _ in steps]


def _f2cmap(default: int) -> str:
    c_reals = {WIDEST_KIND: "long_double", 4: "float", 8: "double"}
    sizes = {"": default, str(WIDEST_KIND): WIDEST_KIND, **_KIND_BYTES}
    reals = {name: c_reals[size] for name, size in sizes.items() if "int" not in name}
    integers = {name: _C_INTEGERS[size] for name, size in sizes.items() if "int" in name}
    complexes = {name: f"complex_{c_type}" for name, c_type in reals.items() if not name.isdigit()}
    return repr({"real": reals, "complex": complexes, "integer": integers})


def _read_signature_files(files: Sequence[Path]) -> list[_Block]:
    if not files:
        return []
    from numpy.f2py import crackfortran

    parser: Any = crackfortran
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        parser.reset_global_f2py_vars()
        return list(parser.crackfortran([str(file) for file in files]))


def _declared(blocks: Sequence[_Block]) -> Iterator[_Block]:
    for block in blocks:
        if block["block"] in ("subroutine", "function"):
            yield block
        elif "__user__" not in block["name"]:
            yield from _declared(block.get("body", []))


def _check_signature(declared: _Block, build: Build, default: int, file: str) -> None:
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


def _stated_type(variable: _Block, default: int) -> Symbol | None:
    kind, selector = variable.get("typespec", ""), variable.get("kindselector", {})
    doubles = {"double precision": "real", "double complex": "complex"}
    if kind in doubles:
        return Symbol("", doubles[kind], 8)
    if kind == "character":
        return Symbol("", kind, 1)
    size = str(selector.get("kind") or selector.get("*") or "")
    if not size:
        return Symbol("", kind, default if kind in ("real", "complex") else 4) if kind else None
    number = int(size) if size.isdigit() else _KIND_BYTES.get(size)
    halved = kind == "complex" and "*" in selector
    return Symbol("", kind, number // 2 if halved else number) if number else None
