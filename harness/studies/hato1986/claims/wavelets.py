"""The Wiener transform of three sources: figures 8 to 12 and 15 to 20, and table 1."""

from collections.abc import Callable

import numpy as np

from harness.studies.claims import Claim, Limit, stand_in_figure, unavailable
from harness.studies.drawing import Series, in_time
from harness.studies.hato1986.claims import sections
from harness.studies.hato1986.claims.experiments import (
    SHARP,
    compensated,
    likeness,
    spiked,
    spikiness,
)
from harness.studies.hato1986.claims.families import sources
from harness.studies.hato1986.claims.figures import centred
from harness.studies.hato1986.inputs import DT
from harness.studies.trials import SEEDS, STATED, Values, Variant, on_stand_ins
from pyport.arrays import Doubles
from pyport.wavelets.minimum_phase import (
    minimum_phase_hilbert,
    minimum_phase_roots,
    minimum_phase_wiener,
    wiener_transform,
)

Process = Callable[[Doubles], Doubles]

_NAMES = ("Klauder", "Vaporchoc", "watergun")
_SOURCES = "Each trial has a Klauder wavelet, a Vaporchoc signature and a watergun signature."


def _converted(seed: int, white_noise: float = 0.0) -> Values:
    def mismatch(name: str, percent: float) -> float:
        source = sources(seed)[name]
        found = minimum_phase_wiener(source, white_noise=percent)
        return 1 - likeness(found, minimum_phase_hilbert(source))

    worst = max(mismatch(name, white_noise) for name in _NAMES)
    origin = "the thesis calls the difference that 0.1% makes to the Klauder wavelet's big"
    limit = Limit("greatest mismatch over that from 0.1% white noise", "under", 1, origin)
    return {limit: worst / mismatch("Klauder", 0.1), "least correlation": 1 - worst}


def _inverse_errors(source: Doubles) -> Doubles:
    """Return the squared errors of the Wiener transform's inverse and the Hilbert transform's."""
    whole = minimum_phase_hilbert(np.pad(source, (0, 512 - len(source))), fft_size=8192)
    hilbert = np.fft.irfft(1 / np.fft.rfft(whole, 8192))[: len(source)]
    inverses = wiener_transform(source), hilbert
    # With a first sample of 1, an inverse's error is the energy that it leaves.
    return np.array([np.sum(np.convolve(source, each / each[0]) ** 2) for each in inverses])


def _equivalent_errors(source: Doubles) -> Doubles:
    found = np.array([minimum_phase_wiener(source), minimum_phase_hilbert(source)])
    return np.asarray(np.sum((found - minimum_phase_roots(source)) ** 2, axis=1))


def _least_squares(seed: int, errors: Process = _inverse_errors) -> Values:
    wiener, hilbert = errors(sources(seed)["Klauder"])
    return {Limit("its squared error over the Hilbert's", "under", 1, STATED): wiener / hilbert}


def _without_white_noise(seed: int, smooth: bool = False) -> Values:
    source = np.exp(-((np.arange(-50, 51) / 6) ** 2)) if smooth else sources(seed)["Klauder"]
    try:
        bare = spikiness(compensated(source))
    except ValueError:
        # The equations are singular, which is what white noise is meant to prevent.
        bare = 0.0
    lead = bare - spikiness(compensated(source, 0.1, 0.1))
    limit = Limit("its lead over the same with 0.1% white noise", "over", 0, STATED)
    return {"correlation with a spike": bare, limit: lead}


def _least_spike(seed: int, process: Process = compensated) -> Values:
    least = min(spikiness(process(each)) for each in sources(seed).values())
    return {Limit("least correlation with a spike", "at least", *SHARP): least}


def _table_1() -> dict[str, list[object]]:
    def medians(process: Process) -> list[object]:
        found = [[spikiness(process(each)) for each in sources(seed).values()] for seed in SEEDS]
        return list(np.median(found, axis=0).round(3))

    return {"columns": [*_NAMES], "spiked": medians(spiked), "compensated": medians(compensated)}


def _operator(number: int, name: str, of: str = "phase-compensation") -> Claim:
    return stand_in_figure(
        number,
        f"The {name} source and its Wiener transform",
        lambda: [
            in_time(f"The {name} source", sources(0)[name], DT),
            in_time("Its Wiener transform", wiener_transform(sources(0)[name]), DT),
        ],
        of,
    )


