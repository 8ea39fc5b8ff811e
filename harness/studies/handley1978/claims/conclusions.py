"""The conclusions that the thesis draws in words, each put to a test."""

import math
from dataclasses import replace

import numpy as np

from harness.studies.claims import Limit, unavailable
from harness.studies.handley1978.claims import experiments, figures, sections
from harness.studies.handley1978.claims.experiments import Record, chichinin_record, fine_record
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
from harness.studies.trials import STATED, Values, Variant, on_printed_inputs, on_stand_ins
from pyport.attributes import envelope
from pyport.programs.handley1978.generators import Model

# A 30 Hz peak that falls midway between two of VIBRO2's samples loses this percentage.
_UNSEEN = (
    100 * (1 - math.cos(math.pi * 30 / SWEEP_60.constants.record_rate)),
    "what VIBRO2's 4.6 ms samples can take off a 30 Hz peak, and so the accuracy of its plots",
)
_CORNER = (3, "the thesis's 3 dB point")
_CHATTER = (
    "Chatter is the rms between the pulses, less the tails of the ideal wavelets. The library's "
    "form of the method is used, since the programs' arrays cannot hold every case."
)


def _pulse_shapes(model: Model = CLOSE_60) -> Values:
    record = chichinin_record(model, finer=3)
    lags = np.linspace(-0.04, 0.04, 161)
    pulses = np.interp(np.add.outer(model.times, lags), record.times, record.values)
    evenness = (pulses * pulses[:, ::-1]).sum(axis=1) / (pulses**2).sum(axis=1)
    first, last = record.peaks((0.1, 1.0)).values
    lead = evenness[5] - np.delete(evenness, 5).min()
    return {
        Limit("evenness at 0.6 s", "under", 0, "it is then more odd than even"): evenness[5],
        Limit("the same, less the least of the other nine", "under", 0, STATED): lead,
        Limit("evenness at 1 s", "over", 0, "it is then more even than odd"): evenness[9],
        Limit("peak at 1 s over the first peak", "under", 0, "it is then inverted"): last / first,
    }


def _filter_losses(constant: float = 0.99) -> Values:
    def loss(model: Model) -> float:
        record = chichinin_record(replace(model, filter_constant=constant), finer=3)
        first, last = Record(record.times, envelope(record.values)).peaks((0.5, 5.0)).values
        return 20 * math.log10(first / last)

    return {
        Limit("loss with 600 s (dB)", "under", *_CORNER): loss(SWEEP_600),
        Limit("loss with 60 s (dB)", "over", *_CORNER): loss(SWEEP_60),
    }


def _record(model: Model, kind: str) -> Record:
    if kind == "one sweep":
        return chichinin_record(model, finer=3)
    return fine_record(model, part=kind)


def _negative_pulses(kind: str = "record") -> Values:
    signs = [_record(model, kind).peaks(model.times).values < 0 for model in (CLOSE_60, SWEEP_60)]
    return {Limit("pulses that are negative", "at most", 0, "the thesis says all"): np.sum(signs)}


def _spread(model: Model = CLOSE_60, kind: str = "record") -> Values:
    record = _record(model, kind)
    listed = Record(record.times[::32], record.values[::32])
    return {
        Limit("range of the peaks (%)", "under", *_UNSEEN): 100 * record.spread(model.times),
        "the same on VIBRO2's own samples": 100 * listed.spread(model.times),
    }


def _waveforms() -> dict[str, object]:
    def errors(model: Model) -> list[float]:
        listed, mended = fine_record(model), fine_record(model, slip=False)
        return [100 * e.misfit(model.times) for e in (listed, mended, _record(model, "one sweep"))]

    return {
        "columns": ["as listed", "without the slip", "from one sweep"],
        "figure 16, with reflections to 1 s": errors(CLOSE_60),
        "figure 18, with reflections to 5 s": errors(SWEEP_60),
    }


def _against_one_sweep(kind: str = "record") -> Values:
    two = _record(SWEEP_60, kind).misfit(TIMES)
    one = min(_record(model, "one sweep").misfit(TIMES) for model in (SWEEP_60, SWEEP_600))
    limit = Limit("largest error, over that of the better single sweep", "under", 1, STATED)
    return {limit: two / one, "largest error (% of a peak)": 100 * two}


def _departure(model: Model) -> float:
    part, whole = (fine_record(model, part=each) for each in ("weighted real", "record"))
    near = np.abs(part.times - np.array(TIMES)[:, None]) <= 0.025
    pulses = [(part.values[each], whole.values[each]) for each in near]
    left = [np.abs(y - x * (x @ y) / (x @ x)).max() for y, x in pulses]
    return float(100 * max(left) / whole.peaks(TIMES).values.mean())


def _distortion(model: Model = SWEEP_30) -> Values:
    found = _departure(model)
    return {
        Limit("departure over that with 60 s", "over", 1, STATED): found / _departure(SWEEP_60),
        "largest departure (% of a peak)": found,
    }


