"""The survey's geometry, and stand-ins for the signatures, instruments and log that Li left out.

The signature comes from a model of air bubbles, not from eq. 1, so that fitting it can fail.
``python -m harness.studies.li1987.inputs`` writes the files of the embedded decks.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import signal
from scipy.integrate import solve_ivp

from harness.studies.fixtures import deck_path
from harness.studies.strategies import noise
from pyport.arrays import Doubles, Floats
from pyport.marine.echoes import add_ghost, add_reverberation, marine_trace
from pyport.marine.rays import MarineModel, trace_rays
from pyport.marine.zoeppritz import Medium
from pyport.programs.li1987.composite import SURVEY, VELOCITY, listed_arrivals, stack, weighted
from pyport.programs.li1987.series import INTERVAL, moved, unit_peak

# In the order of the Fortran's GEOM: DS, DR, DB, DE, X0, V, V2, V3, D2, D3, PR2 and PR3.
GEOMETRY = [7.5, 10.0, 50.0, 30.0, 298.0, 1520.0, 1850.0, 1750.0, 1.4, 1.4, 0.3, 0.3]
# Frequency, phase and damping, in the Fortran's order. The thesis gives no values.
PULSE = [40.0, 20.0, 1500.0]


def model_of(geometry: Sequence[float]) -> MarineModel:
    """Return the library's form of the Fortran's GEOM."""
    source, receiver, water, thickness, offset, v1, v2, v3, d2, d3, pr2, pr3 = geometry
    sediment, base = Medium.from_poisson(v2, pr2, d2), Medium.from_poisson(v3, pr3, d3)
    sea = Medium(v1, 0.0, 1.02)
    return MarineModel(source, receiver, water, offset, sea, sediment, thickness, base)


def listed_stack(arrivals: tuple[list[float], list[float]], shape: Sequence[float]) -> Doubles:
    """Return the listing's sum of arrivals for one pulse."""
    frequency, phase, damping = np.reshape(shape, (3, 1))
    return stack(*arrivals, phase, frequency, damping)[:, 0]


SEED = 1987
DURATION = 0.16

_FINE = 0.000125
# Each gun's share of the volume. Unequal sizes make the bubbles cancel.
_SHARES = np.array([0.30, 0.21, 0.16, 0.12, 0.09, 0.07, 0.05])
_CUBIC_INCH, _FIRING_PRESSURE, _DENSITY, _GAS_EXPONENT = 1.6387e-5, 13.8e6, 1020.0, 1.13


@dataclass(frozen=True)
class Array:
    """Seven guns of a total volume in cubic inches, and how they are recorded.

    The bubbles alone give a single lobe. ``resonance`` is the frequency in hertz and the Q of a
    second-order band-pass filter that makes them ring, and is no part of the instrument.
    """

    volume: float
    depth: float
    dt: float
    high_cut: float
    resonance: tuple[float, float] | None = None

    def instrument(self) -> Doubles:
        """Return the sampled response of the high-cut filter."""
        return self._sampled(np.eye(1, round(0.06 / _FINE))[0]) * self.dt / _FINE

    def pulse(self) -> Doubles:
        """Return the array's pressure through the instrument, without its ghost."""
        times = _FINE * np.arange(round(DURATION / _FINE))
        radii = np.cbrt(0.75 * _CUBIC_INCH * self.volume * _SHARES / np.pi)
        # Time and pressure both scale with the bubble's first radius.
        pressure = np.sum([r * np.interp(times / r, *_unit_bubble(self.depth)) for r in radii], 0)
        if self.resonance:
            pressure = signal.lfilter(*signal.iirpeak(*self.resonance, fs=1 / _FINE), pressure)
        return unit_peak(self._sampled(np.asarray(pressure)))

    def signature(self) -> Doubles:
        """Return the far-field signature, which stands in for a measured one."""
        return unit_peak(add_ghost(self.pulse(), self.dt, self.depth))

    def _sampled(self, fine: Doubles) -> Doubles:
        # Twelve poles give the DFS-V's 72 dB an octave.
        sections = signal.butter(12, self.high_cut, fs=1 / _FINE, output="sos")
        return np.asarray(signal.sosfilt(sections, fine)[:: round(self.dt / _FINE)], np.float64)


