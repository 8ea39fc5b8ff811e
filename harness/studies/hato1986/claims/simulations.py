"""The simulations of tables 2 to 7: the three programs, run on the stand-ins."""

import functools
import re
from dataclasses import dataclass

import numpy as np

from harness.studies.engines import run_chain
from harness.studies.hato1986 import inputs
from pyport.arrays import Doubles
from pyport.similarity import correlation_coefficient

METHOD_NAMES = {
    "NO": "no deconvolution",
    "SP": "spiking",
    "SP5": "spiking with 5% white noise",
    "GP": "gapped",
    "RJ": "Ristow-Jurczyk",
    "SH": "Sengbush-Hato",
}
_SCORE = re.compile(r"CC VALUE = +(\S+) ISHIFT = +(\S+)")
_EVENT_REACH = 10


@dataclass(frozen=True)
class Case:
    """One column of a table. ``noise`` is a fraction, and ``inverse_alpha`` None for no filter."""

    alpha: float
    noise: float = 0.0
    inverse_alpha: float | None = None
    sparse: bool = False

    def __str__(self) -> str:
        inverse = "no inverse" if self.inverse_alpha is None else f"inverse {self.inverse_alpha:g}"
        noise = f", {self.noise:.0%} noise" if self.noise else ""
        return f"alpha {self.alpha:g}, {inverse}{noise}"


@dataclass(frozen=True)
class Outcome:
    """The series by file name, and by method the size of the correlation and its shift."""

    series: dict[str, Doubles]
    coefficient: dict[str, float]
    shift: dict[str, int]

    def output(self, method: str) -> Doubles:
        """Return the trace that HODCON wrote."""
        return self.series[f"STANDIN.{method}"]

    def likeness(self, method: str, sample: int) -> float:
        """Correlate output and desired output, unshifted, within ten samples of an event."""
        near = slice(sample - _EVENT_REACH, sample + _EVENT_REACH + 1)
        output, desired = self.output(method)[near], self.series["DREF.FIL"][near]
        return float(correlation_coefficient(output, desired, 1.0, max_shift=0.0).coefficient)

    def height(self, method: str, sample: int) -> float:
        """Return the output's largest size within ten samples of an event."""
        near = self.output(method)[sample - _EVENT_REACH : sample + _EVENT_REACH + 1]
        return float(np.abs(near).max())

    def best(self, *methods: str) -> bool:
        """Tell whether each of these methods scores above all the others."""
        others = (value for name, value in self.coefficient.items() if name not in methods)
        return min(self.coefficient[name] for name in methods) > max(others)


@functools.cache
def simulate(case: Case) -> Outcome:
    """Run HOPREP, HOAFIL if there is an inverse filter, and every method of HODCON."""
    model = inputs.sparse_model() if case.sparse else inputs.dense_model()
    steps = inputs.simulation(model, case.alpha, case.noise, case.inverse_alpha)
    files = run_chain(steps, model.files(), "python")
    scores = dict(zip(model.methods, _SCORE.findall(files["hodcon/terminal.txt"]), strict=True))
    return Outcome(
        {
            name.partition("/")[2]: np.array(text.split()[1::2], np.float64)
            for name, text in files.items()
            if not name.endswith(".txt")
        },
        {method: abs(float(value)) for method, (value, _) in scores.items()},
        {method: int(shift) for method, (_, shift) in scores.items()},
    )
