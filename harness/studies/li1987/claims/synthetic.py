"""Li's processing of synthetic data, on a stand-in signature and log that a seed picks."""

import functools
from dataclasses import dataclass

import numpy as np

from harness.studies.li1987 import inputs
from harness.studies.li1987.claims.experiments import far_field_fit
from harness.studies.li1987.claims.families import model_array
from harness.studies.li1987.inputs import MODEL_ARRAY
from pyport.arrays import Doubles, Floats
from pyport.decon.matched import matched_filter
from pyport.decon.phase import phase_compensator
from pyport.decon.wiener import wiener_deconvolution
from pyport.filtering import correlate
from pyport.programs.li1987.series import moved
from pyport.programs.li1987.wavpro import rounded_band
from pyport.similarity import Similarity, correlation_coefficient

DT = MODEL_ARRAY.dt
FILTERS = ("narrow band", "wide band", "true matched filter", "fitted matched filter")
# The rows of tables 1 and 2: whose phase is compensated, and which of FILTERS follows.
ROWS = (
    (None, 0),
    (None, 1),
    ("true", 0),
    ("true", 1),
    ("true", 2),
    ("fitted", 0),
    ("fitted", 1),
    ("fitted", 3),
)
_LENGTH = 0.152
_POINTS = round(_LENGTH / DT) + 1


@dataclass(frozen=True, eq=False)
class Synthetic:
    """A trace made with the ``true`` signature, and processed with that or the ``fitted`` one.

    ``noise`` is a share of the trace's energy, and ``white_noise`` the compensator's percentage.
    """

    seed: int
    true: Doubles
    fitted: Doubles
    noise: float = 0.0
    white_noise: float = 0.0
    compensating: bool = True

    @functools.cached_property
    def reflectivity(self) -> Doubles:
        """The stand-in for the well log. Pairs of seeds are white and blue in turn."""
        return inputs.reflectivity(DT, self.seed, blue=self.seed % 4 >= 2)

    @functools.cached_property
    def trace(self) -> Doubles:
        """The data, with ghosts, reverberations and noise."""
        clean = inputs.zero_offset_trace(self.true, self.reflectivity, DT)
        return inputs.with_noise(clean, self.noise, inputs.SEED + self.seed)

    @functools.cached_property
    def compensators(self) -> dict[str, Doubles]:
        """The phase compensator of each signature."""
        return {
            name: phase_compensator(signature, _POINTS, white_noise=self.white_noise)
            for name, signature in (("true", self.true), ("fitted", self.fitted))
        }

    @functools.cached_property
    def filters(self) -> list[Doubles]:
        """The four band-limiting filters, each with time zero in its middle."""
        bands = [rounded_band(band, DT, 41) for band in ((0, 10, 60, 80), (0, 10, 100, 120))]
        return [*bands, matched_filter(self.true), matched_filter(self.fitted)]

    @functools.cached_property
    def desired(self) -> Doubles:
        """The reflectivity through each filter."""
        return np.array([limited(self.reflectivity, each) for each in self.filters])

    @functools.cached_property
    def outputs(self) -> Doubles:
        """The trace processed in the eight ways of ``ROWS``."""
        return np.array([limited(self.compensated(name), self.filters[n]) for name, n in ROWS])

    @functools.cached_property
    def scores(self) -> Similarity:
        """Every output against every desired output, shape (8, 4)."""
        return correlation_coefficient(self.outputs[:, None], self.desired, DT)

    @functools.cached_property
    def spiked(self) -> Floats:
        """The trace after spiking deconvolution with no white noise."""
        return wiener_deconvolution(self.trace, DT, _LENGTH, white_noise=0.0)

    def compensated(self, name: str | None) -> Floats:
        """Apply one of ``compensators``, or none, to the spiked trace."""
        if name is None or not self.compensating:
            return self.spiked
        return correlate(self.spiked, self.compensators[name], 0)


@functools.cache
def synthetic(table: int, seed: int, rings: bool = False) -> Synthetic:
    """Return the experiment of table 1, 2 or 3."""
    array = model_array(seed, rings)
    noise, white_noise = {1: (0.0, 0.0), 2: (0.05, 0.0), 3: (0.05, 5.0)}[table]
    true, fit = array.signature(), far_field_fit(array)
    # The fit keeps the true signature's clock, as in figure 45. Its own onset is a little later.
    fitted = moved(fit.fitted, round(fit.times[0] / DT), len(true))
    return Synthetic(seed, true, fitted, noise, white_noise)


def limited(trace: Floats, operator: Doubles) -> Floats:
    """Apply a filter whose time zero is in its middle."""
    return correlate(trace, operator, len(operator) // 2)


def margins(table: Doubles) -> Doubles:
    """Return how far the matched filter beats each band on the other band's desired output."""
    return np.array(
        [table[row + 2, band] - table[row + 1 - band, band] for row in (2, 5) for band in (1, 0)]
    )
