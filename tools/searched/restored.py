"""The studies' routines as any user's files, so that ``verify`` can search their domains.

Each other file here is a pairs file: ``seisport verify --pairs tools/searched/li1987.py``. They
need a second, instrumented build of the Fortran, and so are no part of ``make verify``. An input on
which one of them finds a fault belongs among the fixed cases of the study's own pair.

A domain keeps within the routine's work arrays, and within what the port accepts: the library
refuses much that the listings turn into nonsense, such as a band whose corners are out of order.
"""

from harness import FortranFiles
from legacy_fortran import sources

SAMPLES = (-1e3, 1e3)


def restored(module: str) -> FortranFiles:
    """Return the routines of a module, with the precision and arithmetic of the usual build."""
    return FortranFiles(*sources.target(module).linked, double=True, flags=["-ffp-contract=off"])
