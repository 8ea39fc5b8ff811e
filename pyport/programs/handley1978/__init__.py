"""The programs of Handley (1978)."""

from pyport.programs.handley1978.analog import ANALOG
from pyport.programs.handley1978.generators import NOFL10, VIB10
from pyport.programs.handley1978.plots import PLOTV1, PLOTV2, PLOTV3
from pyport.programs.handley1978.transforms import NOFILT, VIBRO1, VIBRO2

__all__ = ["ANALOG", "NOFILT", "NOFL10", "PLOTV1", "PLOTV2", "PLOTV3", "VIB10", "VIBRO1", "VIBRO2"]
