"""Every pair of the study."""

from harness.studies.handley1978.pairs import library, programs, routines

PAIRS = [*programs.PAIRS, *routines.PAIRS, *library.PAIRS]
