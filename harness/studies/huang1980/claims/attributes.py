"""What the report reads in the attributes of its pulses and its section, each put to a test."""

from functools import partial

import numpy as np
from scipy.signal import find_peaks
from scipy.stats import binom

from harness.studies.claims import Limit, unavailable
from harness.studies.huang1980.claims import experiments, figures
from harness.studies.huang1980.claims.experiments import (
    NEAR,
    TIMES,
    Echoes,
    arrival_times,
    primaries,
    process,
    rms,
)
from harness.studies.trials import STATED, Values, Variant, on_printed_inputs
from pyport.arrays import Doubles
from pyport.programs.huang1980 import huang
from pyport.programs.huang1980.complex_trace import complex_trace

_CASES = {1: "without noise", 2: "with noise", 3: "after deconvolution"}
_WAVELET = np.arange(7)
# HUANG plots frequency at 6 Hz an inch.
_PEN = (0.02 * 6, "a pen's width, 0.02 inch, on HUANG's plot")
_HALF_TURN = (np.pi, "half of the one cycle that a wavelet has")
_WITH_NOISE = Variant("With noise, and no deconvolution", number=2)
_NOT_LISTED = "MCGIL as printed runs only the noisy case, so we give its routines the other input."


def _berlage(echoes: Echoes = ()) -> Values:
    curves = huang.curves(echoes)
    shape = experiments.berlage_shape(np.maximum(curves["t"], 0))
    envelope = rms(curves["envelope"] - shape) / rms(shape)
    hertz = rms((curves["freq_drum"] - 1) * shape) / rms(shape)
    return {
        Limit("rms error of the envelope, over its rms", "under", *NEAR): envelope,
        Limit("rms error of the frequency (Hz)", "under", *_PEN): hertz,
    }


def _train_envelope(hidden: int = 1, distorted: int = 7) -> Values:
    curves = huang.curves(huang.ECHOES)
    time, level = curves["t"], curves["envelope"]
    # A lone pulse's envelope peaks at its own size, 1 s after it arrives.
    due = arrival_times(huang.ECHOES) + 1.0
    shares = np.interp(due, time, level) / np.abs([size for _, size in huang.ECHOES])
    factors = np.maximum(shares, 1 / shares)
    lead = factors[distorted - 1] / np.delete(factors, distorted - 1).max()
    miss = np.abs(time[find_peaks(level)[0]] - due[hidden - 1]).min()
    origin, alone = "half the least gap between two pulses", "the report singles this pulse out"
    return {
        Limit("distance to the nearest peak (s)", "over", 0.35, origin): miss,
        Limit("distortion over that of any other pulse", "over", 1, alone): lead,
        "distortion": factors[distorted - 1],
    }


def _train_phase(named: tuple[int, ...] = (2, 5, 7), start: float = -0.25) -> Values:
    curves, arrivals = huang.curves(huang.ECHOES), arrival_times(huang.ECHOES)
    before, after = (
        np.interp(arrivals + t, curves["t"], curves["resid_phase"]) for t in (start, start + 1)
    )
    rises, chosen = after - before, np.isin(np.arange(1, 8), named)
    lead = rises[chosen].min() - rises[~chosen].max()
    limit = Limit("their least rise, less the others' greatest (rad)", "over", 0, STATED)
    return {limit: lead, "their least rise (rad)": rises[chosen].min()}


def _train_frequency(lag: float = 0.0) -> Values:
    curves, arrivals = huang.curves(huang.ECHOES), arrival_times(huang.ECHOES)
    time = curves["t"][find_peaks(np.abs(curves["freq_drum"] - 1), _PEN[0])[0]]
    since = time[(time >= 0.5) & (time <= arrivals[-1] + 3)] - (arrivals + lag)[:, None]
    marks = (since >= 0) & (since <= 0.75)
    # A jump that follows two arrivals marks only the later.
    marks &= since == np.where(marks, since, np.inf).min(axis=0)
    return {
        Limit("arrivals with a jump, of 7", "at least", 4, "most of them"): marks.any(1).sum(),
        Limit("share of the jumps at an arrival", "over", 0.5, "most of them"): marks.any(0).mean(),
    }


def _peaks(name: str, number: int, station: int, gas: bool = True) -> Doubles:
    """Return an attribute where the envelope of each of a station's primaries peaks."""
    values, spans = process(number, gas), primaries(station, gas)[0][:, None] + _WAVELET
    peaks = spans[:, 0] + values["envelope"][station - 1, spans].argmax(axis=1)
    return np.asarray(values[name][station - 1, peaks], np.float64)


def _bright(gas: bool = True) -> Values:
    def ratio(number: int) -> float:
        tops = [_peaks("envelope", number, station, gas)[2] for station in (5, 6, 7)]
        return float(min(tops) / process(number, gas)["envelope"][:4].max())

    return {Limit(f"ratio {case}", "over", 1, STATED): ratio(n) for n, case in _CASES.items()}


def _wrong_signs(number: int) -> int:
    return sum(int(sum(_peaks("polarity", number, n) * primaries(n)[1] < 0)) for n in range(1, 8))


