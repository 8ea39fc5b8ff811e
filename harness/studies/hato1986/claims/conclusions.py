"""The conclusions that the thesis draws from its simulations."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from harness.studies.claims import Limit
from harness.studies.hato1986.claims import sections
from harness.studies.hato1986.claims.families import KLAUDER_HALVES
from harness.studies.hato1986.claims.simulations import CASES, Case, simulate
from harness.studies.trials import STATED, Values, Variant, on_stand_ins

_NO_SHIFT = Limit("largest shift (samples)", "at most", 0, "the thesis reports none")
_LITTLE_SHIFT = Limit(_NO_SHIFT.measure, "at most", 1, "the largest in tables 2 and 3")
_PERFECT = (0.975, "the published 0.98, as table 7 rounds it")
_ATTENUATED, _RESTORED = CASES[7]
_SHORTER, _LONGER = KLAUDER_HALVES[:10], KLAUDER_HALVES[-10:]
_LENGTH = "the Klauder wavelet's length, which the thesis does not give"
_UNCOMPENSATED = Variant("The phase is not compensated", compensated=False)
_DENSE = (
    "The three programs' steps run on a random watergun signature and a white reflectivity. "
    "Scores are correlations with the desired output, and a trial takes the worst column. "
    "As in the thesis, Sengbush-Hato deconvolution is given the true signature, which its rivals "
    "cannot use."
)
_SPARSE = (
    "The three programs' steps run on two reflectors and a Klauder wavelet of random length. "
    "Its band is the d-filter's, as the thesis's explanation of this example assumes."
)


def _leads(
    seed: int, cases: Sequence[Case], compensated: bool = True, rivals: str = "NO SP SP5 GP"
) -> Values:
    scores = [simulate(case, seed, compensated).coefficient for case in cases]
    lead = min(each["SH"] - each[rival] for each in scores for rival in rivals.split())
    return {
        Limit("least lead of Sengbush-Hato", "over", 0, STATED): lead,
        "its least score": min(each["SH"] for each in scores),
    }


def _shift(
    seed: int, cases: Sequence[Case], compensated: bool = True, limit: Limit = _NO_SHIFT
) -> Values:
    return {limit: max(abs(simulate(case, seed, compensated).shift["SH"]) for case in cases)}


def _attenuated(seed: int, compensated: bool = True) -> Values:
    cases = CASES[2] + CASES[3]
    shift = _shift(seed, cases, compensated, _LITTLE_SHIFT)
    scores = [simulate(case, seed, compensated).coefficient for case in cases if case.alpha > 0.02]
    shown = {"its least lead over none, at 0.05 and 0.1": min(e["SH"] - e["NO"] for e in scores)}
    return {**_leads(seed, cases, compensated, "SP SP5 GP"), **shift, **shown}


def _mismatched(seed: int, compensated: bool = True) -> Values:
    return {**_leads(seed, CASES[6][1:], compensated), **_shift(seed, CASES[6], compensated)}


def _any_source(seed: int, klauder: Case = _RESTORED, compensated: bool = True) -> Values:
    def winners(case: Case) -> int:
        outcome = simulate(case, seed, compensated)
        score, shift = outcome.coefficient, outcome.shift
        prompt = [name for name in score if abs(shift[name]) <= abs(shift["SH"])]
        return sum(score[name] > score["SH"] + 0.01 for name in prompt)

    cases = [*(replace(CASES[4][2], source=name) for name in ("watergun", "Vaporchoc")), klauder]
    never = (0, "the thesis says always")
    return {Limit(f"better rivals: {c.source}", "at most", *never): winners(c) for c in cases}


def _klauder(seed: int, case: Case = _RESTORED) -> Values:
    outcome, methods = simulate(case, seed), ("NO", "GP", "RJ", "SH")
    scores, least = outcome.coefficient, min(outcome.coefficient[each] for each in methods)
    return {
        Limit("least score of the other four", "at least", *_PERFECT): least,
        Limit("greatest score of spiking", "under", *_PERFECT): max(scores["SP"], scores["SP5"]),
        _NO_SHIFT: max(abs(outcome.shift[each]) for each in methods),
        "least score of no and gapped deconvolution": min(scores["NO"], scores["GP"]),
    }


CLAIMS = [
    on_stand_ins(
        "conclusion-3",
        "Sengbush-Hato deconvolution after the inverse attenuation filter",
        f"{sections.DENSE}, tables 4 and 5; conclusion 3",
        "It scores highest on the watergun data.",
        f"{_DENSE} Its rivals are spiking, gapped and no deconvolution.",
        partial(_leads, cases=CASES[4] + CASES[5]),
        _UNCOMPENSATED,
        "The thesis's least score is 0.83. That depends on its signature and log, so ours is "
        "shown and not judged.",
    ),
    on_stand_ins(
        "no-shift",
        "Its time shift after that filter",
        f"Abstract; {sections.DENSE}, tables 4 and 5",
        "It is always zero.",
        _DENSE,
        partial(_shift, cases=CASES[4] + CASES[5]),
        _UNCOMPENSATED,
        "Only the column with both high attenuation and noise is ever out, and by one sample.",
        guess="the signature and the inverse filter, which set how much noise that filter raises",
        reading=Variant("The other five columns", cases=CASES[4] + CASES[5][:2]),
    ),
    on_stand_ins(
        "conclusion-4",
        "Sengbush-Hato deconvolution without the inverse attenuation filter",
        f"Abstract; {sections.DENSE}, tables 2 and 3; conclusion 4",
        "It is still the best of the deconvolutions, with little or no time shift.",
        f"{_DENSE} Its rivals are spiking and gapped deconvolution.",
        _attenuated,
        _UNCOMPENSATED,
        "The lead over no deconvolution is shown and not judged. The thesis finds none at low "
        "attenuation, and only 0.01 or 0.02 otherwise. Ours has it on some stand-ins only.",
    ),
    on_stand_ins(
        "conclusion-5",
        "A wrong attenuation constant",
        f"{sections.MISMATCH}, table 6; conclusion 5",
        "Sengbush-Hato deconvolution leaves no time shift with twice or half the true constant, "
        "and with half it also scores highest.",
        f"{_DENSE} The shift is taken in both cases, and the lead with half the constant.",
        _mismatched,
        _UNCOMPENSATED,
    ),
    on_stand_ins(
        "conclusion-6",
        "Sengbush-Hato deconvolution for any source",
        "Conclusion 6 (p. 73); tables 4 and 7",
        "It always gives the highest performance, with any type of source.",
        "We try the thesis's three kinds of source, at high attenuation and after the inverse "
        "filter. The Klauder wavelet has two reflectors, as in table 7, and the others many. "
        "As in the thesis, a rival must have no larger a time shift, and a score that is higher by "
        "over 0.01, the tables' last digit.",
        _any_source,
        _UNCOMPENSATED,
        "It is unbeaten with the two marine sources. With a Klauder wavelet the trace needs no "
        "deconvolution, as the thesis says, and ours often scores higher without one.",
        guess="the Klauder wavelet, and the reflectivity under it",
        reading=Variant("Many reflectors there too", klauder=replace(_RESTORED, sparse=False)),
    ),
    on_stand_ins(
        "vibroseis",
        "Sengbush-Hato deconvolution of attenuated Vibroseis data",
        f"Abstract; {sections.SPARSE}, table 7",
        "It has the highest score, with Ristow and Jurczyk's deconvolution.",
        f"{_SPARSE} There is no inverse filter. The rivals are spiking, gapped and no "
        "deconvolution.",
        partial(_leads, cases=[_ATTENUATED]),
        _UNCOMPENSATED,
        "Its lead grows with the wavelet's length. With the short wavelets it is level with "
        "spiking under 5% white noise.",
        guess=_LENGTH,
        reading=Variant("The shorter wavelets", cases=[replace(_ATTENUATED, halves=_SHORTER)]),
    ),
    on_stand_ins(
        "klauder-restored",
        "Vibroseis data after the inverse attenuation filter",
        f"Abstract; {sections.SPARSE}, table 7",
        "Every method but spiking then scores over 0.98 with no shift, and so does no "
        "deconvolution.",
        _SPARSE,
        _klauder,
        Variant("No inverse filter", case=_ATTENUATED),
        "No deconvolution and gapped deconvolution score as published. The two methods that use "
        "the wavelet's inverse fall short with some of our wavelets, mostly the longer ones.",
        guess=_LENGTH,
        reading=Variant("The longer wavelets", case=replace(_RESTORED, halves=_LONGER)),
    ),
]
