"""Cooke (1981)."""

from harness.studies.restored import Restored

FORTRAN = Restored("cooke1981")
