"""Huang, McGillem and Anuta (1980)."""

from harness.studies.restored import Restored

FORTRAN = Restored("huang1980")
