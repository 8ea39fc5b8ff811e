from hypothesis import strategies as st
from ports import CODES, atmosphere

from harness import FortranFiles, Pair, Tolerance


def fortran(f, day, alt, lat, flux):
    place = {"alt": alt, "glat": lat, "glong": -70, "sec": 29000, "stl": 16}
    out = f.call("GTD7", iyd=day, f107a=flux, f107=flux, ap=[4] * 7, mass=48, **place)
    return {"densities": out["d"], "temperatures": out["t"]}


# It passes an integer 0 for a real, so double=True alone is refused.
SOURCE = FortranFiles(*CODES.glob("msis/*.for"), double=True, flags=["-fdefault-integer-8"])
RANGES = {"day": (1, 365), "alt": (130, 1000), "lat": (-89, 89), "flux": (70, 250)}
INPUTS = st.fixed_dictionaries({name: st.integers(*span) for name, span in RANGES.items()})
EACH = Tolerance(1e-11, "rounding", scale="relative")
PAIRS = [Pair("GTD7", SOURCE, fortran, atmosphere, EACH, strategy=INPUTS)]
