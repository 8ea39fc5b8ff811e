import numpy as np
from hypothesis import strategies as st
from ports import CODES, root

from harness import FortranFiles, Pair, Tolerance


def fortran(f, size, pull):
    def residuals(n, x, fvec, iflag):
        fvec[:] = x**3 + x + 0.3 * np.roll(x, 1) - pull * np.arange(1, n + 1)

    out = f.call("HYBRD1", fcn=residuals, x=np.zeros(size), tol=1e-11, lwa=2 * size * (size + 4))
    return {"x": out["x"], "converged": out["info"] == 1}


SOURCE = FortranFiles(*sorted(CODES.glob("minpack/*.f")))
SYSTEMS = st.fixed_dictionaries({"size": st.integers(1, 6), "pull": st.floats(0.1, 2)})
SEARCH = Tolerance(1e-9, "both stop within 1e-11 of the root")
PAIRS = [Pair("HYBRD1", SOURCE, fortran, root, SEARCH, {}, SYSTEMS, ignore=["wa", "fvec"])]
