"""The programs of Li (1987)."""

from pyport.programs.li1987.airgun import AIRGUN
from pyport.programs.li1987.wavpro import WAVPRO

__all__ = ["AIRGUN", "WAVPRO"]
