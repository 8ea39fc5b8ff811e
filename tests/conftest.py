import os
from pathlib import Path

import pytest
from hypothesis import settings

import legacy_fortran

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


def pytest_runtest_setup(item):
    if item.get_closest_marker("fortran") and not legacy_fortran.available():
        if os.environ.get("CI"):
            pytest.fail("CI needs the live Fortran")
        pytest.skip("the Fortran is not built")


@pytest.fixture(params=["python", pytest.param("fortran", marks=pytest.mark.fortran)])
def engine(request):
    return request.param


@pytest.fixture(scope="session")
def shared():
    """Public data that the project may not redistribute, kept beside the checkout."""
    if not (SHARED / "data").is_dir():
        pytest.skip("the public data folder is not beside the checkout")
    return SHARED


@pytest.fixture
def seisport(capsys, monkeypatch):
    """Run the command in this process; returns (status, stdout, stderr)."""
    from harness.cli import main

    def run(*arguments):
        monkeypatch.setattr("sys.argv", ["seisport", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return (stopped.value.code, *capsys.readouterr())

    return run
