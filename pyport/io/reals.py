"""Real numbers as Fortran writes them."""

import math
import re

# What OpendTect and other workstations write where there is no sample.
UNDEFINED = 1e30

_REAL = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:[EeDd]([+-]?[0-9]+)|([+-][0-9]+))?")


def parse_real(field: str, implied_decimals: int = 0) -> float | None:
    """Read a finite Fortran real, such as ``1.5D-3``, or return None."""
    match = _REAL.fullmatch(field)
    if match is None:
        return None
    exponent = int(match[2] or match[3] or 0) - (0 if "." in match[1] else implied_decimals)
    value = float(f"{match[1]}e{exponent}")
    return value if math.isfinite(value) else None
