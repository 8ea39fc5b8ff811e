"""SUBROUTINE SMOOTH(N, X(N), ALPHA, Y(N), WORK(N), IER)"""

from pathlib import Path

from scipy.signal import lfilter

from harness import FortranFiles

FOLDER = Path(__file__).parent
SOURCE = FortranFiles(FOLDER / "smooth.f", double=True)


def port(n, x, alpha):
    """Return a dict of y, ier.

    Takes
        n      INTEGER*4
        x(n)   REAL*8
        alpha  REAL*8

    Returns
        y(n)  REAL*8
        ier   INTEGER*4
    """
    if not 0 < alpha <= 1:
        return {"ier": 1}
    for _ in range(2):
        x = lfilter([alpha], [1, alpha - 1], x, zi=(1 - alpha) * x[:1])[0][::-1]
    return {"y": x, "ier": 0}


PAIRS = [SOURCE.pair("SMOOTH", port, ignore=["work"], domain={"alpha": (-0.5, 1.5)})]
