"""Estimation of an airgun array's signature as a damped sine (Li 1987)."""

# Unported module: FARSCN and NERSCN only scan a fixed grid; `programs` has their port.

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import SAMPLE_SLACK, as_series, require_between, require_positive, window_slice
from pyport.arrays import Doubles
from pyport.marine._search import Search
from pyport.marine.echoes import SEA_WATER, add_ghost, arrival_table
from pyport.marine.rays import Arrival, MarineModel, trace_rays
from pyport.wavelets.damped_sine import damped_sine

# Li finds the first 85 ms of a near trace free of deeper reflections.
_STABLE_TIME = 0.085
# The longest that a far-field signature takes to reach its peak, and what is fitted after it.
_RISE_TIME = 0.06
_FALL_TIME = 0.07
_ONSETS = 64
# Five parameters are fitted.
_FEWEST_SAMPLES = 8
# A sine needs half a cycle to change sign, whatever its phase.
_FEWEST_CYCLES = 0.5


@dataclass(frozen=True)
class MisfitSurface:
    """The misfit at the best size, phase and onset, shape (frequencies, dampings).

    Both axes are logarithmic, in hertz and 1/s**2.
    """

    frequencies: Doubles
    dampings: Doubles
    misfit: Doubles


@dataclass(frozen=True)
class SignatureFit:
    """The damped sine that best explains a recording.

    Attributes
    ----------
    frequency, damping, phase
        The arguments of ``damped_sine``: hertz, 1/s**2, and degrees from -180 to 180. See
        ``cautions`` before relying on them.
    amplitude
        Its factor, in the recording's unit. For a near trace it is the value at 1 m.
    onset
        The time in seconds at which the first arrival starts. In noise it trades against phase:
        at 5% noise and 40 Hz, by up to 2 ms.
    misfit
        Li's error: 1 less the correlation coefficient of ``observed`` and ``fitted``. It is far
        smaller than ``rms_misfit``: 2.2% is 21% rms.
    pulse
        The scaled damped sine from its time zero, at the recording's sample interval.
    signature
        The pulse with its source ghost, through the instrument: what goes down into the earth,
        and what ``wavelet_processing`` takes.
    times, observed, fitted
        The window that was fitted.
    surface
        The grid from which the search began.
    cautions
        Sentences that say why the parameters may mean little: the pulse does not oscillate, or
        one of them is at the edge of the search. A sound fit has none.
    """

    frequency: float
    damping: float
    phase: float
    amplitude: float
    onset: float
    misfit: float
    pulse: Doubles
    signature: Doubles
    times: Doubles
    observed: Doubles
    fitted: Doubles
    surface: MisfitSurface
    cautions: tuple[str, ...] = ()

    @property
    def rms_misfit(self) -> float:
        """The rms of ``observed`` less ``fitted``, as a share of that of ``observed``."""
        return float(np.hypot.reduce(self.observed - self.fitted) / np.hypot.reduce(self.observed))


