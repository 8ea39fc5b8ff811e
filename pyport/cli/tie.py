"""``seisport tie``."""

import json
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, BinaryIO

import typer

from pyport.cli.invert import MultipleKind, Multiples
from pyport.cli.options import Force, Input, interval, option
from pyport.cli.piping import PIPE
from pyport.cli.selection import Selection
from pyport.cli.wavelet import WAVELET, TimeZero, read_source
from pyport.cli.well import TimedWell, WellOptions
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.inversion.tie import WellTie
    from pyport.io.source import Block, Source

# The traces on each side of the well that show the noise, and are drawn.
_NEIGHBOURS = 5
_FIGURES = (
    "shift",
    "phase",
    "scale",
    "correlation",
    "chance",
    "weak",
    "window",
    "stretch",
    "phase_range",
)


@dataclass(kw_only=True)
class Seismic(Input):
    """A file of traces, and the well's place in it."""

    source: Annotated[Path, typer.Argument(metavar="SEISMIC", help="A stacked line or volume.")]
    trace: Annotated[int | None, option("N", "The trace at the well, counting from 1.")] = None
    inline: Annotated[int | None, option("I", "Or the well's inline, with --crossline.")] = None
    crossline: Annotated[int | None, option("X", "The well's crossline.")] = None

    def well_index(self, source: "Source") -> int:
        """Return the index of the trace at the well."""
        given = (self.trace is not None, self.inline is not None, self.crossline is not None)
        if given == (False, True, True):
            return self._numbered(source)
        if given != (True, False, False) and (any(given) or source.count > 1):
            raise InputError("place the well with either --trace, or --inline and --crossline")
        number = 1 if self.trace is None else self.trace
        if not 1 <= number <= source.count:
            raise InputError(f"--trace is {number}, but {source.name} has 1 to {source.count}")
        return number - 1

    def _numbered(self, source: "Source") -> int:
        found = Selection(inline=str(self.inline), crossline=str(self.crossline)).indices(source)
        if len(found) > 1:
            raise InputError(
                f"{source.name} has {len(found)} traces at inline {self.inline}, crossline "
                f"{self.crossline}; stack them, or choose one with --trace"
            )
        return int(found[0])


@dataclass(kw_only=True)
class Timing:
    """How far the log may be moved."""

    max_shift: Annotated[float, option("S", "The longest shift to try, either way.")] = 0.1
    max_stretch: Annotated[
        float,
        option(
            "SHARE",
            "The most by which stretching and squeezing may change velocity; 0 gives one shift.",
        ),
    ] = 0.1


@dataclass(kw_only=True)
class Products:
    """The files to write."""

    wavelet_out: Annotated[
        Path | None,
        option("FILE", "Write the wavelet with its phase, scale and misfit, for `invert`."),
    ] = None
    impedance_out: Annotated[
        Path | None, option("FILE", "Write the tied log with its place, for `invert --background`.")
    ] = None
    plot: Annotated[
        Path | None, option("FILE", "Draw the logs and the synthetic beside the traces.")
    ] = None
    json: Annotated[Path | None, option("FILE", "Also write the figures as JSON.")] = None
    force: Force = False
    note: str = ""

    def checked(self, inputs: list[Path | None]) -> list[Path]:
        """Return the paths, refusing before the work any that could not be written."""
        from pyport.cli.running import check_picture
        from pyport.io.writing import check_outputs, output_format

        paths = list(filter(None, (self.wavelet_out, self.impedance_out, self.plot, self.json)))
        if PIPE in paths:
            raise InputError("tie's outputs need names, not -")
        check_outputs(paths, filter(None, inputs), self.force)
        if self.wavelet_out and output_format(self.wavelet_out) == "npy":
            raise InputError(f"{self.wavelet_out} could not hold the time zero; end it with .txt")
        if self.impedance_out:
            output_format(self.impedance_out)
        if self.plot:
            check_picture(self.plot)
        return paths


