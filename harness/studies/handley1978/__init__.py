"""Handley (1978): the Vibrolokator."""

from harness.studies.restored import Restored

FORTRAN = Restored("handley1978")
