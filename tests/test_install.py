"""The built package, used from outside the checkout with and without a compiler."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def install(folder, **build_environment):
    """Build a wheel and install it in a new environment that borrows this one's dependencies."""
    tools = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    pip = [sys.executable, "-m", "pip", "--quiet"]
    subprocess.run(
        [*pip, "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", folder, ROOT],
        env=os.environ | {"PATH": tools} | build_environment,
        check=True,
    )
    venv.create(folder / "venv", symlinks=True)
    python = folder / "venv" / "bin" / "python"
    subprocess.run(
        [*pip, "--python", python, "install", "--no-deps", *folder.glob("*.whl")], check=True
    )
    (packages,) = (folder / "venv").glob("lib/python*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return packages


def installed(folder, *arguments, **environment):
    kept = {key: value for key, value in os.environ.items() if not key.startswith("SEISPORT")}
    command = [folder / "venv" / "bin" / "seisport", *arguments]
    return subprocess.run(
        command, cwd=folder, env=kept | environment, capture_output=True, text=True
    )


@pytest.mark.fortran
def test_wheel_holds_the_fortran_the_decks_and_the_errata(tmp_path):
    packages = install(tmp_path)
    assert (packages / "harness" / "errata.md").is_file()
    assert (packages / "pyport" / "py.typed").is_file()
    assert not list(packages.glob("pyport/**/*.nbi"))
    assert installed(tmp_path, "--version").stdout.startswith("seisport 1.")
    assert installed(tmp_path, "run", "thyss", "--engine", "fortran").returncode == 0
    assert (tmp_path / "FILE7").is_file()
    assert installed(tmp_path, "verify", "--only", "FORK", "--json", "out.json").returncode == 0
    assert json.loads((tmp_path / "out.json").read_text())["oracle"] == "live"

    # As on a machine without gfortran's library: the binaries now ask for one that is not there.
    for binary in [*packages.glob("legacy_fortran/*.so"), *packages.glob("legacy_fortran/*.exe")]:
        binary.write_bytes(binary.read_bytes().replace(b"libgfortran.", b"libgfortrax."))
    done = installed(tmp_path, "verify", "--only", "FORK")
    assert (done.returncode, done.stdout.startswith("RECORDED FORTRAN")) == (0, True)
    done = installed(tmp_path, "run", "thyss", "--engine", "fortran")
    assert (done.returncode, "install gfortran" in done.stderr) == (2, True)


def test_without_a_compiler_or_a_writable_cache_the_port_still_works(tmp_path):
    packages = install(tmp_path, FC=shutil.which("false"))
    # Files in the place of the cache folders stop even root from writing there.
    for cache in list(packages.glob("pyport/**/__pycache__")):
        shutil.rmtree(cache)
        cache.touch()
    nowhere = {"HOME": os.devnull, "XDG_CACHE_HOME": os.devnull, "NUMBA_CACHE_DIR": ""}
    done = installed(
        tmp_path, "verify", "huang1980", "--only", "DECON", "--json", "out.json", **nowhere
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith("RECORDED FORTRAN")
    assert json.loads((tmp_path / "out.json").read_text())["oracle"] == "recorded"
    for refused in (["run", "thyss", "--engine", "fortran"], ["verify", "--oracle", "live"]):
        done = installed(tmp_path, *refused)
        assert (done.returncode, "install gfortran" in done.stderr) == (2, True)


def test_help_loads_no_numerical_library():
    code = (
        "import sys, harness.cli; print({'numpy', 'scipy', 'numba', 'rich'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("group", [[], ["decon"]])
def test_help_cuts_no_description_short(seisport, group):
    status, output, _ = seisport(*group, "--help")
    assert (status, "..." in output.partition("\n")[2]) == (0, False)
