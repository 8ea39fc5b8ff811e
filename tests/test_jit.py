"""A Numba cache that is damaged or full, or a Numba that has changed, costs only time."""

import errno
import importlib.util
import os
import subprocess
import sys

import numba
import numpy as np
import pytest
from numba.core.caching import IndexDataCacheFile

SOURCE = """
from pyport._jit import kernel

@kernel
def doubled(value):
    return value + value
"""


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Return a function that imports a kernel anew, as a new process would."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "cached.py").write_text(SOURCE)

    def load():
        spec = importlib.util.spec_from_file_location("cached", tmp_path / "cached.py")
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "cached", module)
        spec.loader.exec_module(module)
        return module.doubled

    return load


def came_from_the_cache(kernel):
    assert kernel(1.25) == 2.5
    return bool(kernel.stats.cache_hits)


def with_zeros_in_the_machine_code(content):
    # The pickle around the code stays valid, so only a checksum can tell.
    return content[:400] + bytes(200) + content[600:]


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        *((suffix, lambda content: b"") for suffix in ("nbi", "nbc")),
        *((suffix, lambda content: content[: len(content) // 2]) for suffix in ("nbi", "nbc")),
        *((suffix, lambda content: b"not a pickle") for suffix in ("nbi", "nbc")),
        ("nbc", with_zeros_in_the_machine_code),
    ],
)
def test_a_damaged_cache_is_compiled_round_and_mended(fresh, tmp_path, suffix, damage):
    assert not came_from_the_cache(fresh())
    assert came_from_the_cache(fresh())
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert not came_from_the_cache(fresh())
    assert came_from_the_cache(fresh())


def test_the_code_of_another_signature_is_not_run(fresh, tmp_path):
    kernel = fresh()
    assert (kernel(1), kernel(1.25)) == (2, 2.5)
    whole, real = sorted(tmp_path.rglob("*.nbc"))
    real.write_bytes(whole.read_bytes())
    assert not came_from_the_cache(fresh())


@pytest.mark.parametrize("damaged", [False, True])
def test_a_full_disk_only_leaves_the_kernel_uncached(fresh, tmp_path, monkeypatch, damaged):
    def full(self, path):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    if damaged:
        came_from_the_cache(fresh())
        next(tmp_path.rglob("*.nbi")).write_bytes(b"")
    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full)
    assert not came_from_the_cache(fresh())
    assert not came_from_the_cache(fresh())


def test_a_cached_deconvolution_loads_neither_the_compiler_nor_scipy_s_routines():
    code = (
        "import sys, pyport; print(pyport.wiener_filter([0.5**n for n in range(50)], 1.0, 1.0)[1]);"
        "print({'numba.np.arraymath', 'scipy.linalg', 'scipy.fft'} & set(sys.modules))"
    )
    for _ in ("perhaps compiling", "cached"):
        value, loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split(
            "\n"
        )[:2]
        np.testing.assert_allclose(float(value), -0.5 / 1.001)
    assert loaded == "set()"


CHANGES = {
    "moved": "sys.modules['numba.core.caching'] = None; del numba.extending.lower_builtin",
    "broken when compiling": "numba.version_info = (9, 0); import llvmlite.ir;"
    "del llvmlite.ir.IRBuilder.shuffle_vector",
}


@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_a_numba_with_other_internals_gives_the_same_numbers(change, tmp_path):
    code = (
        f"import sys, numba, numpy; numba.njit(lambda: 0)(); {change};"
        "from pyport._jit import kernel; from pyport._simd import load, total;"
        "print(kernel(lambda x: total(load(x, 1) * load(x, 0)))(numpy.arange(9.0)))"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True
    )
    assert done.stdout == "168.0\n", done.stderr
    assert "the filters are slower" in done.stderr
