"""What the report says in words about its figures, each put to a test."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.signal import find_peaks

from harness.studies.claims import unavailable
from harness.studies.huang1980 import inputs
from harness.studies.huang1980.claims import experiments, figures
from harness.studies.huang1980.claims.experiments import TIMES, lattice, quiet, rms, stations
from harness.studies.trials import Limit, Values, Variant, on_printed_inputs, on_stand_ins
from pyport.arrays import Doubles, Floats
from pyport.attributes import envelope
from pyport.decon.burg import burg_deconvolution
from pyport.filtering import apply_filter
from pyport.programs.huang1980 import huang
from pyport.programs.huang1980.filters import wvinv
from pyport.programs.huang1980.model import INTERVAL

Echoes = tuple[tuple[int, float], ...]

# Two amplitudes differ visibly on a plot if one is this many times the other.
_VISIBLE = 1.25
_BRIGHTER = Limit("top's coefficient over that of the oil alone", "at least", _VISIBLE)
_SOFT_TOP = Limit("top's coefficient", "under", 0)
_HARD_BASE = Limit("base's coefficient", "over", 0)
_SAGS = Limit("delay of the base (samples)", "at least", 1)
_QUIETER = Limit("ratio of the noise", "at least", _VISIBLE)
_SPIKIER = Limit("varimax over the next best", "at least", _VISIBLE)
_CLEANER = Limit("peak-to-noise ratio over the next best", "at least", _VISIBLE)
_DISTORTED = Limit("energy shared with the output at 4.44", "under", 0.5)
_NEAR_ENVELOPE = Limit("largest error of the envelope", "under", experiments.NEAR)
_NEAR_FREQUENCY = Limit("largest error of the frequency (Hz)", "under", experiments.NEAR)
_HIDDEN = Limit("distance to the nearest peak of the envelope (s)", "over", 0.25)
_MISSHAPEN = Limit("factor between the envelope and the pulse's size", "at least", _VISIBLE)
_TURNS = Limit("least rise of the residual phase (rad)", "at least", 0.5)
_JUMPS = Limit("arrivals with a jump, of 7", "at least", 4)

_EQUATION = "With the decay of eq. 2-9"
# The layers of the two sands at station 7.
_GAS, _OIL = 3, 4


def _crest(gas: bool) -> tuple[Doubles, Doubles]:
    """Return the times and coefficients at station 7, with its gas or with oil in its place."""
    layers = inputs.mcgil_cards().models[6].layers.copy()
    if not gas:
        layers[_GAS, :2] = layers[_OIL, :2]
    return experiments.interfaces(layers)


def _flank() -> tuple[Doubles, Doubles]:
    return experiments.interfaces(inputs.mcgil_cards().models[3].layers)


def _reflections(gas: bool) -> Values:
    (*_, top, _, base), (*_, oil, _) = _crest(gas)[1], _flank()[1]
    return {_BRIGHTER.measure: top / oil, _SOFT_TOP.measure: top, _HARD_BASE.measure: base}


def _sag(gas: bool) -> Values:
    return {_SAGS.measure: (_crest(gas)[0][-1] - _flank()[0][-1]) / INTERVAL}


def _burg(order: int) -> Floats:
    return burg_deconvolution(stations(), INTERVAL, order * INTERVAL)


def _by_length(deconvolved: Callable[[int], Floats]) -> Values:
    return {_QUIETER.measure: rms(deconvolved(3)[quiet()]) / rms(deconvolved(12)[quiet()])}


def _by_relaxation(best: float, equation: bool = False) -> Values:
    window = (TIMES >= 1.1) & (TIMES <= 1.2)
    levels = {t: rms(lattice(9, t, equation=equation)[6, window]) for t in (0.08, 0.16, 0.32)}
    least = levels.pop(best)
    return {_QUIETER.measure: min(levels.values()) / least}


def _lead(method: str, equation: bool = False) -> Values:
    scores = experiments.scores(equation)
    ours = scores.pop(method)
    spikier, cleaner = np.divide(ours, np.max([*scores.values()], axis=0))
    return {_SPIKIER.measure: spikier, _CLEANER.measure: cleaner}


def _entropy_signs() -> dict[str, int]:
    trace, (times, coefficients) = inputs.station_seven(), _crest(gas=True)

    def sign(output: Floats, reflector: int) -> int:
        near = output[np.abs(TIMES - times[reflector] - 0.016) <= 0.024]
        return int(np.sign(near[np.abs(near).argmax()] * coefficients[reflector]))

    *others, strongest = np.argsort(np.abs(coefficients))[-3:]
    listed = experiments.compared()["minimum entropy"]
    restarted = [apply_filter(trace, wvinv(trace, spike, 1.1, 6)[0]) for spike in np.eye(10)]
    return {
        "of the 3 strongest reflections, reversed in THYSS's output": sum(
            sign(listed, each) < 0 for each in (*others, strongest)
        ),
        "of 10 starting spikes, those that reverse the strongest": sum(
            sign(each, strongest) < 0 for each in restarted
        ),
    }


def _distortion(ratio: float, seed: int) -> Values:
    return {_DISTORTED.measure: experiments.shared_energy(ratio, seed)}


def _envelope_noise(deconvolved: Callable[[int], Floats]) -> Values:
    before, after = (envelope(each) for each in (stations(), deconvolved(7)))
    noise = [rms(each[quiet()]) / each.max() for each in (before, after)]
    return {_QUIETER.measure: noise[0] / noise[1]}


def _berlage(echoes: Echoes) -> Values:
    time, curves = experiments.strong_part(echoes)
    return {
        _NEAR_ENVELOPE.measure: np.abs(curves["envelope"] - experiments.berlage_shape(time)).max(),
        _NEAR_FREQUENCY.measure: np.abs(curves["freq_drum"] - 1).max(),
    }


def _train_envelope(hidden: int, distorted: int) -> Values:
    curves = huang.curves(huang.ECHOES)
    time, level = curves["t"], curves["envelope"]
    # A lone pulse's envelope peaks at its own size, 1 s after it arrives.
    due = experiments.arrival_times(huang.ECHOES) + 1.0
    share = np.interp(due[distorted - 1], time, level) / abs(huang.ECHOES[distorted - 1][1])
    return {
        _HIDDEN.measure: np.abs(time[find_peaks(level)[0]] - due[hidden - 1]).min(),
        _MISSHAPEN.measure: max(share, 1 / share),
    }


def _train_phase(*pulses: int) -> Values:
    curves = huang.curves(huang.ECHOES)
    arrivals = experiments.arrival_times(huang.ECHOES)[np.subtract(pulses, 1)]
    before, after = (
        np.interp(arrivals + step, curves["t"], curves["resid_phase"]) for step in (-0.25, 0.75)
    )
    return {_TURNS.measure: (after - before).min()}


def _greatest_rise(*pulses: int) -> Values:
    return max(map(_train_phase, pulses), key=lambda values: values[_TURNS.measure])


def _train_frequency(echoes: Echoes) -> Values:
    curves = huang.curves(echoes)
    since = curves["t"] - experiments.arrival_times(echoes)[:, None]
    jumps = (np.abs(curves["freq_drum"] - 1) > 0.1) & (since >= 0) & (since <= 0.75)
    return {_JUMPS.measure: int(jumps.any(axis=1).sum())}


def _parabolas() -> dict[str, object]:
    fits = {f"process {n}": experiments.parabola_fits(n) for n in (1, 2, 3)}
    return {"columns": [f"station {station}" for station in range(1, 8)], **fits}


def _station_five() -> dict[str, float]:
    polarity = experiments.process(3)["polarity"][4]
    return {"apparent polarity at 1.05 s": float(polarity[np.abs(TIMES - 1.05).argmin()])}


CLAIMS = [
    on_printed_inputs(
        "bright-spot",
        "Amplitude and polarity of the reservoir",
        source="Section 1.1, properties 1 to 3",
        published="Gas reflects more than oil. The reservoir's top is negative, its base positive.",
        method="We take the coefficients of the printed layers at station 7, and that of the "
        "oil's top at station 4.",
        measure=partial(_reflections, True),
        limits=[_BRIGHTER, _SOFT_TOP, _HARD_BASE],
        control=Variant("Oil in place of the gas", partial(_reflections, False)),
    ),
    on_printed_inputs(
        "pull-down",
        "Velocity pull-down",
        source="Section 1.1, property 4",
        published="The flat base of the reservoir is pulled down under the slow gas sand.",
        method="We compare the base's time at stations 7 and 4, from the printed layers.",
        measure=partial(_sag, True),
        limits=[_SAGS],
        control=Variant("Oil in place of the gas", partial(_sag, False)),
    ),
    on_printed_inputs(
        "filter-length-listing",
        "Length of the adaptive filter",
        source="Section 2.2, result 1, on figures 2.2 and 2.3",
        published="Three stages leave much more noise between the spikes than twelve.",
        method="We divide BAFL's rms between the events with 3 stages by that with 12.",
        measure=partial(_by_length, lattice),
        limits=[_QUIETER],
        control=Variant("A Burg filter, which does not adapt", partial(_by_length, _burg)),
        beside=Variant(_EQUATION, partial(_by_length, partial(lattice, equation=True))),
    ),
    on_printed_inputs(
        "relaxation-listing",
        "Relaxation time of the adaptive filter",
        source="Section 2.2, result 2, on figures 2.4-2.6",
        published="At trace 7 from 1.1 to 1.2 s, 0.32 s leaves less noise than 0.08 or 0.16 s.",
        method="We divide the smaller rms of the other two outputs by that for 0.32 s.",
        measure=partial(_by_relaxation, 0.32),
        limits=[_QUIETER],
        control=Variant("0.08 s in place of 0.32 s", partial(_by_relaxation, 0.08)),
        beside=Variant(_EQUATION, partial(_by_relaxation, 0.32, equation=True)),
        note="The order is as reported, but the difference is under 0.1%, which no plot could "
        "show. We do not have the report's pictures, and cannot say what differed in them.",
    ),
    on_stand_ins(
        "noise-tolerance",
        "The adaptive filter's tolerance of noise",
        source="Section 2.2, result 3, on figures 2.7-2.14",
        published="Below a signal-to-noise ratio of 1.48 the output is distorted.",
        method="Only the noise for a ratio of 4.44 is printed. We draw new uniform noise, scale "
        "it in proportion for a ratio of 1.03, and take the squared correlation of BAFL's events "
        "with those that it gives at 4.44.",
        measure=partial(_distortion, 1.03),
        limits=[_DISTORTED],
        control=Variant("A ratio of 2.22", partial(_distortion, 2.22)),
        beside=Variant("The report's lowest ratio, 0.74", partial(_distortion, 0.74)),
        note="Distortion grows with the noise, as the report says. It names no amount, and at 1.03 "
        "the trials lie on both sides of our limit. The growth is steady, so this does not single "
        "out 1.48.",
    ),
    unavailable(
        "entropy-polarity",
        "Polarity after minimum-entropy deconvolution",
        "The report does not say what went wrong in its picture, and two natural tests disagree. "
        "THYSS's own run gives the three strongest reflections their true signs, but other "
        "starting filters reverse them.",
        source="Section 2.4, on figure 2.16; section 5.1, conclusion 3",
        published="It spikes the wavelet well, but has trouble with polarity in noise.",
        ours=_entropy_signs,
    ),
    on_printed_inputs(
        "best-method-listing",
        "The best of the deconvolutions",
        source="Section 2.5, on figure 2.16; abstract",
        published="The time and space adaptive filter best spikes the wavelet and cuts the noise.",
        method="We score THYSS's outputs for spikiness (the varimax of eq. 2-21), and for their "
        "peak over the rms between events.",
        measure=partial(_lead, "adaptive lattice"),
        limits=[_SPIKIER, _CLEANER],
        control=Variant("The same claim for gradient descent", partial(_lead, "gradient descent")),
        beside=Variant(_EQUATION, partial(_lead, "adaptive lattice", equation=True)),
    ),
    on_printed_inputs(
        "figure-3.2",
        "Attributes of one Berlage pulse",
        source="Eqs. 3-16 and 3-18; figure 3.2 (p. 47)",
        published="The envelope is about t² exp(2 - 2t), and the frequency about 1 Hz.",
        method="We compare HUANG's curves with these from 0.5 to 3 s, where the pulse is strong.",
        measure=partial(_berlage, ()),
        limits=[_NEAR_ENVELOPE, _NEAR_FREQUENCY],
        control=Variant("The eight overlapping pulses", partial(_berlage, huang.ECHOES)),
        figure=partial(figures.pulse_attributes, ()),
    ),
    on_printed_inputs(
        "train-envelope",
        "The envelope of eight pulses",
        source="Section 3.4, on figure 3.3C",
        published="It shows no clear sign of pulse 1, and pulse 7 is greatly distorted.",
        method="We look at HUANG's envelope where each of the two would peak if it were alone.",
        measure=partial(_train_envelope, 1, 7),
        limits=[_HIDDEN, _MISSHAPEN],
        control=Variant("Pulse 3 in place of both", partial(_train_envelope, 3, 3)),
    ),
    on_printed_inputs(
        "train-phase",
        "The residual phase of eight pulses",
        source="Section 3.4, on figure 3.3F",
        published="It shows phase reversals at pulses 2, 5 and 7.",
        method="We take a reversal to be a rise of HUANG's residual phase, from 0.25 s before the "
        "pulse arrives to 0.75 s after.",
        measure=partial(_train_phase, 2, 5, 7),
        limits=[_TURNS],
        control=Variant("The best of pulses 3, 4 and 6", partial(_greatest_rise, 3, 4, 6)),
        beside=Variant("Pulse 1", partial(_train_phase, 1)),
        note="The report does not define a reversal, so the measure is our reading of the curve. "
        "Pulse 1, which the report does not name, just meets it too. The report also sees a sharp "
        "discontinuity at pulse 4, where our curve has a kink but no step. Without the picture we "
        "cannot tell which was meant, and do not judge it.",
    ),
    on_printed_inputs(
        "train-frequency",
        "The instantaneous frequency of eight pulses",
        source="Section 3.4, on figures 3.3G and H",
        published="It has jumps that mark the arrival of pulses.",
        method="A jump is a departure of over 0.1 Hz from 1 Hz within 0.75 s after an arrival.",
        measure=partial(_train_frequency, huang.ECHOES),
        limits=[_JUMPS],
        control=Variant(
            "Positive pulses at whole seconds, which arrive in phase",
            partial(_train_frequency, tuple((20 * round(n / 20), abs(a)) for n, a in huang.ECHOES)),
        ),
    ),
    on_printed_inputs(
        "envelope-noise",
        "The envelope after adaptive deconvolution",
        source="Section 4.4, observation 1, on figure 4.3C",
        published="Its noise is reduced.",
        method="Noise is the envelope's rms between the events, as a share of its peak. We divide "
        "that before BAFL by that after.",
        measure=partial(_envelope_noise, lattice),
        limits=[_QUIETER],
        control=Variant("A Burg filter, which does not adapt", partial(_envelope_noise, _burg)),
        beside=Variant(_EQUATION, partial(_envelope_noise, partial(lattice, equation=True))),
    ),
    unavailable(
        "parabola",
        "A parabola in the residual phase over the reservoir",
        "We do not have the pictures, and found no test that tells the reservoir from the barren "
        "stations. The table gives the share of each residual phase that one parabola explains. "
        "Without noise it is as high at stations 1 and 2, which have no reservoir, as at 5 to 7.",
        source="Sections 4.2 to 4.4, on figures 4.1F, 4.2F and 4.3G; section 5.1, conclusion 7",
        published="It marks the gas and oil without noise, is lost in noise, and returns at "
        "traces 5 to 7 after deconvolution.",
        ours=_parabolas,
    ),
    unavailable(
        "station-5-polarity",
        "Apparent polarity at trace 5 after deconvolution",
        "Ours is negative too, but that is too weak to count. Its sign is that of a sample of "
        "a thousandth of the trace's peak, and changes if the mean is not removed.",
        source="Section 4.4, observation 2, on figure 4.3D",
        published="It is negative at about 1.05 s.",
        ours=_station_five,
    ),
]
