"""The shifts, phase and scale that tie a well's synthetic to the seismic trace beside it."""

# Unported module: no listing has this.

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft, ndimage

from pyport._checks import as_doubles, as_series, require_between, require_count
from pyport.arrays import Doubles
from pyport.inversion._dips import measure_dips, unlike_parts
from pyport.inversion._spectrum import end_taper
from pyport.inversion._stretch import Stretch
from pyport.inversion._tie_search import FEWEST_SAMPLES, Reflections, Search, with_random_phases
from pyport.inversion.forward import Multiples
from pyport.inversion.misfit import TiedWavelet, TieMisfit, measure_misfit
from pyport.inversion.record import Record
from pyport.inversion.source import Source, Trapezoid, as_source

# A tie below this explains under a quarter of the trace's energy, however unlikely by chance.
WEAKEST = 0.5
_TRIALS, _CHANCE_PERCENTILE = 1000, 99
_MOST_STRETCH = 0.3
# A wavelet's tails are cut where this share of its energy is left.
_TAILS = 1e-6


@dataclass(frozen=True, eq=False)
class WellTie:
    """How a well's synthetic fits a trace.

    Attributes
    ----------
    shift
        Seconds to add to the well's times: positive when the seismic is later. For a stretched
        log it is the mean of ``shifts`` in the window.
    phase, scale
        The degrees, from -180 to 180, added to the phase of the wavelet, and the positive factor
        on it. Reversed polarity is a phase of 180.
    correlation, chance
        The correlation of synthetic and trace in the window; and what the same search, with the
        same freedom to stretch, exceeds on 1 in 100 traces that have this one's spectrum and
        random phases.
    window
        The first and last times that were compared, in seconds.
    wavelet
        With the phase and the scale: an odd number of samples, time zero in the middle.
    impedance, synthetic, shifts
        The tied log, its trace, and the seconds by which it was moved, at the samples of the
        seismic.
    stretch
        The greatest relative change of velocity that the shifts imply: 0 for a bulk shift.
    phase_range
        The 95% interval of the phase, in degrees. It may reach past 180.
    misfit
        What the synthetic leaves unexplained at each frequency. ``wavelet`` brings it along to
        ``invert_section``.
    """

    shift: float
    phase: float
    scale: float
    correlation: float
    chance: float
    window: tuple[float, float]
    wavelet: Doubles
    impedance: Doubles
    synthetic: Doubles
    shifts: Doubles = field(default_factory=lambda: np.zeros(0))
    stretch: float = 0.0
    phase_range: tuple[float, float] = (-180.0, 180.0)
    misfit: TieMisfit | None = None

    @property
    def weak(self) -> bool:
        """Whether the correlation is too low to trust: within chance, or under 0.5."""
        return self.correlation <= max(self.chance, WEAKEST)