def tie(
    well: Annotated[Path, typer.Argument(metavar="WELL.las", help="Sonic and density logs.")],
    seismic: Seismic,
    logs: WellOptions,
    products: Products,
    timing: Timing,
    window: Annotated[
        str | None,
        option("T0,T1", "The record times to compare. Default: where both logs were measured."),
    ] = None,
    wavelet: Annotated[
        str | None,
        option(WAVELET, "The wavelet to rotate and scale. Default: the spectrum of the data."),
    ] = None,
    time_zero: TimeZero = None,
    wavelet_length: Annotated[
        float | None, option("S", "From end to end. Default: twelve periods, and its tails.")
    ] = None,
    phase: Annotated[
        float | None, option("DEGREES", "Fix the wavelet's phase. Default: the best.")
    ] = None,
    multiples: Multiples = MultipleKind.internal,
) -> None:
    """Tie a well to the seismic: find the shift and stretch, the phase and the scale.

    The shift is positive when the seismic is later than the well. Reversed polarity is a phase of
    180 degrees. Then run `invert --wavelet W --background Z` with the two outputs.
    """
    from pyport.cli.running import require_file
    from pyport.inversion.tie import tie_well
    from pyport.io.writing import new_files

    paths = products.checked(
        [well, seismic.source, logs.time_depth, logs.deviation, Path(wavelet or well)]
    )
    if time_zero is not None and wavelet is None:
        raise InputError("--time-zero applies to a wavelet from a file; give it with --wavelet")
    source = seismic.open()
    require_file(source, "tie looks for the well's trace")
    dt, timed, index = source.interval(), logs.read(well), seismic.well_index(source)
    block, row = _around(source, index)
    start = float(block.starts[row])
    found = tie_well(
        timed.impedance(dt),
        block.data * block.live[:, None],
        dt,
        None if wavelet is None else read_source(wavelet, 0.0, dt, time_zero),
        well_trace=row,
        start_time=start,
        window=interval("--window", window),
        max_shift=timing.max_shift,
        max_stretch=timing.max_stretch,
        measured=_measured(timed, start, start + dt * source.samples),
        phase=phase,
        wavelet_length=wavelet_length,
        multiples="none" if multiples == MultipleKind.none else "internal",
    )
    with new_files(paths) as files:
        _write(files, products, found, source, block.take(slice(row, row + 1)))
        if path := products.plot:
            files[path].write(_picture(path, well.name, found, timed, block, row, dt))
        if path := products.json:
            figures = {name: getattr(found, name) for name in _FIGURES} | {"trace": index + 1}
            files[path].write(f"{json.dumps(figures, indent=1)}\n".encode())
    said = _figures(found, index, timing, fixed_phase=phase is not None)
    print(*timed.summary, *said, *(f"Wrote {p}" for p in paths), sep="\n")
    _warn(found, timing.max_shift, dt)


def _measured(timed: TimedWell, start: float, end: float) -> tuple[float, float]:
    """Return the times at which the logs were measured, within those of the trace."""
    log = timed.log()
    recorded = (log.times >= start) & (log.times <= end)
    return log._replace(has_sonic=log.has_sonic & recorded).measured()


def _around(source: "Source", index: int) -> "tuple[Block, int]":
    """Return the well's trace with its neighbours on the same line, and its row among them."""
    from pyport.streaming.steps import finite
    from pyport.streaming.tiles import line_of

    block = source.read(max(index - _NEIGHBOURS, 0), index + _NEIGHBOURS + 1)
    lines = line_of(source)(block)
    block = block.take(lines == lines[block.indices == index])
    return finite(block, source.name), index - int(block.indices[0])


