"""SUBROUTINE SMOOTH(N, X(N), ALPHA, Y(N), WORK(N), IER)

INTEGER*4 N, IER
REAL*8 X, ALPHA, Y, WORK
"""

from pathlib import Path

import numpy as np
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.signal import lfilter

from harness import FortranFiles, Pair, Tolerance

FOLDER = Path(__file__).parent
SOURCE = FortranFiles(FOLDER / "smooth.f", double=True)
REALS = st.integers(-9999, 9999).map(lambda count: count / 1024)


def port(n, x, alpha):
    """Return a dict of y, ier."""
    if not 0 < alpha <= 1:
        return {"y": np.zeros(n), "ier": 1}
    for _ in range(2):
        x = lfilter([alpha], [1, alpha - 1], x, zi=(1 - alpha) * x[:1])[0][::-1]
    return {"y": x, "ier": 0}


def fortran(f, n, x, alpha):
    out = f.call("SMOOTH", n=n, x=x, alpha=alpha)
    return {name: out[name] for name in ["y", "ier"]}


@st.composite
def inputs(draw):
    """Edit these, so that they are valid and reach every branch."""
    n = draw(st.integers(1, 9))
    alpha = draw(st.integers(0, 11)) / 10
    x = draw(arrays(float, n, elements=REALS))
    return {"n": n, "x": x, "alpha": alpha}


TOLERANCE = Tolerance(1e-12, "rounding")
PAIRS = [Pair("SMOOTH", SOURCE, fortran, port, TOLERANCE, strategy=inputs(), ignore=["work"])]
