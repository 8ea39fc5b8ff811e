"""Pairs for the pulse, its echoes and the two scans."""

import cmath
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness import Pair, Tolerance, rounding
from harness.studies.li1987 import AIRGUN, inputs
from harness.studies.li1987.inputs import GEOMETRY, PULSE, listed_stack, model_of
from harness.studies.li1987.pairs import generated
from harness.studies.li1987.pairs.generated import Random, seeded
from harness.studies.pairing import EXACT, Cases, Inputs
from harness.studies.stacked import stacked
from harness.studies.strategies import traces
from pyport.arrays import Doubles
from pyport.marine.echoes import add_ghost, add_reverberation, marine_trace
from pyport.marine.rays import Arrival
from pyport.marine.signature import SignatureFit, estimate_far_field, estimate_near_trace
from pyport.programs.li1987 import airgun, scans
from pyport.programs.li1987.composite import VELOCITY, ghost_pair, onsets
from pyport.programs.li1987.series import INTERVAL, moved, unit_energy, unit_peak
from pyport.similarity import correlation_coefficient
from pyport.wavelets.damped_sine import damped_sine

# A depth whose ghost comes one sample late.
_SAMPLE_DEPTH = 0.5 * VELOCITY * INTERVAL
_ENDINGS = ("exactly", "early", "never")
_CONVERGED = Tolerance(2e-12, "the optimiser stops just short of the scan's exact node", floor=0.01)


def _pair(name: str, fortran: Any, python: Any, limit: float, make: Any, *choices: Any) -> Pair:
    tolerance = rounding(limit, floor=1.0) if limit else EXACT
    return Pair(
        name,
        AIRGUN,
        fortran=fortran,
        python=python,
        tolerance=tolerance,
        strategy=seeded(make, *choices),
    )


def _delayed(random: Random) -> Inputs:
    return {"pulse": generated.pulse(random), "delay": random.uniform(0.0, 0.03)}


def _pulse(pulse: list[float], first: float = 0.0, samples: int = 85) -> Doubles:
    return damped_sine(first + INTERVAL * np.arange(samples), pulse[0], pulse[2], pulse[1])


def _ghost(f: Any, pulse: list[float], delay: float) -> Any:
    direct = f.source(0.0, 85, INTERVAL, 1.0, *pulse)
    return f.ghost(direct, 85, 0.5 * VELOCITY * delay, VELOCITY, INTERVAL, *pulse)


def _ringing(random: Random) -> Inputs:
    values = random.uniform([2, -0.9], [90, 0.9]).tolist()
    return {"depth": values[0], "reflection": values[1], "samples": int(random.integers(2, 300))}


def _whole_samples(random: Random, order: int) -> Inputs:
    lag = int(random.integers(2, 20))
    # REVERB may round away an echo on the very last sample.
    data = random.standard_normal(lag * int(random.integers(1, 90)) + 2)
    return {"data": data, "lag": lag, "reflection": random.uniform(-0.9, 0.9), "order": order}


def _reverb(f: Any, data: Doubles, lag: int, reflection: float, order: int) -> Any:
    ghosted = f.convo1(
        data, f.ghost1(lag * _SAMPLE_DEPTH, INTERVAL, VELOCITY, len(data)), len(data)
    )
    operator = f.reverb(lag * _SAMPLE_DEPTH, INTERVAL, VELOCITY, reflection, len(data))
    for _ in range(order):
        data = f.convo1(data, operator, len(data))
    return data, ghosted


def _reverberated(data: Doubles, lag: int, reflection: float, order: int) -> Any:
    ringing = stacked(add_reverberation)(data, INTERVAL, lag * INTERVAL, reflection, order=order)
    return ringing, stacked(add_ghost)(data, INTERVAL, lag * _SAMPLE_DEPTH)


def _rotated_rays(random: Random) -> Inputs:
    """A two-sided pulse this narrow in frequency can be delayed and rotated in closed form."""
    times = 0.2 + random.uniform(0.0, 0.05, 5)
    return {
        "wavelet": np.exp(-1500 * (t := INTERVAL * np.arange(-160, 161)) ** 2)
        * np.sin(200 * np.pi * t),
        "times": times,
        "amplitudes": random.standard_normal(5) + 1j * random.standard_normal(5),
        "start": random.uniform(0.25, 0.35),
    }


