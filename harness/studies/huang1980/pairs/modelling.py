"""Pairs for the wavelets and the layered synthetics."""

from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness import Pair, Tolerance, rounding
from harness.studies.huang1980 import FORTRAN, inputs
from harness.studies.huang1980.pairs import generated
from harness.studies.pairing import Cases, Inputs
from harness.studies.stacked import stacked
from harness.studies.strategies import SEEDS, traces
from pyport import synthetics
from pyport.arrays import Doubles
from pyport.filtering import apply_filter
from pyport.programs.cards import Deck
from pyport.programs.huang1980 import huang, model
from pyport.wavelets.pulses import berlage_pulse, lobed_wavelet


@st.composite
def _reflectivities(draw: st.DrawFn) -> Inputs:
    """Draw sparse or dense coefficients that still let a good part of the wave through."""
    rng, samples = np.random.default_rng(draw(SEEDS)), draw(st.integers(2, 200))
    live = rng.random(samples) < draw(st.floats(0.05, 1.0))
    live[:2] = False, True
    return {"reflectivity": live * rng.uniform(-0.9, 0.9, samples) / np.sqrt(live.sum())}


def _long_series() -> dict[str, Inputs]:
    velocity, density, thickness = inputs.thyss_cards().model.layers.T
    series = synthetics.layer_reflectivity(velocity, density, thickness, 0.004, 506)
    # Sparse layers leave most samples zero, where any error would lie below the tolerance.
    dense = np.append(0.0, 0.03 * np.cos(np.arange(1, 506) ** 2))
    return {
        "station 7": {"reflectivity": series},
        "a layer at every sample": {"reflectivity": dense},
    }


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
        fortran=lambda f, series: np.append(0.0, f.wifle(mode, 0 * series, series, series)[0][1:]),
        python=lambda series: stacked(invert, lambda trace: 0.5 * trace)(
            size * series, surface=1.0
        ),
        tolerance=rounding(),
        published=lambda: {name: prepare(case) for name, case in _long_series().items()},
        strategy=_reflectivities().map(prepare),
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
        fortran=lambda f, samples, dt: getattr(f, f"datain{number}")(samples, dt)[::-1],
        python=lambda samples, dt: huang.pulse_train(echoes, samples, dt),
        # The peak would hide most of the pulse's decay; but echoes can cancel, and so need it.
        tolerance=rounding(1e-14) if echoes else Tolerance(1e-14, "rounding", "relative", 1e-300),
        published={f"figure 3.{number + 1}": {"samples": 512, "dt": 0.05}},
        strategy=st.fixed_dictionaries(
            {"samples": st.integers(60, 1000), "dt": st.floats(0.01, 0.2)}
        ),
    )


def _model_limits() -> Cases:
    def cards(bases: list[float], duration: float = 0.5, dt: float = 0.0625) -> dict[str, str]:
        """At a velocity of 2, a layer is as thick as its two-way time."""
        text = f"{len(bases) + 1:5d}{20:5d}{2:5d}{duration:10.5f}{dt:10.5f}\n"
        for layer, thickness in enumerate(np.diff([0, *bases, 40]) * dt):
            text += f"{2:10.3f}{0.001 * (1 + layer):10.3f}{thickness:10.5f}\n"
        return {"cards": text}

    return {
        "bases on the first and last samples": cards([2, 20.5]),
        "bases just outside the record": cards([1.5, 7, 21, 21.5]),
        "a wavelet that rounds a sample short": cards([5.5], 0.172, 0.004),
    }


PAIRS = [
    Pair(
        "SYNTH",
        FORTRAN,
        fortran=_synth,
        python=lambda cards: model.synthesize(model.read_model(Deck(cards, "model")), np.zeros(50)),
        tolerance=rounding(),
        published=lambda: (
            (
                {
                    f"station {number}": {"cards": each.echo()}
                    for number, each in enumerate(inputs.mcgil_cards().models, 1)
                }
            )
            | _model_limits()
        ),
        strategy=st.fixed_dictionaries({"cards": generated.model_cards()}),
    ),
    Pair(
        "SYNTH against layer_reflectivity",
        FORTRAN,
        fortran=_synth_on_time,
        python=lambda **layers: synthetics.layered_response(
            synthetics.layer_reflectivity(**layers, dt=0.004, samples=200), surface=1.0
        ),
        tolerance=rounding(),
        strategy=_spaced_layers(),
    ),
    Pair(
        "WIFLE mode 1",
        FORTRAN,
        fortran=_wifle,
        python=_forward,
        tolerance=rounding(),
        published=lambda: _long_series() | {"two samples": {"reflectivity": np.array([0.0, 0.5])}},
        strategy=_reflectivities(),
    ),
    _inverse_pair(2, "response", synthetics.reflectivity_from_response, 1.0),
    # The size of an inverse filter says nothing of the layers.
    _inverse_pair(3, "inverse", synthetics.reflectivity_from_transmission, -3.0),
    Pair(
        "SIGNAL",
        FORTRAN,
        fortran=lambda f, duration, extrema, lead, half_life: f.signal(
            duration, 0.004, extrema, 0.0, 100, lead, half_life or 0.0
        ),
        python=_signal,
        tolerance=rounding(5e-13),
        published={"section 1.1": {"duration": 0.024, "extrema": 2, "lead": 0, "half_life": None}},
        strategy=st.fixed_dictionaries(
            {
                "duration": st.floats(0.05, 0.3),
                "extrema": st.sampled_from([2, 1, 3, 5, -1, -2, -4]),
                "lead": st.integers(0, 20),
                "half_life": st.none() | st.floats(0.02, 0.5),
            }
        ),
    ),
    Pair(
        "SIGNAL against lobed_wavelet",
        FORTRAN,
        fortran=lambda f, steps, extrema: f.signal(
            steps / 256, 1 / 256, extrema, 1.0, steps + 1, 0, 0.0
        ),
        python=lambda steps, extrema: lobed_wavelet(steps / 256, 1 / 256, extrema),
        tolerance=Tolerance(1e-7, "the listing's pi is 3.14159265"),
        strategy=st.fixed_dictionaries(
            {"steps": st.integers(12, 90), "extrema": st.integers(1, 5)}
        ),
    ),
    Pair(
        "FOLD",
        FORTRAN,
        fortran=lambda f, rows, operator: [f.fold(row, operator)[1] for row in rows],
        python=lambda rows, operator: apply_filter(
            np.pad(rows, ((0, 0), (0, len(operator) - 1))), operator
        ),
        tolerance=rounding(1e-14),
        published=lambda: {
            "section": {"rows": inputs.section(), "operator": lobed_wavelet(0.024, 0.004)}
        },
        strategy=st.fixed_dictionaries({"rows": traces(1, 200, 3), "operator": traces(1, 40)}),
    ),
    Pair(
        "DATAIN1 against berlage_pulse",
        FORTRAN,
        fortran=lambda f, unit: f.datain1(200, 0.05)[0],
        python=lambda unit: berlage_pulse(unit * 0.05 * np.arange(-20, 180), 1 / unit, unit),
        tolerance=Tolerance(1e-7, "the listing's pi is 3.14159265"),
        published={"tens of milliseconds": {"unit": 0.01}},
    ),
    _datain(1, ()),
    _datain(2, huang.ECHOES),
]