GSI = Array(3380.0, 6.0, 0.001, 256.0)
GECO_SMALL = Array(959.0, 7.3, 0.002, 128.0)
GECO_LARGE = Array(1254.0, 7.3, 0.002, 128.0)
SURVEY_ARRAY = Array(959.0, SURVEY.source_depth, INTERVAL, 256.0)
MODEL_ARRAY = Array(959.0, 7.5, 0.004, 128.0)


@functools.cache
def _unit_bubble(depth: float) -> tuple[Doubles, Doubles]:
    """Solve Rayleigh's equation, with sound radiation, for a bubble that starts at 1 m."""
    ambient = 101325.0 + 9.81 * _DENSITY * depth

    def rates(_: float, state: Doubles) -> list[float]:
        radius, speed = state
        gas = _FIRING_PRESSURE * radius ** (-3 * _GAS_EXPONENT)
        drive = (gas * (1 - 3 * _GAS_EXPONENT * speed / VELOCITY) - ambient) / _DENSITY
        return [speed, (drive - 1.5 * speed**2) / radius]

    times = np.linspace(0.0, 3.0, 3001)
    radius, speed = solve_ivp(rates, (0.0, 3.0), [1.0, 0.0], t_eval=times, rtol=1e-11, atol=1e-11).y
    return times, 2 * radius * speed**2 + radius**2 * rates(0.0, np.array([radius, speed]))[1]


def near_trace(pulse: Doubles, samples: int = 300) -> Floats:
    """Return the library's near trace in the thesis's geometry, at 1 ms."""
    return marine_trace(pulse, INTERVAL, trace_rays(SURVEY), samples)


def with_noise(trace: Floats, level: float, seed: int) -> Doubles:
    """Add white Gaussian noise whose energy is ``level`` times the trace's, as AIRGUN does."""
    white = noise(seed, len(trace))
    return trace + white * float(np.sqrt(level * (trace @ trace) / (white @ white)))


def reflectivity(dt: float, seed: int = SEED, blue: bool = False) -> Doubles:
    """Return 1.5 s: a sea floor of 0.5 under 30 m of water, then Laplace values.

    They are white, or if ``blue`` weak at low frequencies, as those of real logs are.
    """
    floor = round(60.0 / VELOCITY / dt)
    series = np.random.default_rng(seed).laplace(0.0, 0.05 / np.sqrt(2), round(1.5 / dt))
    if blue:
        series = np.asarray(signal.lfilter([1.0, -0.8], [1.0, -0.3], series), np.float64)
    series[: floor + 1] = 0.5 * np.eye(floor + 1)[-1]
    return series


def zero_offset_trace(signature: Doubles, log: Doubles, dt: float) -> Doubles:
    """Return the thesis's synthetic experiment, with its receiver ghost and reverberations."""
    earth = add_reverberation(log, dt, 60.0 / VELOCITY, 0.5)
    return np.convolve(add_ghost(earth, dt, 9.0), signature)[: len(earth)]


def deck_files() -> dict[str, str]:
    """Return the files that the embedded decks name."""
    signature, log = SURVEY_ARRAY.signature(), reflectivity(INTERVAL)
    listed = listed_stack(weighted(listed_arrivals(SURVEY)), PULSE)
    series = {
        "INSTR.DAT": SURVEY_ARRAY.instrument(),
        "FARFLD.DAT": moved(signature, 20, 85),
        # The listing can fit only its own model, and only if that is moved up to its onsets.
        "NEAR.DAT": moved(unit_peak(np.convolve(listed, SURVEY_ARRAY.instrument())), 186, 300),
        "WAVELET.DAT": signature[:83],
        "TRACE.DAT": unit_peak(with_noise(zero_offset_trace(signature, log, INTERVAL), 0.05, SEED)),
    }
    return {name: "# Stand-in data, not Li's\n" + as_file(each, 5) for name, each in series.items()}


def as_file(series: Floats, decimals: int = 9) -> str:
    """Return lines of time and value at 1 ms."""
    return "".join(f"{INTERVAL * n:.3f} {value:z.{decimals}f}\n" for n, value in enumerate(series))


if __name__ == "__main__":
    for file, text in deck_files().items():
        deck_path("airgun").with_name(file).write_text(text)
