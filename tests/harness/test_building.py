"""Old code is built without being told how, or refused with the reason."""

from pathlib import Path

import numpy as np
import pytest
from elftools.elf.elffile import ELFFile

from harness import FortranFiles, check_pair
from harness.fortran import cache, toolchain
from harness.fortran.files import built
from pyport.errors import InputError

THIRD = ["FUNCTION G(X,", " K)", "REAL*8 G, X", "G = X/K", "END"]
CARDS = [f"     {'1' if line[0] == ' ' else ' '}{line}" for line in THIRD]
LONG = f"FUNCTION G(X, K)\nDOUBLE PRECISION G, {'A' * 24}, {'B' * 24}, X\nG = X/K\nEND"
FIRST_CALL = """FUNCTION G(X, K)
REAL*8 G, X, C
LOGICAL FIRST
DATA FIRST /.TRUE./
IF (FIRST) C = K
FIRST = .FALSE.
G = X/C
END"""
PURE = "\nPURE FUNCTION TWICE(X)\nREAL, INTENT(IN) :: X\nT = X\nTWICE = 2*T\nEND"
OVERRUN = """FUNCTION G(X, K)
REAL*8 G, X
COMMON /W/ A(1), B(3)
DO I = 1, K + 1
A(I) = I - 1
END DO
G = X/B(3)
END"""


def _third(*files, **options):
    source = FortranFiles(*files, **options)
    with source.open() as f:
        assert [f.call("G", x=1.6, k=3)["result"] for _ in range(2)] == [1.6 / 3] * 2
    return [note.split()[2].rstrip(",") for note in source.prepare()]


@pytest.mark.parametrize(("name", "label"), [("a.f77", "ABC"), ("A.FOR", "000")])
def test_card_numbers_are_not_code(write, name, label):
    text = "\n".join(f"{card:72}{label}{10 * n:05}" for n, card in enumerate(CARDS))
    assert _third(write(name, text)) == []


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        (LONG, ["-ffixed-line-length-none"]),
        (FIRST_CALL, ["-fno-automatic"]),
        (OVERRUN, ["-O0"]),
        (
            "FUNCTION G(X, K)\nREAL*8 G, X\nDATA M /'ABCD'/\nCALL S(X)\nG = X/K\nEND\n"
            "SUBROUTINE S(I)\nEND",
            ["-std=legacy", "-fdec-char-conversions"],
        ),
    ],
    ids=["long lines", "first call", "overrun in COMMON", "legacy"],
)
def test_the_flags_are_found_and_told(write, text, flags):
    assert _third(write("a.f", text, indent=True)) == flags


def test_flags_that_change_a_type_reach_f2py_too(write):
    text = "subroutine g(x, y)\nreal(kind(1.0)) x\nintent(out) y\ny = x/3\nend"
    with FortranFiles(write("a.f90", text), flags=["-fdefault-real-8"]).open() as f:
        assert f.g(1.6) == 1.6 / 3


def test_all_missing_externals_are_listed_at_once(habits):
    assert "no file defines AXIS, PLOTS; a case that calls one fails" in habits.prepare()


@pytest.mark.parametrize(
    ("first", "second", "reason"),
    [
        ("COMMON /C/ PAD(2), K", "COMMON /C/ I, J, K", "K of [AB] would no longer lie on K"),
        ("REAL*4 Y\nCALL B(Y)", "", r"A has REAL\*4 Y for X of B"),
        ("INTEGER W(9)\nCALL B(W)", "", r"A has INTEGER\*4 W for X of B"),
        ("EQUIVALENCE (R, I)", "", r"A has EQUIVALENCE \(R, I\)"),
        ("READ (7) R", "", "A reads R from an unformatted file"),
    ],
)
def test_double_is_refused_where_it_changes_the_meaning(write, first, second, reason):
    files = (
        write("a.f", f"SUBROUTINE A\n{first}\nEND", indent=True),
        write("b.f", f"SUBROUTINE B(X)\n{second}\nEND", indent=True),
    )
    with pytest.raises(InputError, match=f"double=True would change .*{reason}"):
        FortranFiles(*files, double=True).prepare()


def test_double_says_what_it_leaves_alone(write):
    path = write("a.f", "SUBROUTINE G(X, Y)\nREAL*4 X\nY = X\nEND", indent=True)
    assert FortranFiles(path, double=True).prepare() == (
        "double=True leaves REAL*4 at 4 bytes: X in G",
    )


def test_a_signature_file_that_contradicts_the_compiler_is_refused(write):
    source = write("a.f90", "subroutine g(x)\ndouble precision x\nend")
    lie = "python module s\ninterface\nsubroutine g(x)\nreal x\nend subroutine\nend interface\nend"
    with pytest.raises(InputError, match=r"X of G is REAL\*4, but the compiler makes it REAL\*8"):
        FortranFiles(source, write("s.pyf", lie + " python module")).prepare()