def tie_well(
    impedance: ArrayLike,
    traces: ArrayLike,
    dt: float,
    wavelet: Trapezoid | ArrayLike | None = None,
    *,
    well_trace: int | None = None,
    start_time: float = 0.0,
    window: tuple[float, float] | None = None,
    max_shift: float = 0.1,
    multiples: Multiples = "internal",
    max_stretch: float = 0.1,
    measured: tuple[float, float] | None = None,
    phase: float | None = None,
    wavelet_length: float | None = None,
) -> WellTie:
    """Find the shifts, phase and scale at which a well's synthetic best matches the seismic.

    The shifts and phase give the greatest correlation. The log is stretched and squeezed only if
    that gains more than it would on a log whose times are right; otherwise it gets one shift.

    The scale gives the synthetic the energy that the trace shares with its neighbours. Least
    squares would shrink it with the correlation, and an inversion would then exaggerate every
    contrast. Averaging a log over each sample weakens its reflections, by about 6% for 10 to 60 Hz
    at 4 ms, and the scale makes up for that too.

    Parameters
    ----------
    impedance
        The log every ``dt`` seconds from time 0, as ``well_impedance`` returns it.
    traces, well_trace
        The trace at the well; or a few traces along a line, and the index of the well's, which
        is by default the middle one. Sample ``k`` is at ``start_time + k * dt`` seconds.
    wavelet
        As in ``invert_trace``. The default has zero phase, a peak of 1, and the trace's amplitude
        spectrum over that of the log's reflections.
    window
        The seismic times to compare. The default is all that the log and the trace share.
    max_shift
        The longest shift to try either way, in seconds.
    multiples
        As in ``invert_section``.
    max_stretch
        The greatest relative change of velocity that stretching may imply, up to 0.3. With 0 the
        log gets one shift. Its impedances are never changed.
    measured
        The log's own times between which it can be trusted. They narrow the default window.
    phase, wavelet_length
        Degrees, and seconds from end to end, to fix what is otherwise found.

    Examples
    --------
    >>> from pyport import impedance_synthetic, trapezoid_wavelet
    >>> log = np.repeat([4e6, 5e6, 4.4e6, 6e6, 5e6], [30, 12, 25, 8, 40])
    >>> pulse = trapezoid_wavelet((5, 10, 50, 70), 0.004, 0.2)
    >>> tie = tie_well(log, -50 * impedance_synthetic(log, pulse), 0.004, pulse, start_time=0.02)
    >>> round(tie.shift, 4), round(abs(tie.phase)), round(tie.scale, 1), tie.weak
    (0.02, 180, 50.0, False)
    """
    log = as_series(impedance, "impedance", min_samples=2)
    data, well_trace = _checked_traces(traces, well_trace)
    trace = data[well_trace]
    axis = Record.checked(dt, len(trace), start_time, [1.0], multiples)
    require_between("max_shift", max_shift, 0.0, dt * (len(trace) + len(log)))
    require_between("max_stretch", max_stretch, 0.0, _MOST_STRETCH)
    if measured is not None and not (len(measured) == 2 and measured[0] < measured[1]):
        raise ValueError(f"measured must be two rising times, not {measured}")
    if phase is not None:
        require_between("phase", phase, -np.inf)
    if wavelet_length is not None:
        require_between("wavelet_length", wavelet_length, 4 * dt, 2 * dt * len(trace))
    fitter = _Fitter(
        trace,
        window,
        given=None if wavelet is None else as_source(wavelet, dt),
        phase=None if phase is None else math.radians(math.remainder(phase, 360)),
        half=None if wavelet_length is None else round(wavelet_length / dt / 2),
    )
    well = Reflections(log, axis, max_shift, measured)
    search, shift = fitter.rigid(well)
    shifts, chance = fitter.stretched(well, search, shift, max_stretch if max_shift else 0.0)
    if shifts is not None:
        # The log is stretched, and not its synthetic, so that the wavelet keeps its shape.
        times = dt * np.arange(len(log) + math.ceil(max_shift / dt))
        moved = _log_at(log, (times - np.interp(times, well.times, shifts)) / dt)
        gate = well.gate(trace, window, float(np.mean(shifts[search.gate])))
        well, shift = Reflections(moved, axis, max_shift), 0.0
        search = fitter.search(well, gate, shift)
    else:
        shifts = np.full(len(trace), shift)

    gate, values = search.gate, trace[search.gate]
    angle = search.best_phase(values, shift)
    pulse = _rotated(search.record, angle, fitter.half)
    unit = Search(well, pulse, gate, 0.0).synthetic(shift, 0.0)
    energy, product = float(unit[gate] @ unit[gate]), float(unit[gate] @ values)
    shared = _shared_energy(data, well_trace, gate, search.record)
    scale = max(product / energy, math.sqrt(shared / energy))
    tied = _log_at(log, (well.times - shifts) / dt)
    found = (scale * pulse).view(TiedWavelet)
    found.misfit = measure_misfit([(values, scale * unit[gate], tied[gate])], search.record)
    first, last = well.times[gate][[0, -1]].tolist()
    return WellTie(
        shift=float(shifts[gate].mean()),
        phase=math.degrees(angle),
        scale=scale,
        correlation=product / math.sqrt(energy * float(values @ values)),
        chance=chance,
        window=(round(first, 9), round(last, 9)),
        wavelet=found,
        impedance=tied,
        synthetic=scale * unit,
        shifts=shifts,
        stretch=float(np.abs(np.diff(shifts)).max() / dt),
        phase_range=search.phase_range(values, shift, angle),
        misfit=found.misfit,
    )


