"""Families of stand-ins for Cooke's synthetic examples. A seed picks one member.

Each follows the thesis's description, and draws at random what the thesis gives only as a plot.
Every top lies on a sample, as his iteration needs.
"""

import functools
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.random import Generator, default_rng
from numpy.typing import ArrayLike

from harness.studies.cooke1981 import inputs
from harness.studies.cooke1981.claims.experiments import Experiment
from harness.studies.cooke1981.inputs import DT, WAVELET, stepped
from pyport.arrays import Doubles
from pyport.inversion.model import BlockyModel
from pyport.inversion.source import Trapezoid, trapezoid_samples

Constraint = Literal["none", "no gradients", "last layer", "wrong last layer"]

# Published for figures 7 and 14.
BROAD = Trapezoid((5.0, 10.0, 115.0, 120.0))
ROTATED = Trapezoid(BROAD.corners, 22.5)

_SHAPED, _SLOPED = ("phase", "wavelet"), ("gradient",)
_GAS_SAMPLES = 150
SAND = 3


@functools.cache
def random_earth(seed: int, lobes: float = 0.0) -> Experiment:
    """Return 3 to 8 boundaries guessed within half a lobe, and then ``lobes`` later."""
    earth, guess = inputs.random_case(seed)
    tops = np.append(0.0, guess.tops[1:] + 2 * lobes * inputs.HALF_LOBE)
    return Experiment(earth, BlockyModel(tops, guess.impedances), 230)


def next_trace(seed: int, change: float, tops: int) -> Experiment:
    """Return ``random_earth`` with impedances up to ``change`` out, and ``tops`` a sample out."""
    random, first = default_rng([1, seed]), random_earth(seed)
    count = len(first.earth.tops) - 1
    moved = np.append(0, random.choice([-DT, DT], count) * (random.permutation(count) < tops))
    factors = np.append(1.0, 1 + random.uniform(-change, change, count))
    earth = BlockyModel(first.earth.tops + moved, first.earth.impedances * factors)
    return replace(first, earth=earth)


def one_reflector(seed: int) -> Experiment:
    """Return figure 12, guessed three samples late, at the edge of half a lobe."""
    earth = _earth(default_rng(seed), [50])
    return Experiment(earth, _guess(earth, [3]))


@functools.cache
def unknown_wavelet(seed: int, signal_to_noise: float = np.inf) -> Experiment:
    """Return figure 13, or with white noise figure 15. All six parameters are guessed wrong."""
    random = default_rng(seed)
    earth = _earth(random, [50])
    corners = random.uniform([5, 11, 48, 68], [9, 18, 58, 79])
    wavelet = Trapezoid(tuple(corners), random.uniform(-15, 15), random.uniform(0.6, 1.0))
    trial = Experiment(earth, _guess(earth, random.integers(-2, 3, 1)), 100, _SHAPED, wavelet)
    return replace(
        trial, noise=_scaled(random.standard_normal(100), trial.setup.trace, signal_to_noise)
    )


@functools.cache
def three_layers(seed: int) -> Experiment:
    """Return figures 7 and 14, with their published wavelets. Figure 9 uses its earth."""
    random = default_rng(seed)
    earth = _earth(random, [35, 65])
    guess = _guess(earth, random.integers(-1, 2, 2))
    return Experiment(earth, guess, true_wavelet=ROTATED, wavelet=BROAD)


@functools.cache
def graded(seed: int) -> Experiment:
    """Return figure 16: five layers, of which the third rises by 10% to 30%."""
    random = default_rng(seed)
    flat = _earth(random, [20, 40, 80, 100])
    rise = random.uniform(0.1, 0.3)
    gradient = rise * flat.impedances[2] / (flat.tops[3] - flat.tops[2])
    impedances = flat.impedances * np.array([1, 1, 1, 1 + rise, 1 + rise])
    earth = BlockyModel(flat.tops, impedances, gradient * np.eye(5)[2])
    return Experiment(earth, _guess(flat, random.integers(-2, 3, 4)), 130, _SLOPED)


@functools.cache
def ringing(seed: int, real: bool = False) -> Experiment:
    """Return figure 17, whose guess has layers 3 and 5 at multiples. ``real`` makes them true."""
    random = default_rng(seed)
    first, second, third = np.cumsum(np.array([30, 30, 47]) + random.integers(-2, 3, 3))
    tops = DT * np.array([0, first, second, 2 * second - first, third, third + second - first])
    hard, soft, deep = random.uniform([34e3, 15e3, 32e3], [44e3, 19e3, 42e3])
    step = 1.1 if real else 1.0
    earth = BlockyModel(tops, [16e3, hard, soft, soft / step, deep, deep * step])
    shifts = DT * np.append(0, random.integers(-2, 3, 5))
    guess = BlockyModel(tops + shifts, [16e3, 30e3, 20e3, 18e3, 30e3, 33e3])
    return Experiment(earth, guess, 160)


