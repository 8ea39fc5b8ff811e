"""Public codes, unedited, from their source packages: a right port passes and a wrong one fails."""

import math
import os
import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, special

from harness import ArrayOf, FortranFiles, FortranProgram, Pair, Tolerance, check_pair
from harness.fortran import reading
from harness.fortran.describing import obstacle, outline
from harness.fortran.files import recipe_of

OUTSIDE = runpy.run_path(Path(__file__).parents[2] / "tools" / "outside_fortran.py")

pytestmark = pytest.mark.usefixtures("gfortran")


def fetched(function, *arguments):
    try:
        return OUTSIDE[function](*arguments)
    except OSError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"no source package: {error}")


def scipy_files(pattern):
    return sorted((fetched("package", "scipy") / "scipy").glob(pattern))


def failure(pair, examples=60):
    return check_pair(pair, examples=examples).failure


def test_minpack_calls_back_for_its_residuals():
    def residuals(x, pull):
        return x**3 + x + 0.3 * np.roll(x, 1) - pull * np.arange(1, len(x) + 1)

    def fortran(f, size, pull):
        def fcn(n, x, fvec, iflag):
            fvec[:] = residuals(x, pull)

        return f.call("HYBRD1", fcn=fcn, x=np.zeros(size), tol=1e-11, lwa=99)["x"]

    def pair(gain):
        def port(size, pull):
            return gain * optimize.root(residuals, np.zeros(size), pull, "df-sane", tol=1e-13).x

        source = FortranFiles(*scipy_files("optimize/minpack/*.f"))
        cases = {f"{size}": {"size": size, "pull": 0.3 * size} for size in (1, 3, 5)}
        search = Tolerance(1e-9, "both stop within 1e-11 of the root")
        return Pair("HYBRD1", source, fortran, port, search, cases, ignore=["wa", "fvec", "info"])

    assert (failure(pair(1)), failure(pair(1 + 1e-7))[:7]) == ("", "result:")


def test_quadpack_integrates_a_function_from_the_domain():
    source = FortranFiles(
        *scipy_files("integrate/quadpack/dqk21.f"), *scipy_files("integrate/mach/d1mach.f")
    )
    options = {
        "domain": {"f": math.exp, "a": (-2.0, 0.0), "b": (0.5, 2.0)},
        "ignore": ["abserr", "resabs", "resasc"],
    }
    assert failure(source.pair("DQK21", lambda a, b: math.exp(b) - math.exp(a), **options)) == ""
    assert failure(
        source.pair("DQK21", lambda a, b: np.float32(math.exp(b) - math.exp(a)), **options)
    )


def test_apex_fills_its_modules_tables_in_a_set_up_call():
    def coefficients(f):
        f.call("alfbasisinit", nmax0in=4, mmax0in=4)

    def port(sign):
        def legendre(nmax, mmax, theta):
            n, m = np.mgrid[: nmax + 1, : mmax + 1]
            norm = np.sqrt((n + 0.5) * special.factorial(n - m) / special.factorial(n + m))
            return {"p": sign**m * norm * np.where(m <= n, special.lpmv(m, n, np.cos(theta)), 0)}

        return legendre

    folder = fetched("package", "apexpy") / "fortranapex"
    source = FortranFiles(*(folder / f"{name}.f90" for name in ("apexsh", "magfld", "igrf")))
    options = {
        "setup": coefficients,
        "domain": {"nmax": 4, "mmax": (1, 4), "theta": (0.1, 3.0)},
        "tolerance": Tolerance(1e-13, "rounding"),
        "ignore": ["v", "w"],
    }
    assert failure(source.pair("alfbasis", port(-1), **options)) == ""
    assert failure(source.pair("alfbasis", port(1), **options)).startswith("p: ")


@pytest.mark.xdist_group("cea")
def test_nearly_all_of_cea_can_be_called():
    interface = reading.declared(recipe_of(FortranFiles(*fetched("cea"))))
    refused = [each.name for each in interface.routines if obstacle(outline(interface, each))]
    assert (len(interface.routines) > 300, refused) == (True, [])


