import numpy as np
from hypothesis import strategies as st
from ports import CODES, solve

from harness import FortranFiles, Pair, Tolerance


def fortran(f, a, b):
    lu = f.call("DGEFA", a=a, n=len(a), ipvt=np.zeros(len(a)))
    x = f.call("DGESL", a=lu["a"], n=len(a), ipvt=lu["ipvt"], b=b, job=0)["b"]
    return {"x": x, "pivots": lu["ipvt"], "info": lu["info"]}


def system(n, seed):
    values = np.random.default_rng(seed).normal(size=(n + 1, n))
    return {"a": values[:n], "b": values[n]}


SOURCE = FortranFiles(*sorted(CODES.glob("linpack/*.f")))
SYSTEMS = st.builds(system, st.integers(1, 12), st.integers(0, 9999))
PAIRS = [Pair("DGEFA", SOURCE, fortran, solve, Tolerance(1e-11, "rounding"), strategy=SYSTEMS)]
