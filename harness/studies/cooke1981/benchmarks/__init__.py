"""The inversions against the Fortran and PyLops."""

from harness.studies.cooke1981.benchmarks import layers, sections, wells

BENCHMARKS = [*layers.BENCHMARKS, *sections.BENCHMARKS, *wells.BENCHMARKS]