def _equivalent(number: int, name: str) -> Claim:
    def both() -> Series:
        return {"source": sources(0)[name], "minimum phase": minimum_phase_wiener(sources(0)[name])}

    title = f"The {name} source and its minimum-phase equivalent"
    return stand_in_figure(number, title, lambda: in_time(title, both(), DT), "conclusion-1")


def _compensation(number: int, name: str) -> Claim:
    return stand_in_figure(
        number,
        f"The {name} source's phase compensator, and the compensated deconvolution",
        lambda: [
            in_time(f"The {name} compensator", spiked(sources(0)[name]), DT),
            centred("After compensation", compensated(sources(0)[name])),
        ],
        "phase-compensation",
    )


def _two_methods(name: str) -> Series:
    source = sources(0)[name]
    return {"Hilbert": minimum_phase_hilbert(source), "Wiener": minimum_phase_wiener(source)}


CLAIMS = [
    on_stand_ins(
        "conclusion-1",
        "One conversion to minimum phase for every source",
        f"{sections.CONVERSION}, eq. 10 and figures 9-12; conclusion 1",
        "Two Wiener transforms give the minimum-phase equivalent of any source.",
        f"{_SOURCES} A mismatch is 1 less the result's correlation with the equivalent by the "
        "Hilbert transform, which is another method.",
        _converted,
        Variant("With 5% white noise", white_noise=5.0),
    ),
    on_stand_ins(
        "wiener-optimal",
        "The Wiener transform against the Hilbert transform",
        f"{sections.CONVERSION}, eqs. 9 and 10; appendix A",
        "Only the first is optimal in mean square.",
        "Each transform gives an inverse of a Klauder wavelet's length, and we compare the "
        "squared errors with which they spike its minimum-phase equivalent.",
        _least_squares,
        Variant(
            "The same claim for the Hilbert transform",
            errors=lambda each: _inverse_errors(each)[::-1],
        ),
        "The inverse is optimal by its definition. The equivalent that two transforms give is "
        "not: the Hilbert transform's is nearer to the exact one, which the roots give.",
        guess="whether the thesis means the inverse of eq. 9 or the equivalent of eq. 10",
        reading=Variant("The errors of the equivalents", errors=_equivalent_errors),
    ),
    on_stand_ins(
        "conclusion-2",
        "Doing without white noise",
        f"{sections.WHITE_NOISE}, on figure 8; conclusion 2",
        "The normal equations need no white noise, even for a Klauder wavelet. It does harm.",
        "A noise-free Klauder wavelet, whose band is limited, is spiked and compensated with no "
        "white noise and with the least that the thesis tries.",
        _without_white_noise,
        Variant("A Gaussian pulse, whose spectrum falls below rounding", smooth=True),
        "The control's equations are singular even in double precision, and it scores 0. So the "
        "conclusion is not true of every finite pulse, and this says nothing of noisy data.",
    ),
    on_stand_ins(
        "phase-compensation",
        "Phase compensation of three sources",
        f"{sections.COMPENSATOR}, on figures 15-20 and table 1",
        "It turns the spiking deconvolution of each into a sharp spike.",
        _SOURCES,
        _least_spike,
        Variant("Spiking with no compensation", process=spiked),
    ),
    unavailable(
        "table-1",
        "Correlation with a spike before and after phase compensation",
        "The sources are only plotted. Ours are medians over the stand-ins.",
        published={
            "columns": [*_NAMES],
            "spiked": [0.265, 0.877, 0.517],
            "compensated": [0.947, 0.999, 0.934],
        },
        ours=_table_1,
        of="phase-compensation",
    ),
    _operator(8, "Klauder", "conclusion-2"),
    *map(_equivalent, (9, 10, 11), _NAMES),
    stand_in_figure(
        12,
        "Minimum-phase equivalents by the Hilbert transform",
        lambda: [in_time(f"Minimum-phase {name}", _two_methods(name), DT) for name in _NAMES[:2]],
        "conclusion-1",
    ),
    *map(_operator, (15, 17, 19), _NAMES),
    *map(_compensation, (16, 18, 20), _NAMES),
]
