"""Pairs for the wavelets and the layered synthetics."""

from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness.pair import Inputs, Pair, Tolerance, rounding
from harness.strategies import SEEDS, traces
from harness.studies.huang1980 import FORTRAN, inputs
from harness.studies.stacked import stacked
from pyport import synthetics
from pyport._checks import Doubles
from pyport.filtering import apply_filter
from pyport.io.cards import Deck
from pyport.programs.huang1980 import huang, model
from pyport.wavelets.pulses import berlage_pulse, lobed_wavelet


@st.composite
def _reflectivities(draw: st.DrawFn) -> Inputs:
    """Draw sparse or dense coefficients that still let a good part of the wave through."""
    rng, samples = np.random.default_rng(draw(SEEDS)), draw(st.integers(2, 200))
    live = rng.random(samples) < draw(st.floats(0.05, 1.0))
    live[:2] = False, True
    return {"reflectivity": live * rng.uniform(-0.9, 0.9, samples) / np.sqrt(live.sum())}


def _station_seven() -> dict[str, Inputs]:
    velocity, density, thickness = inputs.thyss_cards().model.layers.T
    series = synthetics.layer_reflectivity(velocity, density, thickness, 0.004, 506)
    return {"station 7": {"reflectivity": series}}


def _wifle(f: Any, reflectivity: Doubles) -> dict[str, Doubles]:
    _, response, inverse = f.wifle(1, reflectivity, 0 * reflectivity, 0 * reflectivity)
    return {"response": np.append(0.0, response[1:]), "inverse": inverse}


def _forward(reflectivity: Doubles) -> dict[str, Any]:
    return {
        "response": synthetics.layered_response(reflectivity, surface=1.0),
        "inverse": stacked(synthetics.transmission_inverse)(reflectivity, surface=1.0),
    }


def _inverse_pair(mode: int, given: str, invert: Any, size: float) -> Pair:
    def prepare(case: Inputs) -> Inputs:
        return {"series": _forward(case["reflectivity"])[given]}

    return Pair(
        f"WIFLE mode {mode}, from the {given}",
        FORTRAN,
        lambda f, series: np.append(0.0, f.wifle(mode, 0 * series, series, series)[0][1:]),
        lambda series: stacked(invert, lambda trace: 0.5 * trace)(size * series, surface=1.0),
        rounding(),
        lambda: {name: prepare(case) for name, case in _station_seven().items()},
        _reflectivities().map(prepare),
    )


def _synth(f: Any, cards: str) -> Doubles:
    given = model.read_model(Deck(cards, "model"))
    velocity, density, thickness = given.layers.T
    *_, trace, _, length = f.synth(
        thickness, velocity, density, given.samples, given.duration, given.dt, given.extrema
    )
    return np.asarray(trace[:length])


@st.composite
def _spaced_layers(draw: st.DrawFn) -> Inputs:
    """Draw layers whose interfaces lie in different samples, and clear of the halfway points."""
    rng, count = np.random.default_rng(draw(SEEDS)), draw(st.integers(2, 12))
    times = 0.004 * (np.cumsum(rng.integers(2, 30, count)) + rng.uniform(-0.45, 0.45, count))
    velocity = rng.uniform(1.5, 4.0, count)
    thickness = np.diff(times, prepend=0.0) * velocity / 2
    return {"velocity": velocity, "density": rng.uniform(1.0, 3.0, count), "thickness": thickness}


def _synth_on_time(f: Any, velocity: Doubles, density: Doubles, thickness: Doubles) -> Doubles:
    # SYNTH is one and a half samples early on average; a thicker first layer makes that up.
    later = thickness + np.eye(len(velocity))[0] * 1.5 * 0.004 * velocity[0] / 2
    return np.asarray(f.synth(later, velocity, density, 200, 0.024, 0.004, 2)[1][:200])


def _signal(duration: float, extrema: int, lead: int, half_life: float | None) -> Doubles:
    wavelet = model.signal(duration, 0.004, extrema, half_life)
    return np.pad(wavelet, (lead, 100 - lead - len(wavelet)))


