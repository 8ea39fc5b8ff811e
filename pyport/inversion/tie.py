"""The shift, phase and scale that tie a well's synthetic to the seismic trace beside it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft, optimize

from pyport._checks import as_doubles, as_series, require_between, require_count, window_slice
from pyport.arrays import Doubles
from pyport.inversion._dips import measure_dips, unlike_parts
from pyport.inversion._levels import unmuted
from pyport.inversion._spectrum import zero_phase_wavelet
from pyport.inversion.forward import Multiples
from pyport.inversion.record import Record
from pyport.inversion.source import Source, Trapezoid, as_source
from pyport.synthetics import layered_response, reflection_coefficients

# A tie below this explains under a quarter of the trace's energy, however unlikely by chance.
WEAKEST = 0.5
_TRIALS, _CHANCE_PERCENTILE = 1000, 99
# The default window runs this many seconds past the log's first and last reflections.
_BEYOND_LOG = 0.04
_FEWEST_SAMPLES = 16
_NO_REFLECTION = 1e-9
# A wavelet's tails are cut where this share of its energy is left.
_TAILS = 1e-6


@dataclass(frozen=True, eq=False)
class WellTie:
    """How a well's synthetic fits a trace.

    Attributes
    ----------
    shift
        Seconds to add to the well's times: positive when the seismic is later.
    phase, scale
        The degrees, from -180 to 180, added to the phase of the wavelet, and the positive factor
        on it. Reversed polarity is a phase of 180.
    correlation, chance
        The correlation of synthetic and trace in the window; and what the same search exceeds on
        1 in 100 traces that have this one's spectrum and random phases.
    window
        The first and last times that were compared, in seconds.
    wavelet
        With the phase and the scale: an odd number of samples, time zero in the middle.
    impedance, synthetic
        The shifted log and its trace, at the samples of the seismic.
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
) -> WellTie:
    """Find the shift, phase and scale at which a well's synthetic best matches the seismic.

    The shift and phase give the greatest correlation. The scale gives the synthetic the energy
    that the trace shares with its neighbours. Least squares would shrink it with the correlation,
    and an inversion would then exaggerate every contrast. Averaging a log over each sample weakens
    its reflections, by about 6% for 10 to 60 Hz at 4 ms, and the scale makes up for that too.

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
    data = np.atleast_2d(as_doubles(traces, "traces", min_samples=_FEWEST_SAMPLES))
    if data.ndim != 2 or not len(data):
        raise ValueError(f"traces must have the shape (traces, samples), not {data.shape}")
    well_trace = len(data) // 2 if well_trace is None else well_trace
    require_count("well_trace", well_trace, 0)
    require_between("well_trace", well_trace, 0, len(data) - 1)
    trace = data[well_trace]
    if not trace.any():
        raise ValueError("the trace at the well is dead; choose a neighbour")
    axis = Record.checked(dt, len(trace), start_time, [1.0], multiples)
    require_between("max_shift", max_shift, 0.0, dt * (len(trace) + len(log)))
    well, given = _Well(log, axis, max_shift), None if wavelet is None else as_source(wavelet, dt)

    shift = 0.0
    # The first shift tells the second search which part of the trace the log describes.
    for _ in range(2):
        gate = well.gate(trace, window, shift)
        source = well.wavelet(trace, gate, shift) if given is None else given
        search = _Search(well, source, gate)
        shift = search.best_shift(trace[gate])

    pair = search.synthetics(np.array([shift]))[0]
    cosine, sine = np.linalg.lstsq(pair[:, gate].T, trace[gate])[0]
    phase = math.atan2(sine, cosine)
    unit = math.cos(phase) * pair[0] + math.sin(phase) * pair[1]
    energy = float(unit[gate] @ unit[gate])
    shared = _shared_energy(data, well_trace, gate, search.record)
    scale = max(math.hypot(cosine, sine), math.sqrt(shared / energy))
    first, last = well.times[gate][[0, -1]].tolist()
    return WellTie(
        shift=shift,
        phase=math.degrees(phase),
        scale=scale,
        correlation=float(unit[gate] @ trace[gate] / np.linalg.norm(trace[gate]) / energy**0.5),
        chance=search.chance(trace[gate]),
        window=(round(first, 9), round(last, 9)),
        wavelet=scale * _rotated(search.record, phase),
        impedance=np.exp(np.interp(well.times - shift, dt * np.arange(len(log)), np.log(log))),
        synthetic=scale * unit,
    )


class _Well:
    """A log's response to a spike, beside the time axis of the seismic."""

    def __init__(self, log: Doubles, axis: Record, max_shift: float) -> None:
        self.axis, self.max_shift = axis, max_shift
        self.times: Doubles = axis.start_time + axis.dt * np.arange(axis.samples, dtype=np.float64)
        coefficients = reflection_coefficients(log)
        reflecting = axis.dt * np.flatnonzero(np.abs(coefficients) > _NO_REFLECTION)
        if not len(reflecting):
            raise ValueError("impedance is the same throughout, so it has no reflections to tie")
        self._span = (reflecting[0] - _BEYOND_LOG, reflecting[-1] + _BEYOND_LOG)
        if self.times[0] > self._span[1] or self.times[-1] < self._span[0]:
            raise ValueError(self._apart("the trace", self.times[0], self.times[-1]))
        # Multiples go on after the log has ended.
        samples = math.ceil((self.times[-1] + max_shift) / axis.dt) + axis.samples // 4
        self.response = np.pad(coefficients, (0, max(samples - len(log), 0)))
        if axis.multiples:
            self.response = np.asarray(layered_response(self.response), np.float64)

    def gate(self, trace: Doubles, window: tuple[float, float] | None, shift: float) -> slice:
        """Return the samples to compare: the window's or the shifted log's, less any mute."""
        axis = self.axis
        logged = (self.times >= self._span[0] + shift) & (self.times <= self._span[1] + shift)
        chosen = logged
        if window is not None:
            chosen = np.zeros(axis.samples, np.bool_)
            chosen[window_slice("window", window, axis.dt, axis.samples, axis.start_time)] = True
            if not (chosen & logged).any():
                raise ValueError(self._apart("window", *window))
        inside = np.flatnonzero(chosen & unmuted(trace))
        if len(inside) < _FEWEST_SAMPLES or not np.ptp(trace[inside]):
            raise ValueError(
                f"a tie needs {_FEWEST_SAMPLES} live samples that vary, but the "
                f"{'log covers' if window is None else 'window holds'} {len(inside)} of the trace's"
            )
        return slice(inside[0], inside[-1] + 1)

    def wavelet(self, trace: Doubles, gate: slice, shift: float) -> Doubles:
        """Estimate the zero-phase wavelet in a gate."""
        first = round((self.times[gate.start] - shift) / self.axis.dt)
        places = first + np.arange(gate.stop - gate.start)
        reflections = np.interp(places, np.arange(len(self.response)), self.response, 0.0, 0.0)
        if np.abs(reflections).max() < _NO_REFLECTION:
            raise ValueError(self._apart("window", *self.times[gate][[0, -1]]))
        return zero_phase_wavelet(trace[gate], reflections)

    def _apart(self, name: str, first: float, last: float) -> str:
        top, base = self._span[0] + _BEYOND_LOG, self._span[1] - _BEYOND_LOG
        return f"{name} spans {first:g} to {last:g} s, and misses the log at {top:g} to {base:g} s"


