"""Li's conclusions on wavelet processing.

His synthetic data are at 4 ms and WAVPRO as printed is fixed at 1 ms, so the steps follow his text.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from harness.studies.claims import unavailable
from harness.studies.li1987.claims import families, sections
from harness.studies.li1987.claims.experiments import CLOSE, likeness
from harness.studies.li1987.claims.synthetic import (
    DT,
    Synthetic,
    fitted_pulse,
    limited,
    margins,
    synthetic,
)
from harness.studies.trials import FEWEST_TRIALS, Limit, Values, Variant, on_stand_ins
from pyport.arrays import Doubles
from pyport.programs.li1987.wavpro import rounded_band
from pyport.similarity import correlation_coefficient

_LATE = Limit("least delay without compensation (ms)", "over", 0)
_IN_PLACE = Limit("number of the 6 compensated outputs that are shifted or reversed", "at most", 0)
_BEATS_NARROW = Limit("margin over the narrow band", "over", 0)
_BEATS_WIDE = Limit("margin over the wide band", "over", 0)
# Li's fitted signature costs up to 0.058, which he accepts; his noise costs 0.16 on average.
_MATTERS = 0.1
_SMALL_LOSS = Limit("mean loss of correlation", "under", _MATTERS)
_GREAT_LOSS = Limit(_SMALL_LOSS.measure, "at least", _MATTERS)
_SAME = Limit("1 - correlation of the two outputs (%)", "under", CLOSE)

_LOG = "Half the logs are white, and half are weak at low frequencies, as real ones are."
_DATA = f"{families.MIXED} {_LOG}"
_BUBBLES = "Only bare bubbles, whose band is broad"
_CHOSEN = "We chose this mix of signatures after seeing first results."
_DEPENDS = (
    "It holds for the bare bubbles, but for few of the signatures that ring, so the rate mostly "
    f"reflects how many of each we took. {_CHOSEN}"
)
# In the rows of the tables, each output's own desired output.
_OWN = (np.arange(8), np.array([0, 1, 0, 1, 2, 0, 1, 3]))


def _size(trial: Synthetic) -> Doubles:
    return np.abs(trial.scores.coefficient)


def _unshifted(trial: Synthetic) -> Doubles:
    found = correlation_coefficient(trial.outputs[:, None], trial.desired, DT, max_shift=0.0)
    return np.asarray(found.coefficient, np.float64)


def _reversed(trial: Synthetic) -> Synthetic:
    return replace(trial, fitted=trial.fitted[::-1])


def _timing(trial: Synthetic) -> Values:
    misplaced = (trial.scores.shift != 0) | (trial.scores.coefficient < 0)
    return {
        _LATE.measure: 1000 * trial.scores.shift[_OWN][:2].min(),
        _IN_PLACE.measure: int(misplaced[_OWN][2:].sum()),
        "their mean correlation, in place": _unshifted(trial)[_OWN][2:].mean(),
        "the same, at the best shift and sign": _size(trial)[_OWN][2:].mean(),
        "the same without compensation, in place": _unshifted(trial)[_OWN][:2].mean(),
    }


def _spike(table: int, seed: int) -> Synthetic:
    return replace(synthetic(table, seed), true=np.eye(40)[0], fitted=np.eye(40)[0])


def _least_margins(scores: Doubles) -> Values:
    narrow, wide = margins(np.abs(scores)).reshape(2, 2).min(axis=0)
    return {_BEATS_NARROW.measure: narrow, _BEATS_WIDE.measure: wide}


def _margins(table: int, seed: int, rings: bool | None = None) -> Values:
    return _least_margins(synthetic(table, seed, rings).scores.coefficient)


def _unmatched_margins(table: int, seed: int) -> Values:
    trial, band = synthetic(table, seed), rounded_band((0, 10, 20, 30), DT, 41)
    outputs = trial.outputs.copy()
    outputs[[4, 7]] = [limited(trial.compensated(name), band) for name in ("true", "fitted")]
    scores = correlation_coefficient(outputs[:, None], trial.desired, DT).coefficient
    return _least_margins(scores)


def _fitted(trial: Synthetic) -> Values:
    scores = _unshifted(trial)
    return {_SMALL_LOSS.measure: (scores[2:5] - scores[5:]).mean()}


def _noise_loss(noise: float, seed: int, rings: bool | None = None) -> Values:
    clean = synthetic(1, seed, rings)
    return {_GREAT_LOSS.measure: (_size(clean) - _size(replace(clean, noise=noise))).mean()}


def _white_noise_gain(before: Synthetic) -> float:
    return float((_size(replace(before, white_noise=5.0)) - _size(before))[2:].mean())


def _white_noise_gains() -> dict[str, object]:
    def summary(table: int) -> list[float]:
        trials = (synthetic(table, seed) for seed in range(FEWEST_TRIALS))
        gains = [*map(_white_noise_gain, trials)]
        return [float(np.median(gains)), sum(gain > 0 for gain in gains)]

    return {
        "columns": ["median gain in correlation", f"stand-ins that gain, of {FEWEST_TRIALS}"],
        "5% noise in the data": summary(2),
        "no noise in the data": summary(1),
    }


def _ghost(seed: int, rings: bool = True, compensated: bool = True) -> Values:
    trial = synthetic(1, seed, rings)
    ghosted, bare = (
        replace(trial, fitted=fitted_pulse(seed, rings, each)) for each in (True, False)
    )
    alike = likeness(ghosted.outputs[5], bare.outputs[5 if compensated else 0], DT, 0.0)
    return {_SAME.measure: 100 * (1 - alike)}


_NOT_SINES = "Bare bubbles, whose fits are not sines"
_SPIKE = "A source that is a spike, and so minimum phase"
_UNMATCHED = "A band of 0-30 Hz in place of the matched filter"
_MARGINS = (
    "The margins are Li's: by how much the matched filter outscores each band on the other "
    "band's desired output, with the worse of the true and the fitted signature."
)

CLAIMS = [
    on_stand_ins(
        "delay",
        "Phase compensation of noise-free data",
        source=f"{sections.SYNTHETIC}, on table 1",
        published="Spiking alone leaves the data late, by 8 ms. Compensation puts them on time.",
        method=f"{_DATA} The delay's size is not judged.",
        measure=lambda seed: _timing(synthetic(1, seed)),
        limits=[_LATE, _IN_PLACE],
        control=Variant(_SPIKE, lambda seed: _timing(_spike(1, seed))),
        beside=Variant(_BUBBLES, lambda seed: _timing(synthetic(1, seed, rings=False))),
        note=_DEPENDS,
    ),
    on_stand_ins(
        "delay-noisy",
        "Phase compensation of noisy data",
        source=f"{sections.SYNTHETIC}, on table 2",
        published="With 5% noise, spiking alone leaves the data late, mostly by 20 ms and "
        "reversed. Compensation removes both faults.",
        method=f"{_DATA} The noise has 5% of the trace's "
        "energy, as in the listing. The delay's size and the reversal are not judged.",
        measure=lambda seed: _timing(synthetic(2, seed)),
        limits=[_LATE, _IN_PLACE],
        control=Variant(_SPIKE, lambda seed: _timing(_spike(2, seed))),
        beside=Variant(_BUBBLES, lambda seed: _timing(synthetic(2, seed, rings=False))),
        note="Li's table shows it for his signature and log. Ours are late without compensation, "
        "as he says, and with it they match well enough in place to look aligned in the figures. "
        "But some phase error is left: by his measure, most match a little better when reversed "
        "and 8 or 12 ms late. One such output fails a trial. The thesis gives no length for these "
        f"operators, so we take that of its field example. {_CHOSEN}",
    ),
    on_stand_ins(
        "noise",
        "What noise does to wavelet processing",
        source=f"{sections.SYNTHETIC}, on tables 1 and 2",
        published="5% noise greatly degrades it.",
        method=f"{_DATA} We take the mean fall of the table's 32 values. Li's fall by 0.16.",
        measure=partial(_noise_loss, 0.05),
        limits=[_GREAT_LOSS],
        control=Variant("Noise with a ten-thousandth of that energy", partial(_noise_loss, 5e-6)),
        beside=Variant(_BUBBLES, partial(_noise_loss, 0.05, rings=False)),
        note=_CHOSEN,
    ),
    on_stand_ins(
        "matched-filter",
        "The matched filter on noise-free data",
        source=f"{sections.SYNTHETIC}, on table 1; conclusion 4",
        published="It keeps more high frequencies than the narrow band, and lets through less "
        "noise than the wide one.",
        method=f"{_DATA} {_MARGINS}",
        measure=partial(_margins, 1),
        limits=[_BEATS_NARROW, _BEATS_WIDE],
        control=Variant(_UNMATCHED, partial(_unmatched_margins, 1)),
        beside=Variant(_BUBBLES, partial(_margins, 1, rings=False)),
        note=_DEPENDS,
    ),
    on_stand_ins(
        "matched-filter-noisy",
        "The matched filter on noisy data",
        source=f"{sections.SYNTHETIC}, on table 2",
        published="With 5% noise it still has both advantages.",
        method=f"{_DATA} {_MARGINS}",
        measure=partial(_margins, 2),
        limits=[_BEATS_NARROW, _BEATS_WIDE],
        control=Variant(_UNMATCHED, partial(_unmatched_margins, 2)),
        beside=Variant(_BUBBLES, partial(_margins, 2, rings=False)),
        note="Li's table shows both for his signature and log. On ours the matched filter beats "
        "the wide band, but mostly falls a little short of the narrow one. His own margin there "
        f"is only 0.026. {_CHOSEN}",
    ),
    on_stand_ins(
        "fitted-signature",
        "Processing with the fitted signature",
        source=f"{sections.SYNTHETIC}, on table 1 and figures 47 and 48; conclusion 5",
        published="The damped sine is accurate enough for wavelet processing.",
        method=f"{families.RINGING} {_LOG} We compare table 1's rows for the fitted signature "
        "with those for the true one, allowing no time shift.",
        measure=lambda seed: _fitted(synthetic(1, seed, rings=True)),
        limits=[_SMALL_LOSS],
        control=Variant(
            "The fitted signature reversed in time",
            lambda seed: _fitted(_reversed(synthetic(1, seed, rings=True))),
        ),
        beside=Variant(_NOT_SINES, lambda seed: _fitted(synthetic(1, seed, rings=False))),
        note="We chose this measure after seeing first results. Its limit is generous: the "
        "greatest loss in Li's table, which he accepts, is 0.058. The control shows only that a "
        "grossly wrong signature fails.",
    ),
    unavailable(
        "compensator-noise",
        "White noise in the compensator",
        "Li's table shows it for his signature and log, and most of our stand-ins gain too. But "
        "they gain still more when the data have no noise to match, which is the fair control. So "
        "our test cannot show the effect that he describes. We give the mean rise of the table's "
        "24 values.",
        source=f"{sections.SYNTHETIC}, on table 3",
        published="With 5% noise in the data, as much in the compensator improves every result.",
        ours=_white_noise_gains,
    ),
    on_stand_ins(
        "field-ghost",
        "The ghost in the compensator",
        source=f"{sections.MARINE}, on figures 30-33",
        published="Data compensated with and without the source's ghost are almost identical.",
        method=f"The field data are lost, so we use the synthetic trace. {families.RINGING} "
        "We compare the two narrow-band outputs from its fitted pulse, unshifted.",
        measure=_ghost,
        limits=[_SAME],
        control=Variant(
            "No compensation, against compensation", partial(_ghost, compensated=False)
        ),
        beside=Variant(_NOT_SINES, partial(_ghost, rings=False)),
    ),
]