def estimate_far_field(
    recording: ArrayLike,
    dt: float,
    source_depth: float,
    *,
    velocity: float = SEA_WATER,
    instrument: ArrayLike | None = None,
    window: tuple[float, float] | None = None,
    start_time: float = 0.0,
) -> SignatureFit:
    """Fit a damped sine and its ghost to a signature recorded below the source (FARSCN).

    It needs no first guess: a grid covers every frequency and damping that the window and the
    sampling can resolve, and its best nodes are refined.

    Parameters
    ----------
    recording
        Shape (samples,). The signature must hold the largest sample of the window.
    dt
        The sample interval in seconds.
    source_depth, velocity
        In metres and m/s. They set the ghost's delay.
    instrument
        The recording system's impulse response at ``dt``, from time zero. The default is none.
    window
        The times to fit, in seconds. The default runs from 60 ms before the largest sample to
        70 ms after it, which leaves out the bubble.
    start_time
        The time of the first sample, on the clock of ``window`` and of the result.

    Examples
    --------
    >>> pulse = damped_sine(0.002 * np.arange(-10, 60), 40.0, 1500.0, 20.0)
    >>> fit = estimate_far_field(add_ghost(pulse, 0.002, 7.5), 0.002, 7.5)
    >>> round(fit.frequency), round(fit.damping), round(fit.phase), round(fit.onset, 4)
    (40, 1500, 20, 0.02)
    """
    data = as_series(recording, "recording", min_samples=_FEWEST_SAMPLES)
    require_positive(dt=dt, source_depth=source_depth, velocity=velocity)
    recorder = _Recorder(dt, start_time, _response(instrument), source_depth, velocity)
    rise = math.ceil(_RISE_TIME / dt) + int(np.abs(recorder.instrument).argmax())
    gate = window_slice("window", window, dt, len(data), start_time)
    peak = gate.start + int(np.abs(data[gate]).argmax())
    if window is None:
        gate = slice(max(0, peak - rise), min(len(data), peak + math.ceil(_FALL_TIME / dt) + 1))
    # A window that opens earlier than any usual onset is searched too, more coarsely.
    shifts = np.r_[np.linspace(-rise, 0, _ONSETS), np.linspace(gate.start - peak, 0, _ONSETS // 2)]
    times = start_time + dt * peak + np.array([0.0, 2 * source_depth / velocity])
    return recorder.fit("recording", data, gate, (times, [1.0, -1.0]), shifts)


def estimate_near_trace(
    trace: ArrayLike,
    dt: float,
    model: MarineModel,
    *,
    arrivals: Sequence[Arrival] | None = None,
    instrument: ArrayLike | None = None,
    window: tuple[float, float] | None = None,
    start_time: float = 0.0,
    max_shift: float = 0.02,
) -> SignatureFit:
    """Fit a damped sine to the first arrivals of a near trace, through the ray model (NERSCN).

    The search is that of ``estimate_far_field``.

    Parameters
    ----------
    trace
        Shape (samples,), without gain or deconvolution.
    dt
        The sample interval in seconds.
    model
        The geometry and the media.
    arrivals
        The rays to stack. The default is ``trace_rays(model)``.
    instrument
        The recording system's impulse response at ``dt``, from time zero. The default is none.
    window
        The times to fit, in seconds from the shot. The default runs from ``max_shift`` before
        the model's first arrival to 85 ms after it.
    start_time
        The time in seconds from the shot to the first sample.
    max_shift
        How far in seconds the arrivals may lie, all together, from the model's times. It is
        rounded up to whole samples, and 0 holds them fixed.

    Examples
    --------
    >>> from pyport.marine.echoes import marine_trace
    >>> from pyport.marine.zoeppritz import Medium
    >>> model = MarineModel(7.5, 10, 50, 298, Medium(1520, 0, 1020), Medium(1850, 990, 1400))
    >>> pulse = damped_sine(0.002 * np.arange(50), 40.0, 1500.0, 20.0)
    >>> fit = estimate_near_trace(marine_trace(pulse, 0.002, trace_rays(model), 150), 0.002, model)
    >>> round(fit.frequency), round(fit.damping), round(fit.phase), round(fit.onset, 3)
    (40, 1500, 20, 0.192)
    """
    data = as_series(trace, "trace", min_samples=_FEWEST_SAMPLES)
    require_positive(dt=dt)
    require_between("max_shift", max_shift, 0.0, dt * len(data))
    velocity = float(np.asarray(model.water.p_velocity))
    recorder = _Recorder(dt, start_time, _response(instrument), model.source_depth, velocity)
    table = arrival_table(trace_rays(model) if arrivals is None else arrivals)
    first = float(table[0].min())
    end_time = start_time + dt * (len(data) - 1)
    if not start_time - _STABLE_TIME < first < end_time:
        raise ValueError(
            f"model has its first arrival at {first:.4g} s, "
            f"but trace spans {start_time:g} to {end_time:g} s"
        )
    if window is None:
        window = (first - max_shift, first + _STABLE_TIME)
    gate = window_slice("window", window, dt, len(data), start_time)
    if window[1] <= first:
        raise ValueError(
            f"window ends at {window[1]:g} s, before the first arrival at {first:.4g} s"
        )
    reach = math.ceil(max_shift / dt - SAMPLE_SLACK)
    return recorder.fit("trace", data, gate, table, np.linspace(-reach, reach, 2 * _ONSETS + 1))


def _response(instrument: ArrayLike | None) -> Doubles:
    response = as_series([1.0] if instrument is None else instrument, "instrument")
    if not response.any():
        raise ValueError("instrument is zero throughout")
    return response


@dataclass(frozen=True)
class _Recorder:
    """What the two estimates share: the clock, the instrument and the source's ghost."""

    dt: float
    start_time: float
    instrument: Doubles
    source_depth: float
    velocity: float

    def __post_init__(self) -> None:
        if not math.isfinite(self.start_time):
            raise ValueError(f"start_time must be finite, not {self.start_time}")

    def fit(
        self,
        name: str,
        data: Doubles,
        gate: slice,
        arrivals: tuple[Doubles, ArrayLike],
        shifts: Doubles,
    ) -> SignatureFit:
        """Fit the samples in ``gate``, moving the arrivals' times by any of ``shifts`` samples."""
        dt, observed = self.dt, data[gate].copy()
        times = self.start_time + dt * np.arange(gate.start, gate.stop)
        if len(observed) < _FEWEST_SAMPLES:
            raise ValueError(
                f"window holds {len(observed)} samples of {dt:g} s; a fit needs {_FEWEST_SAMPLES}"
            )
        if not observed.any():
            raise ValueError(f"{name} is zero from {times[0]:g} to {times[-1]:g} s")
        scale, gain = float(np.abs(observed).max()), float(np.abs(self.instrument).max())
        unit, delays = observed / scale, (arrivals[0] - times[0]) / dt
        whole = np.unique(np.rint(shifts).astype(np.intp))
        search = Search(unit, delays, arrivals[1], self.instrument / gain, whole)
        grid = search.grid()
        best = search.best(grid)
        frequency, damping = float(best.frequency) / dt, float(best.damping) / dt**2
        phase = math.degrees(math.atan2(best.weights[1], best.weights[0]))
        amplitude = math.hypot(*best.weights) * scale / gain
        pulse = amplitude * damped_sine(dt * np.arange(search.points), frequency, damping, phase)
        ghosted = add_ghost(pulse, dt, self.source_depth, velocity=self.velocity)
        # A least-squares fit is a projection, so its correlation is the ratio of the norms.
        misfit = max(0.0, 1 - float(np.linalg.norm(best.fitted) / np.linalg.norm(unit)))
        return SignatureFit(
            frequency=frequency,
            damping=damping,
            phase=phase,
            amplitude=amplitude,
            onset=float(arrivals[0].min() + dt * best.shift),
            misfit=misfit,
            pulse=pulse,
            signature=np.convolve(ghosted, self.instrument)[: len(pulse)],
            times=times,
            observed=observed,
            fitted=scale * best.fitted,
            surface=MisfitSurface(search.frequencies / dt, search.dampings / dt**2, grid.min(2)),
            cautions=_cautions(frequency, damping, search.at_limits(best)),
        )


def _cautions(frequency: float, damping: float, at_limits: Sequence[str]) -> tuple[str, ...]:
    found = []
    cycles = frequency * math.sqrt(math.log(10) / damping)
    if cycles < _FEWEST_CYCLES:
        found.append(
            f"the fitted pulse does not oscillate: it falls to a tenth within {cycles:.2f} of a "
            "cycle, so its frequency and phase mean little, though its waveform may fit"
        )
    found += [
        f"the fitted {name} is at the edge of the search, so a better fit may lie beyond it"
        for name in at_limits
    ]
    return tuple(found)
