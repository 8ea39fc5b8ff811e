"""How strong a section's noise and its reflections are. They set the weights of an inversion."""

# Unported module: no listing has this.

import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage

from pyport.arrays import Doubles, Floats
from pyport.inversion._dips import Dips, unlike_parts
from pyport.inversion.misfit import TieMisfit
from pyport.inversion.record import Record

# No wavelet is known better than this share of its peak gain.
_WAVELET_ERROR = 0.02
# Power beyond this many times that of white reflectivity does not come from the wavelet.
_MOST_COLOUR = 4.0
# A frequency with under this share of the wavelet's peak power holds only noise.
_SILENT = 1e-3
_NOISE_FREE = 1.2
_MOST_RETURNED = 0.75


@dataclass(frozen=True)
class Levels:
    """What is measured on a section of unit scale.

    Attributes
    ----------
    noise
        Its variance at each frequency of a trace's cosine transform.
    share
        The rms of the noise over that of the data.
    contrast
        The rms change of ln impedance across one resolution cell.
    trust
        The weight of each sample's misfit: 0 in a mute, and small on a trace far noisier than
        the rest.
    white
        The variance of the white reflectivity that would give the signal.
    misfit
        A tie's, if there is one, with frequencies in radians a sample and its powers scaled
        to these traces.
    incoherent
        The share of the noise in the band that neighbours would have shown without the tie.
    noise_free
        Whether no noise shows above that which is always allowed for the wavelet.
    """

    noise: Doubles
    share: float
    contrast: float
    trust: Floats
    white: float
    misfit: TieMisfit | None = None
    incoherent: float = 1.0
    noise_free: bool = False

    def reflectivity(self, angles: Doubles) -> Doubles:
        """Return the power of the reflections at frequencies in radians a sample."""
        if self.misfit is None:
            return np.full(angles.shape, self.white)
        return np.asarray(np.interp(angles, self.misfit.frequencies, self.misfit.reflectivity))

    def gain(self, angles: Doubles) -> Doubles:
        """Return the factor on the wavelet at frequencies in radians a sample."""
        if self.misfit is None:
            return np.ones(angles.shape)
        return np.asarray(np.interp(angles, self.misfit.frequencies, self.misfit.gain))


def measure_levels(
    traces: Floats, dips: Dips, record: Record, share: float | None, misfit: TieMisfit | None = None
) -> Levels:
    """Measure live traces. A ``share`` sets the size of the noise, and leaves its colour.

    At each frequency the noise is the largest of what neighbours do not share, what the wavelet
    cannot explain, and white noise as strong as it is outside the wavelet's band. No earth
    could give the last two, so a ``share`` does not lower them. A tie's ``misfit`` raises the
    noise to what the well left unexplained.
    """
    unlike, recorded = unlike_parts(traces, dips), unmuted(traces)
    trust = _trust(traces, unlike)
    gain = record.cosine_gain(record.samples) ** 2
    # The wavelet's spectrum is blurred like the data's, so that their edges match.
    blurred = _blurred(gain, record)
    total = np.average(_power(traces, record), axis=0, weights=trust**2) / recorded.mean()
    white = (total @ gain) / (blurred @ gain)
    floor = _WAVELET_ERROR**2 * white * gain.max()
    least = np.maximum(total - _MOST_COLOUR * white * blurred, floor)
    if (silent := blurred < _SILENT * gain.max()).mean() > 0.1:
        least = np.maximum(least, np.median(total[silent]))
    noise = least
    if len(unlike):
        noise = np.maximum(least, np.median(_power(unlike, record), axis=0) / recorded.mean())
    own = noise
    if misfit is not None:
        misfit = _at_level_of(total, misfit, record)
        noise = np.maximum(own, misfit.power * misfit.unexplained)
    incoherent = float(own @ gain / (noise @ gain))
    if share is not None:
        noise = np.maximum(least, noise * (share**2 * total.mean() / noise.mean()))
    # A well tells the size of the reflections, whatever part of the trace they explain.
    signal = total - noise if misfit is None else total - own
    reflectivity = max((signal @ gain) / (blurred @ gain), 0.1 * white)
    if record.multiples:
        reflectivity /= 1 - _returned(reflectivity * recorded.sum(axis=1).mean())
    return Levels(
        noise=noise,
        share=min(float(np.sqrt(noise.mean() / total.mean())), 1.0),
        contrast=2 * float(np.sqrt(reflectivity * record.cell)),
        trust=(recorded * trust[:, None]).astype(traces.dtype),
        white=float(reflectivity),
        misfit=misfit,
        incoherent=incoherent,
        noise_free=bool(noise.mean() < _NOISE_FREE * floor),
    )


def _at_level_of(total: Doubles, misfit: TieMisfit, record: Record) -> TieMisfit:
    """Put a tie's curves on the frequencies of ``total``, and raise its powers to that level."""
    hertz = np.linspace(0.0, 0.5 / record.dt, record.samples, endpoint=False)
    power, unexplained, gain, reflectivity = (
        np.interp(hertz, misfit.frequencies, curve)
        for curve in (misfit.power, misfit.unexplained, misfit.gain, misfit.reflectivity)
    )
    band = record.cosine_gain(record.samples) ** 2
    louder = (total @ band) / (power @ band)
    angles = 2 * np.pi * record.dt * hertz
    return TieMisfit(angles, louder * power, unexplained, gain, louder * reflectivity)


def unmuted(traces: Floats) -> NDArray[np.bool_]:
    """Mark each trace from its first sample that is not zero to its last."""
    seen = traces != 0
    from_top, from_base = (
        np.logical_or.accumulate(each, axis=-1) for each in (seen, seen[..., ::-1])
    )
    return np.asarray(from_top & from_base[..., ::-1])


def _returned(energy: float) -> float:
    """Return the share of the source's energy that has come back, and so weakened the rest."""
    if energy > 1:
        warnings.warn(
            "the traces hold more energy than an earth with transmission loss could return; if "
            "they have been gained, set multiples to none, or else check the scale",
            stacklevel=4,
        )
    return min(energy, _MOST_RETURNED)


def _trust(traces: Floats, unlike: Floats) -> Doubles:
    """Weigh down a trace that differs from both its neighbours far more than the others do."""
    if not len(unlike):
        return np.ones(1)
    pairs = np.square(unlike, dtype=np.float64).sum(axis=1)
    own = np.minimum(np.append(pairs, np.inf), np.append(np.inf, pairs))
    typical = np.median(np.square(traces, dtype=np.float64).sum(axis=1))
    usual = max(3 * np.median(pairs), 0.25 * typical)
    return np.asarray(usual / np.maximum(own, usual))


def _power(traces: Floats, record: Record) -> Doubles:
    return _blurred(np.square(fft.dct(traces, norm="ortho"), dtype=np.float64), record)


def _blurred(spectra: Doubles, record: Record) -> Doubles:
    """Smooth over about a tenth of the band."""
    return np.asarray(ndimage.uniform_filter1d(spectra, max(int(record.freedom / 9), 7) | 1))
