"""The ``seisport`` command. Each command imports what it needs only when it runs."""

import atexit
import contextlib
import gc
import os
import sys
import traceback
from collections.abc import Iterator
from typing import Annotated

import typer

import pyport.cli
from harness.commands import audit, bench, diff, init, record, reproduce, run, verify
from harness.runtime.supervisor import UNEXPECTED_ERROR, Stopped, supervised
from pyport.cli.help import listed_under

_USES = {
    "Port old Fortran": ("init", "verify", "record", "diff", "audit", "bench"),
    "Check a published result": ("reproduce", "run"),
    "Process seismic data": ("info", "plot", "convert", "mute", "gain", "decon"),
}
# What a shell reports for other programs whose reader has gone: 128 + SIGPIPE.
_CLOSED_PIPE = 141

app = typer.Typer(
    cls=listed_under(_USES),
    help="Five seismic studies of 1978-87: restored, ported, verified, and usable on today's data.",
    epilog="Status: 0 for success, 1 for a failed check, 2 for bad usage or input, 3 for an "
    "unexpected error.",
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
    """Run the command line. Whatever ends it gives one message, and only a failed check gives 1."""
    # Numba and SciPy make some 100,000 lasting objects. Searching them for garbage, over and
    # over as they load and again at exit, would be a quarter of a short command's time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    try:
        with supervised():
            try:
                app(prog_name="seisport")
            except SystemExit:
                print(end="", flush=True)  # A closed pipe or a full disk may show only now.
                raise
    except BaseException as ending:
        status, message = _outcome(ending)
        with contextlib.suppress(OSError):
            if message:
                print(f"seisport: {message}", file=sys.stderr)
        _drop_unsent_output()
        sys.exit(status)


def _outcome(ending: BaseException) -> tuple[int, str]:
    """Return the status and the message for what ended the command."""
    # Typer and Rich turn several errors into an exit with 1, so the causes count too.
    for cause in _causes(ending):
        if isinstance(cause, KeyboardInterrupt):
            return cause.status if isinstance(cause, Stopped) else 130, ""
        if isinstance(cause, BrokenPipeError) and not isinstance(ending, ValueError):
            return _CLOSED_PIPE, ""
        if isinstance(cause, MemoryError):
            return 2, f"ran out of memory{f': {cause}' if str(cause) else ''}"
        if isinstance(cause, typer.Abort):
            return _unexpected(cause.__context__ or cause)
    if isinstance(ending, SystemExit) and isinstance(ending.code, int | None):
        return ending.code or 0, ""
    if isinstance(ending, OSError) and ending.filename:
        return 2, f"{ending.filename}: {ending.strerror}"
    if isinstance(ending, OSError | ValueError):
        return 2, str(ending)
    return _unexpected(ending)


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__context__


def _unexpected(error: BaseException) -> tuple[int, str]:
    if os.environ.get("SEISPORT_TRACEBACK"):
        traceback.print_exception(error)
    frames = traceback.extract_tb(error.__traceback__)
    place = f" in {frames[-1].filename}, line {frames[-1].lineno}" if frames else ""
    return UNEXPECTED_ERROR, (
        f"unexpected {type(error).__name__}{place}: {error}\n"
        "Set SEISPORT_TRACEBACK=1 to see how it came about."
    )


def _drop_unsent_output() -> None:
    """Keep Python from trying again as it exits, which would change the status."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
