"""A user's own Fortran files as the source of a pair."""

import ctypes
import functools
import hashlib
import os
import re
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from harness.fortran import toolchain
from pyport.errors import InputError

_SUFFIXES = (".f", ".for", ".f90", ".f95", ".f03", ".f08", ".pyf")
_INCLUDE = re.compile(rb"""^[ \t]*#?[ \t]*include[ \t]*["']([^"']+)["']""", re.I | re.M)
_SIGNATURE_MODULE = re.compile(r"^\s*python\s+module\s+(?!\w*__user__)(\w+)", re.I | re.M)
# Named kinds that f2py would otherwise take for the default one.
_REAL_KINDS = {"real32": "float", "c_float": "float", "real64": "double", "c_double": "double"}
_INTEGER_KINDS = {"int16": "short", "int32": "int", "c_int": "int", "int64": "long_long"}


class FortranFiles:
    """Your own Fortran, which is compiled with gfortran and f2py when it is first needed.

    Builds are kept by content under ``$XDG_CACHE_HOME/seisport`` or ``~/.cache/seisport``.

    Parameters
    ----------
    files
        Fixed- or free-form sources, with each Fortran module before its users. f2py wraps every
        routine in them, or, if a ``.pyf`` signature file is among them, the ones that it lists.
    double
        Promote default ``REAL`` and ``COMPLEX`` to double precision, so that a float64 port can
        be held to a tight tolerance.
    flags
        Further gfortran options, such as ``["-fcheck=all"]`` or ``["-llapack"]``.
    """

    def __init__(
        self, *files: str | os.PathLike[str], double: bool = False, flags: Sequence[str] = ()
    ) -> None:
        self._files = [Path(file).resolve() for file in files]
        if isinstance(flags, str):
            raise ValueError(f"flags must be a list of options, such as {flags.split()}")
        if all(file.suffix == ".pyf" for file in self._files):
            raise ValueError("files must name at least one Fortran source")
        for file in self._files:
            if file.suffix.lower() not in _SUFFIXES:
                raise ValueError(f"files must end in one of {', '.join(_SUFFIXES)}, unlike {file}")
        self._double = double
        self._flags = [
            "-O2",
            "-ffp-contract=off",
            *(("-fdefault-real-8", "-fdefault-double-8") if double else ()),
            *flags,
        ]

    def available(self) -> bool:
        """Tell whether gfortran is installed."""
        return toolchain.available()

    def extension(self) -> Path:
        """Return the path of the f2py module, compiling it unless these contents were before."""
        if not self.available():
            raise InputError("compiling Fortran needs gfortran, which is not installed")
        digest = hashlib.sha256(repr((self._flags, _tools())).encode())
        for file in self._files:
            for name, content in _contents(file, self._include_folders(), set()):
                digest.update(repr((name, content)).encode())
        target = _cache() / digest.hexdigest()[:24] / (self._module() + toolchain.EXTENSION_SUFFIX)
        if not target.is_file():
            with tempfile.TemporaryDirectory(dir=_cache()) as scratch:
                try:
                    built = self._build(Path(scratch))
                except toolchain.BuildError as error:
                    raise InputError(str(error)) from None
                target.parent.mkdir(exist_ok=True)
                built.replace(target)
        return target

    def provenance(self, routine: str) -> tuple[str, tuple[str, ...]]:
        """Return ``"given"``: the routine is taken as it is."""
        return "given", ()

    def _module(self) -> str:
        for file in self._files:
            if file.suffix == ".pyf":
                named = _SIGNATURE_MODULE.search(file.read_text(errors="replace"))
                if named is None:
                    raise InputError(f"{file} has no 'python module' block")
                return named[1]
        return "_fortran"

    def _include_folders(self) -> list[Path]:
        given = [Path(flag[2:]).resolve() for flag in self._flags if flag.startswith("-I")]
        return list(dict.fromkeys([*(file.parent for file in self._files), *given]))

    def _build(self, folder: Path) -> Path:
        flags = [*self._flags, *(f"-I{each}" for each in self._include_folders())]
        objects = [
            toolchain.compile_file(file, flags, folder / f"{number}.o")
            for number, file in enumerate(self._files)
            if file.suffix != ".pyf"
        ]
        reals = _REAL_KINDS | ({"": "double"} if self._double else {})
        complexes = {kind: f"complex_{c_type}" for kind, c_type in reals.items()}
        f2cmap = repr({"real": reals, "complex": complexes, "integer": _INTEGER_KINDS})
        wrapper_flags = [*flags, "-fno-implicit-none"]
        objects += toolchain.wrap(self._module(), self._files, f2cmap, wrapper_flags, folder)
        built = toolchain.link_extension(self._module(), objects, self._flags, folder)
        try:
            ctypes.CDLL(str(built), os.RTLD_NOW)
        except OSError as error:
            missing = str(error).removeprefix(f"{built}: ")
            raise InputError(f"a file or library is missing from the build: {missing}") from None
        return built


def _contents(file: Path, folders: Sequence[Path], seen: set[Path]) -> Iterator[tuple[str, bytes]]:
    """Yield the name and bytes of a source and of all that it includes."""
    seen.add(file)
    try:
        content = file.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None
    yield file.name, content
    for name in _INCLUDE.findall(content):
        for folder in (file.parent, *folders):
            included = (folder / os.fsdecode(name)).resolve()
            if included.is_file() and included not in seen:
                yield from _contents(included, folders, seen)


@functools.cache
def _tools() -> tuple[str, ...]:
    return toolchain.version(), np.__version__


def _cache() -> Path:
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "seisport").resolve()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot keep builds in {folder} ({error.strerror}): set XDG_CACHE_HOME"
        ) from None
    return folder
