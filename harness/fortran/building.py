"""Compiles and links a recipe's files into a library or a program."""

import dataclasses
import functools
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.fortran import cache, dialects, promotion, reading, staging, toolchain
from harness.fortran.dialects import Flags
from harness.fortran.errors import MISSING
from harness.fortran.interface import Interface
from harness.fortran.layout import defined, needs_executable_stack
from harness.fortran.reading import ReadFile
from harness.fortran.recipe import DOUBLE, WIDE_INTEGERS, Recipe
from harness.fortran.toolchain import BuildError

# With these the code reports each load, store, block and comparison to watching.c.
WATCHED = ("-O0", "-fsanitize=thread", "-fsanitize-coverage=trace-pc,trace-cmp")

# The debugging information tells where everything lies. Private procedures must stay callable.
_DESCRIBED = ("-g", "-fno-var-tracking", "-fkeep-static-functions")
# These passes would give an unset variable a convenient value before the warning could see it.
_UNSET_WARNINGS = (
    *("-O1", "-Wuninitialized", "-Wmaybe-uninitialized"),
    *(f"-fno-tree-{each}" for each in ("ccp", "copy-prop", "fre", "dominator-opts")),
)
_OLD_C = ("-std=gnu89", "-fcommon")
_UNDEFINED = re.compile(r"undefined reference to [`']([\w$]+)'")
_HERE = Path(__file__).parent


@dataclass(frozen=True)
class Build:
    """A finished library or program, and what its user should know of it."""

    recipe: Recipe
    folder: Path
    notes: tuple[str, ...]

    @property
    def product(self) -> Path:
        """The library or the program."""
        return _product(self.recipe, self.folder)

    @functools.cached_property
    def interface(self) -> Interface:
        """What its files declare."""
        return reading.declared(self.recipe)

    @property
    def is_watched(self) -> bool:
        """Whether it reports what it reads and writes."""
        return _is_watched(self.recipe)


def build(recipe: Recipe) -> Build:
    """Return the build of a recipe, compiling only what has not been compiled before."""
    key = recipe, recipe.options(), [recipe.text(file) for file in recipe.files]
    folder, notes = cache.step("link", key, functools.partial(_make, recipe), recipe.scratch)
    return _finished(recipe, folder, notes)


_finished = functools.cache(Build)


def compile_c(source: Path, text: str, flags: Sequence[str], root: Path | None = None) -> Path:
    """Return the object of a C file, whose ``text`` has all that it includes."""

    def make(folder: Path) -> None:
        words = [*toolchain.compiler(), "-fPIC", "-O2", "-ffp-contract=off", "-w", *flags]
        task, rest = f"compiling {source.name}", ["-c", str(source), "-o", "code.o"]
        try:
            toolchain.run([*words, *rest], folder, task)
        except BuildError:
            # Newer compilers refuse C that calls functions without declaring them.
            toolchain.run([*words, *_OLD_C, *rest], folder, task)

    return cache.step("object", (source, text, flags), make, root)[0] / "code.o"


def _make(recipe: Recipe, folder: Path) -> tuple[str, ...]:
    interface, files = reading.declared(recipe), reading.read_files(recipe)
    if recipe.is_program and len(interface.programs) != 1:
        count = len(interface.programs)
        raise BuildError(f"a FortranProgram needs one main program, and these files have {count}")
    overlap = dialects.overlap(interface)

    def compiled(file: Path) -> tuple[Path, Flags]:
        if file in files:
            return _compile_fortran(recipe, file, files[file], interface, overlap)
        flags = [flag for flag in recipe.options() if flag.startswith(("-D", "-U", "-I", "-O"))]
        flags += ["-fcommon", *recipe.include_options(), *WATCHED[:2] * _is_watched(recipe)]
        return compile_c(file, recipe.text(file), flags, recipe.scratch), {}

    made = reading.in_parallel(compiled, recipe.files)
    found = {flag: why for file in recipe.files for flag, why in made[file][1].items()}
    missing = _link(recipe, folder, [made[file][0] for file in recipe.files], found)
    notes = [f"built with {flag}, for {why}" for flag, why in found.items()]
    notes += dialects.cautions(interface, recipe.flags)
    if missing:
        notes.append(f"no file defines {', '.join(missing).upper()}; a case that calls one fails")
    if recipe.widening:
        notes += _check_widening(recipe, interface, missing)
    return tuple(notes)


def _compile_fortran(
    recipe: Recipe, file: Path, read: ReadFile, interface: Interface, overlap: str
) -> tuple[Path, Flags]:
    """Compile a file with the flags that keep its meaning. Return its object, and those flags."""

    def run(folder: Path, found: Flags, *extra: str) -> str:
        staging.link_modules(read.used, folder)
        source = staging.readable(recipe, file, folder)
        words = [*reading.command(recipe, file, found), *extra, source]
        return toolchain.run(words, folder, f"compiling {file.name}")

    def warns_of_unset(folder: Path) -> bool:
        return "uninitialized]" in run(folder, read.flags, *_UNSET_WARNINGS, "-S", "-o", os.devnull)

    def reads_unset() -> bool:
        return cache.step("unset", read.key, warns_of_unset)[1]

    found = read.flags | dialects.meaning_flags(interface, file, recipe.flags, overlap, reads_unset)
    has_main = any(unit.file == file for unit in interface.programs)
    options = [*_DESCRIBED, *_main_options(recipe) * has_main, *recipe.instruments]

    def make(folder: Path) -> None:
        run(folder, found, *options, "-w", "-c", "-o", "code.o")

    folder, _ = cache.step("object", (read.key, found, options), make, recipe.scratch)
    return folder / "code.o", found