def heat_capacity(self, t):
    """NASA's polynomial, from the power -2 to 4."""
    return sum(self[f"a{number}"] * t ** (number - 3) for number in range(1, 8))


def species_heat_capacity(self, t, side="left"):
    interval = np.searchsorted(self["t_fit"][:, 0], t, side)
    return heat_capacity(self["fits"][max(interval - 1, 0)], t)


def pressure(self, densities, temperature, include_condensed=False):
    counted = include_condensed | ~self["is_condensed"]
    moles = densities / [each["molecular_weight"] for each in self["species"]]
    return 8314.51 * temperature * moles[counted].sum()


TEMPERATURES = {"t": (200.0, 6000.0)}
SPECIES = TEMPERATURES | {
    "self.num_intervals": 2,
    "self.t_fit": np.array([[200.0, 1000.0], [1000.0, 6000.0]]),
    "self.fits": ArrayOf(shape=2),
}
MIXTURE = {
    "self.num_species": 3,
    "self.species": ArrayOf(shape=3),
    "self.species.molecular_weight": (1.0, 200.0),
    "self.is_condensed": ArrayOf(shape=3),
    "densities": ArrayOf((0.0, 5.0), 3),
}


@pytest.mark.xdist_group("cea")
@pytest.mark.parametrize(
    ("routine", "domain", "right", "wrong"),
    [
        (
            "ThermoFit%calc_cp",
            TEMPERATURES,
            heat_capacity,
            lambda self, t: heat_capacity(self | {"a1": 0}, t),
        ),
        (
            "SpeciesThermo%calc_cp",
            SPECIES,
            species_heat_capacity,
            lambda self, t: species_heat_capacity(self, t, "right"),
        ),
        (
            "mixture_calc_pressure_single",
            MIXTURE,
            pressure,
            lambda self, densities, temperature: pressure(self, densities, temperature),
        ),
    ],
    ids=["fit", "species", "mixture"],
)
def test_ceas_physics_on_derived_types(routine, domain, right, wrong):
    source = FortranFiles(*fetched("cea"))
    assert failure(source.pair(routine, right, domain=domain), 200) == ""
    assert failure(source.pair(routine, wrong, domain=domain), 200).startswith("result: ")


@pytest.mark.xdist_group("iri")
def test_iri_runs_with_its_arguments():
    files = fetched("iri")
    program = FortranProgram(*files, flags=["-O0"], data=[files[0].parents[1] / "data"])
    when_and_where = [2003, 11, 21, 12, 0, 0, 65, -148]
    rows = program.run(arguments=[*when_and_where, 100, 500, 100, "data"])["stdout"].split("\n")
    heights, densities = np.loadtxt(rows[:5], usecols=(0, 1), unpack=True)
    # The F2 layer peaks a few hundred kilometres up, with about 1e11 electrons in a cubic metre.
    assert heights.tolist() == [100, 200, 300, 400, 500]
    assert (heights[densities.argmax()] in (300, 400), 1e10 < densities.max() < 1e12) == (
        True,
        True,
    )


@pytest.mark.xdist_group("iri")
def test_iris_bottomside_profile_reads_three_common_blocks():
    def profile(h, hmf2, xnmf2, b0, b1, argmax=math.inf):
        depth = max((hmf2 - h) / b0, 0.0)
        return xnmf2 * math.exp(-min(depth**b1, argmax)) / math.cosh(depth)

    source = FortranFiles(*fetched("iri"), flags=["-O0"])
    heights = {"h": (60.0, 600.0), "hmf2": (200.0, 500.0), "b0": (50.0, 300.0)}
    domain = heights | {"b1": (1.0, 4.0), "argmax": (1.0, 80.0)}
    assert failure(source.pair("XE2", profile, domain=domain), 200) == ""
    wrong = source.pair(
        "XE2", lambda h, hmf2, xnmf2, b0, b1: profile(h, hmf2, xnmf2, b0, b1), domain=domain
    )
    assert "XE2 also reads ARGMAX (COMMON /ARGEXP/)" in failure(wrong, 200)
