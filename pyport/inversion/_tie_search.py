"""A well's synthetic against a trace, at every bulk shift and phase."""

# Unported module: no listing has this.

import math

import numpy as np
from scipy import fft, ndimage, optimize

from pyport._checks import window_slice
from pyport.arrays import Doubles
from pyport.inversion._levels import unmuted
from pyport.inversion._spectrum import zero_phase_wavelet
from pyport.inversion.record import Record
from pyport.inversion.source import Source, Spectrum
from pyport.synthetics import layered_response, reflection_coefficients

FEWEST_SAMPLES = 16
# The default window runs this many seconds past the log's first and last reflections.
_BEYOND_LOG = 0.04
_NO_REFLECTION = 1e-9
# Straight lines between this many points a sample follow any synthetic closely.
_OVERSAMPLING = 16
# Chi-square of one degree of freedom stays under this 19 times in 20.
_CHI_SQUARE_95 = 3.84


class Reflections:
    """A log's response to a spike, beside the time axis of the seismic.

    ``measured`` narrows the default window to these times of the log.
    """

    def __init__(
        self,
        log: Doubles,
        axis: Record,
        max_shift: float,
        measured: tuple[float, float] | None = None,
    ) -> None:
        self.axis, self.max_shift = axis, max_shift
        self.times: Doubles = axis.start_time + axis.dt * np.arange(axis.samples, dtype=np.float64)
        coefficients = reflection_coefficients(log)
        reflecting = axis.dt * np.flatnonzero(np.abs(coefficients) > _NO_REFLECTION)
        if not len(reflecting):
            raise ValueError("impedance is the same throughout, so it has no reflections to tie")
        self._span = (reflecting[0] - _BEYOND_LOG, reflecting[-1] + _BEYOND_LOG)
        self._measured = measured or self._span
        if self.times[0] > self._span[1] or self.times[-1] < self._span[0]:
            raise ValueError(self._apart("the trace", self.times[0], self.times[-1]))
        # Multiples go on after the log has ended.
        samples = math.ceil((self.times[-1] + max_shift) / axis.dt) + axis.samples // 4
        self.response = np.pad(coefficients, (0, max(samples - len(log), 0)))
        if axis.multiples:
            self.response = np.asarray(layered_response(self.response), np.float64)

    def gate(self, trace: Doubles, window: tuple[float, float] | None, shift: float) -> slice:
        """Return the samples to compare: the window's or the shifted log's, less any mute."""
        axis, log_times = self.axis, self.times - shift
        logged = (log_times >= self._span[0]) & (log_times <= self._span[1])
        if window is None:
            chosen = logged & (log_times >= self._measured[0]) & (log_times <= self._measured[1])
        else:
            chosen = np.zeros(axis.samples, np.bool_)
            chosen[window_slice("window", window, axis.dt, axis.samples, axis.start_time)] = True
            if not (chosen & logged).any():
                raise ValueError(self._apart("window", *window))
        inside = np.flatnonzero(chosen & unmuted(trace))
        if len(inside) < FEWEST_SAMPLES or not np.ptp(trace[inside]):
            raise ValueError(
                f"a tie needs {FEWEST_SAMPLES} live samples that vary, but the "
                f"{'log covers' if window is None else 'window holds'} {len(inside)} of the trace's"
            )
        return slice(inside[0], inside[-1] + 1)

    def wavelet(self, trace: Doubles, gate: slice, shift: float, half: int | None) -> Doubles:
        """Estimate the zero-phase wavelet in a gate, with ``half`` samples on either side."""
        first = round((self.times[gate.start] - shift) / self.axis.dt)
        places = first + np.arange(gate.stop - gate.start)
        reflections = np.interp(places, np.arange(len(self.response)), self.response, 0.0, 0.0)
        if np.abs(reflections).max() < _NO_REFLECTION:
            raise ValueError(self._apart("window", *self.times[gate][[0, -1]]))
        return zero_phase_wavelet(trace[gate], reflections, half)

    def _apart(self, name: str, first: float, last: float) -> str:
        top, base = self._span[0] + _BEYOND_LOG, self._span[1] - _BEYOND_LOG
        return f"{name} spans {first:g} to {last:g} s, and misses the log at {top:g} to {base:g} s"