def _checked_traces(traces: ArrayLike, well_trace: int | None) -> tuple[Doubles, int]:
    data = np.atleast_2d(as_doubles(traces, "traces", min_samples=FEWEST_SAMPLES))
    if data.ndim != 2 or not len(data):
        raise ValueError(f"traces must have the shape (traces, samples), not {data.shape}")
    well_trace = len(data) // 2 if well_trace is None else well_trace
    require_count("well_trace", well_trace, 0)
    require_between("well_trace", well_trace, 0, len(data) - 1)
    if not data[well_trace].any():
        raise ValueError("the trace at the well is dead; choose a neighbour")
    return data, well_trace


@dataclass(frozen=True)
class _Fitter:
    """The trace, and what the caller has fixed: a wavelet, its phase, and half its samples."""

    trace: Doubles
    window: tuple[float, float] | None
    given: Source | None
    phase: float | None
    half: int | None

    def search(self, well: Reflections, gate: slice, shift: float) -> Search:
        source = self.given
        if source is None:
            source = well.wavelet(self.trace, gate, shift, self.half)
        return Search(well, source, gate, self.phase)

    def rigid(self, well: Reflections) -> tuple[Search, float]:
        """Return the best bulk shift, and its search."""
        shift = 0.0
        # The first shift tells the second search which part of the trace the log describes.
        for _ in range(2):
            search = self.search(well, well.gate(self.trace, self.window, shift), shift)
            shift = search.best_shift(self.trace[search.gate])
        return search, shift

    def stretched(
        self, well: Reflections, search: Search, shift: float, limit: float
    ) -> tuple[Doubles | None, float]:
        """Return each sample's shift if stretching is worth it, and the level of chance."""
        values = self.trace[search.gate]
        trials, shifts = with_random_phases(values, _TRIALS), None
        reached = search.best_correlations(trials)
        if limit:
            stretch = Stretch(search, limit)
            rigid = search.synthetic(shift, search.best_phase(values, shift))[search.gate]
            # Stretching was on offer whether or not it is taken, so chance has it too.
            reached = np.maximum(reached, stretch.best_correlations(trials))
            if stretch.is_needed(values, rigid):
                shifts = np.interp(well.times, search.times, stretch.best_shifts(values))
        return shifts, float(np.percentile(reached, _CHANCE_PERCENTILE))


def _log_at(log: Doubles, places: Doubles) -> Doubles:
    """Read a log between its samples. Straight lines would dull it by a quarter at half Nyquist."""
    inside = places.clip(0, len(log) - 1)
    curve = np.exp(ndimage.map_coordinates(np.log(log), [inside], order=3, mode="nearest"))
    # A spline rings on where the log is constant, as it is above and below the sonic.
    below, above = log[np.floor(inside).astype(np.intp)], log[np.ceil(inside).astype(np.intp)]
    return np.asarray(np.where(np.abs(above / below - 1) < 1e-9, below, curve))


def _shared_energy(traces: Doubles, well_trace: int, gate: slice, record: Record) -> float:
    """Return the energy of the well's trace in the gate, less the share that is noise."""
    energy, live = float(np.square(traces[well_trace, gate]).sum()), traces[traces.any(axis=1)]
    if len(live) == 1:
        return energy
    live = live / np.abs(live).max()
    unlike = unlike_parts(live, measure_dips(live, record))
    noise, total = (np.median(np.square(each[:, gate]).sum(axis=1)) for each in (unlike, live))
    return energy * max(1.0 - float(noise / total), 0.0) if total else energy


def _rotated(record: Record, phase: float, half: int | None) -> Doubles:
    """Return the wavelet's centred samples with ``phase`` radians added.

    It keeps ``half`` samples on either side, or by default all but its faint tails.
    """
    middle = record.period // 2
    values = np.roll(fft.irfft(record.spectrum * np.exp(1j * phase)), middle)
    if half is not None:
        kept = np.pad(values, half)[middle : middle + 2 * half + 1]
        return np.asarray(kept * end_taper(len(kept)))
    by_lag = values[middle:] ** 2 + values[middle:0:-1] ** 2
    half = max(int(np.searchsorted(np.cumsum(by_lag), (1 - _TAILS) * by_lag.sum())), 1)
    return values[middle - half : middle + half + 1]
