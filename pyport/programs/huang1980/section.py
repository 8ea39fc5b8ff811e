"""The record-section files of THYSS and MCGIL, and SECTION, which draws them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from pyport.arrays import Doubles, Floats
from pyport.programs.cards import Deck, fixed, fixed_rows
from pyport.programs.plotter import NEW_ORIGIN, PEN_DOWN, Plotter


@dataclass(frozen=True)
class Scale:
    """An axis: its first and last values, its length in inches, and its number of intervals."""

    first: float
    last: float
    inches: float
    intervals: int

    @property
    def per_inch(self) -> float:
        """Data units in one inch."""
        return (self.last - self.first) / self.inches

    @property
    def ticks(self) -> Floats:
        """Tick positions in inches."""
        return np.arange(self.intervals + 1) * (self.inches / self.intervals)


@dataclass(frozen=True)
class Style:
    """The fourth and fifth cards of a section file, in order."""

    traces: int
    evenly_spaced: float
    packed: float
    amplitude_mode: float
    exponential_gain: float
    time_downward: float
    positive_left: float
    linear_gain: float
    fill: float
    reducing_velocity: float
    gain_start: float
    gain_rate: float
    amplitude: float
    first_distance: float
    spacing: float
    spreading: float


def section_header(title: str, distance: Scale, traces: int, fill: int) -> str:
    """Return the five cards that start each file."""
    axes = "".join(
        f"{axis.first:10.3f}{axis.last:10.3f}{axis.inches:10.3f}{axis.intervals:5d}\n"
        for axis in (distance, Scale(0.0, 2.0, 8.0, 20))
    )
    switches = "".join(f"{value:5d}" for value in (traces, 0, 0, 2, 0, 1, 0, 0, fill))
    return f"{title:50}\n{axes}{switches}\n{fixed_rows((0, 0, 0, 1, 0, 0, 0), 7, 10, 3)}"


def section_trace(values: Iterable[float], count: int, distance: float, dt: float) -> str:
    """Return one trace with its header card."""
    header = f"{count:5d}{distance:10.4f}{0:10.4f}{fixed(dt, 10, 4)}{1:20.10f}\n"
    return header + fixed_rows(values, 8, 10, 3)


def draw_section(plotter: Plotter, text: str) -> None:
    """Draw a section file, and move the origin on to the next."""
    # THYSS can declare up to eight more samples than it writes; they are drawn as zeros.
    deck = Deck(text + "0", "section")
    deck.card("a title")
    distance, time = _read_scale(deck), _read_scale(deck)
    switches = deck.reals(9, 9, 5, 0, "switch")
    style = Style(int(switches[0]), *switches[1:], *deck.reals(7, 7, 10, 3, "gain setting"))
    _draw_frame(plotter, text.partition("\n")[0][:50], distance, time, style.traces)
    if style.time_downward == 1:
        plotter.move(0.0, time.inches, NEW_ORIGIN)
    for index in range(style.traces):
        _draw_trace(plotter, deck, index, distance, time, style)
    drop = time.inches if style.time_downward == 1 else 0.0
    plotter.move(distance.inches + 1, -drop - 1, NEW_ORIGIN)


def _read_scale(deck: Deck) -> Scale:
    card = deck.card("an axis")
    first, last, inches = (card.real(10, 3, "an axis setting") for _ in range(3))
    return Scale(first, last, inches, card.integer(5, "the number of intervals", 1, 99999))


def _draw_frame(plotter: Plotter, title: str, distance: Scale, time: Scale, traces: int) -> None:
    lone = traces == 1
    plotter.text(0.0 if lone else 1.0, 0.5, 0.1 if lone else 0.15, title)
    plotter.move(1.0, 1.0, NEW_ORIGIN)
    width, height = distance.inches, time.inches
    sides = (
        (distance.ticks, 0.1j),
        (width + 1j * time.ticks, -0.1),
        (width - distance.ticks + 1j * height, -0.1j),
        (1j * (height - time.ticks), 0.1),
    )
    for points, tick in sides:
        path = points[:, None] + np.array([0, tick, 0])
        plotter.draw(path.real, path.imag)
    for place, station in enumerate([7] if lone else range(1, traces + 1), 1):
        plotter.text(distance.ticks[1] * place - 0.041, 8.2, 0.15, str(station))
    plotter.text(0.29 if lone else 2.6, 8.5, 0.15, "STATION")
    for number, level in enumerate(time.ticks[::-1]):
        plotter.text(-0.5, level - 0.075, 0.15, fixed(number * 0.1, 3, 1))
    plotter.text(-0.8, 3.5, 0.15, "TIME(SECOND)", 90.0)


def _draw_trace(
    plotter: Plotter, deck: Deck, index: int, distance: Scale, time: Scale, style: Style
) -> None:
    card = deck.card("a trace header")
    count = card.integer(5, "the number of samples", 1, 520)
    offset, start, dt = (card.real(10, 4, "a trace setting") for _ in range(3))
    if style.packed == 1:
        values = (np.array(deck.reals(count, 16, 5, 3, "sample")) - 5.001) / 4.99
    else:
        values = np.array(deck.reals(count, 8, 10, 3, "sample"))
    if style.evenly_spaced == 1:
        offset = style.first_distance + index * style.spacing
    if style.reducing_velocity >= 0.001:
        start -= offset / style.reducing_velocity
    times = start + np.arange(count) * dt - time.first
    swing = _deflection(values * card.real(20, 10, "the scale factor"), times, offset, style)
    baseline = (offset - distance.first) / distance.per_inch
    plotter.move(baseline, 0.0)
    if times[0] >= 0:
        plotter.move(baseline, times[0] / time.per_inch, PEN_DOWN)

    fill = style.fill - 2 if style.fill in (3, 4) and index >= 5 else style.fill
    x, y = baseline + (-swing if style.positive_left == 1 else swing), times / time.per_inch
    right = distance.inches + (0.0 if style.traces == 1 else 1.5)
    visible = (x >= -2) & (x <= right) & (y >= 0) & (y <= time.inches)
    shaded = (swing > 0) if fill == 1 else (swing < 0) & (fill == 2)
    # A shaded sample goes to the baseline and back.
    drawn = np.column_stack([visible, visible & shaded, visible & (fill in (1, 2))])
    across = np.column_stack([x, np.full(count, baseline), x])
    down = np.column_stack([-y if style.time_downward == 1 else y] * 3)
    plotter.draw(across[drawn], down[drawn])


def _deflection(values: Doubles, times: Doubles, offset: float, style: Style) -> Floats:
    swing = values * style.amplitude
    if style.amplitude_mode == 0:
        swing /= np.abs(values).max()
    elif style.amplitude_mode == 1:
        swing *= offset**style.spreading
    growth = style.gain_rate * np.maximum(times - style.gain_start, 0.0)
    if style.exponential_gain:
        swing *= np.exp(growth)
    elif style.linear_gain:
        swing *= 1 + growth
    return swing