def _datain(number: int, echoes: tuple[tuple[int, float], ...]) -> Pair:
    return Pair(
        f"DATAIN{number}",
        FORTRAN,
        lambda f, samples, dt: getattr(f, f"datain{number}")(samples, dt)[::-1],
        lambda samples, dt: huang.pulse_train(echoes, samples, dt),
        rounding(1e-14),
        {f"figure 3.{number + 1}": {"samples": 512, "dt": 0.05}},
        st.fixed_dictionaries({"samples": st.integers(60, 1000), "dt": st.floats(0.01, 0.2)}),
    )


PAIRS = [
    Pair(
        "SYNTH",
        FORTRAN,
        _synth,
        lambda cards: model.synthesize(model.read_model(Deck(cards, "model")), np.zeros(50)),
        rounding(),
        lambda: {
            f"station {number}": {"cards": each.echo()}
            for number, each in enumerate(inputs.mcgil_cards().models, 1)
        },
        st.fixed_dictionaries({"cards": inputs.model_cards()}),
    ),
    Pair(
        "SYNTH, library timing",
        FORTRAN,
        _synth_on_time,
        lambda **layers: synthetics.layered_response(
            synthetics.layer_reflectivity(**layers, dt=0.004, samples=200), surface=1.0
        ),
        rounding(),
        strategy=_spaced_layers(),
    ),
    Pair("WIFLE mode 1", FORTRAN, _wifle, _forward, rounding(), _station_seven, _reflectivities()),
    _inverse_pair(2, "response", synthetics.reflectivity_from_response, 1.0),
    # The size of an inverse filter says nothing of the layers.
    _inverse_pair(3, "inverse", synthetics.reflectivity_from_transmission, -3.0),
    Pair(
        "SIGNAL",
        FORTRAN,
        lambda f, duration, extrema, lead, half_life: f.signal(
            duration, 0.004, extrema, 0.0, 100, lead, half_life or 0.0
        ),
        _signal,
        rounding(5e-13),
        {"section 1.1": {"duration": 0.024, "extrema": 2, "lead": 0, "half_life": None}},
        st.fixed_dictionaries(
            {
                "duration": st.floats(0.05, 0.3),
                "extrema": st.sampled_from([2, 1, 3, 5, -1, -2, -4]),
                "lead": st.integers(0, 20),
                "half_life": st.none() | st.floats(0.02, 0.5),
            }
        ),
    ),
    Pair(
        "SIGNAL, library",
        FORTRAN,
        lambda f, steps, extrema: f.signal(steps / 256, 1 / 256, extrema, 1.0, steps + 1, 0, 0.0),
        lambda steps, extrema: lobed_wavelet(steps / 256, 1 / 256, extrema),
        Tolerance(1e-7, "the listing's pi is 3.14159265"),
        strategy=st.fixed_dictionaries(
            {"steps": st.integers(12, 90), "extrema": st.integers(1, 5)}
        ),
    ),
    Pair(
        "FOLD",
        FORTRAN,
        lambda f, rows, operator: [f.fold(row, operator)[1] for row in rows],
        lambda rows, operator: apply_filter(
            np.pad(rows, ((0, 0), (0, len(operator) - 1))), operator
        ),
        rounding(1e-14),
        lambda: {"section": {"rows": inputs.section(), "operator": lobed_wavelet(0.024, 0.004)}},
        st.fixed_dictionaries({"rows": traces(1, 200, 3), "operator": traces(1, 40)}),
    ),
    Pair(
        "DATAIN1, library in other units",
        FORTRAN,
        lambda f, unit: f.datain1(200, 0.05)[0],
        lambda unit: berlage_pulse(unit * 0.05 * np.arange(-20, 180), 1 / unit, unit),
        Tolerance(1e-7, "the listing's pi is 3.14159265"),
        {"tens of milliseconds": {"unit": 0.01}},
    ),
    _datain(1, ()),
    _datain(2, huang.ECHOES),
]
