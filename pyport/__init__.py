"""Deconvolution, attributes, vibroseis, airgun signatures and impedance inversion.

Times are in seconds and frequencies in hertz. Time is the last axis, and any number of traces
goes in one call. Inputs are never modified. The public API is the names in ``__all__``.
"""

import lazy_loader

# Importing on first use keeps SciPy and Numba out of the command line's start-up.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
