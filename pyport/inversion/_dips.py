"""The dip between neighbouring traces, from the phase between their analytic signals."""

# Unported module: no listing has this.

from dataclasses import dataclass

import numpy as np
from scipy import fft, ndimage

from pyport._jit import summing_kernel
from pyport.arrays import Floats
from pyport.inversion.record import Record

# The deviations of the window in which a dip is measured, in resolution cells and in traces.
_CELLS, _TRACES = 5.0, 1.5
# The second pass measures what is left once the first has lined the traces up.
_PASSES = 2
_OVERSAMPLING = 4
_CHANCE_COHERENCE = 0.3
# Neighbours that usually differ by more than this share of their power are unrelated, not noisy.
_MOST_NOISE = 0.35


@dataclass(frozen=True)
class Dips:
    """For each pair of neighbours and each sample: the delay in samples, and their likeness.

    Likeness is 1 for traces that differ only by the delay and the usual noise,
    and near 0 for unrelated ones.
    """

    delays: Floats
    likeness: Floats


def measure_dips(traces: Floats, record: Record) -> Dips:
    """Measure delays of up to half the dominant period from each trace to the next."""
    gain = np.abs(record.spectrum) / np.abs(record.spectrum).max()
    spectra = fft.rfft(traces, record.period) * np.sqrt(gain).astype(traces.dtype)
    analytic = fft.ifft(spectra, record.period)[:, : record.samples]
    # Evening out the amplitudes keeps a bright event from lending its dip to all around it.
    power = ndimage.uniform_filter1d(np.abs(analytic) ** 2, _box(record))
    power = np.abs(power) + 1e-3 * power.mean() + 1e-30
    analytic /= np.sqrt(power)
    turn = _frequency(analytic, record)
    delays = np.zeros((len(traces) - 1, record.samples), traces.dtype)
    for _ in range(_PASSES):
        left, right = _shifted(analytic[:-1], -delays / 2), _shifted(analytic[1:], delays / 2)
        product = left * right.conj()
        real, imaginary = _smoothed(product.real, record), _smoothed(product.imag, record)
        delays += np.arctan2(imaginary, real) / turn
    energy = _smoothed(np.abs(left) ** 2 + np.abs(right) ** 2, record) / 2
    coherence = np.minimum(np.hypot(real, imaginary) / (np.abs(energy) + 1e-3), 1)
    # Noise alone has some coherence in so small a window, and its dips mean nothing.
    delays *= np.clip(coherence / _CHANCE_COHERENCE - 1, 0, 1)
    return Dips(delays, _likeness(coherence, (power[1:] + power[:-1]) / 2))


def _likeness(coherence: Floats, power: Floats) -> Floats:
    """Forgive the usual noise, so that a quiet zone is not taken for a fault."""
    if not coherence.size:
        return coherence
    unlike = (1 - coherence) * power
    usual = min(np.median(unlike), _MOST_NOISE * np.median(power))
    return np.asarray(np.minimum(coherence + usual / power, 1))


def unlike_parts(traces: Floats, dips: Dips) -> Floats:
    """Return what each trace does not share with the next, scaled to the noise of one trace."""
    samples = traces.shape[1]
    period = fft.next_fast_len(samples + 8, real=True)
    # Straight lines between the samples themselves would dull the high frequencies.
    spectra = _OVERSAMPLING * fft.rfft(np.pad(traces, ((0, 0), (0, period - samples)), "edge"))
    fine = fft.irfft(spectra, _OVERSAMPLING * period)
    left = _shifted(fine[:-1], -dips.delays / 2, _OVERSAMPLING)
    return np.asarray((_shifted(fine[1:], dips.delays / 2, _OVERSAMPLING) - left) * 0.5**0.5)


def _frequency(analytic: Floats, record: Record) -> Floats:
    """Return the local frequency between neighbours, in radians a sample."""
    turns = analytic[:, 1:] * analytic[:, :-1].conj()
    turns = np.pad(turns[1:] + turns[:-1], ((0, 0), (0, 1)))
    local = np.arctan2(_smoothed(turns.imag, record), _smoothed(turns.real, record))
    # Where there is no signal, a frequency near zero would give an endless delay.
    least = max(abs(float(np.angle(turns.sum()))) / 2, 0.01)
    return np.asarray(np.maximum(local, least))


def _box(record: Record) -> int:
    """Return the odd width of a box that, applied twice, has the window's deviation in time."""
    return int(6**0.5 * _CELLS * record.cell) | 1


def _smoothed(values: Floats, record: Record) -> Floats:
    for _ in range(2):
        values = ndimage.uniform_filter1d(values, _box(record), mode="constant")
    return np.asarray(ndimage.gaussian_filter1d(values, _TRACES, axis=0, truncate=3.0))


@summing_kernel
def _shifted(traces: Floats, delays: Floats, density: int = 1) -> Floats:
    """Read traces that have ``density`` points a sample, each sample later by its delay."""
    result = np.empty(delays.shape, traces.dtype)
    last = density * (delays.shape[1] - 1)
    for row in range(len(delays)):
        for k in range(delays.shape[1]):
            place = min(max(density * (k + delays[row, k]), 0.0), last)
            before = min(int(place), last - 1)
            early, late = traces[row, before], traces[row, before + 1]
            result[row, k] = early + (place - before) * (late - early)
    return result
