"""Compiles a user's files into a library or a program, and keeps the build by content."""

import contextlib
import fcntl
import functools
import hashlib
import json
import os
import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from harness.fortran import dialects, promotion, toolchain
from harness.fortran.declarations import read_units, without_labelled_ends
from harness.fortran.dialects import Flags
from harness.fortran.errors import MISSING
from harness.fortran.interface import Interface
from harness.fortran.toolchain import BuildError

DOUBLE = ("-fdefault-real-8", "-fdefault-double-8")

# No fused multiply-add, no loop cut short because its array is declared X(1), and integers that
# overflow as old random number generators expect.
_USUAL = ("-O2", "-ffp-contract=off", "-fno-aggressive-loop-optimizations", "-fwrapv")
# These passes would give an unset variable a convenient value before the warning could see it.
_UNSET_WARNINGS = (
    *("-O1", "-Wuninitialized", "-Wmaybe-uninitialized"),
    *(f"-fno-tree-{each}" for each in ("ccp", "copy-prop", "fre", "dominator-opts")),
)
_WIDE_INTEGERS = "-fdefault-integer-8"
_INCLUDE = re.compile(r"""^[ \t]*#?[ \t]*include[ \t]*["']([^"']+)["'].*$""", re.I | re.M)
_BLANK_COMMON = re.compile(r"^[^c*!\n]?[ \t\d]*common(?![ \t]*/ *\w)|/ */", re.I | re.M)
_UNDEFINED = re.compile(r"""undefined reference to [`']([\w$]+)'|"_([\w$]+)", referenced from""")


@dataclass(frozen=True)
class Recipe:
    """What to build.

    Attributes
    ----------
    files, flags
        The Fortran, and the user's options.
    widening
        Options that widen the reals. They are refused if they would change the code's meaning.
    instruments
        Options that override all others, for the audit.
    cache
        Where builds are kept, if not in the user's cache.
    """

    files: tuple[Path, ...]
    flags: tuple[str, ...] = ()
    widening: tuple[str, ...] = ()
    instruments: tuple[str, ...] = ()
    is_program: bool = False
    cache: Path | None = None

    def folders(self) -> list[Path]:
        """Return the folders that hold included files."""
        return list(dict.fromkeys([*(file.parent for file in self.files), *self._paths("-I")]))

    def options(self) -> list[str]:
        """Return the user's options, with folders that hold wherever the compiler runs."""
        plain = [flag for flag in self._joined() if not flag.startswith(("-I", "-L"))]
        includes = [f"-I{folder}" for folder in self.folders()]
        return [*includes, *(f"-L{folder}" for folder in self._paths("-L")), *plain]

    def text(self, file: Path, above: Sequence[Path] = ()) -> str:
        """Return a source with all that it includes."""

        def included(line: re.Match[str]) -> str:
            places = ((folder / line[1]).resolve() for folder in (file.parent, *self.folders()))
            found = next((path for path in places if path.is_file()), None)
            if found is None or found in (*above, file):
                return line[0]
            return f"{line[0]}\n{self.text(found, (*above, file))}"

        try:
            return _INCLUDE.sub(included, file.read_text("latin-1"))
        except OSError as error:
            raise BuildError(f"cannot read {file}: {error.strerror}") from None

    def _joined(self) -> list[str]:
        """Return the options, with each folder joined to its ``-I`` or ``-L``."""
        words = iter(self.flags)
        return [word + next(words, "") if word in ("-I", "-L") else word for word in words]

    def _paths(self, option: str) -> list[Path]:
        return [Path(flag[2:]).resolve() for flag in self._joined() if flag.startswith(option)]


@dataclass(frozen=True)
class Build:
    """A finished build, what it declares, and what its user should know of it."""

    recipe: Recipe
    folder: Path
    interface: Interface
    notes: tuple[str, ...]

    @property
    def product(self) -> Path:
        """The library or the program."""
        return _product(self.recipe, self.folder)


