"""The background of an inversion, and the part of its trend that uniform layers cannot hold."""

# Unported module: INVER has no background.

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from pyport._checks import as_doubles, require_positive
from pyport.arrays import Doubles
from pyport.inversion.model import BlockyModel
from pyport.inversion.record import Record

# A trend is followed to within this, in ln impedance.
_CLOSE = 0.005
# Layers that miss the background by the first share of its variation are left alone, since they
# are then the better guide; those that miss it by the second get all that they lack.
_MISSED = (0.2, 0.4)
# The smoothings that a background may have had, in periods of the wavelet's low cut.
_SMOOTHINGS = 0.05 * 1.25 ** np.arange(22)


def as_background(background: ArrayLike, shape: tuple[int, ...]) -> Doubles:
    """Check one value, one trace or a trace for each, and spread it over (traces, samples)."""
    values = as_doubles(np.atleast_1d(background), "background")
    require_positive(background=values)
    if np.ndim(background) and values.shape not in (shape, shape[1:], (1, shape[1])):
        raise ValueError(
            f"background needs one value, one for each of the {shape[1]} samples, or the shape "
            f"{shape} of the traces; its shape is {values.shape}"
        )
    return np.broadcast_to(values, shape)


def with_trend(
    model: BlockyModel,
    background: Doubles,
    record: Record,
    most_layers: int,
    limits: tuple[float, float],
) -> BlockyModel:
    """Give layers the gradients that restore the background's trend, and keep their contrasts.

    A layer in which the trend bends is divided, at tops that have no contrast. Impedances stay
    within ``limits``. Layers that already hold the trend are returned as they are.
    """
    missing = _missing(model, background, record)
    if np.abs(missing).max() < _CLOSE:
        return model
    times = record.start_time + record.dt * np.arange(record.samples)
    wanted, tops = (record.sample(model) * np.exp(missing)).clip(*limits), model.tops
    while True:
        layer = np.searchsorted(model.tops, tops, side="right") - 1
        edges = np.array([tops, np.append(tops[1:], max(times[-1], tops[-1] + record.dt))])
        uniform = model.impedances[layer] + model.gradients[layer] * (edges - model.tops[layer])
        top, base = (uniform * np.exp(np.interp(edges, times, missing))).clip(*limits)
        tilted = BlockyModel(tops, top, (base - top) / (edges[1] - edges[0]), model.fixed[layer])
        errors = np.abs(np.log(record.sample(tilted) / wanted))
        errors[np.abs(times - tops[:, None]).min(axis=0) < record.dt] = 0.0
        if errors.max() < _CLOSE or len(tops) >= most_layers:
            return tilted
        tops = np.union1d(tops, times[errors.argmax()])


def _missing(model: BlockyModel, background: Doubles, record: Record) -> Doubles:
    """Return what ln impedance lacks of the background, all of it below the wavelet's band.

    A background that is only these layers smoothed adds nothing. So it is compared with the
    layers under whichever smoothing matches its bends best.
    """
    logs, wanted = np.log(record.sample(model)), np.log(background)
    if np.ptp(wanted) < _CLOSE:
        return np.zeros(record.samples)
    period = 2 * np.pi / record.low_cut
    smoothed = _smoothed(np.pad(logs, record.samples, "edge"), _SMOOTHINGS * period)
    gaps = wanted - np.vstack([logs, smoothed])
    gap = gaps[np.abs(np.diff(gaps, 2)).sum(axis=1).argmin()]
    # Reflecting the ends through themselves carries a slope on.
    padded = np.pad(gap, record.samples, "reflect", reflect_type="odd")
    missing = _smoothed(padded, np.array([period / 3]))[0]
    shape = missing - missing.mean()
    # Only so much of it is taken as brings the layers nearer to the background.
    shape *= np.clip((wanted - logs) @ shape / (shape @ shape + 1e-30), 0.0, 1.0)
    shape *= np.interp(shape.std() / wanted.std(), _MISSED, (0.0, 1.0))
    return np.asarray(missing.mean() + shape)


def _smoothed(padded: Doubles, widths: Doubles) -> Doubles:
    """Return the middle third under a Gaussian of each width, in samples."""
    third = len(padded) // 3
    angles = np.pi * np.arange(len(padded)) / len(padded)
    gains = np.exp(-0.5 * np.outer(np.minimum(widths, third / 3), angles) ** 2)
    return np.asarray(fft.idct(fft.dct(padded) * gains)[:, third : 2 * third])