def test_a_missing_data_file_is_named(write):
    with pytest.raises(InputError, match=r"the data file .*absent.dat does not exist"):
        FortranFiles(write("a.f90", "end"), data=["absent.dat"]).prepare()


def test_double_may_bring_a_real_and_a_double_together(write):
    text = "FUNCTION G(X, K)\nREAL*8 G, X\nG = H(X)/K\nEND\nFUNCTION H(X)\nH = X\nEND"
    assert _third(write("a.f", text, indent=True), double=True) == []


def test_a_submodule_procedure_is_called_by_its_name(write):
    module = (
        "module a\ninterface\nreal(8) module function g(x, k)\nreal(8) x\nend\nend interface\nend"
    )
    body = "submodule (a) b\ncontains\nmodule procedure g\ng = x/k\nend procedure\nend"
    assert _third(write("b.f90", body), write("a.f90", module)) == []


@pytest.mark.parametrize("beside", ["", PURE], ids=["alone", "beside PURE"])
def test_a_constant_set_on_an_earlier_call_is_kept(write, beside):
    text = "FUNCTION TOTAL(X)\nIF (X .LT. 0) S = 0\nS = S + X\nTOTAL = S\nEND" + beside
    with FortranFiles(write("a.f", text, indent=True)).open() as f:
        assert [f.call("TOTAL", x=x)["result"] for x in (-1, 3)] == [-1, 2]


def test_integers_overflow_as_they_did(write):
    text = "FUNCTION K(I)\nK = 0\nIF (I .GT. 0 .AND. I*65539 .LT. 0) K = 1\nEND"
    with FortranFiles(write("a.f", text, indent=True)).open() as f:
        assert f.call("K", i=40000)["result"] == 1


def test_what_no_flag_can_restore_is_told(write):
    own = "FUNCTION GAMMA(X)\nGAMMA = X\nEND\nSUBROUTINE SECOND(T)\nT = 5\nEND\n"
    calls = "X = GAMMA(X)\nCALL SECOND(X)\nEND\n"
    users = f"SUBROUTINE A(X)\nEXTERNAL GAMMA, SECOND\n{calls}SUBROUTINE B(X)\n{calls}"
    newer = "SUBROUTINE C\nREAL, ALLOCATABLE :: W(:)\nEND"
    notes = FortranFiles(write("a.f", own + users + newer, indent=True)).prepare()
    assert [note.partition(",")[0] for note in notes] == [
        "B calls gfortran's own GAMMA",
        "B calls gfortran's own SECOND",
        "locals in a.f keep no value between calls",
    ]


def test_a_real_zero_is_a_real_and_an_integer_zero_is_not(write):
    def source(zero):
        text = f"SUBROUTINE A\nCALL B({zero})\nEND\n"
        return FortranFiles(
            write("a.f", text, True), write("b.f", "SUBROUTINE B(X)\nEND", True), double=True
        )

    assert source("0.0").prepare() == ()
    with pytest.raises(InputError, match=r"A has INTEGER\*4 data for X of B"):
        source("0").prepare()


def test_an_old_module_file_beside_the_sources_is_not_read(write):
    old = write("old.f90", "module kinds\ninteger, parameter :: wp = 4\nend")
    toolchain.run([*toolchain.compiler(), "-fsyntax-only", old], old.parent)
    user = write("g.f90", "function g(x, k)\nuse &\n kinds\nreal(wp) g, x\ng = x/k\nend")
    assert _third(user, write("kinds.f90", "module kinds\ninteger, parameter :: wp = 8\nend")) == []


@pytest.mark.parametrize(("end", "tail"), [("\r", ""), ("\r\n", "\x1a"), ("\n", "\x1a\x1ajunk")])
def test_old_line_ends_and_a_labelled_end_in_an_included_file(write, end, tail):
    body = ["FUNCTION G(X, K)", "REAL*8 G, X", "G = X/K", "IF (K .GT. 0) THEN", "GO TO 20"]
    lines = [*(f"      {line}" for line in body), "   20 END IF", "      END", tail]
    main = write("a.f", "")
    main.write_bytes(f"      INCLUDE 'inc/body.inc'{end}{tail}".encode())
    write("inc/body.inc", "").write_bytes(end.join(lines).encode())
    assert _third(main) == []


def test_c_among_the_sources_even_in_an_old_style(write):
    fortran = write("g.f", "FUNCTION G(X, K)\nREAL*8 G, X, OVER\nG = OVER(X, K)\nEND", indent=True)
    write("one.h", "#define ONE 1")
    c = write(
        "c.c",
        '#include "one.h"\ndouble over_(x, k) double *x; int *k; { return *x / same(*k); }\n'
        "same(k) { return ONE * k; }",
    )
    assert _third(fortran, c) == []


