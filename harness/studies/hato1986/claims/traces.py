"""The inputs and outputs of the simulations: figures 27, 28 and 34 to 57."""

from harness.studies.claims import Claim
from harness.studies.hato1986.claims.figures import from_stand_ins, in_time
from harness.studies.hato1986.claims.simulations import CASES, METHOD_NAMES, Case, simulate
from pyport.plotting.curves import Curve

_ATTENUATED, _RESTORED = CASES[2][1], CASES[4][1]
_OVER, _UNDER = CASES[6]
_SPARSE, _SPARSE_RESTORED = CASES[7]
_DENSE_METHODS = ("NO", "SP", "SP5", "GP", "SH")


def _input(number: int, title: str, case: Case, file: str, of: str, events: bool = False) -> Claim:
    def panels() -> list[Curve]:
        return [in_time(title, simulate(case, 0).series(file))]

    return from_stand_ins(number, title, panels, of, events=events)


def _output(number: int, case: Case, method: str, of: str) -> Claim:
    name = METHOD_NAMES[method]

    def panels() -> list[Curve]:
        outcome = simulate(case, 0)
        traces = {
            "desired": outcome.series("DREF.FIL"),
            "output": outcome.series(f"STANDIN.{method}"),
        }
        return [in_time(name[0].upper() + name[1:], traces)]

    title = f"The {'Klauder' if case.sparse else 'watergun'} trace after {name} ({case})"
    return from_stand_ins(number, title, panels, of, events=not case.sparse)


CLAIMS = [
    _input(27, "The watergun signature", _RESTORED, "SOURCE.FIL", "conclusion-3"),
    _input(28, "The dense reflectivity", _RESTORED, "RREF.FIL", "conclusion-3", events=True),
    _input(34, "The natural noise", _RESTORED, "NREF.FIL", "conclusion-3"),
    _input(35, "The desired output", _RESTORED, "DREF.FIL", "conclusion-3", events=True),
    *(_output(n, _ATTENUATED, key, "conclusion-4") for n, key in enumerate(_DENSE_METHODS, 36)),
    *(_output(n, _RESTORED, key, "conclusion-3") for n, key in enumerate(_DENSE_METHODS, 41)),
    _output(46, _OVER, "SH", "conclusion-5"),
    _output(47, _OVER, "SP", "conclusion-5"),
    _output(48, _UNDER, "SH", "conclusion-5"),
    _output(49, _UNDER, "SP", "conclusion-5"),
    _input(50, "The desired output of the Klauder model", _SPARSE, "DREF.FIL", "conclusion-6"),
    *(_output(n, _SPARSE, key, "conclusion-6") for n, key in enumerate(METHOD_NAMES, 51)),
    _output(57, _SPARSE_RESTORED, "NO", "klauder-restored"),
]
