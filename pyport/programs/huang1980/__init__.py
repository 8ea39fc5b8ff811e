"""The programs of Huang, McGillem and Anuta (1980)."""

from pyport.programs.huang1980.huang import HUANG
from pyport.programs.huang1980.mcgil import MCGIL
from pyport.programs.huang1980.spot import SPOT
from pyport.programs.huang1980.thyss import THYSS

__all__ = ["HUANG", "MCGIL", "SPOT", "THYSS"]
