"""The background of ``seisport invert``: a value, a file, or wells carried along the structure."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from pyport.cli.options import flag, option
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.arrays import Doubles
    from pyport.inversion.record import Record
    from pyport.io.source import Source
    from pyport.streaming.inverting import Trend
    from pyport.streaming.structure import Beds, Layout, PlacedWell


@dataclass(kw_only=True)
class TrendOptions:
    """What supplies the trend that the wavelet's band lacks."""

    background: Annotated[
        list[str] | None,
        option(
            "VALUE|FILE",
            "Impedance, which supplies the trend that the band lacks: a well's log from `tie`, "
            "which may be repeated; or another file of one trace, or of one for each trace of IN. "
            "A value is a section's level, or the first layer's. Default: 1.",
        ),
    ] = None
    well_trace: Annotated[
        list[int] | None,
        option("N", "The trace of each --background log, from 1. Default: where `tie` put it."),
    ] = None
    horizons: Annotated[
        list[Path] | None,
        option(
            "FILE",
            "Carry the wells along these picks, not along the data's dips: columns of trace, or "
            "of inline and crossline, then times. May be repeated.",
        ),
    ] = None
    flat_background: Annotated[
        bool, flag("--flat-background", "Keep the wells' beds at the wells' times.")
    ] = False
    smoothing: Annotated[
        float, option("S", "The Gaussian that smooths a background file; about 1 / (4 F2).")
    ] = 0.04

    @property
    def files(self) -> list[Path]:
        """The files of impedance."""
        return [Path(text) for text in self.background or () if _number(text) is None]

    def wells(self, source: "Source") -> "list[PlacedWell]":
        """Return the logs at their traces; none unless the background is made of such."""
        if self.horizons and self.flat_background:
            raise InputError("give either --horizons or --flat-background")
        if self.files and len(self.files) < len(self.background or ()):
            raise InputError("--background takes either one value or files, not both")
        if self.well_trace and len(self.well_trace) != len(self.files):
            raise InputError(
                f"give one --well-trace for each --background file: there are "
                f"{len(self.well_trace)} and {len(self.files)}"
            )
        numbers = [self.well_trace[n] if self.well_trace else None for n in range(len(self.files))]
        needed = len(self.files) > 1 or bool(self.horizons)
        if needed and not self.files:
            raise InputError("--horizons carry a well's log; give one with --background")
        placed = (_placed(*each, source, needed) for each in zip(self.files, numbers, strict=True))
        return [well for well in placed if well]

    def trend(
        self, source: "Source", wells: "list[PlacedWell]", record: "Record"
    ) -> "tuple[Trend, str]":
        """Return the background, and a line that says what it is if it comes from a file."""
        from pyport._checks import require_between, require_positive
        from pyport.io.reading import open_traces
        from pyport.streaming.background import Background
        from pyport.streaming.structure import Layout, WellBackground

        if not self.files:
            value = float((self.background or ["1"])[-1])
            require_positive(background=value)
            return value, ""
        if not wells:
            own = open_traces(self.files[0])
            said = (
                f"Background {self.files[0]}, the same at every trace; if it is a well's log, "
                "--well-trace lets it follow the beds and check the result"
            )
            return Background(own, source, self.smoothing), said * (own.count == 1)
        require_between("smoothing", self.smoothing, 0.0)
        layout = Layout.of(source)
        beds, way = self._beds(source, wells, layout, record)
        places = ", ".join(f"{well.name} at trace {well.index + 1}" for well in wells)
        background = WellBackground(wells, beds, layout, record.dt, self.smoothing)
        return background, f"Background {places}" + f", {way}" * (source.count > 1)

    def _beds(
        self, source: "Source", wells: "list[PlacedWell]", layout: "Layout", record: "Record"
    ) -> "tuple[list[Beds], str]":
        import numpy as np

        from pyport.io.horizons import read_horizons
        from pyport.streaming.structure import flat_beds, picked_beds, tracked_beds

        if self.flat_background:
            return list(map(flat_beds, wells)), "flat"
        if not self.horizons:
            beds = [tracked_beds(well, source, layout, record) for well in wells]
            return beds, "carried along the dips of the data"
        span = wells[0].start + record.dt * np.array([0, source.samples - 1])
        picks = np.hstack([read_horizons(path, layout.numbers, span) for path in self.horizons])
        way = f"carried along {picks.shape[1]} horizon{'s' * (picks.shape[1] > 1)}"
        return [picked_beds(well, picks, record.dt) for well in wells], way


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def _placed(path: Path, number: int | None, source: "Source", needed: bool) -> "PlacedWell | None":
    """Read a log at its trace. A file whose place is unknown is refused if that is ``needed``."""
    import warnings

    import numpy as np

    from pyport.inversion.structure import logged_part
    from pyport.io.reading import open_traces
    from pyport.io.tie_notes import damaged, read_notes
    from pyport.streaming.background import Background
    from pyport.streaming.structure import PlacedWell

    own, notes = open_traces(path), read_notes(path)
    for name, count in (("trace", 2), ("lines", 2), ("window", 2)):
        if name in notes and not (len(notes[name]) == count and np.isfinite(notes[name]).all()):
            raise damaged(path, f"{name} needs {count} numbers")
    if number is not None and not 1 <= number <= source.count:
        raise InputError(f"--well-trace is {number}, but {source.name} has 1 to {source.count}")
    if own.count > 1 and (needed or number):
        raise InputError(f"{path} holds {own.count} traces, but a well's log is one")
    index = _noted_index(notes, source) if number is None else number - 1
    if index is None:
        fault = f"the well of {path} has no known place in {source.name}; give --well-trace"
        if needed:
            raise InputError(f"{fault} for each --background")
        if notes:
            warnings.warn(f"{fault} if it lies there. It was tied to other traces", stacklevel=2)
        return None
    block = source.read(index, index + 1)
    log, start = Background(own, source, 0.0).under(block)[0], float(block.starts[0])
    trusted = logged_part(log)
    if "window" in notes:
        first, last = np.rint((notes["window"] - start) / source.interval()).astype(int).tolist()
        trusted = slice(max(first, trusted.start), max(min(last + 1, trusted.stop), 0))
    return PlacedWell(path.name, index, start, log, trusted)


def _noted_index(notes: "dict[str, Doubles]", source: "Source") -> int | None:
    """Find a tie's trace by its inline and crossline, or by its number in a file of that size."""
    from pyport.io.segy_su.headers import line_numbers

    def matching(first: int, stop: int) -> list[int] | None:
        block = source.read(first, stop)
        pairs = line_numbers(block.headers, source.header.line_bytes)
        if pairs is None or "lines" not in notes:
            return None
        found: list[int] = block.indices[(pairs == notes["lines"]).all(axis=1)].tolist()
        return found

    number, count = map(int, notes.get("trace", (0, 0)))
    if count == source.count and 1 <= number <= count and matching(number - 1, number) != []:
        return number - 1
    size = source.block_traces
    firsts = source.firsts(size) if "lines" in notes else ()
    found = [index for first in firsts for index in matching(first, first + size) or ()]
    return found[0] if len(found) == 1 else None
