"""The ``seisport`` command. Each command imports what it needs only when it runs."""

import atexit
import gc
import sys
from typing import Annotated

import typer

import pyport.cli
from harness.commands import audit, bench, diff, init, record, reproduce, run, verify
from pyport.cli.help import listed_under

_USES = {
    "Port old Fortran": ("init", "verify", "record", "diff", "audit", "bench"),
    "Check a published result": ("reproduce", "run"),
    "Process seismic data": ("info", "plot", "convert", "mute", "gain", "decon"),
}

app = typer.Typer(
    cls=listed_under(_USES),
    help="Five seismic studies of 1978-87: restored, ported, verified, and usable on today's data.",
    epilog="Status: 0 for success, 1 for a failed check, 2 for bad usage or input.",
    no_args_is_help=True,
    add_completion=False,
    # Plain help, since loading Rich for it would take longer than everything else.
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for command in (
    init.init,
    verify.verify,
    run.run,
    reproduce.reproduce,
    bench.bench,
    record.record,
    diff.diff,
    audit.audit,
):
    app.command()(command)
pyport.cli.register(app)


def _print_version(wanted: bool) -> None:
    if wanted:
        import importlib.metadata

        print("seisport", importlib.metadata.version("seisport"))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


def main() -> None:
    """Run the command line, turning bad input into one message and status 2."""
    # Numba and SciPy make some 100,000 lasting objects. Searching them for garbage, over and
    # over as they load and again at exit, would be a quarter of a short command's time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    try:
        app(prog_name="seisport")
    except OSError as error:
        _refuse(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except ValueError as error:
        _refuse(str(error))


def _refuse(message: str) -> None:
    print(f"seisport: {message}", file=sys.stderr)
    sys.exit(2)
