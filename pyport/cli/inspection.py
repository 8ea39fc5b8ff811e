"""``seisport info``, ``plot`` and ``convert``."""

import warnings
from collections.abc import Generator
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pyport.cli.options import Endian, Force, Input, Output, flag, interval, option
from pyport.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from pyport.io.source import Block, Source
    from pyport.plotting.displays import View

Kind = StrEnum("Kind", ["overview", "wiggle", "density", "spectrum", "autocorrelation"])
Chosen = Annotated[
    str | None,
    option("FIRST-LAST", "Only these traces, counted from 1; or one, by number or name."),
]

_MOST_WIGGLES = 150


def info(
    given: Input,
    quick: Annotated[bool, flag("--quick", "Read only the headers, not every trace.")] = False,
) -> None:
    """Describe a file of traces or a LAS well log.

    Shows the format, sizes, time axis, amplitudes, dead and NaN traces, and the text header.
    """
    from pyport.io.reading import is_las

    if given.format is None and is_las(given.source):
        _describe_well(given.source)
        return
    source = given.open()
    # A pipe tells its number of traces only once it has been read.
    surveyed = {} if quick else _surveyed(source)
    count = "not counted" if quick and source.is_pipe else f"{source.count}"
    facts = {"File": source.name, "Format": source.format}
    facts |= {"Traces": count, "Samples": f"{source.samples}"}
    facts["Interval"] = "not stated; give --dt"
    facts["Start time"] = f"{source.start_time:g} s"
    if source.dt:
        facts["Interval"] = f"{source.dt:.9g} s (Nyquist {0.5 / source.dt:g} Hz)"
        facts["End time"] = f"{source.start_time + source.dt * (source.samples - 1):g} s"
    if source.names:
        facts["Columns"] = ", ".join(source.names[:20]) + ", ..." * (len(source.names) > 20)
    _print(facts | surveyed)
    if cards := [card for card in source.header.cards if card.strip("C0123456789 ")]:
        print("Text header", *cards, sep="\n  ")


def _print(facts: dict[str, str]) -> None:
    for label, fact in facts.items():
        print(f"{label:<11} {fact}")


def _surveyed(source: "Source") -> dict[str, str]:
    from pyport.cli.running import counted
    from pyport.streaming.survey import Survey

    found = Survey()
    for block in counted(source.blocks(), source):
        found.add(block)
    facts = {}
    if found.earliest_start != found.latest_start:
        facts["Start time"] = f"{found.earliest_start:g} to {found.latest_start:g} s, by trace"
    if found.good_samples:
        facts["Amplitude"] = f"{found.minimum:.7g} to {found.maximum:.7g}, rms {found.rms:.6g}"
    facts["Dead traces"] = f"{found.dead_traces}"
    if found.auxiliary_traces:
        facts["Auxiliary"] = f"{found.auxiliary_traces} traces"
    if found.bad_samples:
        traces = ", ".join(f"trace {number}" for number in found.first_bad_traces)
        facts["NaN or inf"] = f"{found.bad_samples} samples, beginning with {traces}"
    return facts


def _describe_well(path: Path) -> None:
    import numpy as np

    from pyport.io.las_text import read_logs

    logs = read_logs(path)
    rows = len(logs.curves[0].values)
    _print({"File": str(path), "Format": "LAS", "Well": logs.well, "Rows": f"{rows}"})
    for curve in logs.curves:
        known = curve.values[np.isfinite(curve.values)]
        span = f"{known.min():.7g} to {known.max():.7g} {curve.unit}" if known.size else "empty"
        print(f"{curve.mnemonic:<11} {span.strip()}, {rows - known.size} nulls")


def plot(
    given: Input,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out",
            "--plot",
            metavar="FILE",
            help="The picture. Default: IN's name with .png, here.",
        ),
    ] = None,
    kind: Annotated[
        Kind, typer.Option(help="The overview has the section, spectrum and autocorrelation.")
    ] = Kind.overview,
    traces: Chosen = None,
    window: Annotated[str | None, option("T0,T1", "Only these record times, in seconds.")] = None,
    clip: Annotated[
        float, option("PERCENT", "The percentile that fills the scale; lower shows weak events.")
    ] = 99.0,
    length: Annotated[
        float | None, option("S", "The autocorrelation's last lag. Default: 125 samples.")
    ] = None,
    force: Force = False,
) -> None:
    """Draw traces, their spectrum or autocorrelation, or a well's logs.

    A large file is drawn from 1000 evenly spaced traces, or 150 as wiggles.
    """
    from pyport._checks import require_between, require_positive
    from pyport.cli.running import check_picture, picture_bytes
    from pyport.io.atomic import write_files
    from pyport.io.reading import is_las
    from pyport.io.writing import check_outputs

    is_well = given.format is None and is_las(given.source)
    out = out or Path(given.source.name).with_suffix(".png")
    check_picture(out)
    check_outputs([out], [given.source], force)
    require_between("clip", clip, 50.0, 100.0)
    require_positive(length=1.0 if length is None else length)
    if is_well:
        figure = _well_figure(given.source)
    else:
        figure = _figure(_view(given.open(), kind, traces, window), kind, clip, length)
    write_files({out: picture_bytes(figure, out)})
    print(f"Drew {out}")


