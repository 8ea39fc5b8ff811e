"""Cooke (1981)."""

from harness.restored import Restored

FORTRAN = Restored("cooke1981")
