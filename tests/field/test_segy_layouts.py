"""Files whose headers are wrong about where the traces lie, or about what the samples are."""

import contextlib
import warnings
from pathlib import Path

import numpy as np
import pytest

from pyport import InputError
from pyport.io import Traces, read_traces, write_traces

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

NOISE = (1000 * np.random.default_rng(0).standard_normal((30, 60))).astype(np.float32)
STANZA = "((Us: Notes))".ljust(3200).encode("cp037")


def rows(values, kind=">f4"):
    return [row.astype(kind).tobytes() for row in values]


def ibm(values):
    """Return normalised IBM floats, which are exact for whole numbers below 2**24."""
    exponents = np.floor(np.log2(np.maximum(abs(values), 1)) / 4).astype(int) + 1
    fractions = (abs(values) * 16.0 ** (6 - exponents)).astype(int)
    return np.where(values, (values < 0) << 31 | (exponents + 64) << 24 | fractions, 0)


def noted(path, note, **options):
    with pytest.warns(UserWarning, match=note):
        return read_traces(path, **options).data


@pytest.mark.parametrize(
    ("name", "kind", "note"),
    [("junk_in_3501_3506.sgy", "<f4", "from byte 3601"), ("one_extra_byte.sgy", ">f4", "1 byte")],
)
def test_sound_traces_are_read_with_a_note(ok, trace_file, name, kind, note):
    samples = np.fromfile(trace_file(name), kind, 480, offset=3600).reshape(4, 120)[:, 60:]
    assert note in ok(f"convert {name} out.sgy")
    np.testing.assert_array_equal(read_traces("out.sgy").data, samples)
    assert Path("out.sgy").read_bytes()[3500:3506] == bytes(6)


@pytest.mark.parametrize("stated_length", [60, 0])
@pytest.mark.parametrize(("stated", "present"), [(1, 0), (-1, 0), (-7, 0), (0, 1), (1, 2), (2, 1)])
def test_a_wrong_count_of_extended_headers(segy, stated, present, stated_length):
    binary, header = {3501: ("B", 1), 3505: ("h", stated)}, {115: ("H", stated_length)}
    path = segy(rows(NOISE), 60, binary=binary, header=header, extended=STANZA * present)
    with pytest.warns(UserWarning, match=f"from byte {3601 + 3200 * present}"):
        write_traces("out.sgy", read_traces(path))
    np.testing.assert_array_equal(read_traces("out.sgy").data, NOISE)
    assert Path("out.sgy").read_bytes().count(STANZA) == present


def test_a_wrong_count_that_also_fits_skips_no_traces(segy):
    path = segy(rows(NOISE), 60, binary={3501: ("B", 1), 3505: ("h", 3)})
    np.testing.assert_array_equal(noted(path, "from byte 3601"), NOISE)


@pytest.mark.parametrize(
    ("stated", "kind", "name"),
    [(5, ">i2", "int16"), (6, ">i2", "int16"), (3, ">f4", "float32"), (1, ">f8", "float64")],
)
def test_a_format_of_the_wrong_size(segy, stated, kind, name):
    path = segy(rows(NOISE, kind), 60, stated)
    np.testing.assert_array_equal(noted(path, f"read as {name}"), NOISE.astype(kind))


def test_a_length_that_would_skip_every_other_trace_is_not_taken(segy):
    stale_in_traces = segy(rows(NOISE), 60, header={115: ("H", 180)})
    np.testing.assert_array_equal(read_traces(stale_in_traces).data, NOISE)
    stale_in_file = segy(rows(NOISE), 60, binary={3221: ("H", 180)})
    np.testing.assert_array_equal(noted(stale_in_file, "the 60 of the trace headers"), NOISE)


def test_four_bytes_of_unknown_kind_are_refused(segy):
    for stated in (3, 4):
        with pytest.raises(InputError, match="--sample-format"):
            read_traces(segy(rows(NOISE, ">i4"), 60, stated))


@pytest.mark.parametrize("stated_length", [60, 0])
@pytest.mark.parametrize("trailers", [3, -1])
def test_trailers_are_not_taken_for_traces(segy, trailers, stated_length):
    binary = {3501: ("B", 2), 3513: ("Q", 30), 3529: ("i", trailers)}
    path = segy(rows(NOISE), 60, binary=binary, header={115: ("H", stated_length)})
    path.write_bytes(path.read_bytes() + 3 * STANZA)
    np.testing.assert_array_equal(noted(path, "trailers are not read"), NOISE)


def test_a_stale_number_of_traces(segy):
    path = segy(rows(NOISE), 60, binary={3501: ("B", 2), 3513: ("Q", 7)})
    assert len(noted(path, "states 7 traces, but holds 30")) == 30
    path = segy(rows(NOISE), 60, binary={3501: ("B", 2), 3513: ("Q", 31)})
    with pytest.raises(InputError, match=r"states 31 traces.*--recover"):
        read_traces(path)
    assert len(noted(path, "truncated", recover=True)) == 30


@pytest.mark.parametrize("suffix", ["sgy", "su"])
@pytest.mark.parametrize("tail", [b"\r\n", bytes(100), bytes(400), b"Written on tape 12. " * 9])
def test_padding_is_no_truncation(suffix, tail):
    path = Path(f"padded.{suffix}")
    write_traces(path, Traces(NOISE, 0.004))
    path.write_bytes(path.read_bytes() + tail)
    np.testing.assert_array_equal(noted(path, f"ends with {len(tail)} bytes"), NOISE)


