"""Li's conclusions on wavelet processing.

His synthetic data are at 4 ms and WAVPRO as printed is fixed at 1 ms, so the steps follow his text.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from harness.studies.claims import Limit, unavailable
from harness.studies.li1987.claims import families, sections
from harness.studies.li1987.claims.experiments import CLOSE, far_field_fit, likeness, recorded
from harness.studies.li1987.claims.synthetic import DT, Synthetic, limited, margins, synthetic
from harness.studies.trials import SEEDS, STATED, Values, Variant, on_stand_ins
from pyport.arrays import Doubles
from pyport.programs.li1987.wavpro import rounded_band
from pyport.similarity import correlation_coefficient

_LOG = "Half the logs are white, and half are weak at low frequencies, as real ones are."
_DATA = f"{families.BROAD} {_LOG}"
_RINGS = Variant("A signature that rings, and so has a narrower band", rings=True)
_SPIKE = Variant("A source that is a spike, and so minimum phase", spike=True)
_UNMATCHED = Variant("A band of 0-30 Hz in place of the matched filter", matched=False)
_MARGINS = (
    "The margins are Li's: by how much the matched filter outscores each band on the other "
    "band's desired output, with the worse of the true and the fitted signature."
)
_BAND = "the signature's band, which the thesis only plots"
_NOT_ALL = "It is so of broad-band signatures, but often not of those that ring."
# In the rows of the tables, each output's own desired output.
_OWN = (np.arange(8), np.array([0, 1, 0, 1, 2, 0, 1, 3]))


def _size(trial: Synthetic) -> Doubles:
    return np.abs(trial.scores.coefficient)


def _unshifted(trial: Synthetic) -> Doubles:
    found = correlation_coefficient(trial.outputs[:, None], trial.desired, DT, max_shift=0.0)
    return np.asarray(found.coefficient, np.float64)


def _late(seed: int, spike: bool = False, rings: bool = False) -> Values:
    trials = {"without noise": synthetic(1, seed, rings), "with it": synthetic(2, seed, rings)}
    if spike:
        trials = {name: replace(each, true=np.eye(40)[0]) for name, each in trials.items()}
    delays = {name: 1000 * each.scores.shift[_OWN][:2].min() for name, each in trials.items()}
    origin = "any delay, since its size depends on the signature"
    return {Limit(f"least delay {name} (ms)", "over", 0, origin): ms for name, ms in delays.items()}


def _in_place(seed: int, table: int = 1, rings: bool = False, compensating: bool = True) -> Values:
    trial = synthetic(table, seed, rings)
    trial = trial if compensating else replace(trial, compensating=False)
    misplaced = (trial.scores.shift != 0) | (trial.scores.coefficient < 0)
    limit = Limit("outputs shifted or reversed, of 6", "at most", 0, "Li's tables have none")
    return {
        limit: misplaced[_OWN][2:].sum(),
        "their mean correlation, in place": _unshifted(trial)[_OWN][2:].mean(),
        "the same without compensation": _unshifted(trial)[_OWN][:2].mean(),
    }


def _margins(seed: int, table: int = 1, rings: bool = False, matched: bool = True) -> Values:
    trial = synthetic(table, seed, rings)
    outputs, band = trial.outputs.copy(), rounded_band((0, 10, 20, 30), DT, 41)
    if not matched:
        outputs[[4, 7]] = [limited(trial.compensated(name), band) for name in ("true", "fitted")]
    scores = correlation_coefficient(outputs[:, None], trial.desired, DT).coefficient
    narrow, wide = margins(np.abs(scores)).reshape(2, 2).min(axis=0)
    return {
        Limit("margin over the narrow band", "over", 0, STATED): narrow,
        Limit("margin over the wide band", "over", 0, STATED): wide,
    }


def _fitted_losses() -> dict[str, object]:
    def loss(seed: int, other: int) -> float:
        fitted = synthetic(1, seed + other, True).fitted
        scores = _unshifted(replace(synthetic(1, seed, True), fitted=fitted))
        return float((scores[2:5] - scores[5:]).mean())

    return {"columns": ["least", "median", "greatest"]} | {
        name: np.quantile([loss(seed, other) for seed in SEEDS], [0.0, 0.5, 1.0])
        for other, name in enumerate(("the array's own fit", "the fit to another such array"))
    }


def _noise_loss(seed: int, noise: float = 0.05, rings: bool = False) -> Values:
    clean = synthetic(1, seed, rings)
    origin = "the greatest loss in table 1 from the fitted signature, which Li counts as small"
    limit = Limit("mean loss of correlation", "over", 0.058, origin)
    return {limit: (_size(clean) - _size(replace(clean, noise=noise))).mean()}


def _white_noise_gain(seed: int, table: int = 2) -> Values:
    before = synthetic(table, seed)
    gains = (_size(replace(before, white_noise=5.0)) - _size(before))[2:]
    return {Limit("mean gain of the 24 correlations", "over", 0, STATED): gains.mean()}


def _ghost(seed: int, compensated: bool = True) -> Values:
    trial, array = synthetic(1, seed, True), families.model_array(seed, True)
    pulses = (recorded(far_field_fit(array).pulse, array, ghost) for ghost in (True, False))
    ghosted, bare = (replace(trial, fitted=each).outputs for each in pulses)
    narrow, wide = (likeness(ghosted[5 + n], bare[5 * compensated + n], DT, 0.0) for n in (0, 1))
    return {
        Limit("1 - correlation in the narrow band (%)", "under", *CLOSE): 100 * (1 - narrow),
        Limit("the same in the wide band", "under", *CLOSE): 100 * (1 - wide),
    }


CLAIMS = [
    on_stand_ins(
        "spiking-delay",
        "The delay that spiking leaves",
        f"{sections.SYNTHETIC}, on tables 1 and 2",
        "Spiking alone leaves the data late: by 8 ms, and with 5% noise mostly by 20 ms.",
        f"{_DATA} The noise has 5% of the trace's energy, as in the listing.",
        _late,
        _SPIKE,
        guess=_BAND,
        reading=_RINGS,
    ),
    on_stand_ins(
        "delay",
        "Phase compensation of noise-free data",
        f"{sections.SYNTHETIC}, on table 1",
        "It puts every output on time.",
        _DATA,
        _in_place,
        Variant("No compensation", compensating=False),
        _NOT_ALL,
        guess=_BAND,
        reading=_RINGS,
    ),
    on_stand_ins(
        "delay-noisy",
        "Phase compensation of noisy data",
        f"{sections.SYNTHETIC}, on table 2",
        "With 5% noise too, it removes the delay and the reversed polarity.",
        _DATA,
        partial(_in_place, table=2),
        Variant("No compensation", compensating=False),
        "Li's table shows it for his signature and log. Compensation helps ours much, but by his "
        "measure some outputs match a little better when reversed and late. His own remedy, "
        "white noise in the compensator, mends many trials.",
        guess="the signature, whose band decides what the noise does to spiking",
        reading=_RINGS,
        positive=Variant("No noise", table=1),
        beside=Variant("5% white noise in the compensator, as in table 3", table=3),
    ),
    on_stand_ins(
        "noise",
        "What noise does to wavelet processing",
        f"{sections.SYNTHETIC}, on tables 1 and 2",
        "5% noise greatly degrades it.",
        f"{_DATA} We take the mean fall of the table's 32 values. Li's fall by 0.16.",
        _noise_loss,
        Variant("Noise with a ten-thousandth of that energy", noise=5e-6),
        guess=_BAND,
        reading=_RINGS,
    ),
    on_stand_ins(
        "matched-filter",
        "The matched filter on noise-free data",
        f"{sections.SYNTHETIC}, on table 1; conclusion 4",
        "It keeps more high frequencies than the narrow band, and lets through less noise than "
        "the wide one.",
        f"{_DATA} {_MARGINS}",
        _margins,
        _UNMATCHED,
        _NOT_ALL,
        guess=_BAND,
        reading=_RINGS,
    ),
    on_stand_ins(
        "matched-filter-noisy",
        "The matched filter on noisy data",
        f"{sections.SYNTHETIC}, on table 2",
        "With 5% noise it still has both advantages.",
        f"{_DATA} {_MARGINS}",
        partial(_margins, table=2),
        _UNMATCHED,
        "Li's table shows both for his signature and log. On ours the matched filter beats the "
        "wide band, but mostly falls a little short of the narrow one. His own margin there is "
        "only 0.026.",
        guess="the signature, whose band is the matched filter's",
        reading=_RINGS,
        positive=Variant("No noise", table=1),
    ),
    unavailable(
        "fitted-signature",
        "Processing with the fitted signature",
        "Li does not say how much loss he would accept, and on our stand-ins another array's fit "
        "does about as well as the array's own, so they cannot test the fit. We give the mean "
        "loss of correlation from table 1's rows for the true signature to those for the fitted "
        f"one, allowing no time shift. Li's is 0.033. {families.RINGING} {_LOG}",
        f"{sections.SYNTHETIC}, on table 1 and figures 47 and 48; conclusion 5",
        "The damped sine is accurate enough for wavelet processing.",
        ours=_fitted_losses,
    ),
    on_stand_ins(
        "compensator-noise",
        "White noise in the compensator",
        f"{sections.SYNTHETIC}, on table 3",
        "With 5% noise in the data, as much in the compensator improves every result.",
        _DATA,
        _white_noise_gain,
        Variant("No noise in the data to match", table=1),
        "Li's table shows it for his signature and log, and our stand-ins gain too. But they "
        "also gain when the data have no noise, so we cannot credit the match that he describes.",
    ),
    on_stand_ins(
        "field-ghost",
        "The ghost in the compensator",
        f"{sections.MARINE}, on figures 30-33",
        "Data compensated with and without the source's ghost are almost identical.",
        f"The field data are lost, so we use the synthetic trace. {families.RINGING} We compare "
        "the two outputs from its fitted pulse, unshifted.",
        _ghost,
        Variant("No compensation, against compensation", compensated=False),
    ),
]