def _chatter(worse: Model, better: Model) -> float:
    high, low = (experiments.library_record(model).chatter(TIMES) for model in (worse, better))
    return high / low


def _aliased_chatter(decimation: int = 10) -> Values:
    ratio = _chatter(*(replace(SWEEP_60, decimation=each) for each in (decimation, 1)))
    origin = "aliasing then gives over half its energy"
    return {Limit("chatter over that at 4 ms", "over", math.sqrt(2), origin): ratio}


def _short_sweep(models: tuple[Model, Model] = (SWEEP_30, SWEEP_60)) -> Values:
    return {Limit("chatter with 30 s over that with 60 s", "over", 1, STATED): _chatter(*models)}


def _follows_the_weights(model: Model = UNFILTERED_60) -> Values:
    times, alpha = np.array(TIMES), model.constants.alpha
    found = experiments.listed_transform(model)[
        np.rint(times * model.constants.record_rate).astype(int)
    ]
    bare = np.exp(-1j * alpha * times**2)
    plain, filtered = (
        np.vdot(each, found).real / np.linalg.norm(each) / np.linalg.norm(found)
        for each in (bare, bare * experiments.filter_response(alpha * times / np.pi))
    )
    limit = Limit("its lead over the correlation with the filter's weights", "over", 0, STATED)
    return {"correlation with those weights": plain, limit: plain - filtered}


def _aliasing(model: Model = UNFILTERED_8MS) -> Values:
    whole = experiments.library_record(replace(model, decimation=1)).values
    change = np.abs(experiments.library_record(model).values - whole).max()
    origin = "the 34 dB by which the thesis's filter would cut the sum frequencies"
    return {Limit("largest change (% of a peak)", "under", 2, origin): 100 * change}


def _gain(seed: int, correlated: float | None = None) -> Values:
    origin = "the published 39.8 dB, less three standard errors of our measurement"
    limit = Limit("gain (dB)", "at least", 39.3, origin)
    if correlated:
        return {limit: experiments.correlation_gain(seed, correlated)}
    return {limit: experiments.vibrolokator_gain(seed)}