@functools.cache
def scaled(seed: int, shares: tuple[float, float] = (0.8, 1.0)) -> Experiment:
    """Return figure 18. The guess has a share of each contrast, which trades with the scale."""
    random = default_rng(seed)
    tops = DT * np.append(0, np.cumsum(np.array([20, 25]) + random.integers(-2, 3, 2)))
    earth = BlockyModel(tops, [16e3, random.uniform(40e3, 48e3), random.uniform(13e3, 16e3)])
    changes = random.uniform(*shares) * np.diff(np.log(earth.impedances))
    guess = BlockyModel(tops + DT * np.append(0, random.integers(-1, 2, 2)), stepped(changes))
    return Experiment(earth, guess, 100, ("scale",), scale=2.0)


@functools.cache
def gas(
    seed: int, ratio: float, constraint: Constraint, tight: bool
) -> tuple[Experiment, Experiment]:
    """Return traces A (no gas) and B (gas) of figures 19 to 27, at a signal-to-noise ratio."""
    random = default_rng(seed)
    without, with_gas = _gas_earths(random)
    last = 1.5 * 23e3 if constraint == "wrong last layer" else 23e3
    guess = BlockyModel(
        tops=with_gas.tops + DT * np.append(0, random.integers(-1, 2, 5)),
        impedances=[16e3, 32e3, 19e3, 16e3, 19e3, last],
        fixed=[1, 0, 0, 0, 0, constraint.endswith("last layer")],
    )
    first = Experiment(
        earth=without,
        guess=guess,
        samples=_GAS_SAMPLES,
        solve=() if constraint == "no gradients" else _SLOPED,
        noise=_gas_noise(random, with_gas, ratio),
        tight=tight,
    )
    return first, replace(first, earth=with_gas)


def _gas_earths(random: Generator) -> tuple[BlockyModel, BlockyModel]:
    """Put a 20 ms sand in graded shale, where the multiple from a hard bed above it arrives."""
    first, second = np.cumsum(np.array([30, 35]) + random.integers(-2, 3, 2))
    sand = 2 * second - first
    tops = DT * np.array([0, first, second, sand, sand + 10, sand + 30])
    hard, soft, gradient = random.uniform([32e3, 13e3, 2e3], [40e3, 15e3, 6e3])
    impedances = np.array([16e3, hard, *(18e3 + gradient * (tops[2:5] - tops[2])), 23e3])
    gradients, in_sand = gradient * np.array([0, 0, 1, 1, 1, 0]), np.arange(6) == SAND
    return (
        BlockyModel(tops, impedances, gradients),
        BlockyModel(tops, np.where(in_sand, soft, impedances), gradients * ~in_sand),
    )


def _gas_noise(random: Generator, earth: BlockyModel, ratio: float) -> Doubles:
    """Filter noise by the wavelet, and turn it so that it peaks at the sand's top."""
    wavelet = trapezoid_samples(WAVELET, DT, _GAS_SAMPLES)
    white = random.standard_normal(_GAS_SAMPLES)
    series = np.fft.irfft(np.fft.rfft(white) * np.fft.rfft(wavelet))
    series = np.roll(series, round(earth.tops[SAND] / DT) - int(np.abs(series).argmax()))
    return _scaled(series, Experiment(earth, earth, _GAS_SAMPLES).setup.trace, ratio)


def _earth(random: Generator, samples: list[int]) -> BlockyModel:
    """Put boundaries within 3 samples of these, each changing the impedance by 22% to 49%."""
    count = len(samples)
    tops = DT * np.append(0, samples + random.integers(-3, 4, count))
    changes = random.uniform(0.2, 0.4, count) * random.choice([-1, 1], count)
    return BlockyModel(tops, stepped(changes))


def _guess(earth: BlockyModel, shifts: ArrayLike) -> BlockyModel:
    """Move the boundaries by so many samples, and keep only the sign of each contrast."""
    signs = np.sign(np.diff(earth.impedances))
    return BlockyModel(earth.tops + DT * np.append(0, shifts), stepped(0.2 * signs))


def _scaled(noise: Doubles, signal: Doubles, ratio: float) -> Doubles:
    return noise * float(np.linalg.norm(signal) / (ratio * np.linalg.norm(noise)))
