"""Compile each module as one unit with strict warnings: ``python -m legacy_fortran.lint``."""

import subprocess
import sys
import tempfile
from pathlib import Path

from legacy_fortran import sources

# The listings test reals for equality and keep idle arguments; do-subscript ignores IF guards.
_WARNINGS = (
    "-Wall",
    "-Wextra",
    "-Werror",
    "-Wno-compare-reals",
    "-Wno-unused-dummy-argument",
    "-Wno-intrinsic-shadow",
    "-Wno-do-subscript",
)
_LAST_COLUMN = 72


def lint(module: str) -> bool:
    """Check a module and its programs. In one unit, the compiler also checks every call."""
    routines = sources.routines(module).values()
    clean = True
    for routine in routines:
        for number, line in enumerate(routine.path.read_text().splitlines(), 1):
            if len(line) > _LAST_COLUMN:
                print(f"{routine.path}:{number}: longer than {_LAST_COLUMN} columns")
                clean = False
    library = [each for each in routines if not each.is_program]
    mains = [each.name for each in routines if each.is_program]
    with tempfile.TemporaryDirectory() as scratch:
        unit = Path(scratch, "unit.f")
        for main in mains:
            chosen = sources.reached(module, main)
            unit.write_text("".join(f'#include "{each.path}"\n' for each in chosen))
            clean &= _compiles(unit)
        unit.write_text("".join(f'#include "{each.path}"\n' for each in library))
        return _compiles(unit) and clean


def _compiles(unit: Path) -> bool:
    flags = (*sources.FLAGS, *sources.DOUBLE_FLAGS, *_WARNINGS)
    command = ["gfortran", "-cpp", *flags, "-c", unit.name]
    return subprocess.run(command, cwd=unit.parent, check=False).returncode == 0


if __name__ == "__main__":
    chosen = [name for name in sources.modules() if name.startswith(tuple(sys.argv[1:] or [""]))]
    failed = [name for name in chosen if not lint(name)]
    print(f"Fortran lint: {len(chosen) - len(failed)} of {len(chosen)} modules clean", *failed)
    sys.exit(bool(failed) or not chosen)
