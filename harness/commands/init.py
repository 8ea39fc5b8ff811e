"""``seisport init``."""

from pathlib import Path
from typing import Annotated

import typer

from pyport.errors import InputError


def init(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="Fortran sources as they are, and any C."),
    ],
    routine: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The routine or program to pair. Default: list them."),
    ] = None,
    out: Annotated[
        Path, typer.Option(metavar="FILE.py", dir_okay=False, help="Where to write the pair.")
    ] = Path("pairs.py"),
    double: Annotated[
        bool, typer.Option("--double", help="Promote default REAL to double precision.")
    ] = False,
    flag: Annotated[
        list[str] | None,
        typer.Option(metavar="OPTION", help="For gfortran, as in --flag=-Iinc. May be repeated."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace --out if it exists.")] = False,
) -> None:
    """Start checking a port of your own Fortran: list its routines, or write a pair for one."""
    import shlex

    from harness.scaffold import starter
    from pyport.io.atomic import write_files
    from pyport.io.writing import check_outputs

    if routine:
        # A pairs file holds its user's port, so none counts as a mere earlier output.
        check_outputs([out], files, force)
    if routine and out.suffix != ".py":
        raise InputError(f"--out must end in .py, unlike {out}")
    code = starter.Code.read(files, double, flag or [])
    if routine is None:
        print("\n".join(code.listing()))
        print("\nAdd --routine NAME to write a pair for one of them.")
        return
    text, notes = code.pair_file(routine, out)
    write_files({out: text})
    for note in notes:
        print(note[0].upper() + note[1:] + ".")
    print(f"Wrote {out}. Fill in the port, and run:")
    print(" ", shlex.join(["seisport", "verify", "--pairs", str(out)]))
