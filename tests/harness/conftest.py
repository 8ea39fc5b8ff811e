import os
from pathlib import Path

import pytest
from hypothesis import strategies as st

from harness import FortranFiles, Pair, Tolerance
from harness.fortran import toolchain
from harness.studies.strategies import traces

HERE = Path(__file__).parent


@pytest.fixture(scope="session")
def build_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture
def gfortran(build_cache, monkeypatch):
    """For tests that compile: builds go to one temporary cache."""
    if not toolchain.available():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("gfortran is not installed")
    monkeypatch.setenv("XDG_CACHE_HOME", str(build_cache))


@pytest.fixture
def write(gfortran, tmp_path):
    """Write a file in a folder with a blank in its name. Fixed form gets its six columns."""

    def write(name, text, indent=False):
        path = tmp_path / "a folder" / name
        path.parent.mkdir(exist_ok=True, parents=True)
        lines = [f"      {line}" if indent else line for line in text.splitlines()]
        path.write_text("\n".join([*lines, ""]))
        return path

    return write


@pytest.fixture
def habits(gfortran):
    """Old and new Fortran that nobody prepared for the harness."""
    folder = HERE / "fortran"
    return FortranFiles(
        folder / "old.f",
        folder / "new.F90",
        flags=["-I", str(folder / "inc")],
        data=[folder / "coefficient.dat"],
    )


@pytest.fixture
def f(habits):
    with habits.open() as opened:
        yield opened


@pytest.fixture
def awkward(gfortran):
    return FortranFiles(HERE / "awkward.f", double=True)


@pytest.fixture
def twice(awkward):
    """Make a pair for a routine that doubles its input, with any field changed."""

    def make(**changes):
        fields = {
            "name": "TWICE",
            "source": awkward,
            "fortran": lambda f, x: f.twice(x),
            "python": lambda x: 2 * x,
            "tolerance": Tolerance(1e-15, "rounding"),
            "strategy": st.fixed_dictionaries({"x": traces(1, 50)}),
        }
        return Pair(**fields | changes)

    return make


@pytest.fixture
def pairs_file(gfortran, tmp_path, monkeypatch):
    """Write a user's file for that routine in the current folder, given the port's expression."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)

    def write(port="2 * x", name="my pairs.py"):
        Path(name).write_text(
            "import numpy as np\n"
            "from hypothesis import strategies as st\n"
            "from harness import FortranFiles, Pair, Tolerance\n"
            "from harness.studies.strategies import traces\n"
            f"SOURCE = FortranFiles({str(HERE / 'awkward.f')!r}, double=True)\n"
            "def pair(name, port):\n"
            "    inputs = st.fixed_dictionaries({'x': traces(1, 50)})\n"
            "    exact = Tolerance(0.0, 'doubling is exact')\n"
            "    return Pair(name, SOURCE, lambda f, x: f.twice(x), port, exact, {}, inputs)\n"
            "PAIRS = [pair('TWICE, sum', lambda x: x + x), "
            f"pair('TWICE, product', lambda x: {port})]\n"
        )
        return name

    return write


@pytest.fixture
def source(write):
    """Make a source from a few lines of free-form Fortran."""

    def source(text, **options):
        return FortranFiles(write("code.f90", text), **options)

    return source
