"""The time axis, band and amplitude units that an inversion works in."""

# Unported module: part of the default solver, which is not INVER's.

import functools
import statistics
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import require_between, require_positive
from pyport.arrays import Doubles
from pyport.inversion.forward import Multiples, has_multiples, shortest_period
from pyport.inversion.model import BlockyModel
from pyport.inversion.source import Source, Spectrum, Trapezoid, as_source, spectrum

# Data in unknown units are scaled so that a typical trace peaks at this coefficient.
_TYPICAL_PEAK = 0.2
_FAINTEST_REFLECTIVITY = 1e-3


@dataclass(frozen=True, eq=False)
class Record:
    """The sampling, the wavelet and whether the traces hold multiples, with what follows."""

    dt: float
    samples: int
    start_time: float
    source: Source
    multiples: bool = True

    @classmethod
    def checked(
        cls,
        dt: float,
        samples: int,
        start_time: float,
        wavelet: Trapezoid | ArrayLike,
        multiples: Multiples = "internal",
    ) -> "Record":
        """Refuse bad arguments by name."""
        require_positive(dt=dt)
        require_between("start_time", start_time, -np.inf)
        return cls(dt, samples, start_time, as_source(wavelet, dt), has_multiples(multiples))

    @functools.cached_property
    def period(self) -> int:
        """The FFT length for work with primaries."""
        return shortest_period(self.source, self.samples)

    @functools.cached_property
    def spectrum(self) -> Spectrum:
        """The wavelet's spectrum over ``period``."""
        return spectrum(self.source, self.dt, self.period)

    @functools.cached_property
    def pulse(self) -> Doubles:
        """The wavelet's samples over ``period``, with time zero first."""
        return np.asarray(np.fft.irfft(self.spectrum))

    @functools.cached_property
    def lobe(self) -> float:
        """Half the central lobe of the zero-phase wavelet, in samples."""
        wavelet = np.fft.irfft(np.abs(self.spectrum))[: self.samples]
        after = int(np.argmax(wavelet <= 1e-12 * wavelet[0]))
        if not after:
            return float(self.samples)
        return float(after - wavelet[after] / (wavelet[after] - wavelet[after - 1]))

    @functools.cached_property
    def freedom(self) -> float:
        """How many independent numbers the wavelet's band leaves in a trace."""
        power = np.abs(self.spectrum) ** 2
        return float(self.samples * power.sum() ** 2 / (len(power) * (power @ power)))

    @functools.cached_property
    def energy(self) -> float:
        """The sum of the wavelet's squared samples."""
        return float(self.pulse @ self.pulse)

    @property
    def cell(self) -> float:
        """The samples to each independent number: the thinnest bed that the band resolves."""
        return self.samples / self.freedom

    @functools.cached_property
    def low_cut(self) -> float:
        """Where the wavelet first reaches half its gain, in radians a sample.

        What varies more slowly is the background's to tell.
        """
        gain = np.abs(self.spectrum)
        first = int(np.argmax(gain >= 0.5 * gain.max()))
        return max(2 * np.pi * first / self.period, np.pi / self.samples)

    def high_cut(self, share: float) -> float:
        """Return the highest frequency, in hertz, with this share of the wavelet's peak gain."""
        gain = np.abs(self.spectrum)
        last = max(int(np.flatnonzero(gain >= share * gain.max())[-1]), 1)
        return last / (self.period * self.dt)

    def cosine_gain(self, count: int) -> Doubles:
        """Return the wavelet's amplitude at the frequencies of a cosine transform of ``count``."""
        return np.abs(spectrum(self.source, self.dt, 2 * count))[:count]

    def noise_power(self, residual: Doubles) -> float:
        """Return the variance of white noise that is as strong in the band as ``residual``."""
        power = np.abs(self.spectrum) ** 2
        weighted = power @ np.abs(np.fft.rfft(residual, self.period)) ** 2
        return float(weighted / power.sum() / self.samples)

    def sample(self, model: BlockyModel) -> Doubles:
        """Return a model's impedance at each sample."""
        return model.sample(self.dt, self.samples, self.start_time)

    def require_inside(self, guess: BlockyModel) -> None:
        """Refuse a guess with a top that the trace cannot show, or an impedance below zero."""
        if not isinstance(guess, BlockyModel):
            raise ValueError(f"guess must be a BlockyModel, not {type(guess).__name__}")
        end = self.start_time + (self.samples - 1) * self.dt
        slack = self.dt / 2
        outside = (guess.tops < self.start_time - slack) | (guess.tops > end + slack)
        outside[0] = guess.tops[0] > end + slack
        if outside.any():
            raise ValueError(
                f"guess has top[{outside.argmax()}] at {guess.tops[outside][0]:g} s, outside the "
                f"trace, which spans {self.start_time:g} to {end:g} s"
            )
        self.sample(guess)

    def scale_for(self, traces: Doubles, scale: float | None) -> float:
        """Check the scale factor, or choose one."""
        peaks = np.abs(traces).reshape(-1, self.samples).max(axis=1)
        wavelet = np.abs(self.pulse)
        if scale is None:
            typical = statistics.median(peaks[peaks > 0].tolist() or [0.0]) / wavelet.max()
            if not typical or _FAINTEST_REFLECTIVITY < typical < 1.0 - 1e-6:
                return 1.0
            return float(typical / _TYPICAL_PEAK)
        require_between("scale", scale, -np.inf)
        if scale == 0 or np.median(peaks) > abs(scale) * wavelet.sum():
            raise ValueError(
                f"scale of {scale:g} is too small: no layers could give a peak of "
                f"{np.median(peaks):g}; leave it out to have one chosen"
            )
        return float(scale)