def build(recipe: Recipe) -> Build:
    """Return the build of a recipe, compiling it unless these contents were before."""
    _require_compiler()
    texts = [recipe.text(file) for file in recipe.files]
    key = repr((recipe, recipe.options(), texts, _tools()))
    folder = (recipe.cache or _cache()) / hashlib.sha256(key.encode()).hexdigest()[:24]
    record = folder / "notes.json"
    with exclusively(folder):
        if not record.is_file():
            notes = _compile(recipe, folder)
            record.with_suffix(".part").write_text(json.dumps(notes))
            record.with_suffix(".part").replace(record)
    return _finished(recipe, folder)


def declarations(recipe: Recipe, folder: Path) -> tuple[Interface, dict[Path, Flags]]:
    """Have the compiler read the files. Return what they declare, and the flags that each needs.

    The files come in an order that puts each module before its users.
    """
    _require_compiler()
    folder.mkdir(exist_ok=True)
    found: dict[Path, Flags] = {}
    while waiting := [file for file in recipe.files if file not in found]:
        blocked = []
        for file in waiting:
            attempt = functools.partial(_dump, recipe, file, folder)
            try:
                found[file] = dialects.reading_flags(file, recipe.text(file), recipe.flags, attempt)
            except BuildError as error:
                if not dialects.awaits_module(error):
                    raise
                blocked.append(error)
        if len(blocked) == len(waiting):
            raise blocked[0]
    return _interface(recipe, folder), found


@contextlib.contextmanager
def exclusively(folder: Path) -> Iterator[None]:
    """Make a folder, and keep other processes from building in it meanwhile."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@functools.cache
def _finished(recipe: Recipe, folder: Path) -> Build:
    notes = json.loads((folder / "notes.json").read_text())
    return Build(recipe, folder, _interface(recipe, folder), tuple(notes))


def _compile(recipe: Recipe, folder: Path) -> list[str]:
    interface, reading = declarations(recipe, folder)
    if recipe.is_program and len(interface.programs) != 1:
        count = len(interface.programs)
        raise BuildError(f"a FortranProgram needs one main program, and these files have {count}")
    found: Flags = {}
    for file, flags in reading.items():
        found |= _compile_file(recipe, file, folder, interface, flags)
    missing = _link(recipe, folder)
    notes = [f"built with {flag}, for {why}" for flag, why in found.items()]
    notes += dialects.cautions(interface, recipe.flags)
    if missing:
        notes.append(f"no file defines {', '.join(missing).upper()}; a case that calls one fails")
    if recipe.widening:
        notes += _check_widening(recipe, folder, interface, missing)
    return notes


def _check_widening(
    recipe: Recipe, folder: Path, interface: Interface, missing: Sequence[str]
) -> list[str]:
    """Refuse wider reals that change the code's meaning, and note what they leave alone."""
    cause = "double=True" if recipe.widening == DOUBLE else "wider reals"
    plain = Recipe(recipe.files, tuple(flag for flag in recipe.flags if flag != _WIDE_INTEGERS))
    try:
        as_written, _ = declarations(plain, folder / "as-written")
    except BuildError:
        return []  # It was written for wide reals, and has no other meaning.
    if objection := promotion.objection(as_written, interface, missing):
        if recipe.widening == DOUBLE and plain.flags == recipe.flags:
            objection += f". Where integers stand in for reals, {_WIDE_INTEGERS} widens both"
        raise BuildError(f"{cause} would change the program's meaning: {objection}")
    single = promotion.left_single(interface)
    more = f" and {len(single) - 6} more" if len(single) > 6 else ""
    return [f"{cause} leaves REAL*4 at 4 bytes: {', '.join(single[:6])}{more}"] if single else []


def _require_compiler() -> None:
    if not toolchain.available():
        raise BuildError("compiling Fortran needs gfortran, which is not installed")


def _stem(recipe: Recipe, file: Path) -> str:
    return str(recipe.files.index(file))