def test_openmp_is_found_and_can_be_watched(source):
    code = source(
        "function g(n, x)\nuse omp_lib\nreal(8) g, x(n)\ncall omp_set_num_threads(2)\ng = 0\n"
        "!$omp parallel do reduction(+:g)\ndo i = 1, n\ng = g + x(i)\nend do\nend"
    )
    assert code.prepare() == ("built with -fopenmp, for calls of the OpenMP library",)
    assert check_pair(code.pair("g", lambda x: x.sum()), examples=20).failure == ""


def test_an_internal_procedure_can_be_passed_with_no_executable_stack_asked_for(write):
    outer = (
        "function g(x, k)\nreal(8) g, x, apply\ng = apply(inner)\n"
        "contains\nreal(8) function inner()\ninner = x/k\nend\nend"
    )
    files = (
        write("a.f90", outer),
        write("b.f90", "real(8) function apply(f)\nreal(8) f\napply = f()\nend"),
    )
    assert _third(*files) == []
    with built(FortranFiles(*files)).product.open("rb") as library:
        (stack,) = ELFFile(library).iter_segments("PT_GNU_STACK")
    assert not stack["p_flags"] & 1


def test_options_for_the_run_time_library_act_without_a_main_program(write):
    text = (
        "SUBROUTINE LOAD(X, LINE)\nCHARACTER*11 LINE, FORM*9\nDATA FORM /'(I5 F6.2)'/\n"
        "OPEN (1, FILE='big.dat', ACCESS='DIRECT', RECL=4)\nREAD (1, REC=1) X\n"
        "WRITE (LINE, FORM) 3, X\nEND"
    )
    data = write("big.dat", "")
    np.array([1.5], ">f4").tofile(data)
    options = {"flags": ["-fconvert=big-endian"], "data": [data]}
    with FortranFiles(write("a.f", text, indent=True), **options).open() as f:
        assert f.call("LOAD")["line"] == "    3  1.50"


def test_a_routine_that_the_compiler_takes_for_its_own_gets_advice(write):
    text = "SUBROUTINE S(X)\nX = MATMUL(X)\nEND\nFUNCTION MATMUL(X)\nMATMUL = X\nEND"
    with pytest.raises(InputError, match="the caller needs EXTERNAL MATMUL"):
        FortranFiles(write("a.f", text, indent=True)).prepare()


def test_the_compiler_is_fc_or_has_a_versioned_name(gfortran, tmp_path, monkeypatch):
    real, gcov = toolchain.compiler()[0], toolchain.gcov()
    for version in (9, 99):
        (tmp_path / f"gfortran-{version}").symlink_to(real)
    monkeypatch.delenv("FC", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert toolchain.compiler() == [str(tmp_path / "gfortran-99")]
    monkeypatch.setenv("FC", "gfortran-9")
    assert toolchain.compiler() == [str(tmp_path / "gfortran-9")]
    assert Path(toolchain.gcov()).samefile(gcov)
    monkeypatch.setenv("FC", "ifort")
    with pytest.raises(InputError, match="FC names ifort, which is not installed"):
        toolchain.version()


def test_an_edit_rebuilds_only_what_depends_on_it(write, monkeypatch):
    def compiled_after(kind, divisor):
        module = (
            f"module m\ninteger, parameter :: wp = {kind}\n"
            f"contains\nfunction h(x)\nh = x/{divisor}\nend\nend"
        )
        files = (
            write("m.f90", module),
            write("user.f90", "subroutine u\nuse m\nend"),
            write("other.f90", "subroutine o\nend"),
        )
        tasks, run = set(), toolchain.run
        with monkeypatch.context() as patch:
            patch.setattr(toolchain, "run", lambda *a, **k: tasks.update(a[2:3]) or run(*a, **k))
            FortranFiles(*files).prepare()
        return sorted(task.split()[1] for task in tasks if task.endswith(".f90"))

    assert compiled_after(4, 2) == ["m.f90", "other.f90", "user.f90"]
    assert compiled_after(4, 2) == []
    assert compiled_after(4, 3) == ["m.f90"]
    assert compiled_after(8, 3) == ["m.f90", "user.f90"]


def test_a_damaged_cache_is_rebuilt(write, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    path = write("a.f90", "function g(x, k)\nreal(8) g, x\ng = x/k\nend")
    for pattern in ("library.so", "*.pickle", "*.json", "*"):
        _third(path)
        for file in filter(Path.is_file, (tmp_path / "cache").rglob(pattern)):
            file.write_bytes(file.read_bytes()[:5])
        cache._loaded.clear()
        assert _third(path) == []
