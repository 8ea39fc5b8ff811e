"""Inversion and scaling straight from amplitudes, with no iteration."""

import math

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_traces, require_between, require_positive
from pyport.arrays import Floats
from pyport.blocks import tracewise


@tracewise
def recursive_inversion(reflectivity: ArrayLike, first_impedance: float = 1.0) -> Floats:
    """Return impedance from reflection coefficients: ``Z[k] = Z[k-1] (1 + c[k]) / (1 - c[k])``.

    This is Cooke's eq. 22, and undoes ``reflection_coefficients``. ``first_impedance`` lies
    above the first sample. A trace may stand for the coefficients, at the cost of its wavelet,
    its multiples and any error of scale.

    Examples
    --------
    >>> recursive_inversion([0.0, 0.5, 0.0], 2.0).tolist()
    [2.0, 6.0, 6.0]
    """
    coefficients = as_traces(reflectivity, "reflectivity")
    require_positive(first_impedance=first_impedance)
    if (peak := np.abs(coefficients).max(initial=0.0)) >= 1:
        raise ValueError(
            f"reflectivity must be below 1 in size, but reaches {peak:g}: divide it by its scale"
        )
    values = coefficients.astype(np.float64)
    impedance: Floats = first_impedance * np.cumprod((1.0 + values) / (1.0 - values), axis=-1)
    return impedance.astype(coefficients.dtype, copy=False)


def scale_from_multiple(first_primary: float, second_primary: float, multiple: float) -> float:
    """Return the size of a trace's scale factor from one layer's arrivals (Cooke, appendix A).

    The amplitudes are signed: the reflections from the layer's top and base, and the first
    multiple between them, whose sign is opposite to the first's (eq. 13). Then
    ``scale**2 = first**2 - first * second**2 / multiple``. Transmission loss above the layer
    counts as part of the scale.

    Examples
    --------
    >>> scale_from_multiple(1.0, -0.75, -0.1875)
    2.0
    """
    arrivals = {"first_primary": first_primary, "second_primary": second_primary}
    for name, value in (arrivals | {"multiple": multiple}).items():
        require_between(name, value, -math.inf)
        if value == 0:
            raise ValueError(f"{name} must not be zero")
    if first_primary * multiple > 0:
        raise ValueError(
            f"multiple must be opposite in sign to first_primary; they are {multiple:g} "
            f"and {first_primary:g}"
        )
    return math.sqrt(first_primary**2 - first_primary * second_primary**2 / multiple)
