"""Traces as interpretation workstations export them: a row each, after their positions."""

import re
import struct
import warnings
from pathlib import Path

import numpy as np
import pytest

from pyport import InputError
from pyport.io import Traces, read_traces, write_traces
from pyport.io.segy_su.headers import get, line_numbers

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

COUNT = 30
STEPS = np.arange(COUNT)
RANDOM = np.random.default_rng(3)
SAMPLES = {
    "counts": np.rint(900 * RANDOM.standard_normal((COUNT, 20))),
    "reals": RANDOM.standard_normal((COUNT, 20)).round(4),
    "impedances": RANDOM.uniform(4e6, 7e6, (COUNT, 20)).round(),
}
LINES = [120 + STEPS // 10, 700 + STEPS % 10]
MAP = [512300.5 + 24.3 * STEPS, 4100200.5 + 5.8 * STEPS]
POSITIONS = {
    "lines": LINES,
    "lines and map": LINES + MAP,
    "large lines and map": [LINES[0] + 20000, LINES[1] + 12000, *MAP],
    "map and lines": MAP + LINES,
    "map": MAP,
    "number": [41 + STEPS],
    "number and map": [41 + STEPS, *MAP],
    "number, whole metres due north": [41 + STEPS, 0 * STEPS + 512300, 4100200 + 25 * STEPS],
    "number, map and shot point": [41 + STEPS, *MAP, 100 + STEPS / 2],
    "number and local map": [41 + STEPS, 1000.5 + 20 * STEPS, 2000.5 + 15 * STEPS],
    "lines and offset": [0 * STEPS + 120, 700 + STEPS // 10, 100 + 50 * (STEPS % 10)],
}


def read(columns, samples, first_line="", name="t.dat", **options):
    """Return the traces, and the notes on them."""
    np.savetxt(
        name, np.column_stack([*columns, samples]), "%.10g", "\t", header=first_line, comments=""
    )
    with warnings.catch_warnings(record=True, action="always") as notes:
        return read_traces(name, **options), " ".join(str(note.message) for note in notes)


@pytest.mark.parametrize("samples", SAMPLES.values(), ids=SAMPLES)
@pytest.mark.parametrize("columns", POSITIONS.values(), ids=POSITIONS)
def test_positions_are_not_samples(columns, samples):
    traces, notes = read(columns, samples, layout="rows")
    np.testing.assert_array_equal(traces.data, samples)
    assert ("--skip-columns" in notes) == (columns is not LINES)


@pytest.mark.parametrize("columns", [[], *POSITIONS.values()], ids=["none", *POSITIONS])
def test_a_first_line_of_sampling_gives_the_times(columns):
    traces, _ = read(columns, SAMPLES["counts"], "200\t4\t20")
    np.testing.assert_array_equal(traces.data, SAMPLES["counts"])
    assert (traces.dt, traces.start_time) == (0.004, 0.2)


@pytest.mark.parametrize(
    "header", ["", "Inline Xline X(m) Y(m) " + " ".join(f"s{n}" for n in range(20))]
)
def test_positions_go_to_the_headers(header):
    headers = read(LINES + MAP, SAMPLES["reals"], header)[0].headers
    np.testing.assert_array_equal(line_numbers(headers).T, LINES)
    assert set(get(headers, (71, ">i2"))) == {-100}
    np.testing.assert_allclose([get(headers, (byte, ">i4")) / 100 for byte in (181, 185)], MAP)


@pytest.mark.parametrize(
    "samples",
    [
        *SAMPLES.values(),
        np.arange(600.0).reshape(COUNT, 20) + 0.5,
        4e6 + 1e3 * STEPS[:, None] + 1e5 * (np.arange(20) // 5),
        np.where(np.arange(20) < 3, 1.5e6, SAMPLES["impedances"]),
        np.where(np.arange(20) < 1, 1.0, SAMPLES["reals"] / 100),
        1e6 * RANDOM.uniform(1, 1.1, (COUNT, 1)) * 0.3 ** np.arange(20),
    ],
    ids=[*SAMPLES, "ramp", "smooth model", "under water", "spike", "decay"],
)
@pytest.mark.parametrize("columns", [[], LINES], ids=["bare", "after lines"])
def test_samples_are_not_positions(columns, samples):
    np.testing.assert_allclose(read(columns, samples, layout="rows")[0].data, samples, rtol=1e-9)


@pytest.mark.parametrize(
    ("name", "muted", "skipped"), [("t.dat", 8, 2), ("il1200_xl1100.dat", 0, 2), ("t.dat", 0, 0)]
)
def test_a_lone_row_of_counts_loses_its_line_numbers_only_on_evidence(name, muted, skipped):
    row = np.r_[1200, 1100, np.zeros(muted), SAMPLES["counts"][0]]
    traces, notes = read([], row[None], name=name)
    np.testing.assert_array_equal(traces.data[0], row[skipped:])
    assert "1200 and 1100 are read as" in notes


@pytest.mark.parametrize(
    ("first_line", "message"),
    [
        ("200 4 10", "line 1: .* states 10 samples"),
        ("200 4 21", "but the rows have 20"),
        ("30 20", "line 1 has 2 numbers.* heading"),
    ],
)
def test_a_heading_of_numbers_is_never_a_trace(first_line, message):
    with pytest.raises(InputError, match=message):
        read(LINES, SAMPLES["counts"], first_line.replace(" ", "\t"), layout="rows")


@pytest.mark.parametrize(("null", "title"), [(1e30, ""), (-999.25, "# NULL = -999.25")])
def test_undefined_samples_are_nan(null, title):
    undefined = np.broadcast_to(np.arange(20) < 4, (COUNT, 20))
    traces, notes = read(LINES, np.where(undefined, null, SAMPLES["reals"]), title)
    np.testing.assert_array_equal(traces.data, np.where(undefined, np.nan, SAMPLES["reals"]))
    assert "marks undefined samples" in notes


def test_a_missing_coordinate_does_not_make_samples_of_the_others():
    columns = [*LINES, np.where(STEPS == 3, np.nan, MAP[0]), MAP[1]]
    np.testing.assert_array_equal(read(columns, SAMPLES["reals"])[0].data, SAMPLES["reals"])


def test_marks_between_thousands_are_read_or_refused():
    Path("t.txt").write_text("424\t-1 902\t7\t8\n1 080\t1 319\t5\t6")
    assert read_traces("t.txt").data.tolist() == [[424, -1902, 7, 8], [1080, 1319, 5, 6]]
    Path("t.txt").write_text("424;-1.902;7;8\n1.080;319;5;6")
    with pytest.raises(InputError, match="may be a decimal mark or group thousands"):
        read_traces("t.txt")


def test_an_undeclared_null_gets_a_note():
    samples = np.where(np.arange(20) < 4, -999.25, SAMPLES["reals"])
    assert "-999.25 is read as a sample" in read(LINES, samples)[1]


@pytest.mark.parametrize("name", ["t.sgy", "t.su", "t.npy"])
def test_undefined_samples_in_a_binary_file_get_a_note(name):
    samples = np.where(np.arange(20) < 2, 1e30, SAMPLES["reals"]).astype(np.float32)
    write_traces(name, Traces(samples, 0.004))
    with pytest.warns(UserWarning, match="usually marks undefined samples"):
        np.testing.assert_array_equal(read_traces(name).data, samples)


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(("inline", "crossline"), [("9", "21"), ("221", "225"), ("17-18", "19-20")])
def test_line_numbers_may_be_in_any_bytes(ok, refused, segy, order, inline, crossline):
    kind = "h" if "-" in inline else "i"
    numbers = {inline: [10, 10, 11, 11], crossline: [51, 52, 51, 52]}
    header = {int(byte.split("-")[0]): (kind, values) for byte, values in numbers.items()}
    traces = [struct.pack(f"{order}4f", *[number] * 4) for number in range(4)]
    segy(traces, 4, order=order, header=header, text=b"C 1 INLINE IN OTHER BYTES".ljust(3200))
    assert "says 'C 1 INLINE IN OTHER BYTES'; name their bytes with --inline-byte" in refused(
        "convert built.sgy o.sgy --inline 11"
    )
    named = f"--inline-byte {inline} --crossline-byte {crossline}"
    assert re.search("Inlines +10 to 11\nCrosslines +51 to 52", ok(f"info built.sgy {named}"))
    ok(f"convert built.sgy o.sgy --inline 11 --crossline 51 {named}")
    assert read_traces("o.sgy").data.tolist() == [[2] * 4]
    assert "within 1 to 240" in refused("info built.sgy --inline-byte 239")


@pytest.mark.parametrize(
    ("start", "message"),
    [
        (b"U:\x01\0", "is SEG-2, which is not read"),
        (b"000001D ", "is miniSEED"),
        (b"\x01\x02\x03", "is not SEG-Y, SU, .npy or text"),
    ],
)
def test_a_format_that_is_not_read_is_named(refused, start, message):
    Path("1.dat").write_bytes(start + bytes(500))
    assert message in refused("info 1.dat")


def test_no_message_advises_an_option_that_would_not_work(refused, line):
    np.savetxt("square.txt", SAMPLES["reals"])
    Path("earth.csv").write_text("top,impedance\n0,4000\n0.1,5000")
    assert "--layout rows" in refused("info square.txt")
    for command in ("synth earth.csv o.sgy --wavelet", "decon wiener line.sgy o.sgy --signature"):
        said = refused(f"{command} square.txt")
        assert ("--" in said, "rewrite it with `seisport convert`" in said) == (False, True)
    write_traces("nan.sgy", Traces(np.full((2, 99), np.nan), 0.004))
    well = Path(__file__).with_name("inputs") / "checkshot-one-way-time/well.las"
    assert "--zero-nan" in refused("gain nan.sgy o.sgy --power 2")
    assert refused(f"tie {well} nan.sgy --trace 1").endswith("sample 1 is NaN\n")
