"""What the Fortran sources declare: routines, provenance, and how they group into builds.

Each file holds one routine or program. Each folder of a study is one extension module, which
also links the routines of the folders above it and the vendor stand-ins. Meson runs this file
to learn its targets, so it imports only the standard library.
"""

import functools
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENDOR = "vendor"
PROVENANCES = ("printed", "repaired", "reconstructed")

# No fused multiply-add, so that sums round as the listings order them on every processor.
FLAGS = ("-O2", "-ffp-contract=off", "-fimplicit-none")
DOUBLE_FLAGS = ("-fdefault-real-8",)

_HEADING = re.compile(r"^ {6}(?:\w+(?:\*\d+)? +)?(PROGRAM|SUBROUTINE|FUNCTION) +(\w+)", re.M)
_PROVENANCE = re.compile(rf"^C +Provenance: ({'|'.join(PROVENANCES)})\b", re.M)
_USE = re.compile(r"\bCALL +(\w+)|(\w+)\(")


@dataclass(frozen=True)
class Routine:
    """One Fortran file. ``wrapped`` means that it has f2py directives."""

    name: str
    path: Path
    provenance: str
    is_program: bool
    wrapped: bool
    uses: frozenset[str]

    @property
    def module(self) -> str:
        """The extension module, such as ``huang1980`` or ``li1987_airgun``."""
        return "_".join(self.path.parent.relative_to(ROOT).parts)


@dataclass(frozen=True)
class Target:
    """The files of one module: those that f2py wraps, all subprograms, and the main programs."""

    module: str
    wrapped: Sequence[Path]
    linked: Sequence[Path]
    mains: Sequence[Path]


@functools.cache
def modules() -> dict[str, Path]:
    """Return the folder of each extension module."""
    folders = sorted({path.parent for path in ROOT.rglob("*.f")} - {ROOT / VENDOR})
    return {"_".join(folder.relative_to(ROOT).parts): folder for folder in folders}


@functools.cache
def routines(module: str) -> dict[str, Routine]:
    """Return by name what a module holds or can call, programs included."""
    folder = modules()[module]
    above = [parent for parent in folder.parents if ROOT in parent.parents]
    found = [
        _read(path)
        for place in (ROOT / VENDOR, *reversed(above), folder)
        for path in sorted(place.glob("*.f"))
    ]
    return {each.name: each for each in found if each.module == module or not each.is_program}


def reached(module: str, *names: str) -> list[Routine]:
    """Return the named routines and all that they call, directly or not."""
    known = routines(module)
    found: dict[str, Routine] = {}
    waiting = list(names)
    while waiting:
        routine = known[waiting.pop()]
        if routine.name not in found:
            found[routine.name] = routine
            waiting += sorted(
                name for name in routine.uses & known.keys() if not known[name].is_program
            )
    return list(found.values())


def wrapped(module: str) -> list[Routine]:
    """Return the routines that a module exposes: its own, and those they or its programs use."""
    own = [each.name for each in routines(module).values() if each.module == module]
    return sorted((each for each in reached(module, *own) if each.wrapped), key=lambda r: r.name)


def target(module: str) -> Target:
    """Return the files that meson and the audit make a module from."""
    own = [each for each in routines(module).values() if each.module == module]
    linked = reached(module, *(each.name for each in own))
    return Target(
        module,
        [each.path for each in wrapped(module)],
        [each.path for each in linked if not each.is_program],
        [each.path for each in own if each.is_program],
    )


def targets(studies: Sequence[str]) -> list[Target]:
    """Return the modules of some studies."""
    return [target(name) for name in modules() if name.partition("_")[0] in studies]


def programs() -> dict[str, Routine]:
    """Return every main program by its lower-case name."""
    return {
        routine.name.lower(): routine
        for module in modules()
        for routine in routines(module).values()
        if routine.is_program
    }


def _read(path: Path) -> Routine:
    text = path.read_text(encoding="ascii")
    heading, provenance = _HEADING.search(text), _PROVENANCE.search(text)
    if heading is None or provenance is None:
        raise ValueError(f"{path} needs one routine and a line 'C     Provenance: ...'")
    code = "\n".join(line for line in text.splitlines() if line.startswith(" "))
    uses = frozenset(called or indexed for called, indexed in _USE.findall(code))
    return Routine(heading[2], path, provenance[1], heading[1] == "PROGRAM", "Cf2py" in text, uses)


def _print_targets(only: list[str]) -> None:
    """Print a line for each module: its name, then wrapped, linked and main files."""
    for module in modules():
        if only and module.partition("_")[0] not in only:
            continue
        found = target(module)
        groups = (found.wrapped, found.linked, found.mains)
        files = (" ".join(path.relative_to(ROOT).as_posix() for path in g) for g in groups)
        print(module, *files, sep="|")


if __name__ == "__main__":
    if sys.argv[1:] == ["--flags"]:
        print(*FLAGS, *DOUBLE_FLAGS)
    else:
        _print_targets(sys.argv[1:])
