"""A benchmark of ``source.pair`` on SciPy's ports of its own Fortran. See docs/scipy.md."""
