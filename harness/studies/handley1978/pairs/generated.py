"""Generated inputs for the pairs."""

from dataclasses import asdict, replace

import numpy as np
from hypothesis import strategies as st

from harness.studies.handley1978.inputs import answers
from harness.studies.pairing import Inputs
from harness.studies.programs import chain
from harness.studies.strategies import SEEDS, noise
from pyport.programs.handley1978 import files
from pyport.programs.handley1978.generators import Model


@st.composite
def models(draw: st.DrawFn, *, filtered: bool = True, most_points: int = 1800) -> Model:
    """Draw any band, ramp and delays; the sweep seldom starts on a whole sample."""
    rate = draw(st.sampled_from([250.0, 100.0, 500.0, 333.3]))
    high = round(draw(st.floats(0.1, 0.499)) * rate, 1)
    low = round(draw(st.floats(0.0, 0.7)) * high, 1)
    decimation = draw(st.integers(1, 6))
    points = draw(st.integers(40, most_points))
    duration = round(points * decimation * (1 - low / high) / rate, 3)
    taper = draw(st.sampled_from([0.1, 0.0, 0.013, 0.45])) * duration
    # A reflection may come at once, or not until the sweep has ended.
    shares = draw(st.lists(st.floats(0.0, 1.1), min_size=9, max_size=9))
    times = tuple(round(share**2 * duration, 3) for share in (0.2, *shares))
    constant = draw(st.sampled_from([0.99, 0.9, 0.5, 0.9999 ** (10**4 / rate)])) * filtered
    return Model(low, high, duration, rate, times, taper, constant, decimation)


def fields(model: Model) -> Inputs:
    """Return a model as a pair's inputs."""
    return asdict(model) | {"times": np.array(model.times)}


def model_of(given: Inputs) -> Model:
    """Undo `fields`."""
    model = Model(**given)
    return replace(model, times=tuple(model.times))


def generator_runs(program: str) -> st.SearchStrategy[Inputs]:
    """Draw answers for VIB10 or NOFL10."""
    drawn = models(filtered=program == "vib10", most_points=600)
    return drawn.map(lambda model: chain((program, answers(model))))


@st.composite
def later_runs(draw: st.DrawFn, program: str, *names: str) -> Inputs:
    """Draw a ``later_run``."""
    model, seed = draw(models(most_points=600)), draw(SEEDS)
    seconds = (draw(st.integers(2, files.POINTS)) + 0.37) / model.constants.record_rate
    return later_run(model, seed, seconds, program, *names)


def later_run(model: Model, seed: int, seconds: float, program: str, *names: str) -> Inputs:
    """Return the files of an earlier run, filled with noise, and a transform or plot of them.

    Both engines get the same files, since the weights would magnify a differing last digit.
    """
    constants = model.constants
    folder = {files.CONSTANTS: constants.text()}
    for name in names:
        count = constants.last + 1 if name in (files.UP, files.DOWN) else files.POINTS
        seed += 1
        folder[name] = files.values_text(noise(seed, count).round(1))
    return chain((program, f"{seconds!r}\n" * program.startswith("plot")), files=folder)


@st.composite
def benches(draw: st.DrawFn) -> Inputs:
    """Draw complex readings, from 0 Hz or above, that may reach the last bin."""
    power = draw(st.integers(3, 10))
    room = 2 ** (power - 1) + 1
    zeros = draw(st.integers(0, room - 3))
    count = draw(st.just(room - zeros) | st.integers(3, room - zeros))
    parts = noise(draw(SEEDS), (2, count)) * 10.0 ** draw(st.integers(-3, 3))
    return {"readings": parts[0] + 1j * parts[1], "zeros": zeros, "power": power}


@st.composite
def analog_runs(draw: st.DrawFn) -> Inputs:
    """Draw answers for ANALOG, and readings in any layout, with the same as ``plain`` pairs."""
    bench, step = draw(benches()), draw(st.integers(1, 50))
    first = bench["zeros"] * step + draw(st.integers(0, step - 1))
    final = first + (len(bench["readings"]) - 2) * step
    values = bench["readings"][: draw(st.sampled_from([None, -1]))]
    width = draw(st.sampled_from([10, 2, 1]))
    values = values.real + 0j if width == 1 else values
    pairs = list(map(repr, values.view(np.float64).tolist()))
    words = pairs[::2] if width == 1 else pairs
    rows = [" ".join(words[start : start + width]) for start in range(0, len(words), width)]
    if width < 10 and draw(st.booleans()):
        rows = [f"{first + step * n} {row}" for n, row in enumerate(rows)]
    label = draw(st.sampled_from(["", "# Noise\n"]))
    run = chain(
        ("analog", f"{step}\n{first}\n{final}\n{bench['power']}\n"),
        files={"DATA.DAT": label + "\n".join(rows) + "\n"},
    )
    return {**run, "plain": {"DATA.DAT": label + "\n".join([*pairs, "0 0"]) + "\n"}}


@st.composite
def whole_sweeps(draw: st.DrawFn) -> Inputs:
    """Draw a sweep that starts and ends on kept samples, where library and listing must agree."""
    return {
        "first": draw(st.integers(0, 200)),
        "points": draw(st.integers(30, 600)),
        "decimation": draw(st.integers(1, 6)),
        "dt": draw(st.sampled_from([0.004, 0.002, 0.01])),
        "top": draw(st.sampled_from([0.5]) | st.floats(0.1, 0.5)),
        "constant": draw(st.sampled_from([0.99, 0.0, 0.6])),
        "seed": draw(SEEDS),
    }
