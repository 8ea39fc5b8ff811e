"""Every pair of the study."""

from harness.studies.huang1980.pairs import attributes, deconvolution, modelling, programs

PAIRS = [*programs.PAIRS, *modelling.PAIRS, *deconvolution.PAIRS, *attributes.PAIRS]
