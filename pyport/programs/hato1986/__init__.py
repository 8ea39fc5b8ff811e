"""The programs of Hato (1986)."""

from pyport.programs.hato1986.hoafil import HOAFIL
from pyport.programs.hato1986.hodcon import HODCON
from pyport.programs.hato1986.hoprep import HOPREP

__all__ = ["HOAFIL", "HODCON", "HOPREP"]
