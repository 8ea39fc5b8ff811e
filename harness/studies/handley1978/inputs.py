"""The thesis's computer models, and a stand-in for the lost readings of its bench model."""

from dataclasses import replace

import numpy as np

from pyport.arrays import Doubles
from pyport.programs.handley1978.generators import Model

TIMES = tuple(n / 2 for n in range(1, 11))
SWEEP_60 = Model(10.0, 50.0, 60.0, 250.0, TIMES, 1.0, 0.99, 10)
SWEEP_30 = replace(SWEEP_60, duration=30.0, decimation=5)
SWEEP_600 = replace(SWEEP_60, duration=600.0, decimation=100)
CLOSE_60 = replace(SWEEP_60, times=tuple(n / 10 for n in range(1, 11)))
UNFILTERED_60 = replace(SWEEP_60, filter_constant=0.0)
UNFILTERED_30 = replace(SWEEP_30, filter_constant=0.0)
UNFILTERED_8MS = replace(UNFILTERED_60, decimation=2)

FILTERED = {"30 s": SWEEP_30, "60 s": SWEEP_60, "600 s": SWEEP_600, "60 s, 0.1 s apart": CLOSE_60}
UNFILTERED = {"30 s, no filter": UNFILTERED_30, "60 s, no filter": UNFILTERED_60}

BENCH_FREQUENCIES = np.arange(700.0, 2501.0, 25.0)
# Feet from the horn to the microphone in the three readings, and to the wall.
MICROPHONES = (2.0, 1.5, 2.5)
WALL = 4.0
SOUND_SPEED = 1130.0


def answers(model: Model) -> str:
    """Return what to type into VIB10, or into NOFL10 if the model has no filter."""
    values = [model.low, model.high, model.duration, model.sample_rate, *model.times, model.taper]
    values += [model.filter_constant] * (model.filter_constant > 0) + [model.decimation]
    return "".join(repr(value).removesuffix(".0") + "\n" for value in values)


def bench_arrivals(microphone: float) -> Doubles:
    """Return the times in seconds of the direct wave and of the wall's echo."""
    return np.array([microphone / SOUND_SPEED, (2 * WALL - microphone) / SOUND_SPEED])


def bench_readings(microphone: float) -> Doubles:
    """Return stand-in readings from an ideal horn."""
    times = bench_arrivals(microphone)
    readings: Doubles = np.cos(2 * np.pi * np.outer(BENCH_FREQUENCIES, times)) @ (times[0] / times)
    return readings


def bench_window() -> Doubles:
    """Return the half cosine that spans the readings."""
    window: Doubles = np.cos(np.pi * (BENCH_FREQUENCIES - 1600.0) / 1800.0)
    return window


def bench_file(microphone: float) -> str:
    """Return a stand-in DATA.DAT. It is windowed, since ANALOG applies no window."""
    rows = [f"{value:z9.5f}  0.0" for value in bench_readings(microphone) * bench_window()]
    label = f"# STAND-IN readings, not Handley's: microphone at {microphone:g} ft"
    return "\n".join([label, *rows]) + "\n"
