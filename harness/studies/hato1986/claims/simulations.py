"""The simulations of tables 2 to 7: the steps of HOPREP, HOAFIL and HODCON, on the stand-ins.

The programs themselves give the same scores, which a test holds, but pass every series through a
text file and so take ten times as long.
"""

import functools
from dataclasses import dataclass

from harness.studies.hato1986 import inputs
from harness.studies.hato1986.claims import families
from harness.studies.hato1986.inputs import DT, ORDER, SAMPLES
from pyport.arrays import Doubles, Floats
from pyport.attenuation import filter_by_sample
from pyport.programs.hato1986 import routines
from pyport.programs.hato1986.routines import unit_rms, with_wavelet
from pyport.similarity import correlation_coefficient

METHOD_NAMES = {
    "NO": "no deconvolution",
    "SP": "spiking",
    "SP5": "spiking with 5% white noise",
    "GP": "gapped deconvolution",
    "RJ": "Ristow-Jurczyk deconvolution",
    "SH": "Sengbush-Hato deconvolution",
}
D_FILTER = routines.d_filter(inputs.D_FILTER_POINTS, DT, inputs.BAND, tapered=True)
NOISE = unit_rms(routines.gaussian_noise(SAMPLES))


@dataclass(frozen=True)
class Case:
    """One column of a table. ``noise`` is a fraction, and ``inverse_alpha`` None for no filter."""

    alpha: float
    noise: float = 0.0
    inverse_alpha: float | None = None
    sparse: bool = False
    source: str = "watergun"
    halves: range = families.KLAUDER_HALVES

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
    7: [Case(0.1, 0.0, inverse, sparse=True, source="Klauder") for inverse in (None, 0.1)],
}


@dataclass(frozen=True)
class Outcome:
    """The desired output, and by method the output, the size of its correlation, and its shift."""

    desired: Doubles
    outputs: dict[str, Doubles]
    coefficient: dict[str, float]
    shift: dict[str, int]


@functools.cache
def simulate(case: Case, seed: int | None = None, compensated: bool = True) -> Outcome:
    """Run every method on the stand-in that ``seed`` picks, or for None on the embedded one.

    Unless ``compensated``, the two methods that correct the phase stop after spiking.
    """
    embedded = inputs.sparse_model if case.sparse else inputs.dense_model
    model = (
        embedded() if seed is None else families.model(seed, case.source, case.sparse, case.halves)
    )
    reflectivity = model.reflectivity - model.reflectivity.mean()
    trace: Floats = with_wavelet(reflectivity, model.source, model.zero_phase)
    trace = unit_rms(filter_by_sample(trace, _attenuation(case.alpha))) + case.noise * NOISE
    if case.inverse_alpha is not None:
        trace = filter_by_sample(trace, _attenuation(case.inverse_alpha, inverse=True))

    deconvolve = functools.partial(routines.Gate(1, SAMPLES, ORDER).deconvolve, trace)
    spiked = deconvolve()
    results = {"NO": trace, "SP": spiked, "SP5": deconvolve(1, 5.0), "GP": deconvolve(10)}
    if model.zero_phase:
        results["RJ"] = routines.ristow_jurczyk(spiked, model.source) if compensated else spiked
    corrected = routines.sengbush_hato(spiked, model.source, model.zero_phase)
    results["SH"] = corrected if compensated else spiked

    desired = with_wavelet(reflectivity, D_FILTER)
    outputs = {name: with_wavelet(each, D_FILTER) for name, each in results.items()}
    scores = correlation_coefficient([*outputs.values()], desired, 1.0)
    sizes, shifts = abs(scores.coefficient).tolist(), scores.shift.astype(int).tolist()
    return Outcome(
        desired,
        outputs,
        dict(zip(outputs, sizes, strict=True)),
        dict(zip(outputs, shifts, strict=True)),
    )


@functools.cache
def _attenuation(alpha: float, inverse: bool = False) -> Doubles:
    design = routines.Attenuation(inputs.ATTENUATION_POINTS, alpha)
    return design.inverses(SAMPLES, DT) if inverse else design.filters(SAMPLES, DT)
