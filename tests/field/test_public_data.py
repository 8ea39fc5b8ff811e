"""The test files of segyio, ObsPy and lasio, and field data, where they lie beside the checkout."""

import re

import numpy as np
import pytest
import segyio

from pyport import InputError
from pyport.io import read_traces, read_well, write_traces

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def test_every_file_gives_its_true_values_and_reads_back(shared):
    listed = (shared / "data/SOURCES.md").read_text()
    row = r"(?m)^\| `((?:segyio|obspy)/[^`]+)`.*\| (\d+) x (\d+),.*?sum ([0-9.e+-]*[0-9])"
    facts = re.findall(row, listed)
    assert len(facts) == 52
    for name, count, samples, total in facts:
        found = read_traces(shared / "data" / name, dt=0.004)
        assert found.data.shape == (int(count), int(samples)), name
        assert abs(found.data).sum(dtype=float) == pytest.approx(float(total), 1e-9, 0), name
        write_traces("out.sgy", found, overwrite=True)
        with segyio.open("out.sgy", ignore_geometry=True) as file:
            np.testing.assert_array_equal(file.trace.raw[:], found.data.astype(file.dtype), name)


def test_obspy_values_sample_by_sample(shared):
    expected = sorted((shared / "data/obspy").glob("*.npy"))
    assert len(expected) == 4
    for path in expected:
        np.testing.assert_array_equal(read_traces(path.with_suffix("")).data, np.load(path))


@pytest.mark.parametrize(("name", "size"), [("broken.sgy", 10836), ("text.sgy", 3600)])
def test_broken_files_are_refused(shared, name, size):
    with pytest.raises(InputError, match=rf"expected \d+ bytes.*found {size}"):
        read_traces(shared / "data/segyio" / name)


def test_the_standard_well_in_every_spelling(shared):
    folder = shared / "data/lasio"
    names = [
        "sample",
        "sample_2.0",
        "sample_3.0",
        "sample_cyrillic_depth_unit",
        "comma_decimal_mark",
    ]
    for path in [*(folder / f"{name}.las" for name in names), *folder.glob("encodings*")]:
        well = read_well(path)
        assert well.depth.tolist() == [1669.75, 1669.875, 1670], path
        assert well.velocity == pytest.approx([1e6 / 123.45] * 3)
        assert well.density.tolist() == [2550] * 3


@pytest.mark.parametrize(("name", "gap"), [("spiking", ""), ("gapped", "--gap 0.024")])
def test_viking_graben_agrees_with_supef(ok, shared, name, gap):
    np.save("in.npy", np.load(shared / "data/marine/mobil.npy"))
    ok(f"decon wiener in.npy out.npy --dt 0.004 --length 0.16 {gap}")
    supef = np.load(shared / f"reference/seismic-unix/mobil_{name}.npy")
    assert (abs(np.load("out.npy") - supef).max(axis=1) < 1e-3 * abs(supef).max(axis=1)).all()


def test_the_f3_export(shared):
    found = read_traces(shared / "data/f3/export_inline362.ascii")
    assert (found.data.shape, abs(found.data).sum(), found.dt) == ((951, 463), 696961487, None)
