"""``seisport info``, ``plot`` and ``convert``."""

import warnings
from collections.abc import Generator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pyport.cli.options import Endian, Force, Input, Output, flag, interval, option
from pyport.cli.pictures import DisplayGain, Kind, trace_figure, trace_view, well_figure
from pyport.cli.selection import Selection
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.io.source import Block, Source

Times = Annotated[str | None, option("T0,T1", "Only these record times, in seconds.")]


def info(
    given: Input,
    quick: Annotated[bool, flag("--quick", "Read only the headers, not every trace.")] = False,
) -> None:
    """Describe a file of traces or a LAS well log.

    Shows the format, sizes, time axis, inlines and crosslines, amplitudes, dead and NaN traces,
    and the text header.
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
    from pyport.streaming.lines import LineRanges
    from pyport.streaming.survey import Survey

    found, lines = Survey(), LineRanges(source.header.line_bytes)
    for block in counted(source.blocks(), source):
        found.add(block)
        lines.add(block)
    facts = dict(zip(("Inlines", "Crosslines"), lines.described(), strict=False))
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

    from pyport.io.wells.las_text import read_logs

    logs = read_logs(path)
    rows = len(logs.curves[0].values)
    _print({"File": str(path), "Format": "LAS", "Well": logs.well, "Rows": f"{rows}"})
    for curve in logs.curves:
        known = curve.values[np.isfinite(curve.values)]
        span = f"{known.min():.7g} to {known.max():.7g} {curve.unit}" if known.size else "empty"
        print(f"{curve.mnemonic:<11} {span.strip()}, {rows - known.size} nulls")


def plot(
    selection: Selection,
    gain: DisplayGain,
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
    window: Times = None,
    clip: Annotated[
        float, option("PERCENT", "The percentile that fills the scale; lower shows weak events.")
    ] = 99.0,
    length: Annotated[
        float | None, option("S", "The autocorrelation's last lag. Default: 125 samples.")
    ] = None,
    force: Force = False,
) -> None:
    """Draw traces, their spectrum or autocorrelation, or a well's logs.

    A large file is drawn from 1000 evenly spaced traces, or 150 as wiggles. A raw shot needs a
    display gain, such as --agc 0.5, which the spectrum and the autocorrelation then have too.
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
        if selection.by_line or str(gain):
            raise InputError(f"{given.source} is a well log, which has no lines and takes no gain")
        figure = well_figure(given.source)
    else:
        shown = trace_view(given.open(), kind, selection, interval("--window", window), gain)
        figure = trace_figure(shown, kind, clip, length)
    write_files({out: picture_bytes(figure, out)})
    print(f"Drew {out}")


def convert(
    selection: Selection,
    given: Input,
    output: Output,
    window: Times = None,
    su_endian: Annotated[
        Endian | None,
        typer.Option(help="Byte order of an SU output. Default: an SU input's, or else big."),
    ] = None,
) -> None:
    """Copy traces, or some of them, to another format.

    IN can be SEG-Y, SU, .npy (traces by samples), a text table or a program's output file.
    Headers go with the traces where OUT has room for them, and samples become floats.
    """
    from pyport.cli.running import counted, outputs, report, write_blocks

    with outputs(output, [given.source]) as files:
        # Choosing traces of a truncated file is a request to recover them.
        source = replace(given, recover=given.recover or selection.traces is not None).open()
        source = selection.narrow(source).during(interval("--window", window))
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
