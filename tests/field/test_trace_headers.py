"""What the trace headers say is used, and what is written in them is true."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import segyio

from pyport.io import Traces, process_file, read_traces, write_traces

ONES = np.ones(4, ">f4").tobytes()


def field(path, byte, kind):
    """Read one field of every trace header of a big-endian SEG-Y file, with segyio."""
    with segyio.open(path, ignore_geometry=True) as file:
        return [np.frombuffer(bytes(h.buf), kind, 1, byte - 1)[0].item() for h in file.header]


def su_field(path, byte, kind, samples=50):
    records = np.fromfile(path, np.uint8).reshape(-1, 240 + 4 * samples)
    return records[:, byte - 1 : byte - 1 + np.dtype(kind).itemsize].view(kind)[:, 0].tolist()


def identified(data, codes, name):
    """Write traces with these identification codes."""
    headers = np.zeros((len(data), 240), np.uint8)
    headers[:, 29] = codes
    write_traces(name, Traces(data, 0.004, headers=headers))


def test_weights_are_applied_once(ok, trace_file):
    assert "weights (bytes 169-170) are applied" in ok(
        f"convert {trace_file('weighted.sgy')} o.sgy"
    )
    assert read_traces("o.sgy", weights="apply").data[:, 0].tolist() == [1, 1]
    assert field("o.sgy", 169, ">i2") == [0, 0]
    ok("convert weighted.sgy counts.sgy --weights ignore")
    assert field("counts.sgy", 169, ">i2") == [0, 10]


@pytest.mark.parametrize("order", "><")
def test_weights_of_either_sign_but_not_of_any_size(segy, order):
    counts = np.full(4, 8, order + "i4").tobytes()
    path = segy([counts] * 3, 4, 2, order, header={169: ("h", [3, -2, 20000])})
    with pytest.warns(UserWarning, match="bytes 169-170") as notes:
        assert read_traces(path).data[:, 0].tolist() == [1, 32, 8]
    assert "too large for weights" in str(notes[0].message)


def test_weights_of_floats_are_applied_on_request_and_noted_on_any_trace(segy):
    path = segy([ONES] * 200, 4, header={169: ("h", [0] * 101 + [1] + [0] * 98)})
    with pytest.warns(UserWarning, match="are not applied"):
        assert read_traces(path).data[101, 0] == 1
    assert read_traces(path, weights="apply").data[100:103, 0].tolist() == [1, 0.5, 1]


@pytest.mark.parametrize("command", ["decon wiener", "decon med", "attribute envelope"])
def test_auxiliary_traces_pass_through_and_stay_out_of_designs(ok, line, command):
    spike = 1e6 * np.eye(1, 300, 20, np.float32)
    sweep = np.sin(0.002 * np.arange(300, dtype=np.float32) ** 2)[None]
    identified(np.vstack([spike, sweep, line]), [4, 6] + [1] * 40, "shot.sgy")
    said = ok(f"{command} shot.sgy with.npy")
    assert "time break traces (identification code 4) pass through" in said
    ok(f"{command} line.sgy without.npy")
    found, expected = np.load("with.npy"), np.load("without.npy")
    np.testing.assert_array_equal(found[:2], np.vstack([spike, sweep]))
    np.testing.assert_allclose(found[2:], expected, atol=1e-5 * abs(expected).max())


def test_auxiliary_traces_are_counted_and_can_be_processed(ok, line):
    identified(line[:5], [1, 11, 2, 21, 0], "shot.su")
    assert "Dead traces 1\nAuxiliary   1" in ok("info shot.su")
    with pytest.warns(UserWarning, match="vibrator reference"):
        process_file(np.negative, "shot.su", "some.npy")
    process_file(np.negative, "shot.su", "all.npy", process_auxiliary=True)
    np.testing.assert_array_equal(np.load("some.npy"), line[:5] * np.c_[[-1, -1, 1, 1, -1]])
    np.testing.assert_array_equal(np.load("all.npy"), line[:5] * np.c_[[-1, -1, 1, -1, -1]])
    ok("attribute envelope shot.su out.npy --process-auxiliary")
    assert np.load("out.npy")[3].min() >= 0


@pytest.mark.parametrize(("name", "kind"), [("depth.sgy", "in depth"), ("spectra.su", "spectra")])
def test_data_that_are_not_in_time_get_a_note(ok, trace_file, name, kind):
    for command in (f"decon wiener {trace_file(name)} out.npy", f"info {name} --quick"):
        assert ok(command).count(f"{kind} (identification code") == 1


def test_correlation_sets_both_flags(ok, trace_file):
    ok(f"vibro {trace_file('uncorrelated.sgy')} out.sgy --sweep 10,40,1")
    np.save("bare.npy", read_traces("uncorrelated.sgy").data)
    ok("vibro bare.npy bare.sgy --sweep 10,40,1 --dt 0.004")
    for name in ("out.sgy", "bare.sgy"):
        assert Path(name).read_bytes()[3248:3250] == b"\0\2"
        assert field(name, 125, ">i2") == [2]


def test_the_pilot_trace_is_cut_to_length_but_not_correlated(ok, line):
    pilot = np.pad(np.sin(0.004 * np.arange(200, dtype=np.float32) ** 2), (0, 100))
    identified(np.vstack([pilot, line[:2]]), [6, 1, 1], "shot.sgy")
    ok("vibro shot.sgy out.sgy --pilot-trace 1 --length 0.2")
    np.testing.assert_array_equal(read_traces("out.sgy").data[0], pilot[:51])
    assert field("out.sgy", 125, ">i2") == [0, 2, 2]


@pytest.mark.parametrize(
    ("name", "start"), [("rev0_junk_scalar.sgy", 300), ("private_counter.sgy", 200)]
)
def test_a_false_time_scalar_misleads_no_reader(ok, trace_file, name, start):
    assert f"Start time  {start / 1000} s" in ok(f"info {trace_file(name)}")
    assert "no time scalar" in ok(f"convert {name} out.sgy")
    assert set(field("out.sgy", 215, ">i2")) == {0}
    assert set(field("out.sgy", 109, ">i2")) == {start}
    with segyio.open("out.sgy", ignore_geometry=True) as file:
        assert file.samples[0] == start


def test_private_bytes_that_scale_nothing_are_kept(ok, segy):
    ok(f"convert {segy([ONES] * 3, 4, header={213: ('i', [9, 10, 11])})} out.sgy")
    assert field("out.sgy", 213, ">i4") == [9, 10, 11]


def test_a_time_scalar_makes_revision_0_revision_1(ok, segy):
    path = segy([ONES], 4)
    ok(f"convert {path} whole.sgy --start-time 0.012")
    ok(f"convert {path} part.sgy --start-time 0.0125")
    assert [Path(name).read_bytes()[3500] for name in ("whole.sgy", "part.sgy")] == [0, 1]
    assert read_traces("part.sgy").start_time == 0.0125


def test_revision_0_with_a_true_scalar_as_release_1_0_wrote_it(segy):
    path = segy([ONES] * 2, 4, header={109: ("h", 125), 215: ("h", -10)})
    with pytest.warns(UserWarning, match="taken to scale its start times"):
        assert read_traces(path).start_time == 0.0125


def test_revision_2_inherits_no_private_bytes(ok, segy):
    path = segy([ONES], 4, binary={3261: ("i", 77), 3509: ("h", 5), 3401: ("i", 99)})
    ok(f"convert {path} out.sgy --dt 0.0003333")
    content = Path("out.sgy").read_bytes()
    assert (content[3260:3264], content[3506:3510], content[3403]) == (bytes(4), bytes(4), 99)
    assert read_traces("out.sgy").dt == pytest.approx(0.0003333)


def test_the_survey_type_of_revision_2_1_survives(ok, trace_file):
    ok(f"convert {trace_file('survey_type.sgy')} out.sgy")
    assert int.from_bytes(Path("out.sgy").read_bytes()[3508:3510]) == 257


def test_a_file_without_extended_headers_gains_none(ok, trace_file):
    given = trace_file("full_text_header.sgy").read_bytes()
    assert "text header is full" in ok("attribute envelope full_text_header.sgy out.sgy")
    written = Path("out.sgy").read_bytes()
    assert (len(written), written[:3600]) == (len(given), given[:3600])


def test_a_utf8_text_header_is_shown_and_kept(ok, trace_file):
    ok(f"convert {trace_file('utf8_header.sgy')} out.sgy")
    card = "C 1 Brønn 45° Линия"
    assert card in ok("info utf8_header.sgy")
    assert Path("out.sgy").read_bytes().startswith(card.encode())
    assert "seisport convert" in read_traces("out.sgy").text_header


def test_a_cube_gets_inlines_and_crosslines(ok, trace_file, monkeypatch):
    monkeypatch.setattr("pyport.io.source.BLOCK_SAMPLES", 250)
    cube = np.load(trace_file("cube.npy"))
    ok("convert cube.npy command.sgy --dt 0.004")
    write_traces("library.sgy", Traces(cube, 0.004))
    for name in ("command.sgy", "library.sgy"):
        with segyio.open(name) as file:
            assert (file.ilines.tolist(), file.xlines.tolist()) == ([1, 2, 3], [1, 2, 3, 4])
            np.testing.assert_array_equal(segyio.tools.cube(file), cube.astype(np.float32))


def test_the_fields_of_su_do_not_become_coordinates(ok, trace_file):
    assert "SU's own fields" in ok(f"convert {trace_file('own_fields.su')} out.sgy")
    assert not read_traces("out.sgy").headers[:, 180:].any()


def test_the_fields_of_su_follow_the_data(ok, trace_file):
    given = trace_file("own_fields.su")
    ok(f"convert {given} same.su")
    assert Path("same.su").read_bytes() == given.read_bytes()
    ok(f"convert {given} out.su --traces 1-3 --dt 0.002 --start-time 0.3")
    assert su_field("out.su", 205, "<i4") == [3] * 3
    assert su_field("out.su", 181, "<f4") == pytest.approx([0.002] * 3)
    assert su_field("out.su", 185, "<f4") == pytest.approx([0.3] * 3)
    whole = read_traces(given)
    write_traces("two.su", replace(whole, data=whole.data[:2], headers=whole.headers[:2]))
    assert su_field("two.su", 205, "<i4") == [2] * 2


def test_coordinates_survive_a_passage_through_su(ok, segy):
    place = {181: 50_000_000, 185: 990_000_000, 189: 111, 193: -875}
    path = segy([ONES] * 2, 4, header={byte: ("i", value) for byte, value in place.items()})
    assert "segyclean" in ok(f"convert {path} out.su --su-endian little")
    ok("convert out.su moved.su --dt 0.001 --start-time 0.1")
    assert "note" not in ok("convert moved.su back.sgy")
    assert {byte: field("back.sgy", byte, ">i4")[1] for byte in place} == place