def _polarity(number: int = 3) -> Values:
    tops = sum(_peaks("polarity", number, station)[2] < 0 for station in (5, 6, 7))
    wrong = Limit("primaries of the wrong sign, of 29", "at most", 1, "the report notes one")
    return {
        Limit("gas tops that are negative", "at least", 3, "all"): tops,
        wrong: _wrong_signs(number),
    }


def _random_polarity(number: int = 2) -> Values:
    fewest = binom.ppf(0.025, 29, 0.5)
    origin = "29 tosses of a coin give fewer in under 2.5% of tries"
    return {Limit("signs that are wrong, of 29", "at least", fewest, origin): _wrong_signs(number)}


def _base_polarity(station: int = 5) -> Values:
    found = {_CASES[number]: _peaks("polarity", number, station)[-1] for number in (1, 3)}
    origin = "the sign that the report states"
    return {Limit(f"polarity {case}", "under", 0, origin): each for case, each in found.items()}


def _multiple(multiples: bool = True, own: bool = False) -> Values:
    clean, elsewhere = experiments.stations(0.0), np.ones((7, len(TIMES)), bool)
    for row in range(7):
        elsewhere[row, primaries(row + 1)[0][:, None] + np.arange(-3, 10)] = False
    traces = experiments.stations() - (not multiples) * elsewhere * clean
    largest = (np.abs(complex_trace(traces)) * elsewhere).max(axis=1)
    weakest = [_peaks("envelope", 2, station).min() for station in range(1, 8)]
    limit = Limit("its ratio to the weakest primary", "over", 1, "it would then pass for one")
    return {limit: np.max(largest / (weakest if own else min(weakest)))}


def _jumps(number: int = 1) -> Values:
    phase = process(number)["continuous"]
    rises = phase[:, 10:] - phase[:, :-10]
    at_arrivals = np.concatenate([rises[n, primaries(n + 1)[0] - 2] for n in range(7)])
    between = np.median(np.abs(rises[experiments.quiet()[:, 10:]]))
    return {
        Limit("least rise across a primary (rad)", "over", *_HALF_TURN): at_arrivals.min(),
        Limit("median change between events (rad)", "under", *_HALF_TURN): between,
    }


def _curvatures(number: int, start: float = 0.0, end: float = np.inf) -> Doubles:
    span = (start <= TIMES) & (end >= TIMES)
    return np.asarray(np.polyfit(TIMES[span], process(number)["residual"][:, span].T, 2)[0])


def _parabola(number: int = 1) -> Values:
    barren, oil, gas = np.split(_curvatures(number), [2, 4])
    lead = min(*oil, *gas) - barren.max()
    return {
        Limit("least over oil or gas, less the greatest where barren", "over", 0, STATED): lead,
        "mean at stations 1 and 2, which are barren": barren.mean(),
        "at 3 and 4, over oil": oil.mean(),
        "at 5 to 7, over gas": gas.mean(),
    }


