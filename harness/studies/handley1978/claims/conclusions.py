"""The conclusions that the thesis draws in words, each put to a test."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from harness.studies.claims import unavailable
from harness.studies.handley1978 import inputs
from harness.studies.handley1978.claims import experiments, figures, sections
from harness.studies.handley1978.claims.experiments import Record
from harness.studies.handley1978.inputs import (
    CLOSE_60,
    SWEEP_30,
    SWEEP_60,
    SWEEP_600,
    TIMES,
    UNFILTERED_8MS,
    UNFILTERED_30,
    UNFILTERED_60,
)
from harness.studies.trials import Limit, Values, Variant, on_printed_inputs, on_stand_ins
from pyport.programs.handley1978.generators import Model

_ODD = Limit("evenness at 0.6 s", "under", -0.9)
_EVEN = Limit("evenness at 1 s", "over", 0)
_INVERTED = Limit("peak at 1 s over the first peak", "under", 0)
_LESS_LOSS = Limit("last peak over first, 600 s against 60 s", "at least", 2)
_UPRIGHT = Limit("pulses that are negative", "at most", 0)
_EQUAL = Limit("range of the peaks (% of their mean)", "under", 4)
_MORE_CHATTER = Limit("ratio of the chatter", "at least", 2)
_FOLLOWS = Limit("correlation", "over", 0.9)
_UNALIASED = Limit("largest change (% of a peak)", "under", 1)
_ON_TIME = Limit("largest error of time (samples)", "at most", 1)
_FULL_GAIN = Limit("gain short of the formula (dB)", "at most", 0.5)

_CHATTER = (
    "Chatter is the rms between the pulses, less the tails of the ideal wavelets. The library's "
    "form of the method is used, since the programs' arrays cannot hold every case."
)


def _pulse_shapes(model: Model) -> Values:
    first, last = experiments.chichinin_record(model).peaks((0.1, 1.0)).values
    return {
        _ODD.measure: experiments.symmetry(model, 0.6),
        _EVEN.measure: experiments.symmetry(model, 1.0),
        _INVERTED.measure: float(last / first),
    }


def _late_amplitudes(filter_constant: float) -> Values:
    models = (replace(each, filter_constant=filter_constant) for each in (SWEEP_60, SWEEP_600))
    peaks = (experiments.chichinin_record(model).peaks(TIMES).values for model in models)
    fast, slow = (float(abs(each[-1] / each[0])) for each in peaks)
    return {_LESS_LOSS.measure: slow / fast}


def _negative_pulses(weighted: bool) -> Values:
    def record(model: Model) -> Record:
        if weighted:
            return experiments.fine_record(model)
        return Record(model.constants.times(), experiments.listed_transform(model).real)

    signs = [record(model).peaks(model.times).values < 0 for model in (CLOSE_60, SWEEP_60)]
    return {_UPRIGHT.measure: int(np.sum(signs))}


def _spread(model: Model) -> Values:
    return {_EQUAL.measure: 100 * experiments.fine_record(model).spread(model.times)}


def _unweighted_spread() -> Values:
    record = Record(CLOSE_60.constants.times(), np.abs(experiments.listed_transform(CLOSE_60)))
    return {_EQUAL.measure: 100 * record.spread(CLOSE_60.times)}


def _chatter(worse: Model, better: Model) -> Values:
    high, low = (experiments.library_record(model).chatter(TIMES) for model in (worse, better))
    return {_MORE_CHATTER.measure: high / low}


def _follows_the_weights(model: Model) -> Values:
    constants, times = model.constants, np.array(TIMES)
    samples = np.rint(times * constants.record_rate).astype(int)
    transform = experiments.listed_transform(model)[samples]
    expected = np.exp(-1j * constants.alpha * times**2)
    fit = np.vdot(expected, transform).real / np.linalg.norm(transform) / math.sqrt(len(times))
    return {_FOLLOWS.measure: float(fit)}


def _aliasing(model: Model) -> Values:
    whole = experiments.library_record(replace(model, decimation=1)).values
    change = np.abs(experiments.library_record(model).values - whole).max()
    return {_UNALIASED.measure: 100 * float(change)}


def _bench(seed: int, wall: bool = True) -> Values:
    errors = [
        experiments.bench_picks(readings) - arrivals
        for readings, arrivals in inputs.bench_trials(seed, wall)
    ]
    return {_ON_TIME.measure: float(np.abs(errors).max()) / experiments.BENCH_DT}


def _shortfall(gain: float, seconds: float) -> Values:
    return {"gain (dB)": gain, _FULL_GAIN.measure: 10 * math.log10(2 * seconds * 40) - gain}


CLAIMS = [
    on_stand_ins(
        "noise-gain-vibrolokator",
        "Gain in signal to noise from two 60 s sweeps",
        source=f"{sections.PARAMETERS}, last paragraph",
        published="39.8 dB, which is what correlation gives for the same sweep time.",
        method="The thesis takes the gain from a formula and ran no noise test. We pass Gaussian "
        "noise of 10-50 Hz through the library's form of the method, as the programs take no "
        "noise, and compare a reflection's peak with the rms noise.",
        measure=lambda seed: _shortfall(experiments.vibrolokator_gain(seed), 120),
        limits=[_FULL_GAIN],
        control=Variant(
            "Correlation of one 12 s sweep, held to 39.8 dB",
            lambda seed: _shortfall(experiments.correlation_gain(seed, 12), 120),
        ),
        beside=Variant(
            "Correlation of a 120 s sweep",
            lambda seed: _shortfall(experiments.correlation_gain(seed, 120), 120),
        ),
        note="The formula is that of a matched filter. Multiplying by a real pilot also beats "
        "down the noise on the far side of its frequency, which costs 3.0 dB in theory, and the "
        "window costs 0.9 dB. The method still gains about 6 dB over one 12 s sweep.",
    ),
    on_stand_ins(
        "bench",
        "Arrivals in the bench model",
        source=f"{sections.BENCH}, on figures 7-9",
        published="The direct wave and the echo appear at their travel times through air.",
        method="The readings are lost. Stand-ins have the three described geometries, an ideal "
        "horn, a wall that returns 50-100%, sound at 1,100-1,160 ft/s and 5% noise. After a Hann "
        "window, the two strongest peaks are compared with the travel times, in samples of "
        "0.078 ms.",
        measure=_bench,
        limits=[_ON_TIME],
        control=Variant("No wall", partial(_bench, wall=False)),
        note="We put the arrivals into the stand-ins. This shows that the thesis's band and step "
        "can resolve them, and nothing of the real horn or room.",
    ),
    on_printed_inputs(
        "odd-pulse",
        "Shapes of the pulses from one sweep",
        source=f"{sections.ONE_SWEEP}, on figure 11",
        published="The pulse at 0.6 s is almost odd; later ones grow more even, and are inverted.",
        method="Evenness is a pulse's correlation with its mirror image: 1 if even, -1 if odd.",
        measure=partial(_pulse_shapes, CLOSE_60),
        limits=[_ODD, _EVEN, _INVERTED],
        control=Variant(
            "A 600 s sweep, which turns the phase little",
            partial(_pulse_shapes, replace(SWEEP_600, times=CLOSE_60.times)),
        ),
    ),
    on_printed_inputs(
        "slow-sweep",
        "Amplitudes with a slower sweep",
        source=f"{sections.ONE_SWEEP}, on figures 12 and 13",
        published="The filter affects amplitude much less with a 600 s sweep than with 60 s.",
        method="We take VIBRO1's last peak over its first, for each sweep.",
        measure=partial(_late_amplitudes, SWEEP_60.filter_constant),
        limits=[_LESS_LOSS],
        control=Variant("No filter", partial(_late_amplitudes, 0.0)),
        note="The control comes close to the limit, so not all of the ratio is the filter's.",
    ),
    on_printed_inputs(
        "polarity",
        "Polarity after weighting",
        source=f"{sections.TWO_SWEEPS}, on figure 16; appendix A, on its figure 6",
        published="All the pulses have the same polarity.",
        method="We take the sign of each of the twenty pulses in VIBRO2's two records.",
        measure=partial(_negative_pulses, True),
        limits=[_UPRIGHT],
        control=Variant("The real part before weighting", partial(_negative_pulses, False)),
    ),
    on_printed_inputs(
        "true-amplitude",
        "Amplitudes after weighting",
        source=f"{sections.TWO_SWEEPS}, on figure 16",
        published="The record has true relative amplitudes.",
        method="We compare the ten equal reflections in VIBRO2's record, on a fine grid of time.",
        measure=partial(_spread, CLOSE_60),
        limits=[_EQUAL],
        control=Variant("The transform's size before weighting", _unweighted_spread),
        beside=Variant("Figure 18, with reflections to 5 s", partial(_spread, SWEEP_60)),
        note="Of the longer record the thesis says only that its amplitudes are about equal. Most "
        "of that record's range comes from a slip in the listing, which loads the down sweep one "
        "frequency bin too far out. The picture shows it with and without the slip.",
        figure=figures.amplitudes,
    ),
    on_printed_inputs(
        "chatter-source",
        "The cause of the chatter between pulses",
        source=f"{sections.TWO_SWEEPS}, last paragraph",
        published="It comes from aliased sum frequencies.",
        method=f"We compare the product kept every 40 ms with the same every 4 ms. {_CHATTER}",
        measure=partial(_chatter, SWEEP_60, replace(SWEEP_60, decimation=1)),
        limits=[_MORE_CHATTER],
        control=Variant(
            "8 ms against 4 ms, where neither is aliased into the record",
            partial(_chatter, replace(SWEEP_60, decimation=2), replace(SWEEP_60, decimation=1)),
        ),
    ),
    on_printed_inputs(
        "short-sweep-noise",
        "Chatter with 30 s sweeps",
        source=f"{sections.PARAMETERS}, on figures 18 and 20",
        published="Undoing the filter for a 30 s sweep begins to raise the sum frequencies.",
        method=f"We compare the record from 30 s sweeps with that from 60 s. {_CHATTER}",
        measure=partial(_chatter, SWEEP_30, SWEEP_60),
        limits=[_MORE_CHATTER],
        control=Variant("No filter to undo", partial(_chatter, UNFILTERED_30, UNFILTERED_60)),
        note="The ratio only just meets our limit, but lies well above the control's.",
    ),
    on_printed_inputs(
        "unfiltered-weights",
        "The transform without a filter",
        source=f"{sections.PARAMETERS}, on figures 21 and 23",
        published="Its two parts are weighted only by the cosine and sine of alpha T².",
        method="We correlate NOFILT's transform with those weights at the ten reflections of "
        "figure 21.",
        measure=partial(_follows_the_weights, UNFILTERED_60),
        limits=[_FOLLOWS],
        control=Variant("With the filter", partial(_follows_the_weights, SWEEP_60)),
        beside=Variant("Figure 23, with 30 s sweeps", partial(_follows_the_weights, UNFILTERED_30)),
    ),
    on_printed_inputs(
        "no-aliasing-8ms",
        "The unfiltered product at 8 ms",
        source=f"{sections.PARAMETERS}, on figure 26; {sections.CONCLUSIONS}",
        published="No aliased sum frequency reaches the first 6 s of the record.",
        method="We compare the record with one that keeps every sample. The library's form of the "
        "method is used, since NOFL10's arrays cannot hold this case.",
        measure=partial(_aliasing, UNFILTERED_8MS),
        limits=[_UNALIASED],
        control=Variant("The product at 40 ms", partial(_aliasing, UNFILTERED_60)),
    ),
    unavailable(
        "cost",
        "Computing time against that of correlation",
        "No timing of correlation is given. A count of operations, with 5 N log2 N for a "
        "transform, gives about a third, and is too rough to say on which side of it the time lay.",
        source=sections.PARAMETERS,
        published="Under a third, even with a transform twice as long as is needed.",
        ours=lambda: {f"{size:,} points": experiments.cost_ratio(size) for size in (8192, 4096)},
    ),
    unavailable(
        "field-benefits",
        "Less wear, better coupling and more dynamic range",
        "These are expectations about field work, for which the thesis gives no data.",
        source=sections.CONCLUSIONS,
    ),
]
