"""Families of stand-in arrays. A seed picks one member."""

from dataclasses import replace

from numpy.random import default_rng

from harness.studies.li1987.inputs import GECO_LARGE, GECO_SMALL, GSI, MODEL_ARRAY, Array

# The recordings that the thesis fits, in the order of figures 6, 10 and 12.
_FAR_FIELDS = (GSI, GECO_SMALL, GECO_LARGE)

RINGING = (
    "A stand-in signature is seven air bubbles, made to ring by a resonance of 25-60 Hz with a Q "
    "of 1 to 2, with a ghost and a high-cut filter."
)
BROAD = (
    "A stand-in signature is seven air bubbles of 700-1,500 cubic inches in all, with a ghost "
    "and a high-cut filter. Its band is broad."
)


def model_array(seed: int, rings: bool) -> Array:
    """Return an array for the synthetic data, at the thesis's depth and sample interval."""
    array = replace(MODEL_ARRAY, volume=default_rng([3, seed]).uniform(700.0, 1500.0))
    return ringing(array, seed) if rings else array


def ringing(array: Array, seed: int) -> Array:
    """Give an array a random resonance."""
    frequency, quality = default_rng([1, seed]).uniform([25.0, 1.0], [60.0, 2.0])
    return replace(array, resonance=(frequency, quality))


def far_field(seed: int) -> Array:
    """Return each of the thesis's three arrays in turn, ringing."""
    return ringing(_FAR_FIELDS[seed % len(_FAR_FIELDS)], seed)