class Search:
    """Every shift of one synthetic in a gate.

    At each the best phase follows by least squares, unless ``phase`` fixes it, in radians.
    """

    def __init__(self, well: Reflections, source: Source, gate: slice, phase: float | None) -> None:
        axis = well.axis
        self.gate, self.phase, self.max_shift = gate, phase, well.max_shift
        self.times = well.times[gate]
        self.record = Record(axis.dt, axis.samples, axis.start_time, source)
        early = math.ceil((well.max_shift + max(-axis.start_time, 0.0)) / axis.dt)
        whole = Record(axis.dt, len(well.response) + early, 0.0, source)
        self._spectrum = fft.rfft(well.response, whole.period) * whole.spectrum
        self._angles = 2 * np.pi * fft.rfftfreq(whole.period, axis.dt)
        self._fine = 2 * _OVERSAMPLING * fft.ifft(self._spectrum, _OVERSAMPLING * whole.period)
        # A quarter of a resolution cell, in seconds. No peak of the correlation is narrower.
        self.step = axis.dt * self.record.cell / 4
        count = math.ceil(well.max_shift / self.step)
        self._shifts = np.linspace(-well.max_shift, well.max_shift, 2 * count + 1)
        synthetics = self.analytic(self._shifts[:, None])
        # Without this floor, a shift that leaves only the synthetic's tails could win.
        self.least_energy = 1e-4 * float(np.square(np.abs(synthetics)).sum(axis=-1).max()) / 2
        self._bases = self._orthonormal(synthetics)

    def analytic(self, shifts: Doubles) -> Spectrum:
        """Return the analytic synthetic in the gate, each sample later by its shift."""
        return self.analytic_at(self.times - shifts)

    def analytic_at(self, times: Doubles) -> Spectrum:
        """Return the analytic synthetic at times of the log."""
        places = times * (_OVERSAMPLING / self.record.dt)
        before = np.floor(places).astype(np.intp)
        early, late = (self._fine.take(each, mode="wrap") for each in (before, before + 1))
        return np.asarray(early + (places - before) * (late - early))

    def synthetic(self, shift: float, phase: float) -> Doubles:
        """Return the whole synthetic, at the samples of the seismic."""
        turns = phase - (shift - self.record.start_time) * self._angles
        return np.asarray(fft.irfft(self._spectrum * np.exp(1j * turns))[: self.record.samples])

    def correlation(self, values: Doubles, shifts: Doubles) -> float:
        """Return the correlation of the trace's gate with the synthetic, at the best phase."""
        bases = self._orthonormal(self.analytic(shifts)[None])
        return float(self._correlations(bases, values[None])[0, 0])

    def best_shift(self, values: Doubles) -> float:
        """Return the shift at which the synthetic correlates best with the trace's gate."""
        best = int(self._correlations(self._bases, values[None]).argmax())
        low, high = self._shifts[[max(best - 1, 0), min(best + 1, len(self._shifts) - 1)]]
        found = optimize.minimize_scalar(
            lambda shift: -self.correlation(values, np.array(shift)),
            bounds=(low, high),
            method="bounded",
            options={"xatol": 1e-4 * self.record.dt},
        )
        return float(found.x)

    def best_phase(self, values: Doubles, shift: float) -> float:
        """Return the phase at a shift, in radians."""
        if self.phase is not None:
            return self.phase
        pair = np.array([self.synthetic(shift, turn)[self.gate] for turn in (0.0, np.pi / 2)])
        cosine, sine = np.linalg.lstsq(pair.T, values)[0]
        return math.atan2(sine, cosine)

    def best_correlations(self, trials: Doubles) -> Doubles:
        """Return what the search reaches on each of many gates."""
        return np.asarray(self._correlations(self._bases, trials).max(axis=0))

    def noise_variance(self, values: Doubles, synthetic: Doubles) -> float:
        """Return the variance of white noise that would disturb the fit as its residual does."""
        residual = values - synthetic * (synthetic @ values) / (synthetic @ synthetic)
        signal, noise = (
            ndimage.uniform_filter1d(np.abs(fft.rfft(each)) ** 2, 5)
            for each in (synthetic, residual)
        )
        return max(float(signal @ noise / signal.sum()), 1e-12 * float(values @ values)) / len(
            values
        )

    def phase_range(self, values: Doubles, shift: float, phase: float) -> tuple[float, float]:
        """Return the 95% interval of the phase, in degrees.

        A shift can make up for a wrong phase, so each phase is judged at its own best shift.
        """
        middle = math.degrees(phase)
        if self.phase is not None:
            return middle, middle
        turns = np.arange(-180, 181)
        near = shift + self.step * np.linspace(-12, 12, 385)
        analytic = self.analytic(near.clip(-self.max_shift, self.max_shift)[:, None])
        rotations = np.exp(1j * (phase + np.radians(turns)))[:, None]
        products = np.maximum((rotations * (analytic @ values)).real, 0.0)
        doubled = (rotations**2 * np.square(analytic).sum(axis=1)).real
        energies = (np.square(np.abs(analytic)).sum(axis=1) + doubled) / 2
        explained = (products**2 / np.maximum(energies, self.least_energy)).max(axis=1)
        variance = self.noise_variance(values, self.synthetic(shift, phase)[self.gate])
        fitting = turns[(explained[180] - explained <= _CHI_SQUARE_95 * variance)]
        return middle + float(fitting.min()), middle + float(fitting.max())

    def _orthonormal(self, analytic: Spectrum) -> Doubles:
        """Return for each synthetic the unit vectors that span its allowed phases."""
        if self.phase is not None:
            fixed = (analytic * np.exp(1j * self.phase)).real[:, None]
            energies = np.square(fixed).sum(axis=-1, keepdims=True)
            return np.asarray(fixed / np.sqrt(np.maximum(energies, self.least_energy)))
        pairs = np.stack([analytic.real, analytic.imag], axis=1)
        _, sizes, bases = np.linalg.svd(pairs, full_matrices=False)
        return np.asarray(bases * np.minimum(sizes / math.sqrt(self.least_energy), 1.0)[..., None])

    def _correlations(self, bases: Doubles, trials: Doubles) -> Doubles:
        products = bases @ trials.T / np.linalg.norm(trials, axis=1)
        return np.asarray(
            np.linalg.norm(products, axis=1) if self.phase is None else products[:, 0]
        )


def with_random_phases(values: Doubles, count: int) -> Doubles:
    """Return rows that have the spectrum of ``values``, and nothing else in common with it."""
    gain = np.abs(fft.rfft(values))
    phases = np.random.default_rng(0).uniform(0, 2 * np.pi, (count, len(gain)))
    return np.asarray(fft.irfft(gain * np.exp(1j * phases), len(values)))
