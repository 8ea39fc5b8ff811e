"""Hypothesis strategies that several studies use."""

import random

import numpy as np
from hypothesis import strategies as st

from harness.cases.numbers import reals
from pyport.arrays import Doubles

SEEDS = st.integers(0, 2**32 - 1)


def noise(seed: int, shape: int | tuple[int, ...], colour: float = 0.0) -> Doubles:
    """Return Gaussian noise. ``colour`` is the share of each sample added to the next."""
    white = np.random.default_rng(seed).standard_normal(shape)
    return white + colour * np.roll(white, 1, axis=-1)


@st.composite
def traces(draw: st.DrawFn, shortest: int, longest: int, most: int | None = None) -> Doubles:
    """Draw a noise trace of any colour and size, or with ``most`` up to that many as rows.

    Noise keeps the filters well conditioned; the length, count and seed shrink.
    """
    samples = draw(st.integers(shortest, longest))
    shape = samples if most is None else (draw(st.integers(1, most)), samples)
    size = 10.0 ** draw(st.integers(-3, 3))
    return size * noise(draw(SEEDS), shape, draw(st.floats(-0.8, 0.8)))


@st.composite
def awkward_series(draw: st.DrawFn, shortest: int, longest: int) -> Doubles:
    """Draw a series as a pair's domain would: tied, sparse, dead, or of tiny or mixed sizes.

    It suits a routine that is well conditioned on any input.
    """
    samples = draw(st.integers(shortest, longest))
    return reals(random.Random(draw(SEEDS)), (samples,), -1e3, 1e3)