class _Search:
    """Every shift of one synthetic. At each, the best phase follows by least squares."""

    def __init__(self, well: _Well, source: Source, gate: slice) -> None:
        axis, self._gate, self._max_shift = well.axis, gate, well.max_shift
        early = math.ceil((well.max_shift + max(-axis.start_time, 0.0)) / axis.dt)
        self.record = Record(axis.dt, axis.samples, axis.start_time, source)
        whole = Record(axis.dt, len(well.response) + early, 0.0, source)
        self._spectrum = fft.rfft(well.response, whole.period) * whole.spectrum
        self._angles = 2 * np.pi * fft.rfftfreq(whole.period, axis.dt)
        count = math.ceil(well.max_shift / (axis.dt * self.record.cell / 4))
        self._shifts = np.linspace(-well.max_shift, well.max_shift, 2 * count + 1)
        pairs = self.synthetics(self._shifts)[..., gate]
        # Without this floor, a shift that leaves only the synthetic's tails could win.
        self._floor = 1e-4 * np.square(pairs).sum(axis=-1).max()
        self._bases = self._orthonormal(pairs)

    def synthetics(self, shifts: Doubles) -> Doubles:
        """Return for each shift the synthetic, and the same with 90 degrees added."""
        delays = np.exp(-1j * np.outer(shifts - self.record.start_time, self._angles))
        spectra = (self._spectrum * delays)[:, None] * np.array([[1.0], [1j]])
        return np.asarray(fft.irfft(spectra)[..., : self.record.samples])

    def best_shift(self, values: Doubles) -> float:
        """Return the shift at which some phase correlates best with the trace's gate."""
        best = int(np.linalg.norm(self._bases @ values, axis=1).argmax())
        low, high = self._shifts[[max(best - 1, 0), min(best + 1, len(self._shifts) - 1)]]

        def mismatch(shift: float) -> float:
            basis = self._orthonormal(self.synthetics(np.array([shift]))[..., self._gate])
            return -float(np.linalg.norm(basis @ values))

        found = optimize.minimize_scalar(
            mismatch, bounds=(low, high), method="bounded", options={"xatol": 1e-4 * self.record.dt}
        )
        return float(found.x)

    def chance(self, values: Doubles) -> float:
        """Return the correlation that the search seldom exceeds on unrelated traces."""
        gain = np.abs(fft.rfft(values))
        phases = np.random.default_rng(0).uniform(0, 2 * np.pi, (_TRIALS, len(gain)))
        trials = fft.irfft(gain * np.exp(1j * phases), len(values))
        best = np.linalg.norm(self._bases @ trials.T, axis=1).max(axis=0)
        return float(np.percentile(best / np.linalg.norm(trials, axis=1), _CHANCE_PERCENTILE))

    def _orthonormal(self, pairs: Doubles) -> Doubles:
        _, sizes, bases = np.linalg.svd(pairs, full_matrices=False)
        return np.asarray(bases * np.minimum(sizes / math.sqrt(self._floor), 1.0)[..., None])


def _shared_energy(traces: Doubles, well_trace: int, gate: slice, record: Record) -> float:
    """Return the energy of the well's trace in the gate, less the share that is noise."""
    energy, live = float(np.square(traces[well_trace, gate]).sum()), traces[traces.any(axis=1)]
    if len(live) == 1:
        return energy
    live = live / np.abs(live).max()
    unlike = unlike_parts(live, measure_dips(live, record))
    noise, total = (np.median(np.square(each[:, gate]).sum(axis=1)) for each in (unlike, live))
    return energy * max(1.0 - float(noise / total), 0.0) if total else energy


def _rotated(record: Record, phase: float) -> Doubles:
    """Return the wavelet's centred samples with ``phase`` radians added, less its faint tails."""
    middle = record.period // 2
    values = np.roll(fft.irfft(record.spectrum * np.exp(1j * phase)), middle)
    by_lag = values[middle:] ** 2 + values[middle:0:-1] ** 2
    half = max(int(np.searchsorted(np.cumsum(by_lag), (1 - _TAILS) * by_lag.sum())), 1)
    return values[middle - half : middle + half + 1]
