"""Handley (1978): the Vibrolokator."""

from harness.restored import Restored

FORTRAN = Restored("handley1978")
