"""The Wiener transform of three sources: figures 8 to 12 and 15 to 20, and table 1."""

from collections.abc import Callable
from functools import partial

import numpy as np

from harness.studies.claims import Claim, unavailable
from harness.studies.hato1986.claims import sections
from harness.studies.hato1986.claims.experiments import ALIKE, compensated, spiked, spikiness
from harness.studies.hato1986.claims.families import sources
from harness.studies.hato1986.claims.figures import Series, from_stand_ins, in_time
from harness.studies.trials import FEWEST_TRIALS, Limit, Values, Variant, on_stand_ins
from pyport.arrays import Doubles
from pyport.similarity import correlation_coefficient
from pyport.wavelets.minimum_phase import (
    minimum_phase_hilbert,
    minimum_phase_wiener,
    wiener_transform,
)

Process = Callable[[Doubles], Doubles]

_NAMES = ("Klauder", "Vaporchoc", "watergun")
_EQUIVALENT = Limit("least correlation with the Hilbert transform's result", "at least", ALIKE)
_SPIKE = Limit("least correlation with a spike", "at least", ALIKE)
_SOURCES = "Each trial has a Klauder wavelet, a Vaporchoc signature and a watergun signature."


def _converted(process: Process, seed: int) -> Values:
    found = [
        correlation_coefficient(process(each), minimum_phase_hilbert(each), 1.0, max_shift=0.0)
        for each in sources(seed).values()
    ]
    return {_EQUIVALENT.measure: min(abs(float(each.coefficient)) for each in found)}


def _least_spike(process: Process, seed: int, names: tuple[str, ...] = _NAMES) -> Values:
    return {_SPIKE.measure: min(spikiness(process(sources(seed)[name])) for name in names)}


def _table_1() -> dict[str, list[object]]:
    def medians(process: Process) -> list[object]:
        seeds = range(FEWEST_TRIALS)
        found = [[spikiness(process(each)) for each in sources(seed).values()] for seed in seeds]
        return list(np.median(found, axis=0).round(3))

    return {"columns": [*_NAMES], "spiked": medians(spiked), "compensated": medians(compensated)}


def _operator(number: int, name: str, of: str = "phase-compensation") -> Claim:
    return from_stand_ins(
        number,
        f"The {name} source and its Wiener transform",
        lambda: [
            in_time(f"The {name} source", sources(0)[name]),
            in_time("Its Wiener transform", wiener_transform(sources(0)[name])),
        ],
        of,
    )


def _equivalent(number: int, name: str) -> Claim:
    def both() -> Series:
        return {"source": sources(0)[name], "minimum phase": minimum_phase_wiener(sources(0)[name])}

    title = f"The {name} source and its minimum-phase equivalent"
    return from_stand_ins(number, title, lambda: [in_time(title, both())], "conclusion-1")


def _compensation(number: int, name: str) -> Claim:
    return from_stand_ins(
        number,
        f"The {name} source's phase compensator, and the compensated deconvolution",
        lambda: [
            in_time(f"The {name} compensator", spiked(sources(0)[name])),
            in_time("After compensation", compensated(sources(0)[name]), centred=True),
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
        source=f"{sections.CONVERSION}, eq. 10 and figures 9-12; conclusion 1",
        published="Two Wiener transforms give the minimum-phase equivalent of any source.",
        method=f"{_SOURCES} We compare the result, unshifted, with the equivalent by the Hilbert "
        "transform, which is another method.",
        measure=partial(_converted, minimum_phase_wiener),
        limits=[_EQUIVALENT],
        control=Variant("The sources, unconverted", partial(_converted, lambda source: source)),
    ),
    on_stand_ins(
        "conclusion-2",
        "Doing without white noise",
        source=f"{sections.WHITE_NOISE}, on figure 8; conclusion 2",
        published="The normal equations need no white noise, even for a Klauder wavelet.",
        method="A noise-free Klauder wavelet, whose band is limited, is spiked and compensated "
        "with no white noise.",
        measure=partial(_least_spike, compensated, names=("Klauder",)),
        limits=[_SPIKE],
        control=Variant(
            "With 1% white noise",
            partial(_least_spike, lambda each: compensated(each, 1.0, 1.0), names=("Klauder",)),
        ),
        note="These are the Klauder trials of the claim on phase compensation, so the two "
        "verdicts are not independent. They use double precision, and say nothing of noisy data.",
    ),
    on_stand_ins(
        "phase-compensation",
        "Phase compensation of three sources",
        source=f"{sections.COMPENSATOR}, on figures 15-20 and table 1",
        published="It turns the spiking deconvolution of each into a sharp spike.",
        method=f"{_SOURCES} The thesis calls a correlation of 0.934 a sharp spike.",
        measure=partial(_least_spike, compensated),
        limits=[_SPIKE],
        control=Variant("Spiking with no compensation", partial(_least_spike, spiked)),
        note="We use one limit for every correlation in this study, and chose it after seeing "
        "results.",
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
    from_stand_ins(
        12,
        "Minimum-phase equivalents by the Hilbert transform",
        lambda: [in_time(f"Minimum-phase {name}", _two_methods(name)) for name in _NAMES[:2]],
        "conclusion-1",
    ),
    *map(_operator, (15, 17, 19), _NAMES),
    *map(_compensation, (16, 18, 20), _NAMES),
]
