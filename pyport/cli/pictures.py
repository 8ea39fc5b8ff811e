"""What ``seisport plot`` draws: chosen traces under a display gain, or a well's logs."""

import warnings
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from pyport.cli.options import option
from pyport.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from pyport.cli.selection import Selection
    from pyport.io.source import Block, Source
    from pyport.plotting.displays import View

Kind = StrEnum("Kind", ["overview", "wiggle", "density", "spectrum", "autocorrelation"])

_MOST_WIGGLES, _MOST_LOGS = 150, 8
# On one scale, what is this much weaker than the strongest part cannot be seen.
_VISIBLE_RANGE = 10.0


@dataclass(kw_only=True)
class DisplayGain:
    """The options of ``seisport gain``, for the picture alone."""

    power: Annotated[
        float | None, option("N", "Display gain: record time to this power; 2 suits a raw shot.")
    ] = None
    exponential: Annotated[float | None, option("RATE", "Display gain: exp(RATE t).")] = None
    agc: Annotated[
        float | None, option("S", "Display gain: divide by the rms of a window this long.")
    ] = None

    def __str__(self) -> str:
        given = {name: value for name, value in vars(self).items() if value is not None}
        return " ".join(f"--{name} {value:g}" for name, value in given.items())

    def applied(self, view: "View") -> "View":
        """Return a view with the gain, which its title names."""
        from pyport import amplitudes

        if not str(self):
            return view
        data = amplitudes.gain(
            view.data,
            view.dt,
            power=self.power or 0.0,
            exponential=self.exponential or 0.0,
            start_time=view.start_time,
        )
        if self.agc is not None:
            data = amplitudes.automatic_gain(data, view.dt, self.agc)
        return replace(view, title=f"{view.title}, with {self}", data=data, unit="Gained amplitude")


def trace_view(
    source: "Source",
    kind: Kind,
    selection: "Selection",
    window: tuple[float, float] | None,
    gain: DisplayGain,
) -> "View":
    """Return an even sample of the chosen traces, ready to draw."""
    from pyport._checks import window_slice
    from pyport.cli.running import PICTURE_TRACES, view

    dt, most = source.interval(), _MOST_WIGGLES if kind == Kind.wiggle else PICTURE_TRACES
    indices = selection.indices(source)
    drawn = indices[:: source.spread(most, 0, len(indices)).step]
    block = replace(source.chosen(drawn).read(0, len(drawn)), indices=drawn)
    if bad := block.first_bad_sample():
        warnings.warn(f"{source.name}: {bad}; such samples are drawn as zeros", stacklevel=2)
    whole = view(Path(source.name).name, block, dt)
    whole = gain.applied(_along_line(whole, block, source) if selection.by_line else whole)
    gate = window_slice("window", window, dt, whole.data.shape[1], whole.start_time)
    shown = replace(whole, data=whole.data[:, gate], start_time=float(whole.times[gate.start]))
    # Samples of one sign are an attribute or an impedance, which a signed scale would hide.
    if shown.data.min() >= 0:
        return replace(shown, scale="value", unit="Value")
    if not str(gain) and kind in (Kind.overview, Kind.wiggle, Kind.density):
        _suggest_gain(shown)
    return shown


def _along_line(view: "View", block: "Block", source: "Source") -> "View":
    """Number the traces of one line by the lines that cross it, if those are evenly spaced."""
    import numpy as np

    from pyport.io.segy_su.headers import line_numbers

    numbers = line_numbers(block.headers, source.header.line_bytes)
    for held, (line, axis) in enumerate([("inline", "Crossline"), ("crossline", "Inline")]):
        if numbers is not None and not np.ptp(numbers[:, held]):
            order = np.argsort(along := numbers[:, 1 - held])
            steps = set(np.diff(along[order]))
            if len(steps) < 2 and 0 not in steps:
                title = f"{view.title}, {line} {numbers[0, held]}"
                return replace(
                    view, title=title, data=view.data[order], numbers=along[order], axis=axis
                )
    return replace(view, numbers=np.arange(1, len(view.data) + 1), axis="Trace, of those drawn")


def _suggest_gain(view: "View") -> None:
    import numpy as np

    parts = [np.abs(part[part != 0]) for part in np.array_split(view.data, 8, axis=1)]
    levels = [float(np.percentile(part, 90)) for part in parts if part.size]
    # A single trace is drawn as a graph, and a wavelet is meant to die away.
    if len(view.data) > 1 and max(levels) > _VISIBLE_RANGE * levels[-1]:
        warnings.warn(
            f"the late samples are {max(levels) / levels[-1]:.3g} times weaker than the "
            "strongest; to see them, give --agc 0.5 or --power 2",
            stacklevel=3,
        )


def trace_figure(shown: "View", kind: Kind, clip: float, length: float | None) -> "Figure":
    """Draw one kind of picture of traces."""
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


def well_figure(path: Path) -> "Figure":
    """Draw the sonic and the density, then as many other logs as fit."""
    import numpy as np

    from pyport.io.wells.las_text import read_logs
    from pyport.io.wells.log_curves import DENSITY, SONIC, choose
    from pyport.plotting.displays import plot_logs

    logs = read_logs(path)
    depth, *others = logs.curves
    first = [curve for kind in (SONIC, DENSITY) for curve in choose(logs, kind, None, None)]
    ordered = {curve.mnemonic: curve for curve in [*first, *others]}
    filled = [name for name, curve in ordered.items() if np.isfinite(curve.values).any()]
    if not filled:
        raise InputError(f"{path} has no curve with values to draw")
    left_out = {
        "for lack of room": filled[_MOST_LOGS:],
        "since they hold no numbers": [name for name in ordered if name not in filled],
    }
    for reason, names in left_out.items():
        if names:
            warnings.warn(f"{path}: not drawn, {reason}: {', '.join(names)}", stacklevel=2)
    tracks = {f"{n} {ordered[n].unit}": ordered[n].values for n in filled[:_MOST_LOGS]}
    label = f"{depth.mnemonic} ({depth.unit})" if depth.unit else depth.mnemonic
    return plot_logs(logs.well or path.name, depth.values, label, tracks)