def _sources(f: Any, wavelet: Doubles, times: Doubles, amplitudes: Any, start: float) -> Any:
    return sum(
        f.source(
            start - time - 0.16, 200, INTERVAL, abs(a), 100, math.degrees(cmath.phase(a)), 1500
        )
        for time, a in zip(times, amplitudes, strict=True)
    )


def _rays(times: Any, amplitudes: Any) -> list[Arrival]:
    return [Arrival("bottom", *ray, 1.0, 0.0) for ray in zip(times, amplitudes, strict=True)]


def _stacked(wavelet: Doubles, times: Doubles, amplitudes: Any, start: float) -> Any:
    return marine_trace(wavelet, INTERVAL, _rays(times, amplitudes), 200, start_time=start)


def fortran_scan(
    f: Any, geometry: list[float], data: Doubles, instrument: Doubles, start: list[float]
) -> dict[str, Any]:
    """Run NERSCN on a near trace, or FARSCN on 85 samples."""
    if len(data) > 85:
        *pulse, onset, error, model = f.nerscn(geometry, data, instrument, *start)
    else:
        *pulse, onset, error, model = f.farscn(geometry[0], geometry[5], data, instrument, *start)
    found = {"trial": [*pulse, onset - 1], "model": unit_peak(model)} if onset else {}
    return {"error": error} | found


def python_scan(
    geometry: list[float], data: Doubles, instrument: Doubles, start: list[float]
) -> dict[str, Any]:
    """Run the port of either scan."""
    begin = scans.Start(*start)
    if len(data) > 85:
        outcome = scans.scan_near_trace(data, instrument, model_of(geometry), begin)
    else:
        outcome = scans.scan_far_field(data, instrument, geometry[0], geometry[5], begin)
    if (best := outcome.trial) is None:
        return {"error": outcome.error}
    trial = [best.frequency, best.phase, best.damping, best.onset]
    return {"error": outcome.error, "trial": trial, "model": unit_peak(best.model)}


def _scan_pair(name: str, near: bool, share: float) -> Pair:
    def case(random: Random, ending: str) -> Inputs:
        return generated.scan(random, near, ending, generated.geometry(random, "far"))

    return Pair(
        name,
        AIRGUN,
        fortran=fortran_scan,
        python=python_scan,
        tolerance={
            "error": rounding(1e-13, floor=1.0),
            "trial": EXACT,
            "model": rounding(5e-13 if near else 8e-14),
        },
        published=lambda: (
            {end: generated.scan(np.random.default_rng(3), near, end) for end in _ENDINGS}
            | _grid_limits(near)
        ),
        strategy=seeded(case, _ENDINGS),
        share=share,
    )


def _whole_ghost(random: Random) -> Inputs:
    """With its ghost on a sample, the listing's far-field model is the library's."""
    survey = [int(random.integers(6, 14)) * _SAMPLE_DEPTH, *inputs.GEOMETRY[1:]]
    return generated.scan(random, False, "exactly", survey)


def _parameters(frequency: float, phase: float, damping: float, onset: float) -> dict[str, Any]:
    """Put the phase on the unit circle: an error in an angle is no worse for being near zero."""
    turn = cmath.rect(1.0, math.radians(phase))
    return {"frequency": frequency, "phase": turn, "damping": damping, "onset": onset}


def _found(f: Any, **case: Any) -> dict[str, Any]:
    frequency, phase, damping, onset = fortran_scan(f, **case)["trial"]
    pulse, delay = [frequency, phase, damping], 2 * case["geometry"][0] / VELOCITY
    signature = f.convo1(_ghost(f, pulse, delay), case["instrument"], 40)
    return _parameters(frequency, phase, damping, INTERVAL * onset) | {
        "pulse": f.source(0.0, 85, INTERVAL, 1.0, *pulse)[:40],
        "signature": signature,
        "fitted": f.move(onset, signature, onset + 40)[onset:],
        "misfit": 0.0,
    }


