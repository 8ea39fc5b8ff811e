"""The Wiener transform of three sources: figures 8 to 12 and 15 to 20, and table 1."""

from harness.studies.claims import Claim
from harness.studies.hato1986.claims import experiments as measure
from harness.studies.hato1986.claims.experiments import sources
from harness.studies.hato1986.claims.figures import Finding, Series, in_time, on_stand_ins
from harness.studies.hato1986.inputs import DT
from pyport.wavelets.minimum_phase import (
    minimum_phase_hilbert,
    minimum_phase_wiener,
    wiener_transform,
)

_BY_HILBERT = ("Klauder", "Vaporchoc")


def _operator(figure: int, name: str) -> Claim:
    def find() -> Finding:
        value = measure.largest_reflection(sources()[name])
        return {"largest lattice coefficient": value}, value < 1.0

    return on_stand_ins(
        f"figure-{figure}",
        f"The {name} source and its Wiener transform",
        "The operator is stable without white noise.",
        "every lattice coefficient of the operator is below 1 in size",
        find,
        lambda: [
            in_time(f"The {name} source", sources()[name]),
            in_time("Its Wiener transform", wiener_transform(sources()[name])),
        ],
    )


def _equivalent(figure: int, name: str) -> Claim:
    def both() -> Series:
        return {"source": sources()[name], "minimum phase": minimum_phase_wiener(sources()[name])}

    def find() -> Finding:
        spectra = (10 ** (measure.decibels(each) / 20) for each in both().values())
        same = measure.likeness(*spectra)
        centres = {key: measure.energy_centre(each, DT) for key, each in both().items()}
        found = {"correlation of the spectra": same, "mean time of the energy (s)": centres}
        return found, same > 0.99 and centres["minimum phase"] < centres["source"]

    return on_stand_ins(
        f"figure-{figure}",
        f"The {name} source and its minimum-phase equivalent",
        "Two Wiener transforms give the minimum-phase equivalent.",
        "the amplitude spectra correlate above 0.99 and the energy comes earlier",
        find,
        lambda: [in_time(f"The {name} source", both())],
    )


def _compensation(figure: int, name: str) -> Claim:
    def find() -> Finding:
        value = measure.spikiness(measure.compensated(sources()[name]))
        return {"correlation with a spike": value}, value > 0.9

    return on_stand_ins(
        f"figure-{figure}",
        f"The {name} source's phase compensator, and the compensated deconvolution",
        "Compensation leaves a sharp spike at time zero.",
        "the result correlates with a spike above 0.9",
        find,
        lambda: [
            in_time(f"The {name} compensator", measure.spiked(sources()[name])),
            in_time("After compensation", measure.compensated(sources()[name]), centred=True),
        ],
    )


def _two_methods(name: str) -> Series:
    source = sources()[name]
    return {"Hilbert": minimum_phase_hilbert(source), "Wiener": minimum_phase_wiener(source)}


def _methods_agree() -> Finding:
    found = {name: measure.likeness(*_two_methods(name).values()) for name in _BY_HILBERT}
    return {"correlation": found}, min(found.values()) > 0.95


def _table_1() -> Finding:
    before = {name: measure.spikiness(measure.spiked(each)) for name, each in sources().items()}
    after = {name: measure.spikiness(measure.compensated(each)) for name, each in sources().items()}
    holds = all(after[name] > max(0.9, before[name]) for name in after)
    return {"deconvolved": before, "compensated": after}, holds


def _validity() -> Finding:
    found = {
        name: measure.spikiness(measure.spiked(minimum_phase_wiener(each)))
        for name, each in sources().items()
    }
    return {"correlation with a spike": found}, min(found.values()) > 0.99


def _no_white_noise() -> Finding:
    found = {
        name: [measure.spikiness(measure.compensated(each, level, level)) for level in (0.0, 1.0)]
        for name, each in sources().items()
    }
    holds = all(without > with_noise for without, with_noise in found.values())
    return {"correlation with a spike at 0% and 1%": found}, holds


CLAIMS = [
    _operator(8, "Klauder"),
    *map(_equivalent, (9, 10, 11), ("Klauder", "Vaporchoc", "watergun")),
    on_stand_ins(
        "figure-12",
        "Minimum-phase equivalents by the Hilbert transform",
        "The Hilbert transform gives them too.",
        "they correlate with those of the Wiener transform above 0.95",
        _methods_agree,
        lambda: [in_time(f"Minimum-phase {name}", _two_methods(name)) for name in _BY_HILBERT],
    ),
    *map(_operator, (15, 17, 19), ("Klauder", "Vaporchoc", "watergun")),
    *map(_compensation, (16, 18, 20), ("Klauder", "Vaporchoc", "watergun")),
    on_stand_ins(
        "table-1",
        "Correlation with a spike before and after phase compensation",
        {
            "deconvolved": {"Klauder": 0.265, "Vaporchoc": 0.877, "watergun": 0.517},
            "compensated": {"Klauder": 0.947, "Vaporchoc": 0.999, "watergun": 0.934},
        },
        "compensation raises all three, to above 0.9",
        _table_1,
    ),
    on_stand_ins(
        "conclusion-1",
        "One tool for every source",
        "The Wiener transform serves sources of any phase alike.",
        "it converts each source to a wavelet that it then spikes with a correlation above 0.99",
        _validity,
    ),
    on_stand_ins(
        "conclusion-2",
        "White noise is not needed",
        "The normal equations need no white noise.",
        "each noise-free source, spiked and compensated, is nearer a spike without it than with 1%",
        _no_white_noise,
    ),
]
