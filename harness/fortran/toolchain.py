"""Compiling and linking f2py modules with gfortran alone, where meson is not at hand."""

import importlib.machinery
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from pyport.errors import InputError

COMPILER = "gfortran"
EXTENSION_SUFFIX = importlib.machinery.EXTENSION_SUFFIXES[0]

KIND_BYTES = {
    "real32": 4,
    "c_float": 4,
    "real64": 8,
    "c_double": 8,
    "int16": 2,
    "int32": 4,
    "c_int": 4,
    "int64": 8,
}
_NAMED_KIND = re.compile(rf"kind=({'|'.join(KIND_BYTES)})\b")


class BuildError(InputError):
    """A build step failed. The message quotes the tool, and ``output`` is all that it said."""

    def __init__(self, message: str, output: str = "") -> None:
        super().__init__(message)
        self.output = output


def available() -> bool:
    """Tell whether gfortran is installed."""
    return shutil.which(COMPILER) is not None


def version() -> str:
    """Return the compiler's name and version."""
    return run([COMPILER, "--version"], Path.cwd()).partition("\n")[0]


def run(command: Sequence[str | Path], folder: Path, task: str = "", merged: bool = True) -> str:
    """Run a tool in a folder, and return what it printed: with its warnings, if ``merged``."""
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT if merged else subprocess.PIPE,
            text=True,
            errors="replace",
            env=os.environ | {"LC_ALL": "C"},
        )
    except FileNotFoundError:
        raise BuildError(f"{command[0]} is not installed") from None
    if done.returncode:
        output = done.stdout if merged else done.stderr
        lines = output.strip().splitlines()
        said = lines if len(lines) <= 40 else [*lines[:25], "...", *lines[-10:]]
        raise BuildError("\n".join([f"{task or command[0]} failed:", *said]), output)
    return done.stdout


def compile_file(source: Path, flags: Sequence[str], target: Path) -> Path:
    """Compile one Fortran or C file into the object ``target``."""
    command = [COMPILER, "-fPIC", *flags, "-c", str(source), "-o", str(target)]
    run(command, target.parent, f"compiling {source.name}")
    return target


def wrap(
    module: str, files: Sequence[Path], f2cmap: str, flags: Sequence[str], folder: Path
) -> list[Path]:
    """Generate and compile the wrapper of the routines in ``files``, and return its objects."""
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
    said = run([sys.executable, "-P", "-m", "numpy.f2py", *inputs, *options], folder, "f2py")
    # f2py only warns of a kind that it does not know, and would then pass the wrong bytes.
    if guess := next((line for line in said.splitlines() if "is mapped to C" in line), None):
        kind = guess.split('"')[1]
        raise BuildError(f"f2py cannot tell the size of {kind}: give its kind as a number")
    if not (folder / f"{module}module.c").is_file():
        raise BuildError(f"f2py found nothing to wrap in {', '.join(f.name for f in files)}")
    runtime = Path(numpy.f2py.get_include())
    headers = (sysconfig.get_path("include"), numpy.get_include(), runtime)
    c_flags = ["-w", *(f"-I{each}" for each in headers)]
    c_files = (folder / f"{module}module.c", runtime / "fortranobject.c")
    steps = [(file, c_flags) for file in c_files]
    for file in folder.glob(f"{module}-f2pywrappers*.f*"):
        # f2py writes the names of kinds where nothing has declared them.
        file.write_text(_NAMED_KIND.sub(lambda m: f"kind={KIND_BYTES[m[1]]}", file.read_text()))
        steps.append((file, [*flags, "-w"]))
    return [compile_file(file, each, folder / f"{file.name}.o") for file, each in steps]


def link_extension(
    module: str, objects: Sequence[Path], flags: Sequence[str], folder: Path
) -> Path:
    """Link an f2py module in ``folder``, and return its path."""
    target = folder / f"{module}{EXTENSION_SUFFIX}"
    # Python's symbols come at load time, and a routine such as SIGNAL must find our own.
    mac = sys.platform == "darwin"
    shared = ["-bundle", "-undefined", "dynamic_lookup"] if mac else ["-shared", "-Wl,-Bsymbolic"]
    run([COMPILER, *shared, *objects, *flags, "-o", target], folder, "linking")
    return target
