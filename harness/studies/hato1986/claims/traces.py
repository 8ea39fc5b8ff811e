"""The inputs and outputs of the simulations: figures 27, 28 and 34 to 57."""

from collections.abc import Callable

import numpy as np

from harness.studies.claims import Claim
from harness.studies.hato1986.claims import experiments
from harness.studies.hato1986.claims.figures import Finding, in_time, on_stand_ins
from harness.studies.hato1986.claims.simulations import METHOD_NAMES, Case, Outcome, simulate
from harness.studies.hato1986.claims.tables import CASES
from harness.studies.hato1986.inputs import DT, EVENTS, SPIKES
from pyport.arrays import Doubles
from pyport.plotting.curves import Curve
from pyport.wavelets.minimum_phase import minimum_phase_hilbert

_ATTENUATED, _RESTORED = CASES[2][1], CASES[4][1]
_OVER, _UNDER = CASES[6]
_SPARSE, _SPARSE_RESTORED = CASES[7]
_RECOVERED = 0.7
_EVENT_TEST = f"correlate with the desired output above {_RECOVERED}, unshifted, within 40 ms"


def _series(
    figure: int,
    title: str,
    case: Case,
    file: str,
    statement: tuple[str, str],
    find: Callable[[Doubles], Finding],
) -> Claim:
    return on_stand_ins(
        f"figure-{figure}",
        title,
        *statement,
        lambda: find(simulate(case).series[file]),
        lambda: [in_time(title, simulate(case).series[file])],
    )


def _mixed_phase(signature: Doubles) -> Finding:
    value = experiments.likeness(signature, minimum_phase_hilbert(signature))
    return {"correlation with its minimum-phase equivalent": value}, value < 0.99


def _peaks_at(events: tuple[int, int]) -> Callable[[Doubles], Finding]:
    def find(series: Doubles) -> Finding:
        size, peaks = np.abs(series), []
        for _ in events:
            peaks.append(int(size.argmax()))
            size[max(peaks[-1] - 10, 0) : peaks[-1] + 11] = 0.0
        near = np.abs(np.sort(peaks) - events).max() <= 1
        return {"strongest events (s)": [DT * peak for peak in sorted(peaks)]}, bool(near)

    return find


def _gaussian(noise: Doubles) -> Finding:
    kurtosis = float(np.mean(noise**4) / np.mean(noise**2) ** 2)
    holds = abs(kurtosis - 3.0) < 3.0 * np.sqrt(24 / len(noise))
    return {"kurtosis": kurtosis}, bool(holds)


def _output(
    figure: int,
    case: Case,
    method: str,
    statement: tuple[str, str],
    find: Callable[[Outcome], Finding],
) -> Claim:
    name = METHOD_NAMES[method]
    title = f"{'Klauder' if case.sparse else 'Watergun'} model, {name}: {case}"

    def panels() -> list[Curve]:
        outcome = simulate(case)
        traces = {"desired": outcome.series["DREF.FIL"], "output": outcome.output(method)}
        return [in_time(title, traces)]

    return on_stand_ins(f"figure-{figure}", title, *statement, lambda: find(simulate(case)), panels)


def _dense(figure: int, case: Case, method: str, events: int = len(EVENTS)) -> Claim:
    """The thesis has Sengbush-Hato recover the first ``events`` events, and the others fail."""
    subject = "E1 and E2" if events == len(EVENTS) else "E1"
    statement = (f"It recovers {subject}.", f"the samples at {subject} {_EVENT_TEST}")
    if method != "SH":
        statement = ("It does not recover E1 and E2.", f"they do not both {_EVENT_TEST}")

    def find(outcome: Outcome) -> Finding:
        found = [outcome.likeness(method, sample) for sample in EVENTS]
        recovered = min(found[:events]) > _RECOVERED
        return {"correlation at E1 and E2": found}, recovered == (method == "SH")

    return _output(figure, case, method, statement, find)


def _sparse(figure: int, method: str) -> Claim:
    def find(outcome: Outcome) -> Finding:
        first, second = (outcome.height(method, sample) for sample in SPIKES)
        return {"second event over first": second / first}, second < 0.5 * first

    statement = ("The second event is not restored.", "it is under half the height of the first")
    return _output(figure, _SPARSE, method, statement, find)


def _nearly_perfect(outcome: Outcome) -> Finding:
    value = outcome.coefficient["NO"]
    return {"correlation": value}, round(value, 2) >= 0.98 and not outcome.shift["NO"]


_STRONG_EVENTS = ("Two events stand out, at 0.45 and 0.7 s.", "they are the strongest two")
_DENSE_METHODS = ("NO", "SP", "SP5", "GP", "SH")

CLAIMS = [
    _series(
        27,
        "The watergun signature",
        case=_RESTORED,
        file="SOURCE.FIL",
        statement=("It is not minimum phase.", "it correlates with its equivalent below 0.99"),
        find=_mixed_phase,
    ),
    _series(28, "The dense reflectivity", _RESTORED, "RREF.FIL", _STRONG_EVENTS, _peaks_at(EVENTS)),
    _series(
        34,
        "The natural noise",
        case=_RESTORED,
        file="NREF.FIL",
        statement=("It is nearly Gaussian.", "its kurtosis is within three standard errors of 3"),
        find=_gaussian,
    ),
    _series(35, "The desired output", _RESTORED, "DREF.FIL", _STRONG_EVENTS, _peaks_at(EVENTS)),
    *(_dense(figure, _ATTENUATED, key) for figure, key in enumerate(_DENSE_METHODS, 36)),
    *(_dense(figure, _RESTORED, key) for figure, key in enumerate(_DENSE_METHODS, 41)),
    _dense(46, _OVER, "SH", events=1),
    _dense(47, _OVER, "SP"),
    _dense(48, _UNDER, "SH"),
    _dense(49, _UNDER, "SP"),
    _series(
        50,
        "The desired output of the Klauder model",
        case=_SPARSE,
        file="DREF.FIL",
        statement=("It has two events.", "the strongest two are at the reflectors"),
        find=_peaks_at(SPIKES),
    ),
    *(_sparse(figure, key) for figure, key in enumerate(METHOD_NAMES, 51)),
    _output(
        57,
        _SPARSE_RESTORED,
        method="NO",
        statement=("The inverse filter alone is nearly perfect.", "it reaches 0.98 with no shift"),
        find=_nearly_perfect,
    ),
]
