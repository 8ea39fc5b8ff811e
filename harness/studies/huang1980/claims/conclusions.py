"""What the report says in words about its model and its deconvolutions, each put to a test."""

from collections.abc import Callable
from functools import partial

import numpy as np

from harness.studies.claims import Limit, unavailable
from harness.studies.huang1980 import inputs
from harness.studies.huang1980.claims import experiments, figures
from harness.studies.huang1980.claims.experiments import (
    EQUATION,
    TIMES,
    lattice,
    primaries,
    quiet,
    rms,
    stations,
)
from harness.studies.trials import STATED, Values, Variant, on_printed_inputs
from pyport.arrays import Floats
from pyport.attributes import envelope
from pyport.decon.burg import burg_deconvolution
from pyport.filtering import apply_filter
from pyport.programs.huang1980.filters import wvinv
from pyport.programs.huang1980.model import INTERVAL

_SIGN = "the sign that the report states"
_BURG = Variant(
    "A Burg filter, which does not adapt",
    method=lambda order: burg_deconvolution(stations(), INTERVAL, order * INTERVAL),
)
_BY_EQUATION = Variant(EQUATION, method=partial(lattice, equation=True))


def _reflections(gas: bool = True) -> Values:
    # The wavelet's first lobe peaks two samples after its onset.
    section = stations(0.0, gas)
    *_, top, contact, base = section[6, primaries(7, gas)[0] + 2]
    *_, oil_top, oil_base = section[3, primaries(4)[0] + 2]
    return {
        Limit("the top's amplitude over that of oil alone", "over", 1, STATED): top / oil_top,
        Limit("the top's first lobe", "under", 0, _SIGN): top,
        Limit("the base's first lobe", "over", 0, _SIGN): base,
        "the gas-oil contact's amplitude over the oil's top": abs(contact / oil_top),
        "the same over the oil's base": contact / oil_base,
    }


def _sag(gas: bool = True) -> Values:
    flank, crest = envelope(stations(0.0, gas))[[3, 6], 250:280].argmax(axis=1)
    return {Limit("delay of the base (samples)", "over", 0, STATED): crest - flank}


def _by_length(method: Callable[[int], Floats] = lattice) -> Values:
    ratio = rms(method(3)[quiet()]) / rms(method(12)[quiet()])
    return {Limit("noise with 3 stages over that with 12", "over", 1, STATED): ratio}


def _by_relaxation() -> dict[str, object]:
    window = (TIMES >= 1.1) & (TIMES <= 1.2)
    masks = {
        "the whole window": window,
        "without the arrival's sample at 1.172 s": window & ~np.isclose(TIMES, 1.172),
        "before that arrival, to 1.16 s": window & (TIMES <= 1.16),
        "where the noise-free trace is under 0.02": window & (np.abs(stations(0.0)[6]) < 0.02),
    }
    return {"columns": ["rms with 0.08 s over that with 0.32 s", "the same with 0.16 s"]} | {
        name: [rms(lattice(9, t)[6, mask]) / rms(lattice(9, 0.32)[6, mask]) for t in (0.08, 0.16)]
        for name, mask in masks.items()
    }


def _distortions() -> dict[str, object]:
    events, ratios = np.abs(stations(0.0)) > 0.01, (2.22, 1.48, 1.03, 0.74)
    outputs = [lattice(scale=experiments.noise_scale(each))[events] for each in (4.44, *ratios)]
    return {"columns": ratios, "energy shared": np.asarray(np.corrcoef(outputs))[0, 1:] ** 2}


def _restarts() -> list[Floats]:
    """Return the minimum-entropy outputs from each of the ten starting spikes."""
    trace = inputs.station_seven()
    return [apply_filter(trace, wvinv(trace, spike, 1.1, 6)[0]) for spike in np.eye(10)]


def _lead(
    method: str = "adaptive lattice", equation: bool = False, restart: bool = False
) -> Values:
    scores = {name: _scores(each) for name, each in experiments.compared(equation).items()}
    ours = scores.pop(method)
    rivals = [*scores.values(), *map(_scores, _restarts() if restart else [])]
    spikier, cleaner = np.divide(ours, np.max(rivals, axis=0))
    return {
        Limit("varimax over the next best", "over", 1, STATED): spikier,
        Limit("peak-to-noise ratio over the next best", "over", 1, STATED): cleaner,
    }


def _scores(output: Floats) -> tuple[float, float]:
    """Return the spikiness of eq. 2-21, and the peak over the noise between events."""
    varimax = np.sum(output**4) / np.sum(output**2) ** 2
    return float(varimax), float(np.abs(output).max()) / rms(output[quiet()[6]])


def _spiking() -> dict[str, object]:
    def measures(output: Floats) -> list[float]:
        energy = output[primaries(7)[0][:, None] + np.arange(12)] ** 2
        return [np.median(energy.max(axis=1) / energy.sum(axis=1)), _scores(output)[0]]

    outputs = {"no deconvolution": inputs.station_seven(), **experiments.compared()}
    columns = ["median share of an event's energy in one sample", "varimax (eq. 2-21)"]
    return {"columns": columns} | {name: measures(each) for name, each in outputs.items()}


