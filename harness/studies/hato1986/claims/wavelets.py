"""The Wiener transform of three sources: figures 8 to 12 and 15 to 20, and table 1."""

from collections.abc import Callable
from functools import partial

import numpy as np

from harness.studies.claims import Claim, Limit, stand_in_figure, unavailable
from harness.studies.drawing import Series, in_time
from harness.studies.hato1986.claims import sections
from harness.studies.hato1986.claims.experiments import SHARP, compensated, spiked, spikiness
from harness.studies.hato1986.claims.families import sources
from harness.studies.hato1986.claims.figures import centred
from harness.studies.hato1986.inputs import DT
from harness.studies.trials import SEEDS, Values, Variant, on_stand_ins
from pyport.arrays import Doubles
from pyport.similarity import correlation_coefficient
from pyport.wavelets.minimum_phase import (
    minimum_phase_hilbert,
    minimum_phase_wiener,
    wiener_transform,
)

Process = Callable[[Doubles], Doubles]

_NAMES = ("Klauder", "Vaporchoc", "watergun")
_SOURCES = "Each trial has a Klauder wavelet, a Vaporchoc signature and a watergun signature."


def _converted(seed: int, process: Process = minimum_phase_wiener) -> Values:
    found = [
        correlation_coefficient(process(each), minimum_phase_hilbert(each), 1.0, max_shift=0.0)
        for each in sources(seed).values()
    ]
    limit = Limit("least correlation with the Hilbert transform's result", "at least", *SHARP)
    return {limit: min(abs(float(each.coefficient)) for each in found)}


def _least_squares(seed: int, white_noise: float = 0.0) -> Values:
    def error(source: Doubles, inverse: Doubles) -> float:
        # With a first sample of 1, an inverse's error is the energy that it leaves.
        return float(np.sum(np.convolve(source, inverse / inverse[0]) ** 2))

    def ratio(source: Doubles) -> float:
        whole = minimum_phase_hilbert(np.pad(source, (0, 512 - len(source))), fft_size=8192)
        hilbert = np.fft.irfft(1 / np.fft.rfft(whole, 8192))[: len(source)]
        wiener = wiener_transform(source, white_noise=white_noise)
        return error(source, wiener) / error(source, hilbert)

    ratios = {name: ratio(each) for name, each in sources(seed).items()}
    origin = "no other inverse may do better, but for rounding"
    limit = Limit("greatest error over the Hilbert inverse's", "at most", 1 + 1e-9, origin)
    return {limit: max(ratios.values()), "the same for the Klauder wavelet": ratios["Klauder"]}


def _least_spike(
    seed: int, process: Process = compensated, names: tuple[str, ...] = _NAMES
) -> Values:
    least = min(spikiness(process(sources(seed)[name])) for name in names)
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
        f"{_SOURCES} We compare the result, unshifted, with the equivalent by the Hilbert "
        "transform, which is another method.",
        _converted,
        Variant("The sources, unconverted", process=lambda source: source),
    ),
    on_stand_ins(
        "wiener-optimal",
        "The Wiener transform against the Hilbert transform",
        f"{sections.CONVERSION}, eqs. 9 and 10; appendix A",
        "Only the first is optimal in mean square.",
        f"{_SOURCES} Each transform gives an inverse of the source's length, and we compare the "
        "squared errors with which they spike its minimum-phase equivalent.",
        _least_squares,
        Variant("With 1% white noise, which the thesis's definition forbids", white_noise=1.0),
        "This is the optimality of eq. 9, for the inverse. It does not show that two transforms "
        "give a better equivalent than the Hilbert transform does.",
    ),
    on_stand_ins(
        "conclusion-2",
        "Doing without white noise",
        f"{sections.WHITE_NOISE}, on figure 8; conclusion 2",
        "The normal equations need no white noise, even for a Klauder wavelet.",
        "A noise-free Klauder wavelet, whose band is limited, is spiked and compensated "
        "with no white noise.",
        partial(_least_spike, names=("Klauder",)),
        Variant("With 1% white noise", process=lambda each: compensated(each, 1.0, 1.0)),
        "These are the Klauder trials of the claim on phase compensation, so the two "
        "verdicts are not independent. They use double precision, and say nothing of noisy data.",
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
