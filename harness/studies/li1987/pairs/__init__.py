"""Every pair of the study."""

from harness.studies.li1987.pairs import filters, programs, rays, signature

PAIRS = [*programs.PAIRS, *rays.PAIRS, *signature.PAIRS, *filters.PAIRS]
