"""Inversion of a whole section for impedance at every sample."""

# Unported module: no listing has this.

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_doubles, require_between
from pyport.inversion._descent import minimise
from pyport.inversion._dips import measure_dips
from pyport.inversion._levels import measure_levels, unmuted
from pyport.inversion._section_cost import SectionCost
from pyport.inversion.forward import Multiples
from pyport.inversion.misfit import TiedWavelet, TieMisfit
from pyport.inversion.record import Record
from pyport.inversion.result import SectionInversion
from pyport.inversion.source import Trapezoid
from pyport.inversion.trend import as_background

_TOLERANCE = 1e-4
_MOST_STEPS = 500
_FAINTEST = 1e-6
# Single precision resolves no stronger penalty beside the misfit.
_MOST_WEIGHT = 1e3


def invert_section(
    traces: ArrayLike,
    dt: float,
    wavelet: Trapezoid | ArrayLike,
    background: ArrayLike = 1.0,
    *,
    scale: float | None = None,
    multiples: Multiples = "internal",
    noise: float | None = None,
    blockiness: float = 1.0,
    continuity: float = 1.0,
    misfit: TieMisfit | None = None,
    smoothing: float | None = None,
) -> SectionInversion:
    """Find impedance at every sample of a section: blocky in time, and continuous along dips.

    The traces are modelled by Cooke's recursion (1981, eq. 16) with a layer to each sample, and
    fitted all together with its exact gradient. Sample ``k`` of the impedance lasts until sample
    ``k + 1``, as in ``well_impedance``. The dips, the noise and the size of the contrasts are
    measured on the traces. Zeros that begin or end a trace are a mute, and are not fitted.

    Parameters
    ----------
    traces
        Shape (traces, samples), in their order along one line; or one trace.
    wavelet, scale
        As in ``invert_trace``.
    background
        Smooth impedance, which supplies what lies below the wavelet's band: one value, one trace,
        or a trace for each.
    multiples
        ``"none"`` for primaries alone, as in most processed stacks; ``"internal"`` for traces that
        keep their internal multiples and transmission losses.
    noise
        The rms of what should not be fitted, over the rms of the traces. The default is what
        neighbours do not share and what the wavelet cannot explain; it never falls below the
        latter. More keeps the result nearer to the background.
    blockiness, continuity
        Factors on the cost of steps in time, and of changes along dips. Zero turns either off.
    misfit
        What a tie with this wavelet left unexplained. Field data need it, since neighbours share
        most of their noise, which would pass for signal. A ``WellTie``'s own ``wavelet`` brings it
        along. With it the default scale is 1.
    smoothing
        The Gaussian, in seconds, with which a log was smoothed to give the background. It tells
        what the background lacks, and is otherwise judged from its roughness.

    Examples
    --------
    >>> from pyport import BlockyModel, blocky_synthetic
    >>> bed = BlockyModel([0.0, 0.2, 0.24], [5000.0, 6000.0, 5000.0])
    >>> line = [blocky_synthetic(bed, (5, 10, 60, 80), 0.004, 120)] * 3
    >>> found = invert_section(line, 0.004, (5, 10, 60, 80), 5000.0).impedance[1]
    >>> round(float(found[52] / found[47]), 2)
    1.2
    """
    given = as_doubles(traces, "traces", min_samples=2)
    if given.ndim > 2 or not given.size:
        raise ValueError(f"traces must have the shape (traces, samples), not {given.shape}")
    data = np.atleast_2d(given)
    record = Record.checked(dt, data.shape[1], 0.0, wavelet, multiples)
    require_between("blockiness", blockiness, 0.0, _MOST_WEIGHT)
    require_between("continuity", continuity, 0.0, _MOST_WEIGHT)
    require_between("smoothing", smoothing or 0.0, 0.0)
    width = None if smoothing is None else smoothing / dt
    if noise is not None:
        require_between("noise", noise, 0.0, 1.0)
    impedance, synthetic = as_background(background, data.shape).copy(), np.zeros_like(data)
    live, left, converged = data.any(axis=1), np.zeros(len(data)), True
    if misfit is None and isinstance(wavelet, TiedWavelet):
        misfit = wavelet.misfit
    if misfit is not None and not isinstance(misfit, TieMisfit):
        raise ValueError(f"misfit must be a tie's TieMisfit, not {type(misfit).__name__}")
    scale = 1.0 if scale is None and misfit else scale
    scale = record.scale_for(data[live] if live.any() else data, scale)
    if live.any():
        if (peak := np.abs(data).max()) < _FAINTEST * abs(scale) * np.abs(record.spectrum).max():
            raise ValueError(
                f"scale of {scale:g} is too large: a peak of {peak:g} would be no contrast at all; "
                "leave it out to have one chosen"
            )
        # Dead traces are left out, so their neighbours are tied across the gap.
        section = (data[live] / scale).astype(np.float32)
        dips = measure_dips(section, record)
        levels = measure_levels(section, dips, record, noise, misfit)
        logs = np.log(impedance[live])
        cost = SectionCost(section, logs, record, dips, levels, blockiness, continuity, width)
        x, converged = minimise(cost, cost.start(), _TOLERANCE, _MOST_STEPS)
        departure, fitted = cost.result(x)
        fitted *= unmuted(section)
        impedance[live], synthetic[live] = np.exp(logs + departure), scale * fitted.astype(float)
        left[live] = np.linalg.norm(fitted - section, axis=1) / np.linalg.norm(section, axis=1)
        noise = levels.share
    return SectionInversion(
        impedance=impedance.reshape(given.shape),
        synthetic=synthetic.reshape(given.shape),
        misfit=left,
        dead=np.asarray(~live),
        scale=scale,
        noise=noise or 0.0,
        converged=converged,
    )
