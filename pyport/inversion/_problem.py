"""The least-squares problem for one trace: residuals and their exact derivatives."""

# Unported module: part of the default solver, which is not INVER's.

import numpy as np
from numpy.typing import NDArray

from pyport._jit import kernel
from pyport.arrays import Doubles
from pyport.inversion._propagator import Response, Stack, cut, uniform
from pyport.inversion._unknowns import Constraints, Estimate, names
from pyport.inversion.forward import quiet_period
from pyport.inversion.model import BlockyModel
from pyport.inversion.record import Record
from pyport.inversion.source import Source, Spectrum, Trapezoid, spectrum, spectrum_derivatives

# Multiples this faint, against the peak, may always wrap around the FFT.
_FAINT = 1e-4
_CLOSE_FIT = 0.01
# Typical steps: of a top in half lobes, and of an impedance or the scale as a share of it.
TOP_STEP, LOG_STEP = 0.4, 0.2


class Problem:
    """A trace and its unknowns.

    A point ``x`` holds the free parameters, each over a typical step and 1 at the start, so that
    one trust radius suits them all. Impedances are logarithmic, and so stay positive.
    """

    # The last point whose trace was made, and what its derivatives can reuse.
    _at: bytes
    _values_at: Doubles
    _wavelet: Spectrum
    _response: Response
    _synthetic: Doubles
    _sensitivity: Doubles | None

    def __init__(
        self, trace: Doubles, record: Record, start: Estimate, constraints: Constraints
    ) -> None:
        self.trace, self.record, self.start = trace, record, start
        self.layers = len(start.model.tops)
        self._values = start.vector()
        limits, self.free = constraints.limits(start), constraints.free(start)
        is_bounded = bool(constraints.bounds) or bool(self.free[-5:].any())
        if is_bounded:
            limits[:, -5:-1] = limits[:, -5:-1].clip(0.0, 0.5 / record.dt + 1e-9)
            limits[0, -1] = max(limits[0, -1], 0.0)
            self._require_within(limits)
            self.free &= limits[0] < limits[1]
        self._places = self.free.nonzero()[0]
        self._layers = [kind.nonzero()[0] for kind in self.free[:-7].reshape(3, -1)]
        self.kinds = np.minimum(self._places // self.layers, 3)
        self._ramped = self.free[2 * self.layers : -7] | (start.model.gradients != 0)
        self._has_ramps, self._shaping = bool(self._ramped.any()), bool(self.free[-6:].any())
        self.steps = self._typical_steps()[self.free]
        # The propagator's derivatives are by times and gradients in samples.
        by_sample = np.array([1.0 / record.dt, 1.0, record.dt, 1.0])
        self._factors = (self.steps * by_sample[self.kinds])[:, None]
        self._limits = limits[:, self.free]
        self.bounds = (self.point(limits[0]), self.point(limits[1])) if is_bounded else None
        self._use_period(record.period, record.spectrum)

    def point(self, values: Doubles) -> Doubles:
        """Return the point for a vector of all parameters."""
        given, start, logarithmic = values[self.free], self._values[self.free], self.kinds == 1
        offsets = given - start
        with np.errstate(divide="ignore"):
            offsets[logarithmic] = np.log(np.maximum(given[logarithmic], 0.0) / start[logarithmic])
        return np.asarray(1.0 + offsets / self.steps)

    def values(self, x: Doubles) -> Doubles:
        """Invert ``point``."""
        return _moved(self._values, self._places, self.kinds, (x - 1.0) * self.steps)

    def estimate(self, x: Doubles) -> Estimate:
        """Return the model, wavelet and scale at a point."""
        values = self.values(x)
        if self.bounds:
            # Rounding must not carry a value past its bound, or the next trace would refuse it.
            values[self.free] = values[self.free].clip(*self._limits)
        tops, impedances, gradients = values[:-7].reshape(3, -1)
        model = BlockyModel(tops, impedances, gradients, self.start.model.fixed)
        return Estimate(model, self._source(values), float(values[-7]))

    def lengthen(self, x: Doubles, misfit: float) -> bool:
        """Lengthen the FFT if what wraps around it at ``x`` matters beside ``misfit``."""
        self.synthetic(x)
        record, response = self.record, self._response
        # The tails of the wavelet wrap too, but only a close fit can tell.
        span = record.samples if misfit > _CLOSE_FIT else max(record.samples, 1024)
        period = quiet_period(
            response.stack, record.source, span, max(0.3 * misfit, _FAINT), response
        )
        if period <= self.period:
            return False
        self._use_period(period, spectrum(self.start.source, record.dt, period))
        return True

    def synthetic(self, x: Doubles) -> Doubles | None:
        """Return the trace at a point, or None if no earth or wavelet is like that."""
        if x.tobytes() == self._at:
            return self._synthetic
        values = self.values(x)
        stack = self._stack(values)
        if self._has_ramps:
            # The margin covers the part of a sample by which a sampled ramp outruns its steps.
            falls = np.minimum(values[2 * self.layers : -7], 0.0) * self.record.dt
            if (np.minimum.reduceat(stack.values, stack.firsts) + falls <= 0).any():
                return None
        if self._shaping:
            if (np.diff(values[-5:-1]) <= 0).any():
                return None
            wavelet = spectrum(self._source(values), self.record.dt, self.period)
            self._wavelet = wavelet[: len(self._wavelet)]
        self._at, self._values_at, self._sensitivity = x.tobytes(), values, None
        self._response = Response(stack, self.period, len(self._wavelet), self.record.multiples)
        self._synthetic = self._in_time(values[-7] * self._wavelet * self._response.spectrum)
        return self._synthetic

    def sensitivity(self, x: Doubles) -> Doubles:
        """Return the derivatives of ``synthetic``, a row for each unknown (Cooke's S)."""
        self.synthetic(x)
        if self._sensitivity is not None:
            return self._sensitivity
        values, dt, response = self._values_at, self.record.dt, self._response
        by_top, by_log, by_gradient = response.derivatives(values[-7] * self._wavelet)
        tops, impedances, gradients = self._layers
        rows = [by_top[tops], by_log[impedances]]
        if self._has_ramps:
            rows.append(0.0 * by_log[gradients] if by_gradient is None else by_gradient[gradients])
        if self.free[-7]:
            rows.append((self._wavelet * response.spectrum)[None])
        if self._shaping and isinstance(source := self._source(values), Trapezoid):
            changes = spectrum_derivatives(source, dt, self.period)[self.free[-6:]]
            rows.append(values[-7] * changes[:, : len(self._wavelet)] * response.spectrum)
        self._sensitivity = np.asarray(self._in_time(np.concatenate(rows)) * self._factors)
        return self._sensitivity

    def names(self) -> list[str]:
        """Return the name of each unknown."""
        every = names(self.layers)
        return [every[place] for place in self._places.tolist()]

    def _use_period(self, period: int, wavelet: Spectrum) -> None:
        count = len(wavelet) if self.free[-5:].any() else np.flatnonzero(wavelet)[-1] + 1
        self.period, self._wavelet, self._at = period, wavelet[:count], b"nowhere"

    def _in_time(self, spectra: Spectrum) -> Doubles:
        return np.asarray(np.fft.irfft(spectra, self.period)[..., : self.record.samples])

    def _stack(self, values: Doubles) -> Stack:
        record, layers = self.record, values[:-7].reshape(3, -1)
        if not self._has_ramps:
            return uniform((layers[0] - record.start_time) / record.dt, layers[1])
        layers = layers.copy()
        layers[0] = (layers[0] - record.start_time) / record.dt
        layers[2] *= record.dt
        return cut(layers, self._ramped, record.samples)

    def _source(self, values: Doubles) -> Source:
        if not self._shaping:
            return self.start.source
        return Trapezoid(tuple(values[-5:-1]), float(values[-6]), float(values[-1]))

    def _typical_steps(self) -> Doubles:
        record, model = self.record, self.start.model
        lobe = record.lobe * record.dt
        end = record.start_time + record.samples * record.dt
        thickness = np.maximum(np.append(model.tops[1:], end) - model.tops, 4 * lobe)
        shared = [LOG_STEP * abs(self.start.scale), 15.0, *[0.01 / lobe] * 4, 0.2]
        layers = np.full((2, self.layers), [[TOP_STEP * lobe], [LOG_STEP]])
        return np.concatenate([*layers, LOG_STEP * model.impedances / thickness, shared])

    def _require_within(self, limits: Doubles) -> None:
        outside = self.free & ((self._values < limits[0]) | (self._values > limits[1]))
        if outside.any():
            index = int(outside.argmax())
            raise ValueError(
                f"guess has {names(self.layers)[index]} = {self._values[index]:g}, outside its "
                f"bounds of {limits[0, index]:g} to {limits[1, index]:g}"
            )


@kernel
def _moved(
    start: Doubles, places: NDArray[np.intp], kinds: NDArray[np.intp], offsets: Doubles
) -> Doubles:
    """Add offsets to the values at some places; to their logarithms, for impedances."""
    values = start.copy()
    for n, place in enumerate(places):
        values[place] = (
            start[place] * np.exp(offsets[n]) if kinds[n] == 1 else start[place] + offsets[n]
        )
    return values
