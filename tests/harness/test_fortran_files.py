import numpy as np
import pytest

from harness import FortranFiles
from pyport.errors import InputError

pytestmark = pytest.mark.usefixtures("gfortran")

THIRD = "      REAL FUNCTION THIRD(X)\n      INCLUDE 'n.inc'\n      THIRD = X/N\n      END\n"
KINDS = """module kinds
  use iso_fortran_env, only: real64
  integer, parameter :: dp = real64
end module
"""
STATS = """module stats
  use kinds
contains
  subroutine mean(x, average)
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: average
    average = sum(x) / size(x)
  end subroutine
end module
"""


def _third(source):
    with source.open() as module:
        return module.third(1.0)


def test_promotion_and_the_cache_follow_arguments_and_contents(write):
    write("n.inc", "      PARAMETER (N = 3)\n")
    path = write("third.f", THIRD)
    assert _third(FortranFiles(path)) == float(np.float32(1 / 3))
    source = FortranFiles(path, double=True)
    assert _third(source) == 1 / 3
    built = source.extension().stat().st_mtime_ns
    assert FortranFiles(path, double=True).extension().stat().st_mtime_ns == built
    write("n.inc", "      PARAMETER (N = 7)\n")
    assert _third(source) == 1 / 7
    assert sorted(each.name for each in path.parent.iterdir()) == ["n.inc", "third.f"]


def test_modules_with_named_kinds_and_assumed_shapes(write):
    source = FortranFiles(write("stats.f90", STATS), write("kinds.f90", KINDS))
    with source.open() as module:
        assert module.stats.mean([1.0, 1 + 2**-40]) == 1 + 2**-41


def test_a_signature_file_wraps_untouched_fortran(write):
    old = write("old.f", "      SUBROUTINE HALF(X, Y)\n      Y = X/2\n      END\n")
    signature = (
        "python module legacy\ninterface\nsubroutine half(x, y)\n"
        "real intent(in) :: x\nreal intent(out) :: y\nend subroutine half\n"
        "end interface\nend python module legacy\n"
    )
    with FortranFiles(old, write("old.pyf", signature), double=True).open() as module:
        assert module.half(0.1) == 0.05


def test_a_failed_build_names_its_cause(write):
    with pytest.raises(InputError, match=r"(?s)compiling bad.f90 failed.*bad.f90:2"):
        FortranFiles(write("bad.f90", "subroutine a(x)\nx = = 1\nend\n")).extension()


@pytest.mark.parametrize(
    ("files", "flags"), [((), ()), (("a.c",), ()), (("a.pyf",), ()), (("a.f",), "-O3")]
)
def test_bad_arguments(files, flags):
    with pytest.raises(ValueError, match="must"):
        FortranFiles(*files, flags=flags)
