"""HOPREP: a synthetic trace and its desired output, in nine optional steps."""

import numpy as np

from pyport.programs.hato1986.dialogue import Dialogue, program
from pyport.programs.hato1986.routines import d_filter, gaussian_noise, unit_rms, with_wavelet
from pyport.wavelets.trapezoid import require_band

_MOST_SAMPLES = 600
_MOST_WAVELET = 250
_MOST_D_FILTER = 125
_MOST_ATTENUATION = 512
_LAST_START = 10**6
_LOUDEST_NOISE = 1e6


def _source(user: Dialogue) -> None:
    name, column = user.name("Source file"), _column(user)
    samples, dt = user.integer("Samples in the source", 1, _MOST_WAVELET), user.interval()
    user.write("SOURCE.FIL", unit_rms(user.read(name, samples, column)), dt)


def _reflectivity(user: Dialogue) -> None:
    name = user.name("Reflectivity file")
    first, samples, dt, column = user.reals("First sample, samples, interval, column", 4)
    series = user.read(
        name,
        user.whole(samples, "the samples", 1, _MOST_SAMPLES),
        user.whole(column, "the column", 1, 2),
        user.whole(first, "the first sample", 1, _LAST_START),
    )
    if not np.ptp(series):
        raise user.answers.refuse(f"a stretch of {name} that varies, since its mean is removed")
    user.write("RREF.FIL", unit_rms(series - series.mean()), user.interval(dt))


def _d_filter(user: Dialogue) -> None:
    points, dt, *corners, taper = user.reals("Points, interval, F1, F2, F3, F4, taper", 7)
    require_band("F1 to F4", corners, user.interval(dt))
    count = user.whole(points, "the points", 2, _MOST_D_FILTER)
    tapered = user.whole(taper, "the taper", 0, 1) == 1
    user.write("DFILT.FIL", unit_rms(d_filter(count, dt, corners, tapered)), dt)


def _desired_output(user: Dialogue) -> None:
    samples, dt = _size(user)
    # The listing reads the d-filter's interval and never uses it.
    points, _ = _size(user, "d-filter", _MOST_D_FILTER)
    trace = with_wavelet(user.read("RREF.FIL", samples), user.read("DFILT.FIL", points))
    user.write("DREF.FIL", trace, dt)


def _noise(user: Dialogue) -> None:
    samples, dt = _size(user)
    user.write("NREF.FIL", unit_rms(gaussian_noise(samples)), dt)


def _with_source(user: Dialogue) -> None:
    samples, dt = _size(user)
    points, zero_phase = user.integer("Samples in the source", 1, _MOST_WAVELET), user.zero_phase()
    trace, source = user.read("RREF.FIL", samples), user.read("SOURCE.FIL", points)
    user.write("KREF.FIL", with_wavelet(trace, source, zero_phase), dt)


def _with_filter(user: Dialogue) -> None:
    samples, dt = _size(user)
    name, column, zero_phase = user.name("Filter file"), _column(user), user.zero_phase()
    points = user.integer("Samples in the filter", 1, _MOST_WAVELET)
    trace, pulse = user.read("KREF.FIL", samples), user.read(name, points, column)
    user.write("IREF.FIL", with_wavelet(trace, pulse, zero_phase), dt)
    user.write("PULSE.FIL", pulse, dt)


def _attenuated(user: Dialogue) -> None:
    choice = user.integer("Trace to attenuate (1 for r*k, 2 for r*k*i)", 1, 2)
    samples, dt = _size(user)
    attenuation = user.attenuation(_MOST_ATTENUATION)
    trace = user.read("KREF.FIL" if choice == 1 else "IREF.FIL", samples)
    user.write("KAREF.FIL", unit_rms(attenuation.apply(trace, dt)), dt)


def _with_noise(user: Dialogue) -> None:
    count, dt, level = user.reals("Samples, interval, noise level", 3)
    samples = user.whole(count, "the samples", 1, _MOST_SAMPLES)
    if abs(level) > _LOUDEST_NOISE:
        raise user.answers.refuse(f"a noise level of at most {_LOUDEST_NOISE:g}")
    trace = user.read("KAREF.FIL", samples) + level * user.read("NREF.FIL", samples)
    user.write("SEIS.FIL", unit_rms(trace), user.interval(dt))


def _column(user: Dialogue) -> int:
    return user.integer("Column of the samples (1 or 2)", 1, 2)


def _size(user: Dialogue, what: str = "trace", most: int = _MOST_SAMPLES) -> tuple[int, float]:
    samples, dt = user.reals(f"Samples and interval of the {what}", 2)
    return user.whole(samples, "the samples", 1, most), user.interval(dt)


_STEPS = {
    "Prepare the source wavelet k": _source,
    "Prepare the reflectivity r": _reflectivity,
    "Design the d-filter": _d_filter,
    "Make the desired output r*d": _desired_output,
    "Make the noise n": _noise,
    "Make the trace r*k": _with_source,
    "Apply a further filter i": _with_filter,
    "Attenuate the trace": _attenuated,
    "Add the noise": _with_noise,
}


def _converse(user: Dialogue) -> None:
    for question, step in _STEPS.items():
        if user.yes(question):
            step(user)
    user.say("HOPREP complete")


HOPREP = program(_converse)
