"""The data commands. Each imports the library only when it runs, so that help is quick."""

import typer

from pyport.cli import amplitudes, decon, dereverb, filters, inspection, invert, sources, synth, tie
from pyport.cli.help import listed_under
from pyport.cli.options import add_command


def register(app: typer.Typer) -> None:
    """Add the data commands to a command line."""
    for command in (
        inspection.info,
        inspection.plot,
        inspection.convert,
        amplitudes.mute,
        amplitudes.gain,
        filters.inverse_q,
        dereverb.dereverb,
        filters.attribute,
        sources.signature,
        sources.vibro,
        synth.synth,
        tie.tie,
        invert.invert,
    ):
        add_command(app, command)
    methods = typer.Typer(
        help="Deconvolve traces. Start with wiener; burg suits short windows, lattice and lms a "
        "wavelet that changes with time, and med a few strong reflections of unknown phase.",
        short_help="Deconvolve traces: wiener, burg, lattice, lms or med.",
        cls=listed_under({"Methods": ()}),
        no_args_is_help=True,
        rich_markup_mode=None,
    )
    for method in (decon.wiener, decon.burg, decon.lattice, decon.lms, decon.med):
        add_command(methods, method, "decon ")
    app.add_typer(methods, name="decon")
