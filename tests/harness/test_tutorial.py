"""Follows docs/your-own-port.md in a temporary folder, through the installed command."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples" / "smoothing"
PAGE = (ROOT / "docs" / "your-own-port.md").read_text()
RIGHT, WRONG = "(1 - alpha) * x[:1]", "alpha * x[:1]"


def _run(folder, line, **variables):
    assert line in PAGE
    program, *arguments = shlex.split(line)
    scripts = Path(sysconfig.get_path("scripts"))
    start = [scripts / program] if program == "seisport" else [sys.executable, "-m", program]
    environment = os.environ | variables
    return subprocess.run(
        [*start, *arguments], cwd=folder, env=environment, capture_output=True, text=True
    )


def test_the_page_shows_the_files_and_the_fortran_is_plain():
    for name in ("smooth.f", "pairs.py", "test_smooth.py"):
        assert (EXAMPLE / name).read_text() in PAGE
    assert "f2py" not in (EXAMPLE / "smooth.f").read_text()


@pytest.mark.usefixtures("gfortran")
def test_from_fortran_file_to_green_table_and_a_caught_bug(tmp_path):
    folder = shutil.copytree(EXAMPLE, tmp_path / "mine")
    (folder / "pairs.py").unlink()
    _run(folder, "seisport init smooth.f --routine SMOOTH --double --out pairs.py")
    written, edited = ((each / "pairs.py").read_text().splitlines() for each in (folder, EXAMPLE))
    assert [line.split()[0] for line in written if line not in edited] == ["raise", "#", "PAIRS"]

    shutil.copy(EXAMPLE / "pairs.py", folder)
    done = _run(folder, "seisport verify --pairs pairs.py")
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"SMOOTH +given +2000 +100% .* ok", done.stdout)
    assert _run(folder, "seisport record --pairs pairs.py").returncode == 0
    assert _run(folder, "pytest test_smooth.py", PATH="").returncode == 0

    assert f"`{RIGHT}`" in PAGE
    assert f"`{WRONG}`" in PAGE
    (folder / "pairs.py").write_text((EXAMPLE / "pairs.py").read_text().replace(RIGHT, WRONG))
    done = _run(folder, "seisport verify --pairs pairs.py")
    assert done.returncode == 1
    assert "input (generated):\n  n = 1\n" in done.stdout
    assert _run(folder, "pytest test_smooth.py").returncode == 1
