"""``seisport tie``."""

import json
import warnings
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, BinaryIO

import typer

from pyport.cli.invert import MultipleKind, Multiples
from pyport.cli.options import Force, Input, interval, option
from pyport.cli.piping import PIPE
from pyport.cli.selection import Selection
from pyport.cli.wavelet import WAVELET, TimeZero, read_source
from pyport.cli.well import TimedWell, WellOptions
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.arrays import Doubles
    from pyport.inversion.tie import WellTie
    from pyport.io.source import Block, Source

# The traces on each side of the well that show the noise, and are drawn.
_NEIGHBOURS = 5
_FIGURES = ("shift", "phase", "scale", "correlation", "chance", "weak", "window")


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
class Products:
    """The files to write."""

    wavelet_out: Annotated[
        Path | None,
        option("FILE", "Write the wavelet with its phase and scale, for `invert --scale 1`."),
    ] = None
    impedance_out: Annotated[
        Path | None, option("FILE", "Write the shifted log, for `invert --background`.")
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
    window: Annotated[
        str | None,
        option("T0,T1", "The record times to compare. Default: all that the log covers."),
    ] = None,
    wavelet: Annotated[
        str | None,
        option(WAVELET, "The wavelet to rotate and scale. Default: the spectrum of the data."),
    ] = None,
    time_zero: TimeZero = None,
    multiples: Multiples = MultipleKind.internal,
    max_shift: Annotated[float, option("S", "The longest shift to try, either way.")] = 0.1,
) -> None:
    """Tie a well to the seismic: find the shift, phase and scale.

    The shift is positive when the seismic is later than the well. Reversed polarity is a phase of
    180 degrees. Then run `invert --wavelet W --scale 1 --background Z` with the two outputs.
    """
    from pyport.cli.running import require_file
    from pyport.inversion.tie import tie_well
    from pyport.io.writing import new_files

    paths = products.checked([well, seismic.source, logs.time_depth, Path(wavelet or well)])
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
        max_shift=max_shift,
        multiples="none" if multiples == MultipleKind.none else "internal",
    )
    with new_files(paths) as files:
        if path := products.wavelet_out:
            first = round(-dt * (len(found.wavelet) // 2), 9)
            _write(files[path], path, found.wavelet, dt, first, products.note)
        if path := products.impedance_out:
            _write(files[path], path, found.impedance, dt, start, products.note)
        if path := products.plot:
            files[path].write(_picture(path, well.name, found, timed, block, row, dt))
        if path := products.json:
            figures = {name: getattr(found, name) for name in _FIGURES} | {"trace": index + 1}
            files[path].write(f"{json.dumps(figures, indent=1)}\n".encode())
    print(*timed.summary, *_figures(found, index), *(f"Wrote {p}" for p in paths), sep="\n")
    _warn(found, max_shift, dt)


def _around(source: "Source", index: int) -> "tuple[Block, int]":
    """Return the well's trace with its neighbours on the same line, and its row among them."""
    from pyport.streaming.steps import finite
    from pyport.streaming.tiles import line_of

    block = source.read(max(index - _NEIGHBOURS, 0), index + _NEIGHBOURS + 1)
    lines = line_of(source)(block)
    block = block.take(lines == lines[block.indices == index])
    return finite(block, source.name), index - int(block.indices[0])


def _write(
    file: BinaryIO, path: Path, values: "Doubles", dt: float, start: float, note: str
) -> None:
    from pyport.io.source import in_memory
    from pyport.io.writing import trace_writer

    like = replace(in_memory(str(path), "", values[None]), dt=dt, start_time=start)
    with trace_writer(file, path, like, note) as write:
        write(like.read(0, 1))


def _picture(
    path: Path, name: str, found: "WellTie", timed: TimedWell, block: "Block", row: int, dt: float
) -> bytes:
    from pyport.cli.running import picture_bytes, view
    from pyport.plotting.ties import plot_tie
    from pyport.wells import log_in_time

    log = log_in_time(timed.well, timed.replacement_velocity, timed.time_depth)
    times = log.times + found.shift
    curves = {
        "Velocity (m/s)": (times, log.velocity),
        "Density (kg/m³)": (times, log.density),
        "Impedance (10⁶)": (times, log.velocity * log.density / 1e6),
    }
    title = (
        f"{name}: shift {1e3 * found.shift:+.1f} ms, phase {found.phase:.0f}°, correlation "
        f"{found.correlation:.2f} (chance {found.chance:.2f}){': too weak to trust' * found.weak}"
    )
    return picture_bytes(plot_tie(title, found, curves, view("", block, dt), row), path)


def _figures(found: "WellTie", index: int) -> list[str]:
    unexplained = max(1 - found.correlation**2, 1e-4) ** 0.5
    return [
        f"Trace {index + 1}, from {found.window[0]:g} to {found.window[1]:g} s",
        f"Shift {found.shift:+.4f} s (positive when the seismic is later)",
        f"Phase {found.phase:.0f} degrees",
        f"Scale {found.scale:.4g}",
        f"Correlation {found.correlation:.2f}; by chance the same search reaches "
        f"{found.chance:.2f} once in 100",
        f"Unexplained {unexplained:.2f} of the trace's rms, a cautious `invert --noise`",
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
    if max_shift and abs(found.shift) > max_shift - 0.01 * dt:
        warnings.warn("the shift is at the limit of the search; raise --max-shift", stacklevel=2)
