import numpy as np
from hypothesis import strategies as st
from ports import CODES, interpolate

from harness import FortranFiles, Pair, Tolerance


def fortran(f, y, at):
    sizes, x = {"nx": len(y), "kx": 4}, np.arange(len(y)) ** 1.5
    fit = f.call("DB1INK", x=x, fcn=y, iknot=0, tx=np.zeros(len(y) + 4), bcoef=0 * y, **sizes)
    spline = {"tx": fit["tx"], "bcoef": fit["bcoef"], **sizes}
    out = f.call("DB1VAL", xval=at * x[-1], idx=0, inbvx=1, **spline)
    return {"value": out["f"], "knots": fit["tx"][:-4], "flags": [fit["iflag"], out["iflag"]]}


SOURCE = FortranFiles(*sorted(CODES.glob("bspline/*.[fF]90")))
VALUES = st.lists(st.integers(-99, 99), min_size=5, max_size=20).map(np.float64)
INPUTS = st.fixed_dictionaries({"y": VALUES, "at": st.floats(0, 1)})
ROUNDING = Tolerance(1e-13, "rounding", floor=100)
PAIRS = [Pair("DB1INK", SOURCE, fortran, interpolate, ROUNDING, {}, INPUTS, ignore=["w0", "inbvx"])]
