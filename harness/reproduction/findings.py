"""Each study's main claim, and the findings, in sentences whose numbers come from this run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from harness.reproduction.evaluate import Entry

_FAILS, _OPEN = "stand-in fails", "unavailable"
WITHHELD = "A finding is withheld: this run's verdicts do not support it."


@dataclass(frozen=True)
class MainClaim:
    """What a study set out to show, the claims that test it, our picture, and whose code ran."""

    statement: str
    tests: Sequence[str]
    picture: str
    code: str


MAIN_CLAIMS = {
    "huang1980": MainClaim(
        "Envelope and polarity show a gas sand, and an adaptive filter best prepares the traces.",
        ("bright-envelope", "apparent-polarity", "best-method-listing"),
        "figure-1.2",
        "The printed routines on their printed input, under our measures",
    ),
    "handley1978": MainClaim(
        "Two slow sweeps and one Fourier transform give true amplitudes, with no correlation.",
        ("true-amplitude", "true-waveform", "two-sweeps-better"),
        "figure-16",
        "The printed programs on their printed models, under our measures",
    ),
    "hato1986": MainClaim(
        "With attenuation undone and the phase compensated, spiking beats the usual methods.",
        ("conclusion-3", "conclusion-4"),
        "figure-45",
        "Reconstructed routines on stand-in data",
    ),
    "li1987": MainClaim(
        "An airgun's signature can be found from a near trace, and used to correct the phase.",
        ("estimate", "delay"),
        "figure-20",
        "The method of the text on stand-in data",
    ),
    "cooke1981": MainClaim(
        "Fitting a layered model recovers impedances, gradients and the wavelet from one trace.",
        ("half-lobe", "gradient", "unknown-wavelet"),
        "figure-16",
        "A mostly reconstructed program on stand-in data",
    ),
}


@dataclass(frozen=True)
class Finding:
    """The outcome of each claim that a finding rests on, and a sentence made from those claims."""

    study: str
    rests_on: Mapping[str, str]
    sentence: Callable[..., str]


def stated(entries: Sequence[Entry]) -> list[tuple[str, list[Entry]]]:
    """Word the findings on the studies that were run, each with its evidence."""
    by_id = {(entry.study, entry.id): entry for entry in entries}
    studies, found = {entry.study for entry in entries}, []
    for finding in (each for each in FINDINGS if each.study in studies):
        evidence = [by_id[finding.study, id] for id in finding.rests_on]
        supported = [entry.outcome for entry in evidence] == [*finding.rests_on.values()]
        found.append((finding.sentence(*evidence) if supported else WITHHELD, evidence))
    return found


def _rate(run: Mapping[str, Any]) -> str:
    return f"{run['passed']} of {run['trials']}"


def _value(computed: Mapping[str, Any], place: int = 0) -> float:
    """Return one of a test's measures; over stand-ins, its median."""
    value = [*computed.values()][place]
    return float(value["median"] if isinstance(value, dict) else value)


FINDINGS = [
    Finding(
        "huang1980",
        {"best-method-listing": "reproduced", "relaxation-decay": "erratum"},
        lambda best, _: (
            "Huang's adaptive filter wins only with the memory in the listing. Its peak stands "
            f"{_value(best.computed, 1):.1f} times as far above the noise as the next method's; "
            f"with the memory in the text, {_value(best.beside['computed'], 1):.1f} times."
        ),
    ),
    Finding(
        "huang1980",
        {"parabola": "reproduced", "parabola-deconvolved": _OPEN},
        lambda bend, _: (
            "Without noise, Huang's residual phase is "
            f"{_value(bend.computed, 3) / _value(bend.computed, 1):.1f} times as curved over gas "
            "as where it is barren. After deconvolution we could not judge it."
        ),
    ),
    Finding(
        "handley1978",
        {"noise-gain-vibrolokator": _FAILS},
        lambda gain: (
            f"In noise, Handley's two 60 s sweeps gain {_value(gain.computed):.1f} dB. His formula "
            f"gives 39.8 dB, and correlation reaches {_value(gain.positive['computed']):.1f} dB."
        ),
    ),
    Finding(
        "handley1978",
        {"true-amplitude": "reproduced"},
        lambda peaks: (
            f"Handley's ten equal reflections differ by {_value(peaks.computed):.1f}% in the first "
            f"second, but by {_value(peaks.beside['computed']):.0f}% over five, mostly from a "
            "slip in the listing."
        ),
    ),
    Finding(
        "hato1986",
        {"natural-noise": _OPEN},
        lambda noise: (
            f"3% noise ruins spiking, as Hato shows, for {_rate(noise.rate)} smooth wavelets, but "
            f"for {_rate(noise.reading)} single damped sines."
        ),
    ),
    Finding(
        "li1987",
        {"matched-filter": _OPEN, "matched-filter-noisy": _OPEN, "delay-noisy": _OPEN},
        lambda clean, *_: (
            f"Li's matched filter beats both pass bands with {_rate(clean.rate)} broad-band "
            f"signatures, and {_rate(clean.reading)} that ring. In noise our stand-ins do not show "
            "all the gains of his tables, which may be the stand-ins' fault."
        ),
    ),
    Finding(
        "cooke1981",
        {"gas-sand-exact": _OPEN},
        lambda gas: (
            "Cooke's exact result for the gas sand turns on an illegible rule for stopping: "
            f"{_rate(gas.rate)} stand-ins by one reading, and {_rate(gas.reading)} by the other."
        ),
    ),
]
