"""The main findings, in sentences whose numbers come from this run's verdicts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from harness.reproduction.evaluate import Entry
from harness.studies.trials import marginal

_HOLDS, _FAILS, _MIXED = "stand-in holds", "stand-in fails", "stand-in inconclusive"


@dataclass(frozen=True)
class Finding:
    """A headline, the outcome of each claim that it rests on, and a sentence made from those."""

    study: str
    headline: str
    rests_on: Mapping[str, str]
    sentence: Callable[..., str]


@dataclass(frozen=True)
class Stated:
    """A finding in words, with its evidence."""

    headline: str
    text: str
    evidence: list[Entry]


def stated(entries: Sequence[Entry]) -> list[Stated]:
    """Word the findings on the studies that were run. One whose verdicts have changed says so."""
    by_id = {(entry.study, entry.id): entry for entry in entries}
    studies, found = {entry.study for entry in entries}, []
    for finding in (each for each in FINDINGS if each.study in studies):
        evidence = [by_id[finding.study, id] for id in finding.rests_on]
        if [entry.outcome for entry in evidence] == [*finding.rests_on.values()]:
            found.append(Stated(finding.headline, finding.sentence(*evidence), evidence))
        else:
            found.append(Stated(WITHHELD, "This run's verdicts do not support it.", evidence))
    if errata := [entry for entry in entries if entry.status == "erratum"]:
        headline = f"{len(errata)} printed statements are errata."
        text = (
            "Each contradicts its own publication or mathematics. Most are small slips, and some "
            "may be the scan's."
        )
        found.append(Stated(headline, text, errata))
    return found


def _rate(counts: Mapping[str, Any] | None) -> str:
    assert counts is not None
    passed, trials = counts["passed"], counts["trials"]
    return f"{passed} of {trials}" + " (a marginal rate)" * marginal(passed, trials)


def _value(computed: Mapping[str, Any], place: int = 0) -> float:
    """Return one of a test's measures; over stand-ins, its median."""
    value = [*computed.values()][place]
    return float(value["median"] if isinstance(value, dict) else value)


def _beside(entry: Entry, place: int = 0) -> float:
    assert entry.beside is not None
    return _value(entry.beside["computed"], place)


WITHHELD = "A finding is withheld."

FINDINGS = [
    Finding(
        "huang1980",
        "Huang's adaptive filter wins as reported, but not with the memory given in the text.",
        {"best-method-listing": "reproduced", "relaxation-decay": "erratum"},
        lambda best, _: (
            f"As listed, its peak stands {_value(best.computed, 1):.1f} times as far above the "
            "noise as the next method's. The listing remembers a sixth of a sample where the text "
            f"says 40 samples, and with the text's memory that factor is {_beside(best, 1):.1f}."
        ),
    ),
    Finding(
        "huang1980",
        "Most of Huang's readings of overlapping pulses reproduce, but the parabola that should "
        "mark gas and oil could not be checked.",
        {"train-envelope": "reproduced", "train-phase": "reproduced", "parabola": "unavailable"},
        lambda *_: "A parabola fits the phase at barren stations as well as over the reservoir.",
    ),
    Finding(
        "handley1978",
        "Handley's Vibrolokator gives true amplitudes and polarities, as he says.",
        {"true-amplitude": "reproduced", "polarity": "reproduced"},
        lambda amplitude, _: (
            f"Ten equal reflections in the first second differ by {_value(amplitude.computed):.1f}%"
            f". Over five seconds they differ by {_beside(amplitude):.0f}%, mostly from a slip in "
            "the listing."
        ),
    ),
    Finding(
        "handley1978",
        "On stand-in noise, the Vibrolokator gains less than correlation in the same sweep time.",
        {"noise-gain-vibrolokator": _FAILS},
        lambda gain: (
            f"Two 60 s sweeps gain {_value(gain.computed):.1f} dB, where the "
            f"thesis's formula gives 39.8 dB and correlation reaches {_beside(gain):.1f} dB."
        ),
    ),
    Finding(
        "hato1986",
        "Hato's deconvolution beats spiking and gapped deconvolution on stand-in watergun data.",
        {"conclusion-3": _HOLDS, "conclusion-4": _HOLDS, "conclusion-5": _HOLDS},
        lambda undone, attenuated, mismatched: (
            f"It leads, and is within a sample of the true time, on {_rate(undone.rate)} stand-ins "
            f"with attenuation undone, {_rate(attenuated.rate)} with it left in, and "
            f"{_rate(mismatched.rate)} with it half undone. We reconstructed his subroutines."
        ),
    ),
    Finding(
        "hato1986",
        "Whether 3% noise ruins spiking deconvolution, as Hato shows, depends on the wavelet.",
        {"natural-noise": _MIXED},
        lambda noise: (
            f"It ruins {_rate(noise.rate)} stand-in wavelets, but {_rate(noise.beside)} single "
            "damped sines."
        ),
    ),
    Finding(
        "li1987",
        "Li's damped sine fits stand-ins that ring, but a small error does not prove a sine.",
        {"damped-sine": _HOLDS},
        lambda fit: (
            f"It fits {_rate(fit.rate)} that we made to ring. A pulse of one lobe scores well too, "
            f"at {_beside(fit):.1f}% by his measure, though that is {_beside(fit, 2):.0f}% rms "
            "and the fitted pulse does not oscillate."
        ),
    ),
    Finding(
        "li1987",
        "On our stand-ins, the gain from Li's matched filter depends on the signature and noise.",
        {"matched-filter": _MIXED, "matched-filter-noisy": _MIXED},
        lambda clean, noisy: (
            f"His matched filter beats both pass bands on {_rate(clean.beside)} broad-band "
            f"stand-ins, on {_rate(clean.rate)} when half of them ring, and on "
            f"{_rate(noisy.rate)} with 5% noise. His tables show it for his own signature and log."
        ),
    ),
    Finding(
        "li1987",
        "Li's phase compensation helps our noisy stand-ins much, but leaves some phase error.",
        {"delay": _MIXED, "delay-noisy": _FAILS},
        lambda clean, noisy: (
            f"With 5% noise it raises the unshifted correlation from "
            f"{_value(noisy.computed, 4):.2f} to {_value(noisy.computed, 2):.2f}. But every output "
            f"matches best on time and upright, as in his tables, on only {_rate(noisy.rate)} "
            f"stand-ins, and on {_rate(clean.rate)} without noise."
        ),
    ),
    Finding(
        "cooke1981",
        "Cooke's inversion recovers layers despite a rough guess, an unknown wavelet or noise.",
        {"half-lobe": _HOLDS, "unknown-wavelet": _HOLDS, "white-noise": _HOLDS},
        lambda guess, wavelet, noise: (
            f"His iteration, as we reconstruct it, succeeds on {_rate(guess.rate)}, "
            f"{_rate(wavelet.rate)} and {_rate(noise.rate)} stand-in earths."
        ),
    ),
    Finding(
        "cooke1981",
        "Our reconstruction of Cooke's iteration does not find a layer's gradient exactly.",
        {"gradient": _FAILS, "gas-sand-exact": _FAILS},
        lambda gradient, _: (
            "Without noise it typically stops with an impedance "
            f"{_value(gradient.computed):.1f}% wrong, where the thesis reports an exact result "
            f"and our solver comes within {_beside(gradient):.2f}%. The stand-ins that pass are "
            f"{_rate(gradient.rate)}. Most of his listing is illegible, so the miss may be ours."
        ),
    ),
]