def _command(recipe: Recipe, file: Path, found: Flags, *extra: str) -> list[str | Path]:
    flags = [*_USUAL, *recipe.widening, *found, *recipe.options(), *extra]
    return [toolchain.COMPILER, "-fPIC", *dialects.language(file), *flags, file]


def _dump(recipe: Recipe, file: Path, folder: Path, found: Flags) -> None:
    stem, text = _stem(recipe, file), file.read_text("latin-1")
    if (dumpable := without_labelled_ends(text)) != text:
        (folder / stem).mkdir(exist_ok=True)
        (folder / stem / file.name).write_text(dumpable, "latin-1")
    source = file if dumpable == text else folder / stem / file.name
    (folder / f"{stem}.tree").write_text("")
    tree = ["-O0", "-S", "-o", os.devnull, f"-fdump-tree-original={stem}.tree"]
    depth = tree if _BLANK_COMMON.search(recipe.text(file)) else ["-fsyntax-only"]
    command = _command(recipe, source, found, "-w", "-fdump-fortran-original", *depth)
    command = [word for word in command if word != "--coverage"]
    dump = toolchain.run(command, folder, f"compiling {file.name}", merged=False)
    (folder / f"{stem}.dump").write_text(dump)


def _interface(recipe: Recipe, folder: Path) -> Interface:
    def read(file: Path, suffix: str) -> str:
        return (folder / f"{_stem(recipe, file)}.{suffix}").read_text(errors="replace")

    kind = 8 if _WIDE_INTEGERS in recipe.flags else 4
    units = (read_units(f, read(f, "dump"), read(f, "tree"), kind) for f in recipe.files)
    return Interface(
        [unit for some in units for unit in some], "-fno-align-commons" not in recipe.flags
    )


def _compile_file(
    recipe: Recipe, file: Path, folder: Path, interface: Interface, reading: Flags
) -> Flags:
    """Compile a file with the flags that keep its meaning, and return those found."""

    def compiled(found: Flags, *extra: str) -> str:
        command = _command(recipe, file, found, *extra)
        return toolchain.run(command, folder, f"compiling {file.name}")

    def reads_unset() -> bool:
        return "uninitialized]" in compiled(reading, *_UNSET_WARNINGS, "-S", "-o", os.devnull)

    found = reading | dialects.meaning_flags(interface, file, recipe.flags, reads_unset)
    compiled(found, *recipe.instruments, "-c", "-o", f"{_stem(recipe, file)}.o")
    return found


def _product(recipe: Recipe, folder: Path) -> Path:
    return folder / ("program" if recipe.is_program else "library.so")


def _link(recipe: Recipe, folder: Path) -> list[str]:
    """Link, with a stand-in that stops the run for each missing routine, and return their names."""
    shared = ["-shared", "-Wl,-Bsymbolic,--no-undefined"]
    kind = [] if recipe.is_program else ["-dynamiclib"] if sys.platform == "darwin" else shared
    objects = [f"{_stem(recipe, file)}.o" for file in recipe.files]
    flags = [*recipe.options(), *recipe.instruments, "-o", str(_product(recipe, folder))]
    command = [toolchain.COMPILER, *kind, *objects, *flags]
    try:
        toolchain.run(command, folder, "linking")
        return []
    except BuildError as error:
        symbols = sorted({linux or mac for linux, mac in _UNDEFINED.findall(error.output)})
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
    toolchain.compile_file(
        folder / "missing.f90", ["-ffree-line-length-none"], folder / "missing.o"
    )
    toolchain.run([*command, "missing.o"], folder, "linking")
    return names


@functools.cache
def _tools() -> tuple[str, ...]:
    """Identify all that shapes a build, the code of this package included."""
    own = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    return toolchain.version(), np.__version__, hashlib.sha256(own).hexdigest()


def _cache() -> Path:
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "seisport").resolve()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BuildError(
            f"cannot keep builds in {folder} ({error.strerror}): set XDG_CACHE_HOME"
        ) from None
    return folder
