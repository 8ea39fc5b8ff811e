"""Every pair of the study."""

from harness.studies.hato1986.pairs import attenuation, deconvolution, programs, routines

PAIRS = [*programs.PAIRS, *routines.PAIRS, *deconvolution.PAIRS, *attenuation.PAIRS]
