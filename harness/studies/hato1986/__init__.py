"""Hato (1986)."""

from harness.restored import Restored

FORTRAN = Restored("hato1986")
