"""Finds gfortran and its gcov, and runs them."""

import functools
import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from pyport.errors import InputError

# As in gfortran-14, gfortran14, gfortran-mp-14 and x86_64-conda-linux-gnu-gfortran.
_OTHER_NAME = re.compile(r"(?:[\w.]+-)*gfortran(?:(?:-mp)?-?(\d+)[\d.]*)?")


class BuildError(InputError):
    """A build step failed. The message quotes the tool, and ``output`` is all that it said."""

    def __init__(self, message: str, output: str = "") -> None:
        super().__init__(message)
        self.output = output


def available() -> bool:
    """Tell whether there is a compiler to try. One that ``FC`` names must then work."""
    return bool(os.environ.get("FC") or _on_path(os.environ.get("PATH", "")))


def compiler() -> list[str]:
    """Return the command that runs gfortran: ``FC``, as in Meson, or else the one on the path."""
    if not (named := os.environ.get("FC")):
        if found := _on_path(os.environ.get("PATH", "")):
            return [found]
        raise BuildError("compiling Fortran needs gfortran, which is not installed (or set FC)")
    program, *options = [named] if Path(named).is_file() else shlex.split(named)
    if (found := shutil.which(program)) is None:
        raise BuildError(f"FC names {program}, which is not installed")
    return [str(Path(found).absolute()), *options]


def version() -> str:
    """Return the compiler's name and version."""
    said = _answer(*compiler(), "--version").partition("\n")[0]
    if "GNU Fortran" not in said:
        raise BuildError(f"FC must name a gfortran, but {shlex.join(compiler())} is {said!r}")
    return said


def runtime_folder() -> Path:
    """Return the folder of this compiler's libgfortran, which may be newer than the system's."""
    return Path(_answer(*compiler(), "-print-file-name=libgfortran.so").strip()).resolve().parent


def gcov() -> str:
    """Return the compiler's own gcov. That of another version cannot read its counts."""
    major = _answer(*compiler(), "-dumpversion").strip().partition(".")[0]
    given = Path(compiler()[0])
    beside = [
        str(each.with_name(each.name.replace("gfortran", "gcov")))
        for each in (given, given.resolve())
        if "gfortran" in each.name
    ]
    for name in (*beside, f"gcov-{major}", "gcov"):
        found = shutil.which(name)
        if found and re.search(rf"\) {major}\.", _answer(found, "--version").partition("\n")[0]):
            return found
    raise BuildError(f"line coverage needs gcov {major}, to match {given}: install it")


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


@functools.cache
def _answer(*command: str) -> str:
    return run(command, Path("/"))


@functools.cache
def _on_path(path: str) -> str | None:
    """Return plain gfortran, or else the newest that has a version or a target in its name."""
    if plain := shutil.which("gfortran", path=path):
        return str(Path(plain).absolute())
    others = [
        (int(name[1] or 0), str(file.absolute()))
        for folder in filter(None, path.split(os.pathsep))
        for file in Path(folder).glob("*gfortran*")
        if (name := _OTHER_NAME.fullmatch(file.name)) and os.access(file, os.X_OK)
    ]
    return max(others)[1] if others else None
