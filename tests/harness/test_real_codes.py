"""Six public codes, unedited: each pair is short, passes, and catches a bug planted in its port."""

import dataclasses
import re
import sys
from pathlib import Path

import numpy as np
import pytest

from harness import check_pair
from harness.checking.suites import file_suite

FOLDER = Path(__file__).with_name("real_codes")
# The output that the bug spoils, and how.
BUGS = {
    "linpack": ("pivots", lambda pivots: pivots - 1),
    "minpack": ("x", lambda x: x * (1 + 1e-7)),
    "quadpack": ("result", lambda area: np.float32(area)),
    "bspline": ("value", lambda value: value + 1e-9),
    # The mass density is twenty decades below the others.
    "msis": ("densities", lambda densities: densities * (np.arange(9) != 5)),
    # The vertical field loses its sign.
    "igrf12": ("OUT", lambda text: re.sub(r"(Z = +)-?", r"\1", text)),
}


@pytest.mark.usefixtures("gfortran")
@pytest.mark.parametrize("code", BUGS)
def test_from_unedited_source_to_a_pass_and_a_caught_bug(code, shared, monkeypatch):
    monkeypatch.setenv("SEISPORT_TEST_CODES", str(shared / "data" / "fortran"))
    monkeypatch.setattr(sys, "path", [*sys.path])
    path = FOLDER / f"{code}.py"
    assert len(path.read_text().splitlines()) <= 25
    (pair,) = file_suite(path).pairs
    check = check_pair(pair, examples=8)
    assert (check.failure, check.cases) == ("", 8)

    output, spoil = BUGS[code]

    def wrong(**inputs):
        right = pair.python(**inputs)
        return {**right, output: spoil(right[output])}

    failure = check_pair(dataclasses.replace(pair, python=wrong), examples=8).failure
    assert failure.startswith(f"{output}: ")