def _main_options(recipe: Recipe) -> list[str]:
    """The main program's standard also decides which formats libgfortran takes as it runs."""
    return [] if any(flag.startswith("-std=") for flag in recipe.flags) else ["-std=legacy"]


def _check_widening(recipe: Recipe, interface: Interface, missing: Sequence[str]) -> list[str]:
    """Refuse wider reals that change the code's meaning, and note what they leave alone."""
    cause = "double=True" if recipe.widening == DOUBLE else "wider reals"
    flags = tuple(flag for flag in recipe.flags if flag != WIDE_INTEGERS)
    try:
        as_written = reading.declared(dataclasses.replace(recipe, flags=flags, widening=()))
    except BuildError:
        return []  # It was written for wide reals, and has no other meaning.
    padded = "-fno-align-commons" not in recipe.flags
    if objection := promotion.objection(as_written, interface, missing, padded):
        if recipe.widening == DOUBLE and flags == recipe.flags:
            objection += f". Where integers stand in for reals, {WIDE_INTEGERS} widens both"
        raise BuildError(f"{cause} would change the program's meaning: {objection}")
    single = promotion.left_single(interface)
    more = f" and {len(single) - 6} more" if len(single) > 6 else ""
    return [f"{cause} leaves REAL*4 at 4 bytes: {', '.join(single[:6])}{more}"] if single else []


def _is_watched(recipe: Recipe) -> bool:
    return set(WATCHED) <= set(recipe.instruments)


def _product(recipe: Recipe, folder: Path) -> Path:
    return folder / ("program" if recipe.is_program else "library.so")


def _link(recipe: Recipe, folder: Path, objects: Sequence[Path], found: Flags) -> list[str]:
    """Link, with a stand-in that stops the run for each missing routine, and return their names."""
    # The sanitizer's own library must stay out, since watching.c takes its place.
    instruments = [flag for flag in recipe.instruments if flag not in WATCHED]
    flags = [*recipe.options(), *instruments, *(flag for flag in found if flag == "-fopenmp")]
    own = [] if recipe.is_program else _library_parts(recipe, objects)
    words = [*toolchain.compiler(), *objects, *own, *flags, "-o", _product(recipe, folder)]
    words.append(f"-Wl,-rpath,{toolchain.runtime_folder()}")
    try:
        toolchain.run(words, folder, "linking")
        return []
    except BuildError as error:
        symbols = sorted(set(_UNDEFINED.findall(error.output)))
        if not symbols:
            raise
    names = [symbol.removesuffix("_") for symbol in symbols]
    (folder / "missing.f90").write_text(
        "".join(
            f"subroutine missing{number}() bind(c, name='{symbol}')\n"
            f"error stop '{name.upper()} {MISSING}'\nend\n"
            for number, (symbol, name) in enumerate(zip(symbols, names, strict=True))
        )
    )
    stand_ins = ["-fPIC", "-ffree-line-length-none", "-c", "missing.f90"]
    toolchain.run([*toolchain.compiler(), *stand_ins], folder)
    toolchain.run([*words, "missing.o"], folder, "linking")
    return names


def _library_parts(recipe: Recipe, objects: Sequence[Path]) -> list[str | Path]:
    """Return the options and the objects of ours that make the user's objects a library."""
    macros = ["-DEXECUTABLE_STACK"] if any(map(needs_executable_stack, objects)) else []
    parts: list[str | Path] = ["-shared", "-Wl,-Bsymbolic,--no-undefined,-z,noexecstack"]
    parts += [_start_up(recipe), compile_c(_HERE / "library.c", "", macros)]
    if _is_watched(recipe):
        observer = compile_c(_HERE / "watching.c", "", ["-fno-builtin"])
        wrapped = (name for name in defined(observer) if name.startswith("__wrap_"))
        parts += [observer, *(f"-Wl,--wrap={name.removeprefix('__wrap_')}" for name in wrapped)]
    return parts


def _start_up(recipe: Recipe) -> Path:
    """Return an empty main program under another name, for library.c to call on loading.

    Options such as ``-fconvert`` reach libgfortran only through a main program.
    """
    flags = [*_main_options(recipe), *recipe.options()]
    flags = [flag for flag in flags if flag.startswith(("-f", "-std=")) and "fpe" not in flag]
    # A backtrace names the line of a crash, but is too slow to print for every sampled case.
    checked = any(flag.startswith("-fcheck") for flag in recipe.instruments)
    flags += ["-ffree-form", "-fno-lto", "-fbacktrace" if checked else "-fno-backtrace"]

    def make(folder: Path) -> None:
        (folder / "start.f90").write_text("end\n")
        toolchain.run([*toolchain.compiler(), "-fPIC", *flags, "-S", "start.f90"], folder)
        assembly = (folder / "start.s").read_text()
        (folder / "start.s").write_text(re.sub(r"\bmain\b", "seisport_start", assembly))
        toolchain.run([*toolchain.compiler(), "-c", "start.s"], folder)

    return cache.step("object", ("start", flags), make)[0] / "start.o"
