"""The inversions against the Fortran and PyLops."""

from harness.studies.cooke1981.benchmarks import layers, sections

BENCHMARKS = [*layers.BENCHMARKS, *sections.BENCHMARKS]
