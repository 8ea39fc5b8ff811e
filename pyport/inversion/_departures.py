"""How far an earth is expected to depart from its background, at each frequency.

A background is a smoothed earth, so what it lacks is the earth's own spectrum less the slow part
that smoothing kept. Holding the result to that keeps it from drifting below the wavelet's band,
where the data say nothing. The hold is relaxed for a background that has little to say: one that
is very smooth, or that cuts across the beds.
"""

# Unported module: no listing has this.

import numpy as np

from pyport.arrays import Doubles
from pyport.inversion._dips import Dips
from pyport.inversion._levels import Levels
from pyport.inversion.record import Record

# With or without a background, ln impedance strays by about this many contrasts.
_SPREAD = 5.0
# That weakest pull is this much stronger below this share of the wavelet's low cut.
_TREND_PULL, _TREND_BAND = 3.0, 0.3
# Away from its well a background errs at the lowest frequencies too, by this share of the most
# power that it lacks at any.
_SLOW_ERROR = 0.1
# A background that follows the beds is left with this share of the variance of a flat one's error.
_MOVED = 0.15
# The share of the prior that a well's spectrum supplies, at these shares of unexplained power.
_WELL_SHARES, _UNEXPLAINED = (0.4, 1.0), (0.05, 0.5)
# Without a well: the share of the low cut below which the background rules, how much more firmly
# than its error would suggest, and the weight of its crossing the beds, which undoes that.
_BELOW_BAND, _FIRMER, _CROSSING = 0.35, 100.0, 12.0


def well_share(record: Record, levels: Levels) -> float:
    """Return the share of the prior that a well's spectrum supplies; the cost of steps is the rest.

    Sharp steps can be told from smooth changes only in data that the well explains closely.
    """
    if levels.misfit is None:
        return 0.0
    weights = record.cosine_gain(record.samples) ** 2
    unexplained = np.average(levels.misfit.unexplained, weights=weights)
    return float(np.interp(unexplained, _UNEXPLAINED, _WELL_SHARES))


def pull_to_background(
    angles: Doubles,
    logs: Doubles,
    record: Record,
    dips: Dips,
    levels: Levels,
    smoothing: float | None,
) -> Doubles:
    """Return one over the departure's variance, at frequencies in radians a sample.

    ``smoothing`` is the Gaussian that made the background ``logs``, in samples, if it is known.
    """
    slow = np.exp(-((angles / (_TREND_BAND * record.low_cut)) ** 2))
    weakest = (1 + _TREND_PULL * slow) / (_SPREAD * levels.contrast) ** 2 / record.cell
    reflectivity = levels.reflectivity(angles)
    smoothing = _smoothing(logs, levels) if smoothing is None else smoothing
    # Within the wavelet's band the data rule, however rough the background is.
    smoothing = min(max(smoothing, 1 / record.low_cut), 10 * record.samples)
    kept = np.exp(-0.5 * (smoothing * angles) ** 2)
    # A reflection coefficient is half a step, and the steps add up to ln impedance.
    lacking = reflectivity * (1 - kept) ** 2 / np.maximum(np.sin(angles / 2) ** 2, 1e-12)
    variance = lacking + _SLOW_ERROR * lacking.max() * kept
    # An error that is smooth over s samples has its variance in a band of 1 / (2 sqrt(pi) s).
    crossing = 2 * np.sqrt(np.pi) * smoothing * _crossing(logs, dips)
    if levels.misfit is not None:
        # Where the well explains little, its spectrum is the whole prior.
        unexplained = np.interp(angles, levels.misfit.frequencies, levels.misfit.unexplained)
        share = np.interp(unexplained, _UNEXPLAINED, _WELL_SHARES).clip(well_share(record, levels))
        return np.asarray(np.maximum(weakest, share / (variance + crossing * kept)))
    # Traces without noise, or with their multiples and losses, were not processed in the field.
    # Their sharp steps can be followed below the band.
    if levels.noise_free or record.multiples:
        return np.asarray(weakest)
    # Without a well the spectrum is a guess, so it is used only where the wavelet is faint. It is
    # used strongly there, since nothing has measured the noise that neighbours share.
    below_band = np.exp(-((angles / (_BELOW_BAND * record.low_cut)) ** 2))
    firm = below_band / (variance / _FIRMER + _CROSSING * crossing)
    return np.asarray(np.maximum(weakest, firm))


def _smoothing(logs: Doubles, levels: Levels) -> float:
    """Return the Gaussian, in samples, that would leave an earth as smooth as the background.

    White reflections of variance r, smoothed by s, have a mean square bend of r / (sqrt(pi) s^3).
    """
    bends, smoothing = max(float(np.square(np.diff(logs, 2)).sum()) / logs.size, 1e-30), np.inf
    # The reflections that count are those of the frequencies that the smoothing has left.
    for _ in range(2):
        reflectivity = float(levels.reflectivity(np.array(1 / smoothing)))
        smoothing = (reflectivity / np.sqrt(np.pi) / bends) ** (1 / 3)
    return float(smoothing)


def crossing_steps(logs: Doubles, dips: Dips) -> Doubles:
    """Return the background's false change along each bed, from each trace to the next.

    A flat background changes along a dipping bed by the dip times its slope in time. One that
    follows the beds does not. Any change beyond those two is taken as meant.
    """
    steps = np.diff(logs, prepend=logs[:, :1])
    if_flat = dips.delays * (steps[1:] + steps[:-1]) / 2
    along_beds = np.diff(logs, axis=0) + if_flat
    return np.asarray(along_beds.clip(np.minimum(if_flat, 0), np.maximum(if_flat, 0)))


def _crossing(logs: Doubles, dips: Dips) -> float:
    """Return the variance that the background's false changes build up along the line.

    Beds that move also change, so even a background that follows them is given some.
    """
    flat = np.broadcast_to(logs[len(logs) // 2], logs.shape)
    own, if_flat = (
        float(
            np.pad(crossing_steps(each, dips), ((1, 0), (0, 0))).cumsum(axis=0).var(axis=0).mean()
        )
        for each in (logs, flat)
    )
    return max(own, _MOVED * if_flat)
