import math

from hypothesis import strategies as st
from ports import CODES, integral

from harness import FortranFiles, Pair, Tolerance


def fortran(f, power, b):
    def integrand(x):
        return x**power * math.log(x)

    sizes = {"limit": 50, "lenw": 200}
    out = f.call("DQAGS", f=integrand, a=0, b=b, epsabs=0, epsrel=1e-10, **sizes)
    return {"result": out["result"], "ier": out["ier"]}


SOURCE = FortranFiles(*sorted(CODES.glob("quadpack/*.f")))
INPUTS = st.fixed_dictionaries({"power": st.floats(-0.5, 3), "b": st.floats(0.1, 1)})
ASKED = Tolerance(1e-10, "the accuracy that DQAGS is asked for")
WORK = ["abserr", "neval", "last", "*work"]
PAIRS = [Pair("DQAGS", SOURCE, fortran, integral, ASKED, {}, INPUTS, ignore=WORK)]
