"""The earth as layers, each with a top, an impedance and a gradient (Cooke 1981, figure 10)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyport._checks import as_series, require_between, require_count, require_positive
from pyport.arrays import Doubles


@dataclass(frozen=True, init=False, eq=False)
class BlockyModel:
    """Layers in two-way time. The arrays hold one value a layer and cannot be changed.

    Attributes
    ----------
    tops
        Seconds, in rising order. A top at time t reflects at time t. The first layer also
        fills all earlier time, so its top does not reflect.
    impedances
        The value at each top, in any one unit.
    gradients
        The change of impedance per second within each layer. The default is none.
    fixed
        The layers whose impedance and gradient an inversion keeps. A trace tells only ratios
        of impedances, so by default the first is fixed.

    Examples
    --------
    >>> BlockyModel([0.0, 0.008], [2.0, 3.0], [0.0, 125.0]).sample(0.004, 4).tolist()
    [2.0, 2.0, 3.0, 3.5]
    """

    tops: Doubles
    impedances: Doubles
    gradients: Doubles
    fixed: NDArray[np.bool_]

    def __init__(
        self,
        tops: ArrayLike,
        impedances: ArrayLike,
        gradients: ArrayLike | None = None,
        fixed: ArrayLike | None = None,
    ) -> None:
        times = as_series(tops, "tops")
        slopes = np.zeros(len(times)) if gradients is None else gradients
        columns: dict[str, NDArray[Any]] = {
            "tops": times.copy(),
            "impedances": as_series(impedances, "impedances").copy(),
            "gradients": as_series(slopes, "gradients").copy(),
            "fixed": np.arange(len(times)) == 0 if fixed is None else _flags(fixed),
        }
        for name, column in columns.items():
            if column.shape != times.shape:
                raise ValueError(
                    f"{name} needs one value for each of the {len(times)} tops, not {column.size}"
                )
            column.flags.writeable = False
            object.__setattr__(self, name, column)
        if (crossed := times[1:] <= times[:-1]).any():
            layer = int(crossed.argmax()) + 1
            raise ValueError(
                f"tops must rise, but top[{layer}] is {times[layer]:g} s "
                f"after {times[layer - 1]:g} s"
            )
        if (bad := self.impedances <= 0).any():
            raise ValueError(
                f"impedances must be positive, but impedance[{bad.argmax()}] is "
                f"{self.impedances[bad][0]:g}"
            )

    def sample(self, dt: float, samples: int, start_time: float = 0.0) -> Doubles:
        """Return impedance at ``start_time + k * dt``, each top going to its nearest sample."""
        require_positive(dt=dt)
        require_count("samples", samples)
        require_between("start_time", start_time, -np.inf)
        positions, index = (self.tops - start_time) / dt, np.arange(samples)
        layer = np.searchsorted(np.floor(positions[1:] + 0.5), index, side="right")
        depth = np.maximum(index - positions[layer], 0.0)
        values: Doubles = self.impedances[layer] + self.gradients[layer] * dt * depth
        if (bad := values <= 0).any():
            raise ValueError(
                f"gradient[{layer[bad][0]}] takes the impedance to {values[bad][0]:g} "
                f"at {start_time + bad.argmax() * dt:g} s; it must stay positive"
            )
        return values


def _flags(fixed: ArrayLike) -> NDArray[np.bool_]:
    flags = np.asarray(fixed)
    if flags.dtype.kind not in "bfiu" or not ((flags == 0) | (flags == 1)).all():
        raise ValueError(f"fixed must be true or false for each layer, not {flags.tolist()}")
    return flags.astype(np.bool_)
