"""What an inversion returns."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyport.arrays import Doubles
from pyport.inversion.model import BlockyModel
from pyport.inversion.source import Trapezoid


@dataclass(frozen=True, eq=False)
class Inversion:
    """The best model found for one trace.

    Attributes
    ----------
    model, wavelet, scale
        The solution, with whatever was not solved for as it was given.
    impedance, synthetic
        The model's impedance and trace, at the samples of the data. Gradients that come from a
        background lie below the band, and are left out of the trace.
    misfits
        The rms of data minus synthetic over the rms of the data: for the guess, and then after
        each iteration.
    converged, message
        Whether the iteration settled, and why it ended. It can settle on a wrong model, which
        shows as a ``misfit`` above the noise.
    standard_errors
        For each unknown by name, such as ``"top[2]"``, in its own unit. The noise is estimated
        from the misfit.
    resolution
        The resolution matrix, in the order of ``standard_errors`` and with each unknown scaled
        to a like effect on the trace. A diagonal of 1 means that the data alone decide it.
    """

    model: BlockyModel
    wavelet: Trapezoid | Doubles
    scale: float
    impedance: Doubles
    synthetic: Doubles
    misfits: Doubles
    converged: bool
    message: str
    standard_errors: Mapping[str, float]
    resolution: Doubles

    @property
    def misfit(self) -> float:
        """The last of ``misfits``."""
        return float(self.misfits[-1])


@dataclass(frozen=True, eq=False)
class LineInversion:
    """The best models found for a line. The attributes are those of ``Inversion``, by trace.

    A ``dead`` trace holds only zeros. It gets the guess or the background, and no misfit.
    """

    models: tuple[BlockyModel, ...]
    wavelet: Trapezoid | Doubles
    scale: float
    impedance: Doubles
    synthetic: Doubles
    misfit: Doubles
    converged: NDArray[np.bool_]
    dead: NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class SectionInversion:
    """The impedance found for a section.

    Attributes
    ----------
    impedance, synthetic
        In the shape of the data. The synthetic is zero where the data are dead or muted.
    misfit, dead
        For each trace: the rms of data minus synthetic over the rms of the data, and whether it
        holds only zeros. A dead trace gets the background, and no misfit.
    scale, noise
        The values that were used.
    converged
        Whether the iteration settled.
    """

    impedance: Doubles
    synthetic: Doubles
    misfit: Doubles
    dead: NDArray[np.bool_]
    scale: float
    noise: float
    converged: bool


# Unported: INVER has no such message.
def ending(converged: bool, misfits: list[float]) -> str:
    """Say how a run ended."""
    verdict = "converged" if converged else "did not converge"
    return f"{verdict} in {len(misfits) - 1} iterations, with a misfit of {misfits[-1]:.2%}"
