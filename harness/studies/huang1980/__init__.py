"""Huang, McGillem and Anuta (1980)."""

from harness.restored import Restored

FORTRAN = Restored("huang1980")
