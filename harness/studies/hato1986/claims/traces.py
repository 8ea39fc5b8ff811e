"""The inputs and outputs of the simulations: figures 27, 28 and 34 to 57."""

from collections.abc import Callable

from matplotlib.figure import Figure

from harness.studies.claims import Claim, stand_in_figure
from harness.studies.drawing import Series, drawn, in_time
from harness.studies.hato1986.claims.families import model
from harness.studies.hato1986.claims.simulations import CASES, METHOD_NAMES, NOISE, Case, simulate
from harness.studies.hato1986.inputs import DT, EVENTS
from pyport.arrays import Doubles

_ATTENUATED, _RESTORED = CASES[2][1], CASES[4][1]
_OVER, _UNDER = CASES[6]
_SPARSE, _SPARSE_RESTORED = CASES[7]
_DENSE_METHODS = ("NO", "SP", "SP5", "GP", "SH")


def _trace(
    number: int,
    title: str,
    series: Callable[[], Series | Doubles],
    of: str = "conclusion-3",
    events: bool = False,
) -> Claim:
    def draw() -> Figure:
        figure = drawn(lambda: in_time(title.partition(" (")[0], series(), DT))
        axes = figure.axes[0]
        for count, sample in enumerate(EVENTS * events, 1):
            axes.axvline(DT * sample, color="tab:red", linestyle=":", linewidth=1.0)
            axes.text(DT * (sample + 2), 0.88, f"E{count}", transform=axes.get_xaxis_transform())
        return figure

    return stand_in_figure(number, title, draw, of)


def _output(number: int, case: Case, method: str, of: str) -> Claim:
    def series() -> Series:
        return {"desired": simulate(case, 0).desired, "output": simulate(case, 0).outputs[method]}

    title = f"The {case.source} trace after {METHOD_NAMES[method]} ({case})"
    return _trace(number, title, series, of, events=not case.sparse)


CLAIMS = [
    _trace(27, "The watergun signature", lambda: model(0).source),
    _trace(28, "The dense reflectivity", lambda: model(0).reflectivity, events=True),
    _trace(34, "The natural noise", lambda: NOISE),
    _trace(35, "The desired output", lambda: simulate(_RESTORED, 0).desired, events=True),
    *(_output(n, _ATTENUATED, key, "conclusion-4") for n, key in enumerate(_DENSE_METHODS, 36)),
    *(_output(n, _RESTORED, key, "conclusion-3") for n, key in enumerate(_DENSE_METHODS, 41)),
    _output(46, _OVER, "SH", "conclusion-5"),
    _output(47, _OVER, "SP", "conclusion-5"),
    _output(48, _UNDER, "SH", "conclusion-5"),
    _output(49, _UNDER, "SP", "conclusion-5"),
    _trace(50, "The desired output", lambda: simulate(_SPARSE, 0).desired, "vibroseis"),
    *(_output(n, _SPARSE, key, "vibroseis") for n, key in enumerate(METHOD_NAMES, 51)),
    _output(57, _SPARSE_RESTORED, "NO", "klauder-restored"),
]
