"""The program of Cooke (1981)."""

from pyport.programs.cooke1981.inver import INVER

__all__ = ["INVER"]
