"""The report's numbers and equations."""

import math

import numpy as np

from harness.studies.claims import Claim, Verdict, matches, measured, unavailable
from harness.studies.huang1980.claims import experiments, figures
from pyport.programs.huang1980 import huang
from pyport.programs.huang1980.model import INTERVAL

_RELAXATION = 0.16


def _signal_to_noise() -> dict[str, list[float]]:
    return {"stations 1 to 7": experiments.signal_to_noise().tolist()}


def _decay(_: str) -> Verdict:
    equation, listing = math.exp(-INTERVAL / _RELAXATION), math.exp(-1 / _RELAXATION)
    note = (
        "BAFL computes EXP(-1./ZTAU), which takes ZTAU in samples, and both main programs pass it "
        "0.16. So the filter remembers a sixth of a sample, where the text describes 40 samples. "
        "We judge the report's conclusions with the listing's decay, and show the equation's "
        "beside it."
    )
    agrees = matches(equation, listing, 0.01)
    computed = {"weight after one sample, by eq. 2-9": equation, "by the listing": listing}
    return measured(computed, agrees, "comparison", note, contradicted=not agrees)


def _berlage_energy(published: dict[str, float]) -> Verdict:
    tail, whole = experiments.berlage_energy()
    values = [tail, tail / whole]
    note = (
        "The report divides a numerator that it has rounded to three digits, so we compare three "
        "digits of the fraction. The rest of the printed ones come from that rounding."
    )
    agrees = matches([*published.values()], values, [1e-7, 1e-6])
    return measured(dict(zip(published, values, strict=True)), agrees, "arithmetic", note)


def _quadrature_sign(_: str) -> Verdict:
    errors = experiments.quadrature_errors()
    note = (
        "By eq. 3-5 the Hilbert transform of a sine is minus the cosine, as eq. 3-15 has it on "
        "the next line and as program HUANG computes. No result is affected."
    )
    plus, minus = (error < experiments.NEAR for error in errors.values())
    return measured(errors, plus, "decks", note, contradicted=minus)


def _fit_window(published: list[float]) -> Verdict:
    times = huang.pulse_train(())[0][huang.FITTED][[0, -1]]
    note = "The listing's first and last samples round to the printed times."
    return measured(times.tolist(), matches(published, times, 0.1), "decks", note)


def _dereverberation(_: str) -> Verdict:
    errors = experiments.dereverberation_errors()
    note = (
        "Eq. 3-28 shows that the spectrum already holds this factor, so it must be divided out. "
        "The first-order case and the Backus filter in the same section have it the right way "
        "up. We tried both on eq. 3-26's ringing, with r = 0.5."
    )
    inverse, printed = np.less([*errors.values()], 1e-12)
    return measured(errors, bool(printed), "arithmetic", note, contradicted=bool(inverse))


CLAIMS = [
    unavailable(
        "figure-2.1",
        "Signal-to-noise ratio of the noisy section",
        "Section 2.2 gives three time windows, but neither the station nor how they are pooled. "
        "Ours are for each station, with the windows pooled. Of 336 readings that we tried, one "
        "gives 4.44 (station 1, without the windows' last samples), but so wide a search is no "
        "reproduction.",
        source="Figure 2.1 (p. 17); section 2.2",
        published=4.44,
        ours=_signal_to_noise,
        figure=lambda: figures.sections({"Noise scale 0.03": experiments.stations()}),
    ),
    Claim(
        id="relaxation-decay",
        title="The adaptive filter's memory, in the text and in the listing",
        source="Eq. 2-9 and figure 2.5; BAFL in appendices B and D",
        published="Past samples are weighted by exp(-k ΔT / T), with T = 0.16 s and ΔT = 0.004 s.",
        judge=_decay,
    ),
    Claim(
        id="berlage-energy",
        title="Share of the envelope's energy above 1 Hz",
        source="Section 3.3, before eq. 3-14",
        published={"numerator": 1.66e-5, "fraction": 9.01796e-4},
        judge=_berlage_energy,
    ),
    Claim(
        id="berlage-quadrature",
        title="The sign of the Berlage pulse's quadrature",
        source="Eq. 3-14",
        published="The Hilbert transform turns the pulse's sin 2πt into +cos 2πt.",
        judge=_quadrature_sign,
    ),
    unavailable(
        "pulse-table",
        "Delays and sizes of the seven later pulses",
        "They are an input, not a result. HUANG's constants are the same, though the scan has "
        "damaged one, which we restored from this table.",
        source="Section 3.4, before figure 3.3",
        published={
            "columns": [f"pulse {number}" for number in range(1, 8)],
            "delay (s)": [1.6, 2.3, 3.9, 5.5, 8.5, 9.8, 11.3],
            "size": [0.29, -0.24, 0.36, -0.37, 0.2, 0.25, 0.15],
        },
    ),
    Claim(
        id="fit-window",
        title="Window of the straight-line fit (s)",
        source="Section 3.4, on figure 3.3F",
        published=[0.4, 15.9],
        judge=_fit_window,
    ),
    Claim(
        id="dereverberation",
        title="Removing second-order reverberation",
        source="Section 3.5, after eq. 3-28",
        published="Multiplying the spectrum by 1 / (1 + r exp(-jωT))² removes it.",
        judge=_dereverberation,
    ),
]
