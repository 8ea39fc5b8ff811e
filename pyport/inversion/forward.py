"""The trace of a blocky model, with or without multiples and transmission losses."""

import math
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from pyport._checks import require_between
from pyport.arrays import Doubles
from pyport.inversion._propagator import Response, Stack, cut
from pyport.inversion.model import BlockyModel
from pyport.inversion.source import Source, Trapezoid, as_source, spectrum

Multiples = Literal["none", "internal"]

_LONGEST_PERIOD = 2**17
# The first arrival spreads this many samples back, around the end of the FFT.
_TAPER_REACH = 32


def blocky_synthetic(
    model: BlockyModel,
    wavelet: Trapezoid | ArrayLike,
    dt: float,
    samples: int,
    *,
    scale: float = 1.0,
    start_time: float = 0.0,
    multiples: Multiples = "internal",
) -> Doubles:
    """Return the normal-incidence trace of a model (FWRD; Cooke 1981, eqs. 13 to 21).

    There is no free surface. Tops may lie between samples. A rise in impedance gives a positive
    reflection.

    Parameters
    ----------
    wavelet
        A ``Trapezoid``, its four corners in hertz, or an odd number of samples with time zero
        in the middle.
    dt, samples, start_time
        Sample ``k`` is at ``start_time + k * dt`` seconds.
    scale
        The amplitude of a reflection coefficient of 1.
    multiples
        Primaries alone, or with every internal multiple and transmission loss.

    Examples
    --------
    >>> model = BlockyModel([0.0, 0.004, 0.008], [1.0, 3.0, 1.0])
    >>> blocky_synthetic(model, [1.0], 0.004, 4)[1:].round(6).tolist()
    [0.5, -0.375, -0.09375]
    """
    model.sample(dt, samples, start_time)
    require_between("scale", scale, -np.inf)
    source, layers = as_source(wavelet, dt), in_samples(model, dt, start_time)
    stack = cut(layers, model.gradients != 0, samples)
    if (bad := stack.values <= 0).any():
        layer = np.searchsorted(stack.firsts, bad.argmax(), side="right") - 1
        raise ValueError(f"gradient[{layer}] takes the impedance below zero")
    # Unported: FWRD works in time, and so has no period to choose.
    period = quiet_period(stack, source, max(2 * samples, 4096), 1e-13)
    response = Response(stack, period, period // 2 + 1, has_multiples(multiples)).spectrum
    return np.asarray(scale * fft.irfft(response * spectrum(source, dt, period))[:samples])


def has_multiples(multiples: Multiples) -> bool:
    """Check the argument ``multiples``."""
    if multiples not in ("none", "internal"):
        raise ValueError(f"multiples must be 'none' or 'internal', not {multiples!r}")
    return multiples == "internal"


def in_samples(model: BlockyModel, dt: float, start_time: float) -> Doubles:
    """Return rows of tops, impedances and gradients, with time in samples from the first."""
    return np.array([(model.tops - start_time) / dt, model.impedances, model.gradients * dt])


# Unported: FWRD works in time, and so has no period to choose.
def shortest_period(source: Source, span: float) -> int:
    """Return an FFT length in which the primaries of ``span`` samples stand well apart."""
    reach = 0 if isinstance(source, Trapezoid) else len(source)
    return 8 * int(fft.next_fast_len(math.ceil(max(2 * span + reach, 512) / 8), real=True))


# Unported: FWRD works in time, and so has no period to choose.
def quiet_period(
    stack: Stack, source: Source, samples: int, level: float, known: Response | None = None
) -> int:
    """Return an FFT length by whose end the multiples have fallen to ``level`` of the peak.

    A ``known`` response of the stack is used if it is one of those needed.
    """
    first, last = stack.times[1:].min(initial=0.0), stack.times[1:].max(initial=samples)
    if last - first > max(_LONGEST_PERIOD, samples):
        raise ValueError(
            f"tops lie {last - first:.0f} samples apart, far too many: are they in seconds?"
        )
    period = shortest_period(source, last - first)
    while period < _LONGEST_PERIOD:
        count = period // 2 + 1
        if not (
            known and known.multiples and (known.period, len(known.spectrum)) == (period, count)
        ):
            known = Response(stack, period, count)
        # The taper removes the ringing at Nyquist of an interface between samples.
        taper = np.cos(np.pi / period * np.arange(count)) ** 8
        size = np.abs(np.fft.irfft(known.spectrum * taper))
        size = np.roll(size, -int(first)) if first else size
        if size[-period // 8 : -_TAPER_REACH].max() <= level * size.max():
            break
        period *= 2
    return period
