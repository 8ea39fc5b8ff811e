"""The other side of each pair in this folder: SciPy, a closed form, a C port or a second build."""

import ctypes
import functools
import math
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from scipy import linalg, optimize
from scipy.interpolate import make_interp_spline

from harness import FortranProgram

CODES = Path(os.environ["SEISPORT_TEST_CODES"])


def solve(a, b):
    factors = linalg.lu_factor(a)
    return {"x": linalg.lu_solve(factors, b), "pivots": factors[1] + 1, "info": 0}


def root(size, pull):
    def residuals(x):
        return x**3 + x + 0.3 * np.roll(x, 1) - pull * np.arange(1, size + 1)

    found = optimize.root(residuals, np.zeros(size), method="df-sane", tol=1e-13)
    return {"x": found.x, "converged": found.success}


def integral(power, b):
    rise = power + 1
    return {"result": b**rise * (math.log(b) - 1 / rise) / rise, "ier": 0}


def interpolate(y, at):
    x = np.arange(len(y)) ** 1.5
    spline = make_interp_spline(x, y, k=3)
    return {"value": spline(at * x[-1]), "knots": spline.t[:-4], "flags": [0, 0]}


@functools.cache
def _c_port():
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder, "msis.so")
        files = CODES.glob("msis/*.c")
        subprocess.run(["gcc", "-w", "-shared", "-fPIC", *files, "-lm", "-o", target], check=True)
        return ctypes.CDLL(str(target))


def atmosphere(day, alt, lat, flux):
    given = np.zeros((), "2i4, 8f8, u8")
    given["f0"], given["f1"] = (0, day), (29000, alt, lat, -70, 16, flux, flux, 4)
    switches = np.zeros((), "24i4, 48f8")
    switches["f0"][1:] = 1
    found = np.zeros(11)
    _c_port().gtd7(*(ctypes.c_void_p(each.ctypes.data) for each in (given, switches, found)))
    return {"densities": found[:9], "temperatures": found[9:]}


def field_program(stdin):
    second = FortranProgram(*sorted(CODES.glob("igrf12/*.f")), flags=["-O0"])
    return second.run(stdin)
