"""The options that data commands share, declared once as the fields of dataclasses."""

import contextlib
import dataclasses
import inspect
import math
import sys
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, BinaryIO

import typer

from pyport.cli.piping import PIPE, standard_input, standard_output
from pyport.errors import InputError
from pyport.io.advice import without_advice

if TYPE_CHECKING:
    from pyport.io.source import Source

Format = StrEnum("Format", ["segy", "su", "npy", "text"])
Endian = StrEnum("Endian", ["big", "little"])
Layout = StrEnum("Layout", ["rows", "columns"])
Weights = StrEnum("Weights", ["apply", "ignore"])

# What cannot change the samples stays out of the text header, so the output is the same.
_UNNOTED = ("source", "target", "plot", "json", "force", "workers", "scheduler")


def option(metavar: str, help: str) -> Any:
    """Declare an option with a value."""
    return typer.Option(metavar=metavar, help=help)


def flag(name: str, help: str) -> Any:
    """Declare an option without a value."""
    return typer.Option(name, help=help)


Force = Annotated[bool, flag("--force", "Replace output files that exist. Never the input.")]
Window = Annotated[
    str | None,
    option(
        "T0,T1",
        "Design window in record time, in seconds. Start below the first breaks, and span about "
        "ten filter lengths. Default: the whole trace.",
    ),
]


@dataclass(kw_only=True)
class Input:
    """A file of traces, and how to read it."""

    source: Annotated[
        Path,
        typer.Argument(
            metavar="IN", help="SEG-Y, SU, .npy, text or a program's output; - for piped SU."
        ),
    ]
    dt: Annotated[
        float | None, option("S", "Sample interval in seconds; supplies or overrides the file's.")
    ] = None
    start_time: Annotated[
        float | None, option("S", "Time of the first sample; supplies or overrides the file's.")
    ] = None
    format: Annotated[Format | None, typer.Option(help="Override IN's detected format.")] = None
    endian: Annotated[Endian | None, typer.Option(help="Override IN's byte order.")] = None
    sample_format: Annotated[
        int | None, option("CODE", "Override SEG-Y's sample format: 1 IBM, 5 IEEE and so on.")
    ] = None
    layout: Annotated[
        Layout | None, typer.Option(help="Text: whether its rows or its columns are the traces.")
    ] = None
    skip_columns: Annotated[
        int | None, option("N", "Text: how many leading columns are not samples.")
    ] = None
    weights: Annotated[
        Weights | None,
        typer.Option(help="SEG-Y's trace weights. Default: applied to integer samples only."),
    ] = None
    inline_byte: Annotated[
        str | None,
        option("N", "The inline's first header byte, or its two as in 17-18. Default: 189."),
    ] = None
    crossline_byte: Annotated[str | None, option("N", "The crossline's. Default: 193.")] = None
    recover: Annotated[bool, flag("--recover", "Read the whole traces of a truncated file.")] = (
        False
    )

    def open(self, path: Path | None = None) -> "Source":
        """Open the input, or another file like it, and pass on what its reader remarks."""
        from pyport.io.reading import open_traces

        names = [field.name for field in dataclasses.fields(Input) if field.name != "source"]
        settings = {name: getattr(self, name) for name in names}
        path = path or self.source
        if path == PIPE:
            path, settings["stream"] = Path("standard input"), standard_input()
        elif path.is_fifo():
            settings["stream"] = path.open("rb")
        source = open_traces(path, **settings)
        for remark in source.remarks:
            warnings.warn(f"{source.name}: {remark}", stacklevel=2)
        if self.dt is not None and self.dt >= 1:
            warnings.warn(f"--dt is in seconds: {self.dt:g} ms is {self.dt / 1000:g}", stacklevel=2)
        return source


@dataclass(kw_only=True)
class Output:
    """Where the result and its picture go.

    ``note`` names the command and its settings. ``stream`` is standard output, if that is OUT.
    """

    target: Annotated[
        Path,
        typer.Argument(
            metavar="OUT", help="Its suffix sets the format: .sgy .su .npy .txt .csv; - pipes SU."
        ),
    ]
    plot: Annotated[
        Path | None, option("FILE", "Also draw before and after, as .png, .pdf or .svg.")
    ] = None
    force: Force = False
    note: str = ""
    stream: BinaryIO | None = None