CLAIMS = [
    on_printed_inputs(
        "figure-3.2",
        "Attributes of one Berlage pulse",
        "Eqs. 3-16 and 3-18; figure 3.2 (p. 47)",
        "The envelope is about t² exp(2 - 2t), and the frequency about 1 Hz.",
        "We compare HUANG's curves with these over the whole record. The frequency's error is "
        "weighted by the envelope, since it has no meaning where there is no pulse.",
        _berlage,
        Variant("The eight overlapping pulses", echoes=huang.ECHOES),
        figure=partial(figures.pulse_attributes, ()),
    ),
    on_printed_inputs(
        "train-envelope",
        "The envelope of eight pulses",
        "Section 3.4, on figure 3.3C",
        "It shows no clear sign of pulse 1, and pulse 7 is greatly distorted.",
        "We look at HUANG's envelope where each of the two would peak if it were alone. "
        "Distortion is the factor between the envelope there and the pulse's own size.",
        _train_envelope,
        Variant("Pulse 3 in place of both", hidden=3, distorted=3),
        "We chose this order as the limit after seeing that pulse 2 is distorted too.",
    ),
    on_printed_inputs(
        "train-phase",
        "The residual phase of eight pulses",
        "Section 3.4, on figure 3.3F",
        "It shows phase reversals at pulses 2, 5 and 7.",
        "These three should be the pulses at which HUANG's residual phase rises most, from 0.25 s "
        "before the pulse arrives to 0.75 s after.",
        _train_phase,
        Variant("Pulses 1, 5 and 7", named=(1, 5, 7)),
        "Pulses 5 and 7 stand out either way, but pulse 2 is too near pulse 1. The report "
        "also sees a sharp discontinuity at pulse 4, where our curve has a kink but no step. "
        "Without the picture we cannot tell which was meant, and do not judge it.",
        guess="what a reversal is, which the report does not define",
        reading=Variant("The rise from the pulse's arrival to its peak, 1 s later", start=0.0),
    ),
    on_printed_inputs(
        "train-frequency",
        "The instantaneous frequency of eight pulses",
        "Section 3.4, on figures 3.3G and H",
        "It has jumps that mark the arrival of pulses.",
        f"A jump is a peak in the departure from 1 Hz, of over {_PEN[1]}. It marks an arrival "
        "up to 0.75 s before it. We look from 0.5 s until 3 s after the last arrival.",
        _train_frequency,
        Variant("The same curve, against arrivals 0.75 s later", lag=0.75),
    ),
    on_printed_inputs(
        "bright-envelope",
        "The envelope at the bright spot",
        "Section 5.1, conclusion 4; figures 4.1B, 4.2B and 4.3C",
        "It is large there.",
        "We divide the least envelope of the gas's top, at stations 5 to 7, by the greatest "
        f"anywhere at stations 1 to 4. {_NOT_LISTED}",
        _bright,
        Variant("Oil in place of the gas", gas=False),
    ),
    on_printed_inputs(
        "apparent-polarity",
        "Apparent polarity at the bright spot",
        "Section 5.1, conclusion 5; figure 4.3D",
        "It shows the reversal of phase there.",
        "After BAFL, we compare the apparent polarity of each primary with the sign of its "
        f"coefficient. {_NOT_LISTED}",
        _polarity,
        _WITH_NOISE,
        "The noise-free case passes too, but is no evidence. There the envelope peaks on the "
        "wavelet's zero crossing, so the signs come from the listing's rounded value of pi.",
        beside=Variant("Without noise", number=1),
    ),
    on_printed_inputs(
        "station-5-polarity",
        "The wrong polarity at trace 5",
        "Section 4.2, on figure 4.1C; section 4.4, observation 2, on figure 4.3D",
        "A multiple reverses it, and after deconvolution it is still negative at about 1.05 s.",
        "We read the apparent polarity of the reservoir's base, which arrives at 1.055 s with a "
        f"positive coefficient. {_NOT_LISTED}",
        _base_polarity,
        Variant("The same reflector at trace 6", station=6),
        "In both cases it is the only one of the 29 primaries with the wrong sign. That is firm "
        "without noise. After deconvolution it is the sign of a sample that is nearly zero.",
    ),
    on_printed_inputs(
        "multiple-envelope",
        "A multiple in the noisy envelope",
        "Section 4.3, observation 1, on figure 4.2B",
        "It is large, and might be taken for structure.",
        "We take the largest of MCGIL's envelopes away from the primaries.",
        _multiple,
        Variant("Only the noise between the primaries", multiples=False),
        "It is about as large as a weak primary, and twice the noise.",
        guess="which primary it must exceed to be called large",
        reading=Variant("The weakest on its own trace, not in the whole section", own=True),
    ),
    on_printed_inputs(
        "noisy-polarity",
        "Apparent polarity in noise",
        "Section 4.3, observation 2, on figure 4.2C",
        "It appears random.",
        "We compare MCGIL's apparent polarity of each primary with the sign of its coefficient.",
        _random_polarity,
        Variant("After deconvolution", number=3),
    ),
    on_printed_inputs(
        "phase-jumps",
        "Jumps of the continuous phase",
        "Section 4.2, on figure 4.1E; section 5.1, conclusion 6",
        "They mark the arrival of wavelets.",
        "Without noise, we take the phase's rise over 40 ms around each of the 29 primaries, and "
        f"over as long between events. {_NOT_LISTED}",
        _jumps,
        _WITH_NOISE,
        "The control is the report's own: in noise it finds the phase a straight line. We first "
        "took only the wavelet's 24 ms, in which one primary, overlapped by a multiple, rises by "
        "exactly half a turn. Windows of 28, 32 and 48 ms pass too.",
        beside=Variant("After deconvolution, where the report finds some jumps", number=3),
        figure=figures.phases,
    ),
    on_printed_inputs(
        "parabola",
        "A parabola in the residual phase over the reservoir",
        "Section 4.2, on figure 4.1F; section 5.1, conclusion 7",
        "It marks the gas and oil.",
        "Without noise, we fit a parabola to each station's residual phase, and compare their "
        f"coefficients of t², in rad/s². {_NOT_LISTED}",
        _parabola,
        _WITH_NOISE,
        "The control is the report's own: in noise it finds no parabola. The barren stations are "
        "curved too, though less. Rounding can move a noise-free phase by whole turns, and these "
        "values by a few units. We do not test that low velocity is the cause.",
    ),
    unavailable(
        "parabola-deconvolved",
        "The parabola after deconvolution",
        "It turns on how much of the trace is fitted, which the report does not say. The table "
        "gives the coefficient of t², in rad/s², for two readings.",
        "Section 4.4, observation 3, on figure 4.3G",
        "Traces 5, 6 and 7 show it in the oil and gas zones.",
        ours=lambda: {
            "columns": [f"station {station}" for station in range(1, 8)],
            "the whole trace": _curvatures(3),
            "0.5 to 1.3 s, around the reservoir": _curvatures(3, 0.5, 1.3),
        },
    ),
    unavailable(
        "section-frequency",
        "The section's instantaneous frequency",
        "This says how hard a picture is to read, for which we found no fair measure.",
        "Section 4.2; observation 4 of sections 4.3 and 4.4",
        "It is hard to relate to the structure, or to tell primaries from multiples by it.",
    ),
]
