"""``seisport run``."""

import sys
from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from harness.commands.earlier_outputs import is_program_output
from harness.commands.options import Force
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.programs.job import Job


class Engine(StrEnum):
    """Which version of a program to run."""

    PYTHON = "python"
    FORTRAN = "fortran"


def run(
    program: Annotated[
        str,
        typer.Argument(
            help="spot, thyss, huang, mcgil; vib10, vibro1, vibro2, nofl10, nofilt, analog, "
            "plotv1, plotv2, plotv3; hoprep, hoafil, hodcon; airgun, wavpro; or inver."
        ),
    ],
    deck: Annotated[
        Path | None,
        typer.Argument(help="Its cards or terminal answers. Default: the embedded deck."),
    ] = None,
    engine: Annotated[Engine, typer.Option(help="The port or the restored Fortran.")] = (
        Engine.PYTHON
    ),
    out: Annotated[
        Path, typer.Option(metavar="DIR", file_okay=False, help="Where its files go.")
    ] = Path(),
    plot: Annotated[bool, typer.Option("--plot", help="Also draw PROGRAM.png.")] = False,
    force: Force = False,
) -> None:
    """Run one of the original programs.

    Files that the deck names are found beside it, then in --out. Outputs replace those of an
    earlier run, and what the program says on the terminal goes to terminal.txt.
    """
    import legacy_fortran
    from harness.fortran.errors import FortranError
    from harness.studies.engines import run_job
    from pyport.io.atomic import write_files
    from pyport.io.writing import check_outputs

    program = program.lower()
    job, inputs = _job(program, deck, out)
    if engine == Engine.FORTRAN and not legacy_fortran.available():
        raise InputError(
            "--engine fortran needs the Fortran: install gfortran, then seisport again"
        )
    try:
        outputs = run_job(program, job, "python" if engine == Engine.PYTHON else "fortran")
    except FortranError as error:
        print(f"seisport: {error}", file=sys.stderr)
        raise typer.Exit(1) from None
    files: dict[Path, str | bytes] = {out / name: text for name, text in outputs.items()}
    if plot:
        files[out / f"{program}.png"] = _picture(program, job.staged | outputs)
    check_outputs(files, inputs, force, is_program_output)
    write_files(files)
    print(f"{program.upper()} ({engine}) wrote {', '.join(sorted(p.name for p in files))} in {out}")
    print(_provenance(program))


def _job(program: str, deck: Path | None, out: Path) -> "tuple[Job, list[Path]]":
    """Return the job, and a list that gains each file as the job reads it."""
    from harness.studies.fixtures import deck_path
    from pyport.io.text import read_text
    from pyport.programs import find_program
    from pyport.programs.job import Job

    takes_deck = find_program(program).takes_deck
    if deck and not takes_deck:
        raise InputError(f"{program} reads no deck; leave out {deck}")
    path = deck or deck_path(program)
    folders = [path.parent, out] if takes_deck else [out]
    inputs = [path] if takes_deck else []

    def find(name: str) -> str | None:
        found = [folder / name for folder in folders if (folder / name).is_file()]
        inputs.extend(found[:1])
        return read_text(found[0]) if found else None

    return Job(read_text(path) if takes_deck else "", str(deck or path.name), find), inputs


def _picture(program: str, files: Mapping[str, str]) -> bytes:
    import io

    from pyport.plotting.curves import plot_curves
    from pyport.plotting.pen import render_plot
    from pyport.programs import find_program
    from pyport.programs.plotter import PLOT_FILE

    curves = find_program(program).curves
    figure = plot_curves(curves(files)) if curves else render_plot(files[PLOT_FILE])
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=110)
    return picture.getvalue()


def _provenance(program: str) -> str:
    from harness.studies.restored import Restored
    from legacy_fortran import sources

    routine = sources.programs()[program]
    own, reconstructed = Restored(routine.module).provenance(routine.name)
    calls = f"; it calls the reconstructed {', '.join(reconstructed)}" if reconstructed else ""
    return f"Provenance: {own}{calls}."