def _write(
    files: dict[Path, BinaryIO],
    products: Products,
    found: "WellTie",
    source: "Source",
    trace: "Block",
) -> None:
    """Write the wavelet with its misfit, and the log with its place among the traces."""
    from pyport.io.segy_su.headers import line_numbers
    from pyport.io.tie_notes import holds_notes, write_noted

    dt = source.interval()
    if path := products.wavelet_out:
        axis, misfit = (dt, round(-dt * (len(found.wavelet) // 2), 9)), vars(found.misfit)
        write_noted(files[path], path, found.wavelet, axis, products.note, misfit, digits=4)
    if path := products.impedance_out:
        place: dict[str, Any] = {
            "trace": (trace.indices[0] + 1, source.count),
            "window": found.window,
        }
        if (lines := line_numbers(trace.headers, source.header.line_bytes)) is not None:
            place["lines"] = lines[0]
        axis = (dt, float(trace.starts[0]))
        write_noted(files[path], path, found.impedance, axis, products.note, place)
        if not holds_notes(path):
            warnings.warn(
                f"{path} cannot hold the well's place, as .txt and .sgy do; give `invert "
                f"--well-trace {trace.indices[0] + 1}`",
                stacklevel=2,
            )


def _picture(
    path: Path, name: str, found: "WellTie", timed: TimedWell, block: "Block", row: int, dt: float
) -> bytes:
    import numpy as np

    from pyport.cli.running import picture_bytes, view
    from pyport.plotting.ties import plot_tie

    log, seismic = timed.log(), view("", block, dt)
    times = log.times + np.interp(log.times, seismic.times - found.shifts, found.shifts)
    curves = {
        "Velocity (m/s)": (times, log.velocity),
        "Density (kg/m³)": (times, log.density),
        "Impedance (10⁶)": (times, log.velocity * log.density / 1e6),
    }
    low, high = found.phase_range
    title = (
        f"{name}: shift {1e3 * found.shift:+.1f} ms, phase {found.phase:.0f}° ({low:.0f}° to "
        f"{high:.0f}°), correlation {found.correlation:.2f} (chance {found.chance:.2f})"
        f"{': too weak to trust' * found.weak}"
    )
    return picture_bytes(plot_tie(title, found, curves, seismic, row), path)


def _figures(found: "WellTie", index: int, timing: Timing, fixed_phase: bool) -> list[str]:
    low, high = found.phase_range
    spread = "as given" if fixed_phase else f"95% range {low:.0f} to {high:.0f}"
    allowed = f"a change of velocity of up to {timing.max_stretch:.0%}"
    stretch = f"Not stretched: {allowed} gains no more than chance would"
    if found.stretch:
        stretch = (
            f"Stretched by shifts of {found.shifts.min():+.4f} to {found.shifts.max():+.4f} s, "
            f"which change velocity by at most {found.stretch:.1%} (limit {timing.max_stretch:.1%})"
        )
    return [
        f"Trace {index + 1}, from {found.window[0]:g} to {found.window[1]:g} s",
        f"Shift {found.shift:+.4f} s (positive when the seismic is later)",
        *[stretch] * bool(timing.max_stretch and timing.max_shift),
        f"Phase {found.phase:.0f} degrees ({spread})",
        f"Scale {found.scale:.4g}",
        f"Correlation {found.correlation:.2f}; by chance the same search reaches "
        f"{found.chance:.2f} once in 100",
        f"Unexplained {max(1 - found.correlation**2, 0.0) ** 0.5:.2f} of the trace's rms",
    ]


def _warn(found: "WellTie", max_shift: float, dt: float) -> None:
    if found.weak:
        reason = (
            "chance could give it"
            if found.correlation <= found.chance
            else "it explains under a quarter of the trace"
        )
        warnings.warn(
            f"the tie is too weak to trust: {reason}. Check the well's trace, the time-depth "
            "relation and the window",
            stacklevel=2,
        )
    if max_shift and abs(found.shifts).max() > max_shift - 0.01 * dt:
        warnings.warn("the shift is at the limit of the search; raise --max-shift", stacklevel=2)