def _estimated(estimate: Callable[..., SignatureFit]) -> Callable[..., Any]:
    def python(geometry: list[float], data: Doubles, instrument: Doubles, start: Any) -> Any:
        fit = estimate(geometry, data, instrument[:6])
        return _parameters(fit.frequency, fit.phase, fit.damping, fit.onset) | {
            "pulse": fit.pulse[:40],
            "signature": fit.signature[:40],
            "fitted": fit.fitted[fit.times > fit.onset - 0.5 * INTERVAL][:40],
            "misfit": fit.misfit,
        }

    return python


def _far_fit(geometry: list[float], data: Doubles, instrument: Doubles) -> SignatureFit:
    return estimate_far_field(data, INTERVAL, geometry[0], instrument=instrument)


def _near_fit(geometry: list[float], data: Doubles, instrument: Doubles) -> SignatureFit:
    times, weights = ghost_pair(geometry[0], VELOCITY)
    rays = _rays(np.add(times, 0.02), weights)
    return estimate_near_trace(
        data, INTERVAL, model_of(geometry), arrivals=rays, instrument=instrument
    )


def _spoilt(random: Random) -> Inputs:
    """Add noise before the onset, which raises the misfit but cannot move the fit."""
    case = _whole_ghost(random)
    onset = int(np.flatnonzero(case["data"])[0])
    noise = moved(random.standard_normal(onset), 0, 85)
    return {**case, "noise": noise, "onset": onset, "gain": random.uniform(2.0, 9.0)}


def _errors(f: Any, noise: Doubles, onset: int, gain: float, **case: Any) -> dict[str, Any]:
    pulse, delay = fortran_scan(f, **case)["trial"][:3], 2 * case["geometry"][0] / VELOCITY
    fitted = gain * f.move(onset, f.convo1(_ghost(f, pulse, delay), case["instrument"], 85), 85)
    misfit = f.error(case["data"] + noise, fitted)
    return {"misfit": misfit, "fitted": fitted, "amplitude": gain, "onset": 0.5 + INTERVAL * onset}


def _misfits(noise: Doubles, onset: int, gain: float, **case: Any) -> dict[str, Any]:
    times, weights = ghost_pair(case["geometry"][0], VELOCITY)
    fit = estimate_near_trace(
        gain * (case["data"] + noise),
        INTERVAL,
        model_of(case["geometry"]),
        arrivals=_rays(np.add(times, 0.5 + INTERVAL * onset), weights),
        instrument=case["instrument"][:6],
        window=(0.5, 0.584),
        start_time=0.5,
        max_shift=0.0,
    )
    return {name: getattr(fit, name) for name in ("misfit", "fitted", "amplitude", "onset")}


def _zero_phase() -> Cases:
    """Return a pulse that starts as a plain sine."""
    survey = [9 * _SAMPLE_DEPTH, *GEOMETRY[1:]]
    case = generated.scan(
        np.random.default_rng(0), False, "exactly", survey, shape=[40.0, 0.0, 1500.0]
    )
    return {"a phase of zero": case}


_TWO_SERIES = traces(2, 90).map(lambda a: {"a": a, "b": np.roll(a, 1) + 0.1 * np.abs(a).max()})


def _grid_limits(near: bool) -> Cases:
    """Plant the pulse on the last nodes of the grid, and one past each limit."""
    first, last = (184, 189) if near else (14, 27)
    nodes = {
        "on the last nodes": (last, [29, 1, 14]),
        "before the first onset": (first - 1, [3, 0, 3]),
        "past every limit": (last + 1, [30, 2, 15]),
        "past the frequencies and phases": (first, [30, 2, 7]),
    }
    wanted = list(nodes)[: 3 if near else 4]
    return {
        name: generated.scan(np.random.default_rng(4), near, "exactly", GEOMETRY, nodes[name])
        for name in wanted
    }


