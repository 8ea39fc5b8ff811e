"""Section inversion against PyLops' blocky mode, on generated earths of thin beds.

Running this module tunes PyLops against the true impedance, and prints ``PYLOPS_WEIGHTS``.
"""

import functools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize

from harness.bench.races import Benchmark, Race
from harness.studies.cooke1981.benchmarks.earth import Survey, bedded_earth, survey
from pyport.arrays import Doubles
from pyport.inversion.forward import Multiples
from pyport.inversion.section import invert_section

# invert_section's constants were chosen on other earths.
SEEDS = (0, 1, 2)
_OUTER_ITERATIONS, _LSQR_ITERATIONS = 8, 15


class Weights(NamedTuple):
    """Split Bregman's weights: on the data, steps in time, bends across traces, and the trend."""

    data: float
    blocky: float
    lateral: float
    background: float


PYLOPS_WEIGHTS: dict[Multiples, Weights] = {
    "none": Weights(0.16, 0.012, 0.0057, 6.9e-6),
    "internal": Weights(1.3, 0.022, 0.019, 1.3e-4),
}
# The most that our error may be, over PyLops'.
_ERROR_TARGETS: dict[Multiples, float] = {"none": 1.0, "internal": 0.85}


def surveys(multiples: Multiples) -> list[Survey]:
    """Return the race's surveys."""
    return [survey(bedded_earth(seed), multiples, seed=seed) for seed in SEEDS]


def pylops_blocky(given: Survey, weights: Weights) -> Doubles:
    """Invert as ``PoststackInversion`` does with ``epsRL1``, with two changes in its favour.

    Its differences are forward, not centred, so that its samples line up with the truth's. And it
    is drawn towards the background, not only started there.
    """
    import pylops

    shape = given.traces.T.shape
    modelling = pylops.avo.poststack.PoststackLinearModelling(
        given.wavelet / 2, nt0=shape[0], spatdims=shape[1:], kind="forward"
    )
    # Its impedance runs a sample late.
    trend = np.log(np.broadcast_to(given.background, given.traces.shape)).T
    trend = np.vstack([trend[:1], trend[:-1]]).ravel()
    logs = pylops.optimization.sparsity.splitbregman(
        modelling,
        given.traces.T.ravel(),
        [pylops.FirstDerivative(shape, axis=0, kind="forward")],
        x0=trend,
        RegsL2=[pylops.SecondDerivative(shape, axis=1), pylops.Identity(trend.size)],
        dataregsL2=[np.zeros_like(trend), trend],
        mu=weights.data,
        epsRL1s=[weights.blocky],
        epsRL2s=[weights.lateral, weights.background],
        niter_outer=_OUTER_ITERATIONS,
        niter_inner=1,
        iter_lim=_LSQR_ITERATIONS,
    )[0].reshape(shape)
    return np.asarray(np.exp(np.vstack([logs[1:], logs[-1:]]).T))


def at_defaults(given: Survey, multiples: Multiples) -> Doubles:
    """Invert with the wavelet, the scale and the background that PyLops has, and nothing tuned."""
    return invert_section(
        given.traces, given.dt, given.wavelet, given.background, scale=1.0, multiples=multiples
    ).impedance


def tuned(earths: Sequence[Survey], start: Weights, trials: int = 80) -> Weights:
    """Search for the weights that give PyLops its least mean error."""

    def error(logs: Doubles) -> float:
        weights = Weights(*np.exp(logs))
        return float(np.mean([each.error(pylops_blocky(each, weights)) for each in earths]))

    simplex = np.log(start) + np.eye(len(start) + 1, len(start), -1)
    found = optimize.minimize(
        error,
        simplex[0],
        method="Nelder-Mead",
        options={"maxfev": trials, "initial_simplex": simplex},
    )
    return Weights(*(float(f"{weight:.2g}") for weight in np.exp(found.x)))


def section_race(multiples: Multiples) -> Race:
    """Both sides invert the same traces. With multiples, only ours can model them."""
    earths = surveys(multiples)

    def percent(measure: Callable[[Survey, Doubles], float], found: list[Doubles]) -> float:
        return 100 * float(np.mean(list(map(measure, earths, found))))

    def judge(theirs: list[Doubles], ours: list[Doubles]) -> tuple[bool, str]:
        errors = percent(Survey.error, ours), percent(Survey.error, theirs)
        stripes = percent(Survey.stripes, ours), percent(Survey.stripes, theirs)
        bare = percent(Survey.error, [each.background for each in earths])
        passed = errors[0] <= _ERROR_TARGETS[multiples] * errors[1] and stripes[0] <= stripes[1]
        return passed, (
            f"rms impedance error {errors[0]:.2f}% against {errors[1]:.2f}% (the background's is "
            f"{bare:.2f}%), stripes {stripes[0]:.2f}% against {stripes[1]:.2f}%"
        )

    return Race(
        lambda: [pylops_blocky(each, PYLOPS_WEIGHTS[multiples]) for each in earths],
        lambda: [at_defaults(each, multiples) for each in earths],
        judge,
    )


_SIZE = "three generated earths of 200 thin beds, 60 traces of 400 samples, 20% noise"
BENCHMARKS = [
    Benchmark(
        "Section inversion, primaries",
        "pylops",
        2.0,
        f"{_SIZE}; PyLops is tuned against the truth, and ours is not",
        "a preconditioner that leaves some 40 steps to take, and single precision",
        functools.partial(section_race, "none"),
    ),
    Benchmark(
        "Section inversion, multiples",
        "pylops",
        1.0,
        f"{_SIZE}, with internal multiples, which PyLops does not model",
        "the same, less the cost of the multiples, which grows with the square of the samples",
        functools.partial(section_race, "internal"),
    ),
]

if __name__ == "__main__":
    for kind, weights in PYLOPS_WEIGHTS.items():
        print(kind, tuned(surveys(kind), weights))
