"""Every pair of the study."""

from harness.studies.cooke1981.pairs import iteration, library, modelling, programs, stepwise

PAIRS = [*programs.PAIRS, *modelling.PAIRS, *iteration.PAIRS, *library.PAIRS, *stepwise.PAIRS]