PAIRS = [
    Pair(
        "SOURCE",
        AIRGUN,
        fortran=lambda f, pulse, delay: f.source(delay, 85, INTERVAL, 1.0, *pulse),
        python=lambda pulse, delay: _pulse(pulse, delay),
        tolerance=rounding(floor=1.0),
        published={"40 Hz": {"pulse": PULSE, "delay": 0.0}},
        strategy=seeded(_delayed),
    ),
    Pair(
        "TDELAY",
        AIRGUN,
        fortran=lambda f, pulse, delay: f.tdelay(delay, INTERVAL),
        python=lambda pulse, delay: onsets(delay),
        tolerance=EXACT,
        published={"the least delay that counts": {"pulse": PULSE, "delay": 0.0002}},
        strategy=seeded(_delayed),
    ),
    _pair(
        "WAVE",
        lambda f, pulse, delay: f.wave(delay, INTERVAL, *pulse, 85)[0],
        lambda pulse, delay: listed_stack(([delay], [1.0]), pulse),
        1e-13,
        _delayed,
    ),
    _pair(
        "GHOST",
        _ghost,
        lambda pulse, delay: listed_stack(ghost_pair(0.5 * VELOCITY * delay, VELOCITY), pulse),
        1e-13,
        _delayed,
    ),
    _pair(
        "GHOST1",
        lambda f, depth, reflection, samples: f.ghost1(depth, INTERVAL, VELOCITY, samples),
        lambda depth, reflection, samples: airgun.ghost_operator(2 * depth / VELOCITY, samples),
        0,
        _ringing,
    ),
    _pair(
        "REVERB",
        lambda f, depth, reflection, samples: f.reverb(
            depth, INTERVAL, VELOCITY, reflection, samples
        ),
        lambda depth, reflection, samples: airgun.reverberation_operator(
            2 * depth / VELOCITY, reflection, samples
        ),
        1e-14,
        _ringing,
    ),
    _pair(
        "REVERB and GHOST1 against the echo filters",
        _reverb,
        _reverberated,
        2e-13,
        _whole_samples,
        (2, 1),
    ),
    _pair("SOURCE against marine_trace", _sources, _stacked, 1e-12, _rotated_rays),
    Pair(
        "RANDOM",
        AIRGUN,
        fortran=lambda f, samples: f.random(samples, 2.0, 3.0),
        python=lambda samples: 2.0 + 3.0 * airgun.gaussian_noise(samples),
        tolerance=EXACT,
        published={"job 2": {"samples": 300}},
        strategy=st.fixed_dictionaries({"samples": st.integers(1, 2000)}),
        share=0.2,
    ),
    Pair(
        "NORMAL",
        AIRGUN,
        fortran=lambda f, a, b: f.normal(a),
        python=lambda a, b: unit_energy(a),
        tolerance=rounding(1e-14),
        strategy=_TWO_SERIES,
        share=0.3,
    ),
    Pair(
        "ERROR",
        AIRGUN,
        fortran=lambda f, a, b: f.error(a, b),
        python=lambda a, b: 1 - correlation_coefficient(a, b, INTERVAL, max_shift=0.0).coefficient,
        tolerance=rounding(1e-14, floor=1.0),
        strategy=_TWO_SERIES,
        share=0.3,
    ),
    Pair(
        "CONVO1",
        AIRGUN,
        fortran=lambda f, a, b: f.convo1(a, b, 100),
        python=lambda a, b: moved(np.convolve(a, b), 0, 100),
        tolerance=rounding(4e-14),
        strategy=_TWO_SERIES,
        share=0.3,
    ),
    _scan_pair("FARSCN", False, 0.5),
    _scan_pair("NERSCN", True, 0.03),
    Pair(
        "FARSCN against estimate_far_field",
        AIRGUN,
        fortran=_found,
        python=_estimated(_far_fit),
        tolerance=_CONVERGED,
        published=_zero_phase,
        strategy=seeded(_whole_ghost),
        share=0.05,
    ),
    Pair(
        "FARSCN against estimate_near_trace",
        AIRGUN,
        fortran=_found,
        python=_estimated(_near_fit),
        tolerance=_CONVERGED,
        published=_zero_phase,
        strategy=seeded(_whole_ghost),
        share=0.05,
    ),
    Pair(
        "ERROR against the misfit of a fit",
        AIRGUN,
        fortran=_errors,
        python=_misfits,
        tolerance=Tolerance(1e-7, "the optimiser stops just short of the least misfit", floor=0.01),
        strategy=seeded(_spoilt),
        share=0.05,
    ),
]
