"""Inversion of one trace for a few layers, against the Fortran and PyLops' split Bregman."""

import functools
from typing import Any

import numpy as np
from scipy import ndimage

import legacy_fortran
from harness.bench.races import Benchmark, Race
from harness.studies.cooke1981.inputs import DT, SEED, WAVELET
from harness.studies.cooke1981.pairs.generated import fortran_run, packed, sampled_setup, state_of
from harness.studies.strategies import noise
from pyport.arrays import Doubles
from pyport.inversion import listing
from pyport.inversion.blocky import invert_trace
from pyport.inversion.forward import blocky_synthetic
from pyport.inversion.iteration import first_step
from pyport.inversion.model import BlockyModel
from pyport.inversion.source import trapezoid_samples

NOISE_SHARE = 0.05
# The weights gave the least error on five other earths when every step was solved exactly. The
# splitting and the counts came nearest to that error in under a second.
PYLOPS_SETTINGS = {
    "mu": 0.31,
    "epsRL1s": [0.025],
    "epsRL2s": [3e-6],
    "niter_outer": 40,
    "niter_inner": 1,
    "iter_lim": 40,
}


def layered_earth(seed: int, samples: int, layers: int, least: int) -> BlockyModel:
    """Return layers at least ``least`` samples thick, with contrasts of 8% to 28%."""
    random = np.random.default_rng(seed)
    gaps = least + random.multinomial(samples - least * layers, random.dirichlet(np.ones(layers)))
    logs = [0.0]
    for size in random.uniform(0.08, 0.25, layers - 1):
        logs.append(logs[-1] + size * np.sign(random.normal(-logs[-1], 0.3)))
    return BlockyModel(DT * (np.cumsum(gaps) - gaps), 20000.0 * np.exp(logs))


def impedance_error(found: Doubles, true: Doubles) -> float:
    """Return the rms relative error in percent."""
    return 100.0 * float(np.sqrt(np.mean((found / true - 1.0) ** 2)))


def pylops_race(seed: int = SEED, settings: dict[str, Any] = PYLOPS_SETTINGS) -> Race:
    """Give both sides the wavelet and a smooth trend, and neither any layers."""
    import pylops

    earth, wavelet = layered_earth(seed, 500, 20, 6), trapezoid_samples(WAVELET, DT, 101)
    true, wavelet = earth.sample(DT, 500), wavelet * np.hanning(101)
    trend = ndimage.gaussian_filter1d(np.log(true), 0.1 / DT, mode="nearest")
    # Each side inverts the trace of its own forward model, so multiples do not harm PyLops.
    trace = blocky_synthetic(earth, wavelet, DT, 500)
    model = pylops.avo.poststack.PoststackLinearModelling(wavelet / 2, nt0=500, kind="forward")
    added = NOISE_SHARE * trace.std() * noise(seed, 500)
    linear = model @ np.log(np.append(true[0], true[:-1])) + added

    def split_bregman() -> Doubles:
        # Its impedance runs a sample late, as the listing's does.
        logs = pylops.optimization.sparsity.splitbregman(
            model,
            linear,
            [pylops.FirstDerivative(500, kind="forward")],
            x0=trend,
            RegsL2=[pylops.Identity(500)],
            dataregsL2=[trend],
            **settings,
        )[0]
        return np.asarray(np.exp(np.append(logs[1:], logs[-1])))

    def judge(theirs: Doubles, ours: Doubles) -> tuple[bool, str]:
        errors = impedance_error(ours, true), impedance_error(theirs, true)
        return errors[0] < errors[1], "rms impedance error {:.2f}% against {:.2f}%".format(*errors)

    return Race(
        split_bregman,
        lambda: invert_trace(trace + added, DT, wavelet, background=np.exp(trend)).impedance,
        judge,
    )


def fortran_race(samples: int, layers: int) -> Race:
    """Start both solvers from one guess, with each top up to a sample away."""
    earth = layered_earth(SEED, samples, layers, 6)
    true, wavelet = earth.sample(DT, samples), trapezoid_samples(WAVELET, DT, 99)
    trace = blocky_synthetic(earth, wavelet, DT, samples)
    trace += NOISE_SHARE * trace.std() * noise(SEED, samples)
    shifts = np.append(0, np.random.default_rng(SEED).integers(-1, 2, layers - 1))
    changes = 0.15 * np.sign(np.diff(earth.impedances, prepend=earth.impedances[0]))
    guess = BlockyModel(earth.tops + DT * shifts, earth.impedances[0] * np.exp(np.cumsum(changes)))
    setup = sampled_setup(trace, wavelet, guess.fixed)
    bases = np.append(np.rint(guess.tops[1:] / DT) + 1, samples).astype(np.intp)
    values = np.array([guess.impedances, guess.gradients])
    start = listing.State(bases, values, np.eye(8)[listing.SCALE], np.zeros(layers - 1))
    module, case = legacy_fortran.load("cooke1981"), packed(setup, first_step(setup, start).state)

    def judge(theirs: Doubles, ours: Doubles) -> tuple[bool, str]:
        state = state_of(theirs, case["sets"])
        found = listing.profile(state.bases, state.layers, samples + 1)[1:]
        errors = impedance_error(ours, true), impedance_error(found, true)
        passed = errors[0] < max(1.1 * errors[1], 1.0)
        return passed, "rms impedance error {:.2f}% against {:.2f}%".format(*errors)

    return Race(
        lambda: fortran_run(module, case, 100)[-1][0],
        lambda: invert_trace(trace, DT, wavelet, guess).impedance,
        judge,
    )


BENCHMARKS = [
    Benchmark(
        "Inversion, 220 samples",
        "fortran",
        3.0,
        "the longest trace that INVER takes, 20 layers, 5% noise, from one guess",
        "exact derivatives in compiled kernels, which leave half a dozen steps to take",
        functools.partial(fortran_race, 220, 20),
    ),
    Benchmark(
        "Inversion, 1,000 samples",
        "fortran",
        3.0,
        "20 layers, 5% noise, from one guess",
        "a better algorithm, whose cost grows with the samples and not with their square",
        functools.partial(fortran_race, 1000, 20),
    ),
    Benchmark(
        "Blocky inversion, 20 layers",
        "pylops",
        10.0,
        "one trace of 500 samples, 20 thick layers, 5% noise, from the wavelet and a smooth trend",
        "some 40 unknowns, not 500. It holds only for a few clean layers: on thin beds this method "
        "is slower and less accurate than PyLops, and the section inversion is the one to use",
        pylops_race,
    ),
]