def _entropy_signs() -> dict[str, int]:
    onsets, coefficients = primaries(7)

    def reversals(output: Floats) -> list[bool]:
        near = output[onsets[:, None] + np.arange(12)]
        return list((near.max(axis=1) > -near.min(axis=1)) != (coefficients > 0))

    listed = experiments.compared()["minimum entropy"]
    return {
        "of the 5 reflections, reversed in THYSS's output": sum(reversals(listed)),
        "of 10 starting spikes, those that reverse the gas's top": sum(
            reversals(each)[2] for each in _restarts()
        ),
    }


def _envelope_noise(method: Callable[[int], Floats] = lattice) -> Values:
    before, after = (rms(e[quiet()]) / e.max() for e in map(envelope, (stations(), method(7))))
    return {Limit("noise before over noise after", "over", 1, STATED): before / after}


CLAIMS = [
    on_printed_inputs(
        "bright-spot",
        "Amplitude and polarity of the reservoir",
        "Section 1.1, properties 1 to 3, on figure 1.2",
        "The gas sand shows as a bright spot. Its top is negative, and the oil's base positive.",
        "We read the events on SYNTH's noise-free traces at station 7, and at station 4, which "
        "has only oil.",
        _reflections,
        Variant("Oil in place of the gas", gas=False),
        "The gas-oil contact is strong too, as property 2 says. But it is a little weaker than the "
        "oil's base, so of property 1's top or bottom only the top is met. The scan hides the "
        "sign of SYNTH's coefficient, which we restored from eq. 1-1.",
    ),
    on_printed_inputs(
        "pull-down",
        "Velocity pull-down",
        "Section 1.1, property 4, on figure 1.2",
        "The flat base of the reservoir is pulled down under the slow gas sand.",
        "We pick the strongest event from 1.0 to 1.12 s on SYNTH's traces at stations 7 and 4.",
        _sag,
        Variant("Oil in place of the gas", gas=False),
    ),
    on_printed_inputs(
        "filter-length-listing",
        "Length of the adaptive filter",
        "Section 2.2, result 1, on figures 2.2 and 2.3",
        "Three stages leave much more noise between the spikes than twelve.",
        "Noise is the rms of BAFL's output where the noise-free section has no event.",
        _by_length,
        _BURG,
        beside=_BY_EQUATION,
    ),
    unavailable(
        "relaxation-listing",
        "Relaxation time of the adaptive filter",
        "The window holds an arrival at 1.172 s, which is the same in all three outputs and has "
        "nearly all their energy. The answer turns on which other samples we count as noise, and "
        "the report does not say. A ratio over 1 is the order that it reports.",
        "Section 2.2, result 2, on figures 2.4-2.6",
        "At trace 7 from 1.1 to 1.2 s, 0.32 s leaves less noise than 0.08 or 0.16 s.",
        ours=_by_relaxation,
        figure=figures.relaxations,
    ),
    unavailable(
        "noise-tolerance",
        "The adaptive filter's tolerance of noise",
        "The report names no amount of distortion, and prints only the noise for a ratio of 4.44. "
        "We scale that noise in proportion, and give the squared correlation of BAFL's events with "
        "those at 4.44. It falls steadily, as reported, and does not single out 1.48.",
        "Section 2.2, result 3, on figures 2.7-2.14",
        "Below a signal-to-noise ratio of 1.48 the output is distorted.",
        ours=_distortions,
    ),
    unavailable(
        "entropy-spiking",
        "Spiking by minimum-entropy deconvolution",
        "The report does not say how spiky is good, and we had to choose four values that THYSS "
        "never sets. Its output is spikier than the trace, and far less so than the adaptive "
        "filter's. An event is the 48 ms after the onset of one of the five reflections.",
        "Section 2.4, on figure 2.16; section 5.1, conclusion 3",
        "It is good at spiking the wavelet.",
        ours=_spiking,
    ),
    unavailable(
        "entropy-polarity",
        "Polarity after minimum-entropy deconvolution",
        "The report does not say what went wrong in its picture, and two readings disagree. "
        "THYSS's run, in which we had to choose four values that are never set, keeps the "
        "reflections' signs. Other starting filters reverse them.",
        "Section 2.4, on figure 2.16; section 5.1, conclusion 3",
        "It has trouble with polarity in noise.",
        ours=_entropy_signs,
    ),
    on_printed_inputs(
        "best-method-listing",
        "The best of the deconvolutions",
        "Section 2.5, on figure 2.16; abstract; section 5.1, conclusion 2",
        "The time and space adaptive filter best spikes the wavelet and cuts the noise.",
        "We score THYSS's outputs for spikiness (the varimax of eq. 2-21), and for their peak "
        "over the rms between events.",
        _lead,
        Variant("The same claim for gradient descent", method="gradient descent"),
        guess="the minimum-entropy rival, which needs four values that THYSS never sets",
        reading=Variant("That rival's best of ten starting filters", restart=True),
        beside=Variant(EQUATION, equation=True),
    ),
    on_printed_inputs(
        "envelope-noise",
        "The envelope after adaptive deconvolution",
        "Section 4.4, observation 1, on figure 4.3C; section 5.1, conclusion 1",
        "Its noise is reduced.",
        "Noise is the envelope's rms between the events, as a share of its peak.",
        _envelope_noise,
        _BURG,
        beside=_BY_EQUATION,
    ),
]
