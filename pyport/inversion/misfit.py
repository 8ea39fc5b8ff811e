"""How far a stack can be trusted at each frequency, as only a well can tell.

Neighbouring traces share most of what is wrong with a stack, so they cannot reveal it. At a well
the trace is regressed on the log's synthetic, frequency by frequency.
"""

# Unported module: no listing has this.

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import fft

from pyport._checks import as_series, require_positive
from pyport.arrays import Doubles
from pyport.inversion._spectrum import end_taper
from pyport.inversion.record import Record
from pyport.synthetics import reflection_coefficients

# Spectra are smoothed over this share of the frequency; but over no less than these cycles a
# window, or this share of the highest frequency.
_DETAIL, _LEAST_CYCLES, _FINEST = 0.1, 1.2, 0.007
# A correlation needs more data than a power does, so it is smoothed this much more widely.
_WIDER = 4 / 3
# Where the synthetic is faint, the correlation tends to that of the whole band.
_POOLING = 0.05
# A faint synthetic may be raised by this much, and no more, to explain the trace.
_MOST_GAIN = 1.5
_COHERENCE = (0.02, 0.999)


@dataclass(frozen=True, eq=False)
class TieMisfit:
    """What a tie found at each frequency. Past the last frequency the last values hold.

    Attributes
    ----------
    frequencies
        Hertz, rising.
    power, unexplained
        The trace's power, as the variance of a white series at its interval, and the share of
        that which the synthetic does not explain.
    gain
        The factor on the wavelet with which it explains the rest.
    reflectivity
        The power of the log's reflection coefficients, in the same way.
    """

    frequencies: Doubles
    power: Doubles
    unexplained: Doubles
    gain: Doubles
    reflectivity: Doubles

    def __post_init__(self) -> None:
        """Refuse curves that no tie could give."""
        for name in vars(self):
            curve = as_series(getattr(self, name), name, min_samples=2)
            if len(curve) != len(self.frequencies) or (curve < 0).any():
                raise ValueError(f"{name} needs a value of 0 or more for each frequency")
            object.__setattr__(self, name, curve)
        if (np.diff(self.frequencies) <= 0).any() or (self.unexplained > 1).any():
            raise ValueError("frequencies must rise, and unexplained cannot exceed 1")
        require_positive(power=self.power, reflectivity=self.reflectivity)


class TiedWavelet(np.ndarray[Any, np.dtype[np.float64]]):
    """A tie's wavelet, which brings the tie's ``misfit`` along, as its file does.

    Whatever is computed from it is another wavelet, and has none.
    """

    misfit: TieMisfit | None = None

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        plain = np.asarray(array)
        return plain[()] if return_scalar else plain


def measure_misfit(wells: Sequence[tuple[Doubles, Doubles, Doubles]], record: Record) -> TieMisfit:
    """Pool wells, each given as its trace, synthetic and impedance over the same times."""
    longest = max(len(trace) for trace, _, _ in wells)
    period = 4 * fft.next_fast_len(max(longest, 64), real=True)
    tapers = [end_taper(len(trace)) for trace, _, _ in wells]
    series = [
        taper * (rows - rows.mean(axis=1, keepdims=True))
        for taper, (trace, synthetic, log) in zip(tapers, wells, strict=True)
        for rows in [np.array([trace, synthetic, reflection_coefficients(log)])]
    ]
    weight = sum(float(taper @ taper) for taper in tapers)
    spectra = np.array([fft.rfft(rows, period) for rows in series]) / np.sqrt(weight)
    powers = np.square(np.abs(spectra)).sum(axis=0)
    cross = (spectra[:, 0] * spectra[:, 1].conj()).real.sum(axis=0)
    frequencies = fft.rfftfreq(period, record.dt)
    chosen, widths = _bands(longest * record.dt, min(1.2 * record.high_cut(0.02), frequencies[-1]))

    def smoothed(curves: Doubles, factor: float = 1.0) -> Doubles:
        weights = np.exp(-0.5 * ((frequencies - chosen[:, None]) / (factor * widths[:, None])) ** 2)
        return np.asarray(curves @ weights.T / weights.sum(axis=1))

    smooth = smoothed(powers)
    data, model, earth = smooth + 1e-9 * smooth.max(axis=1, keepdims=True) + 1e-150

    # Both are whitened first, or the strongest frequency nearby would speak for the others.
    ours, theirs = (np.interp(frequencies, chosen, each) for each in (model, data))
    trust = np.minimum(ours / theirs, 1.0) * (frequencies <= chosen[-1])
    whitened = np.array([cross / np.sqrt(ours * theirs), powers[0] / theirs, powers[1] / ours])
    both, left, right = smoothed(whitened * trust, _WIDER)
    pooled = np.average(whitened[0], weights=trust)
    coherence = (both + _POOLING * pooled) / (np.sqrt(left * right) + _POOLING)
    coherence = np.minimum(coherence.clip(*_COHERENCE), _MOST_GAIN * np.sqrt(model / data))
    return TieMisfit(chosen, data, 1 - coherence**2, coherence * np.sqrt(data / model), earth)


def _bands(seconds: float, highest: float) -> tuple[Doubles, Doubles]:
    """Return frequencies about one width apart, and the Gaussian width at each, in hertz.

    The widths are least at the low edge of the band, where an error costs the most impedance.
    """
    least = max(_LEAST_CYCLES / seconds, _FINEST * highest)
    reach = np.arcsinh(_DETAIL * highest / least)
    chosen = least / _DETAIL * np.sinh(np.linspace(0.0, reach, int(reach / _DETAIL) + 6))
    return chosen, np.hypot(least, _DETAIL * chosen)
