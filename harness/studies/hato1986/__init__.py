"""Hato (1986)."""

from harness.studies.restored import Restored

FORTRAN = Restored("hato1986")
