"""Parts of a file, and the mute that a method's output keeps."""

from pathlib import Path

import numpy as np
import pytest

from pyport.io import Traces, read_traces, write_traces
from pyport.io.reading import open_traces
from pyport.io.segy_su.headers import line_numbers


def test_chosen_traces_keep_their_numbers_and_times():
    cube = np.arange(3 * 4 * 10.0).reshape(3, 4, 10)
    write_traces("cube.sgy", Traces(cube, 0.004, 0.1))
    part = open_traces(Path("cube.sgy")).chosen([6, 7, 1]).during((0.108, 0.116))
    block = part.read(0, 3)
    assert block.data.tolist() == [[62, 63, 64], [72, 73, 74], [12, 13, 14]]
    assert line_numbers(block.headers).tolist() == [[2, 3], [2, 4], [1, 2]]
    assert [part.start_time, *block.starts] == [0.108] * 4


def test_a_time_range_is_the_same_for_traces_that_start_differently(segy):
    ramp = np.arange(1, 7, dtype=">f4").tobytes()
    source = open_traces(segy([ramp] * 3, 6, header={109: ("h", [4, 0, 8])}))
    block = source.during((0.006, 0.012)).read(0, 3)
    assert block.data.tolist() == [[2, 3, 4, 5], [4, 5, 6, 0], [0, 1, 2, 3]]
    assert line_numbers(block.headers) is None


def test_frequency_is_zero_inside_a_kept_mute(ok, trace_file):
    ok(f"attribute frequency {trace_file('muted.sgy')} plain.npy")
    ok("attribute frequency muted.sgy kept.npy --keep-mute")
    plain, kept = np.load("plain.npy"), np.load("kept.npy")
    assert plain[:, :140].any()
    assert not kept[:, :140].any()
    live = read_traces("muted.sgy").data != 0
    np.testing.assert_array_equal(kept[live], plain[live])


@pytest.mark.parametrize(
    "command",
    [
        "decon wiener {} --band 5,10,60,80",
        "decon med {}",
        "inverse-q {}",
        "attribute envelope {}",
        "vibro {} --sweep 10,40,0.2",
        "invert {} --wavelet 5,10,50,60 --max-layers 4 --max-iterations 2",
    ],
)
def test_top_and_tail_mutes_are_kept_but_not_chance_zeros(ok, line, command):
    data = line[:2] + 0.01
    data[0, :50] = data[1, :80] = data[1, 200:] = 0
    mute = data == 0
    data[:, 120] = 0
    write_traces("in.su", Traces(data, 0.004))
    ok(command.format("in.su plain.su"))
    ok(command.format("in.su kept.su --keep-mute"))
    plain, kept = (read_traces(name).data for name in ("plain.su", "kept.su"))
    mute = mute[:, : plain.shape[1]]
    assert plain[mute].any()
    np.testing.assert_array_equal(kept, np.where(mute, 0, plain))