@pytest.mark.parametrize(
    ("suffix", "lost"),
    [*((suffix, lost) for suffix in ("sgy", "su") for lost in (1, 240, 300, 460)), ("npy", 100)],
)
def test_whole_traces_are_recovered_only_on_request(suffix, lost):
    path = Path(f"cut.{suffix}")
    write_traces(path, Traces(NOISE, 0.004))
    path.write_bytes(path.read_bytes()[:-lost])
    with pytest.raises(InputError, match=r"truncated.*--recover"):
        read_traces(path)
    np.testing.assert_array_equal(noted(path, "traces 1 to 29", recover=True), NOISE[:29])


def test_recovery_on_the_command_line(ok, refused, trace_file):
    samples = np.fromfile(trace_file("cut_short.sgy"), ">f4", 360, offset=3600).reshape(3, 120)
    assert "truncated in trace 4" in refused("info cut_short.sgy")
    for option in ("--traces 1-3", "--recover"):
        assert "traces 1 to 3 are whole" in ok(f"convert cut_short.sgy out.npy --force {option}")
        np.testing.assert_array_equal(np.load("out.npy"), samples[:, 60:])
    assert "choose from 1-3" in refused("convert cut_short.sgy more.npy --traces 1-4")


def test_a_wrong_length_is_not_recovered_as_a_truncation(segy):
    path = segy(rows(NOISE), 60, binary={3221: ("H", 63)}, header={115: ("H", 0)})
    with pytest.raises(InputError, match="its header is wrong"):
        read_traces(path, recover=True)


def test_unequal_intervals_are_refused(ok, refused, trace_file):
    trace_file("merged.sgy")
    assert "trace 3 states an interval of 2000 us" in refused("convert merged.sgy out.sgy")
    assert "note" not in ok("convert merged.sgy first.sgy --traces 1-2")
    assert "different intervals" in ok("convert merged.sgy last.sgy --traces 3-4 --dt 0.002")
    assert [read_traces(name).dt for name in ("first.sgy", "last.sgy")] == [0.004, 0.002]


def test_su_intervals_must_be_equal_too_unless_unstated_or_dead():
    write_traces("in.su", Traces(NOISE, 0.004))
    records = np.fromfile("in.su", ">u2").reshape(30, -1)
    records[5, 58], records[6, [14, 58]] = 0, (2, 1000)
    records.tofile("in.su")
    assert read_traces("in.su").dt == 0.004
    records[20, 58] = 2000
    records.tofile("in.su")
    with pytest.raises(InputError, match="trace 21 states an interval of 2000 us, expected 4000"):
        read_traces("in.su")


def test_ieee_floats_labelled_ibm(ok, trace_file):
    name = trace_file("ieee_labelled_ibm.sgy")
    assert "give --sample-format 5" in ok(f"info {name}")
    first = read_traces(name, sample_format=5).data[0, :3]
    assert first == pytest.approx([125.73, -132.1, 640.42], abs=0.01)


@pytest.mark.parametrize(
    ("stated", "samples", "note"),
    [
        (5, rows(ibm(NOISE.round()), ">u4"), "look like IBM float; if so, give --sample-format 1"),
        (2, rows(NOISE), "look like float32"),
        (5, rows(NOISE, ">i4"), "absurdly large or small"),
        (5, rows(abs(NOISE), ">i4"), "absurdly large or small"),
        (1, rows(NOISE, ">i4"), "absurdly large or small"),
    ],
)
def test_samples_that_cannot_have_their_format(ok, segy, stated, samples, note):
    assert note in ok(f"info {segy(samples, 60, stated)}")


def test_su_with_samples_in_the_other_order(trace_file):
    data = noted(trace_file("mixed_order.su"), "only as little-endian")
    assert data[0, :3].tolist() == [126, -132, 640]
    np.testing.assert_array_equal(
        noted("mixed_order.su", "absurdly", endian="big"), data.byteswap()
    )


@pytest.mark.parametrize(("code", "kind"), [(5, "<f4"), (6, "<f8"), (1, "<u4")])
def test_segy_with_samples_in_the_other_order(segy, code, kind):
    values = NOISE.round() if code == 1 else NOISE
    path = segy(rows(ibm(values) if code == 1 else values, kind), 60, code)
    np.testing.assert_array_equal(noted(path, "only as little-endian"), values)


@pytest.mark.parametrize(
    "values",
    [
        1e-30 * NOISE,
        5000 + abs(NOISE) / 2,
        np.sign(NOISE),
        np.where(NOISE > 0, 1e30, NOISE),
        np.full_like(NOISE, 1e-30),
        np.exp(-np.linspace(0, 110, NOISE.size)).reshape(NOISE.shape),
    ],
    ids=["tiny", "impedance", "signs", "nulls", "constant", "underflowing"],
)
def test_unusual_true_floats_raise_no_doubt(values):
    warnings.filterwarnings("ignore", ".*marks undefined samples")
    for name in ("out.sgy", "out.su"):
        write_traces(name, Traces(values, 0.004))
        np.testing.assert_array_equal(read_traces(name).data, values.astype(np.float32))


def test_damage_to_the_file_header_gives_the_true_traces_or_a_refusal(segy):
    rng = np.random.default_rng(3)
    path = segy(rows(NOISE), 60, binary={3501: ("B", 1)})
    sound, readable = path.read_bytes(), 0
    layout_bytes = [3220, 3221, *range(3268, 3272), *range(3500, 3532)]
    for _ in range(300):
        content = bytearray(sound)
        content[3500] = rng.integers(3)
        for byte in rng.choice(layout_bytes, 2):
            content[byte] = rng.choice([1, 2, 3, 255, rng.integers(256)])
        path.write_bytes(content)
        with warnings.catch_warnings(action="ignore"), contextlib.suppress(InputError):
            np.testing.assert_array_equal(read_traces(path).data, NOISE)
            readable += 1
    assert readable > 200
