"""The simulations of tables 2 to 7: the three programs, run on the stand-ins."""

import functools
import re
from dataclasses import dataclass

import numpy as np

from harness.studies.engines import run_chain
from harness.studies.hato1986 import inputs
from harness.studies.hato1986.claims import families
from pyport.arrays import Doubles
from pyport.programs.hato1986.files import series_text

METHOD_NAMES = {
    "NO": "no deconvolution",
    "SP": "spiking",
    "SP5": "spiking with 5% white noise",
    "GP": "gapped deconvolution",
    "RJ": "Ristow-Jurczyk deconvolution",
    "SH": "Sengbush-Hato deconvolution",
}
_SCORE = re.compile(r"CC VALUE = +(\S+) ISHIFT = +(\S+)")


@dataclass(frozen=True)
class Case:
    """One column of a table. ``noise`` is a fraction, and ``inverse_alpha`` None for no filter."""

    alpha: float
    noise: float = 0.0
    inverse_alpha: float | None = None
    sparse: bool = False

    def __str__(self) -> str:
        undone = "not undone" if self.inverse_alpha is None else f"undone as {self.inverse_alpha:g}"
        noise = f", {self.noise:.0%} noise" if self.noise else ""
        return f"attenuation {self.alpha:g}, {undone}{noise}"


_ALPHAS = (0.02, 0.05, 0.1)
CASES = {
    2: [Case(alpha) for alpha in _ALPHAS],
    3: [Case(alpha, 0.03) for alpha in _ALPHAS],
    4: [Case(alpha, 0.0, alpha) for alpha in _ALPHAS],
    5: [Case(alpha, 0.03, alpha) for alpha in _ALPHAS],
    6: [Case(0.05, 0.0, 0.1), Case(0.05, 0.0, 0.025)],
    7: [Case(0.1, sparse=True), Case(0.1, 0.0, 0.1, sparse=True)],
}


@dataclass(frozen=True)
class Outcome:
    """The programs' files, and by method the size of the correlation and its shift."""

    files: dict[str, str]
    coefficient: dict[str, float]
    shift: dict[str, int]

    def series(self, name: str) -> Doubles:
        """Return the samples in one of the files."""
        return np.array(self.files[name].split()[1::2], np.float64)


def simulate(case: Case, seed: int | None = None, compensated: bool = True) -> Outcome:
    """Run HOPREP, HOAFIL if there is an inverse filter, and every method of HODCON.

    ``seed`` picks a stand-in, and None the embedded one. Unless ``compensated``, HODCON is given
    a spike at time zero in place of the source.
    """
    return _simulated(case, seed, compensated)


@functools.cache
def _prepared(case: Case, seed: int | None) -> tuple[inputs.Model, dict[str, str], tuple[str, str]]:
    """Return the model, the files that HODCON reads, and HODCON's step."""
    embedded = inputs.sparse_model if case.sparse else inputs.dense_model
    model = embedded() if seed is None else families.model(seed, case.sparse)
    *steps, last = inputs.simulation(model, case.alpha, case.noise, case.inverse_alpha)
    written = run_chain(steps, model.files(), "python")
    return model, {name.rpartition("/")[2]: text for name, text in written.items()}, last


@functools.cache
def _simulated(case: Case, seed: int | None, compensated: bool) -> Outcome:
    model, files, step = _prepared(case, seed)
    if not compensated:
        points = len(model.source)
        spike = np.eye(points)[points // 2 if model.zero_phase else 0]
        files = files | {"SOURCE.FIL": series_text(spike, inputs.DT)}
    files = files | run_chain([step], files, "python")
    scores = dict(zip(model.methods, _SCORE.findall(files["terminal.txt"]), strict=True))
    return Outcome(
        files=files,
        coefficient={method: abs(float(value)) for method, (value, _) in scores.items()},
        shift={method: int(shift) for method, (_, shift) in scores.items()},
    )