def _view(source: "Source", kind: Kind, traces: str | None, window: str | None) -> "View":
    from pyport._checks import window_slice
    from pyport.cli.running import PICTURE_TRACES, view

    dt, most = source.interval(), _MOST_WIGGLES if kind == Kind.wiggle else PICTURE_TRACES
    block = source.pick(source.spread(most, *trace_range(source, traces)))
    if bad := block.first_bad_sample():
        warnings.warn(f"{source.name}: {bad}; such samples are drawn as zeros", stacklevel=2)
    whole = view(Path(source.name).name, block, dt)
    span = interval("--window", window)
    gate = window_slice("window", span, dt, whole.data.shape[1], whole.start_time)
    shown = replace(whole, data=whole.data[:, gate], start_time=float(whole.times[gate.start]))
    # Samples of one sign are an attribute or an impedance, which a signed scale would hide.
    return replace(shown, scale="value", unit="Value") if shown.data.min() >= 0 else shown


def _figure(shown: "View", kind: Kind, clip: float, length: float | None) -> "Figure":
    from pyport.plotting import displays

    if kind == Kind.overview:
        return displays.compare([shown], clip, length)
    figure, axes = displays.one_panel(7.0 if kind in (Kind.wiggle, Kind.density) else 4.0)
    if kind == Kind.wiggle:
        displays.draw_wiggles(axes, shown, clip)
    elif kind == Kind.density:
        displays.draw_density(axes, shown, clip)
    elif kind == Kind.spectrum:
        displays.draw_spectra(axes, [shown])
    else:
        displays.draw_autocorrelations(axes, [shown], length)
    return figure


def _well_figure(path: Path) -> "Figure":
    import numpy as np

    from pyport.io.las_text import read_logs
    from pyport.plotting.displays import plot_logs

    logs = read_logs(path)
    depth, *others = logs.curves
    drawn = [curve for curve in others if np.isfinite(curve.values).any()][:8]
    if not drawn:
        raise InputError(f"{path} has no curve with values to draw")
    tracks = {f"{curve.mnemonic} {curve.unit}": curve.values for curve in drawn}
    return plot_logs(logs.well or path.name, depth.values, f"Depth ({depth.unit})", tracks)


def trace_range(source: "Source", text: str | None) -> tuple[int, int]:
    """Return the first index and the end of the traces that an option chooses."""
    if text is None:
        return 0, source.count
    if text in source.names:
        return source.names.index(text), source.names.index(text) + 1
    ends = text.split("-")
    if len(ends) <= 2 and all(end.isdecimal() for end in ends):
        first, last = int(ends[0]), int(ends[-1])
        if 1 <= first <= last <= source.count:
            return first - 1, last
    named = f", or one of {', '.join(source.names[:20])}" if source.names else ""
    raise InputError(f"{source.name} has no traces {text!r}; choose from 1-{source.count}{named}")


def convert(
    given: Input,
    output: Output,
    traces: Chosen = None,
    su_endian: Annotated[
        Endian | None,
        typer.Option(help="Byte order of an SU output. Default: an SU input's, or else big."),
    ] = None,
) -> None:
    """Copy traces to another format.

    IN can be SEG-Y, SU, .npy (traces by samples), a text table or a program's output file.
    Headers go with the traces where OUT has room for them, and samples become floats.
    """
    from pyport.cli.running import counted, outputs, report, write_blocks

    with outputs(output, [given.source]) as files:
        # Choosing traces of a truncated file is a request to recover them.
        source = replace(given, recover=given.recover or traces is not None).open()
        source = source if traces is None else source.part(*trace_range(source, traces))
        order: Any = su_endian
        blocks = counted(_copied(source), source)
        write_blocks(output, files, source, source, blocks, su_endian=order)
    report(output, source)


def _copied(source: "Source") -> "Generator[Block]":
    bad = None
    for block in source.blocks():
        if not bad and (bad := block.first_bad_sample()):
            warnings.warn(f"{source.name}: {bad}; such samples are copied", stacklevel=2)
        yield block