@dataclass(kw_only=True)
class Job(Input, Output):
    """A file to process block by block."""

    workers: Annotated[int | None, option("N", "Threads to use. Default: one a core.")] = None
    scheduler: Annotated[
        str | None, option("ADDRESS", "Run the blocks on this Dask Distributed scheduler.")
    ] = None
    zero_nan: Annotated[
        bool, flag("--zero-nan", "Treat NaN and infinite samples as zeros, instead of stopping.")
    ] = False
    keep_mute: Annotated[
        bool, flag("--keep-mute", "Keep the zeros at the top and the bottom of each trace of IN.")
    ] = False
    process_auxiliary: Annotated[
        bool,
        flag("--process-auxiliary", "Treat time breaks, sweeps and the like as data."),
    ] = False


def add_command(app: typer.Typer, command: Callable[..., None], prefix: str = "") -> None:
    """Add a command, giving it an option for each field of its dataclass parameters."""
    name = command.__name__.replace("_", "-")
    parameters = inspect.signature(command).parameters
    groups: dict[str, Any] = {
        key: p.annotation for key, p in parameters.items() if dataclasses.is_dataclass(p.annotation)
    }
    own = [p.replace(kind=p.KEYWORD_ONLY) for key, p in parameters.items() if key not in groups]
    shared = [each for group in groups.values() for each in _parameters(group)]
    # IN comes before OUT, and a command's own options before the common ones.
    listed = [*own, *sorted(shared, key=lambda each: each.name != "source")]

    flags = {f"--{each.name.replace('_', '-')}" for each in listed}
    flags |= {word for each in listed for word in _declared_flags(each)}

    def run(**values: Any) -> None:
        settings = {each.name: values[each.name] for each in own}
        noted = {key: value for key, value in values.items() if _is_noted(key)}
        values["note"] = _note(prefix + name, {each.name: noted.get(each.name) for each in listed})
        with _plain_messages(flags), standard_output(values.get("target")) as stream:
            values["stream"] = stream
            for key, group in groups.items():
                settings[key] = group(**{f.name: values[f.name] for f in dataclasses.fields(group)})
            command(**settings)

    run.__doc__ = command.__doc__
    run.__annotations__ = {each.name: each.annotation for each in listed}
    vars(run)["__signature__"] = inspect.Signature(listed)
    app.command(name)(run)


def _parameters(group: Any) -> Iterator[inspect.Parameter]:
    for field in dataclasses.fields(group):
        if field.name not in ("note", "stream"):
            required = field.default is dataclasses.MISSING
            yield inspect.Parameter(
                field.name,
                inspect.Parameter.KEYWORD_ONLY,
                default=inspect.Parameter.empty if required else field.default,
                annotation=field.type,
            )


def _declared_flags(parameter: inspect.Parameter) -> list[str]:
    """Return the spellings that an option declares, such as ``--one-way/--two-way``."""
    declarations = getattr(parameter.annotation, "__metadata__", ())
    # Within Annotated, Typer takes the first spelling in the place of a default.
    words = [word for each in declarations for word in (each.default, *(each.param_decls or ()))]
    return [part for word in words if isinstance(word, str) for part in word.split("/")]


def _is_noted(name: str) -> bool:
    return name not in _UNNOTED and not name.endswith("_out")


def _note(name: str, settings: dict[str, Any]) -> str:
    given = {
        key: value for key, value in settings.items() if value is not None and value is not False
    }
    # Files go by their last names, since a header outlives the folders of one machine.
    words = (
        f"{key}={value if key.endswith('unit') else Path(str(value)).name}"
        for key, value in given.items()
    )
    return " ".join(["seisport", name, *words])


@contextlib.contextmanager
def _plain_messages(flags: set[str]) -> Iterator[None]:
    """Print each warning once, as a note. No note or error advises what is not in ``flags``."""
    shown: set[str] = set()

    def fitted(message: object) -> str:
        return without_advice(str(message), lambda flag: flag not in flags)

    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            print(f"seisport: note: {fitted(message)}", file=sys.stderr)

    with warnings.catch_warnings(action="always", category=UserWarning):
        warnings.showwarning = show
        try:
            yield
        except InputError as error:
            raise InputError(fitted(error)) from None


def numbers(name: str, text: str, form: str) -> tuple[float, ...]:
    """Read an option such as ``0.5,2.0``, whose ``form`` is such as ``T0,T1``."""
    count = form.count(",") + 1
    try:
        values = tuple(float(word) for word in text.split(","))
    except ValueError:
        values = ()
    if len(values) != count or not all(map(math.isfinite, values)):
        raise InputError(f"{name} needs {count} numbers as {form}, not {text!r}")
    return values


def interval(name: str, text: str | None) -> tuple[float, float] | None:
    """Read an option of the form ``T0,T1``."""
    if text is None:
        return None
    first, last = numbers(name, text, "T0,T1")
    return first, last