CLAIMS = [
    on_stand_ins(
        "noise-gain-vibrolokator",
        "Gain in signal to noise from two 60 s sweeps",
        f"{sections.PARAMETERS}, last paragraph",
        "39.8 dB, which is what correlation gives for the same sweep time.",
        "The thesis takes the gain from a formula, for noise with the signal's band, and ran no "
        "noise test. We pass Gaussian noise of 10-50 Hz through VIB10's product and filter and "
        "VIBRO2's transform, and compare a reflection's peak with the rms noise.",
        _gain,
        Variant("Correlation of one 12 s sweep", correlated=12),
        "The formula is that of a matched filter. Multiplying by a real pilot also beats down the "
        "noise on the far side of its frequency, which costs 3.0 dB in theory, and the window "
        "costs 0.9 dB. The method still gains about 6 dB over one 12 s sweep.",
        positive=Variant("Correlation of a 120 s sweep", correlated=120),
    ),
    unavailable(
        "bench",
        "Arrivals in the bench model",
        "The readings are lost. A stand-in holds only the arrivals that we put into it, so the "
        "figures show that the thesis's band, step and windows can resolve them, and no more.",
        f"{sections.BENCH}, on figures 7-9",
        "The direct wave and the echo appear at their travel times through air.",
    ),
    on_printed_inputs(
        "odd-pulse",
        "Shapes of the pulses from one sweep",
        f"{sections.ONE_SWEEP}, on figure 11",
        "The pulse at 0.6 s is almost odd; later ones grow more even, and are inverted.",
        "Evenness is the correlation of one of VIBRO1's pulses with its mirror image: 1 if even, "
        "-1 if odd.",
        _pulse_shapes,
        Variant("A 600 s sweep", model=replace(SWEEP_600, times=CLOSE_60.times)),
    ),
    on_printed_inputs(
        "slow-sweep",
        "Amplitudes with a slower sweep",
        f"{sections.ONE_SWEEP}, on figures 12 and 13",
        "The filter affects amplitude much less with a 600 s sweep than with 60 s.",
        "The loss is that of the envelope of VIBRO1's last pulse, at 5 s, against its first.",
        _filter_losses,
        Variant("No filter", constant=0.0),
        "We first compared with the unfiltered record, but aliasing spoils that as a reference.",
    ),
    on_printed_inputs(
        "polarity",
        "Polarity after weighting",
        f"{sections.TWO_SWEEPS}, on figure 16; appendix A, on its figure 6",
        "All the pulses have the same polarity.",
        "We take the sign of each of the twenty pulses in VIBRO2's two records.",
        _negative_pulses,
        Variant("The real part before weighting", kind="real"),
    ),
    on_printed_inputs(
        "true-amplitude",
        "Amplitudes after weighting",
        f"{sections.TWO_SWEEPS}, on figure 16",
        "The record has true relative amplitudes.",
        "We take the range of the ten equal reflections in VIBRO2's record, as a share of their "
        "mean. Its transform is made 32 times as fine, so that no peak falls between samples.",
        _spread,
        Variant("The transform's size before weighting", kind="size"),
        "Of the longer record the thesis says only that its amplitudes are about equal. Most of "
        "that record's range comes from a slip in the listing, which loads the down sweep one "
        "frequency bin too far out. The picture shows it with and without the slip.",
        beside=Variant("Figure 18, with reflections to 5 s", model=SWEEP_60),
        figure=figures.amplitudes,
    ),
    unavailable(
        "true-waveform",
        "Waveforms after weighting",
        "The thesis does not say how near is true, and our error is too large to pass under every "
        "fair limit. We give the largest difference of VIBRO2's record from eq. 3-10, scaled to "
        "fit, in percent of a peak. Most of it comes from the listing's slip of one bin, which "
        "makes the late pulses early.",
        f"{sections.TWO_SWEEPS}, on figure 16; appendix A, eq. 3-10",
        "The record has true waveforms.",
        ours=_waveforms,
    ),
    on_printed_inputs(
        "two-sweeps-better",
        "Vibrolokator II against Vibrolokator",
        "Abstract; figures 12, 13 and 18",
        "It gives more accurate data, with economic sweep times.",
        "We compare each record with eq. 3-10 of appendix A, scaled to fit: VIBRO2's from two 60 s "
        "sweeps, and VIBRO1's from one of 60 s or of 600 s.",
        _against_one_sweep,
        Variant("Two sweeps, without the weights", kind="real"),
    ),
    on_printed_inputs(
        "fast-weights",
        "Weights that change within a wavelet",
        f"{sections.PARAMETERS}, on figure 20A",
        "They change faster with 30 s sweeps than with 60 s, and the wavelets show it.",
        "A constant weight would make each pulse of VIBRO2's weighted real part a scaled copy of "
        "the whole pulse. We take its departure from the best such copy.",
        _distortion,
        Variant("600 s sweeps", model=SWEEP_600),
        "The thesis calls the change significant, and gives no amount. We judge only the order, "
        "and chose to after seeing that the 60 s sweeps also show some change.",
    ),
    on_printed_inputs(
        "chatter-source",
        "The cause of the chatter between pulses",
        f"{sections.TWO_SWEEPS}, last paragraph",
        "It comes from aliased sum frequencies.",
        f"We compare the product kept every 40 ms with the same every 4 ms. {_CHATTER}",
        _aliased_chatter,
        Variant("Every 8 ms, which aliases nothing into the record", decimation=2),
    ),
    on_printed_inputs(
        "short-sweep-noise",
        "Chatter with 30 s sweeps",
        f"{sections.PARAMETERS}, on figures 18 and 20",
        "Undoing the filter for a 30 s sweep begins to raise the sum frequencies.",
        _CHATTER,
        _short_sweep,
        Variant("No filter to undo", models=(UNFILTERED_30, UNFILTERED_60)),
        "The thesis's losses for the two sweeps, 24.5 and 18.5 dB, would give a ratio of 2.",
    ),
    on_printed_inputs(
        "unfiltered-weights",
        "The transform without a filter",
        f"{sections.PARAMETERS}, on figures 21 and 23",
        "Its two parts are weighted only by the cosine and sine of alpha T².",
        "At the ten reflections of figure 21 we correlate NOFILT's transform with those weights, "
        "and with the same times the filter's response.",
        _follows_the_weights,
        Variant("With the filter", model=SWEEP_60),
        beside=Variant("Figure 23, with 30 s sweeps", model=UNFILTERED_30),
    ),
    on_printed_inputs(
        "no-aliasing-8ms",
        "The unfiltered product at 8 ms",
        f"{sections.PARAMETERS}, on figure 26; {sections.CONCLUSIONS}",
        "No aliased sum frequency reaches the first 6 s of the record.",
        "We compare the record with one that keeps every sample. The library's form of the "
        "method is used, since NOFL10's arrays cannot hold this case.",
        _aliasing,
        Variant("The product at 40 ms", model=UNFILTERED_60),
    ),
    unavailable(
        "cost",
        "Computing time against that of correlation",
        "No timing of correlation is given. A count of operations, with 5 N log2 N for a "
        "transform, gives about a third, and is too rough to say on which side of it the time lay.",
        sections.PARAMETERS,
        "Under a third, even with a transform twice as long as is needed.",
        ours=lambda: {f"{size:,} points": experiments.cost_ratio(size) for size in (8192, 4096)},
    ),
    unavailable(
        "field-benefits",
        "Less wear, better coupling and more dynamic range",
        "These are expectations about field work, for which the thesis gives no data.",
        sections.CONCLUSIONS,
    ),
]
