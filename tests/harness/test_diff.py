import os
import tracemalloc

import numpy as np
import pytest

from harness.compare import unformatted
from pyport.io.traces import Traces, write_traces


@pytest.fixture
def diff(seisport, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(files, *arguments):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True, parents=True)
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        status, output, error = seisport("diff", *arguments)
        return status, output + error

    return run


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ([], 1),
        (["--tolerance", 3, "--scale", "digit"], 0),
        (["--tolerance", 2, "--scale", "digit"], 1),
        (["--tolerance", 0.0016], 0),
        (["--tolerance", 0.0014], 1),
        (["--tolerance", 0.0031, "--scale", "absolute"], 0),
        (["--tolerance", 0.0029, "--scale", "absolute"], 1),
    ],
)
def test_the_tolerance_decides_and_the_first_difference_is_named(diff, options, status):
    files = {"a": "T 1.000 2.000\nT 5.000 0.500\n", "b": "T 1.001 2.000\nT 5.000 0.503\n"}
    found, output = diff(files, "a", "b", *options)
    assert found == status
    assert ("first on line 2, number 2: A 0.500, B 0.503" in output) == bool(status)


def test_encodings_and_line_ends_do_not_count(diff):
    files = {"a": " -0.000 1.5\n", "b": "0.000   1.5\r\n".encode("utf-16")}
    assert diff(files, "a", "b")[0] == 0


def test_folders_are_compared_file_by_file(diff):
    same = {"a/in/F": "1.0", "b/in/F": "1.0", "a/blob": b"\0\1\2" * 9, "b/blob": b"\0\1\2" * 9}
    assert diff(same, "a", "b") == (0, "2 of 2 agree; the largest error is 0 in the last digit.\n")
    status, output = diff({"b/in/F": "1.2", "a/G": "", "b/H": "", "b/blob": b"\0"}, "a", "b")
    assert status == 1
    assert output.splitlines() == [
        "G: only in a",
        "H: only in b",
        "blob: the bytes differ in number: A 27, B 1; the two cannot both be read as numbers",
        "in/F: first on line 1, number 1: A 1.0, B 1.2",
        "    A | 1.0",
        "    B | 1.2",
        "        ^^^",
        "4 of 4 differ.",
    ]


def test_arrays(diff):
    np.save("a.npy", [[1.0, 2.0]])
    np.save("b.npy", [[1.0, 2.0 + 1e-9]])
    assert "index [0, 1]" in diff({}, "a.npy", "b.npy")[1]
    assert diff({}, "a.npy", "b.npy", "--tolerance", 1e-9)[0] == 0
    np.savez("a.npz", x=[1], label="one")
    np.savez("b.npz", x=[2], label="one")
    np.savez("c.npz", y=[1])
    assert diff({}, "a.npz", "a.npz")[0] == 0
    assert "x, first at index [0]" in diff({}, "a.npz", "b.npz")[1]
    assert diff({}, "a.npz", "c.npz")[0] == 1


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ([b"ab", b"cd"], [b"ab", b"ce"], "first at index [1]"),
        (["X 1.5"], ["X 1.7"], "A 1.5, B 1.7"),
        (["1"], [1], "types: A <U1, B int64"),
        ([1.0, np.nan], [1.0, np.nan], "first at index [1]: A nan, B nan"),
        (2**60, 2**60 + 1, f"A {2**60}, B {2**60 + 1}"),
        (np.zeros((0, 2)), np.zeros((2, 0)), "shapes"),
    ],
)
def test_arrays_of_any_type(diff, first, second, message):
    np.save("a.npy", first)
    np.save("b.npy", second)
    status, output = diff({}, "a.npy", "b.npy")
    assert (status, message in output) == (1, True)
    assert diff({}, "a.npy", "a.npy", "--equal-nan")[0] == 0


def test_traces_are_compared_across_formats(diff):
    data = np.ones((3, 40), np.float32)
    write_traces("a.sgy", Traces(data, 0.004))
    write_traces("same.su", Traces(data, 0.004))
    write_traces("faster.sgy", Traces(data, 0.002))
    data[2, 7] = 1.5
    write_traces("other.sgy", Traces(data, 0.004))
    assert diff({}, "a.sgy", "same.su")[0] == 0
    assert "dt, first" in diff({}, "a.sgy", "faster.sgy")[1]
    assert "traces, first at index [2, 7]: A 1.0, B 1.5" in diff({}, "a.sgy", "other.sgy")[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["a", "absent"], "absent does not exist"),
        (["a", "empty"], "two files or two folders"),
        (["empty", "empty"], "no files to compare"),
        (["a", "a", "--tolerance", "nan"], "--tolerance must be finite"),
        (["a", "a", "--scale", "peak"], "needs --tolerance"),
        (["cut.npy", "cut.npy"], "cannot read cut.npy"),
        (["a", "a", "--ignore", "("], "must be a regular expression"),
        (["a", "a", "--ignore-lines", "."], "leave nothing to compare"),
        (["a", "a", "--unformatted", "real"], "layout is a list such as"),
        (["a", "a", "--floor", "1", "--scale", "absolute", "--tolerance", "1"], "adds nothing"),
        (["a", "a", "--widths", "F8.3"], "--widths must be a list such as"),
    ],
)
def test_refusals(diff, tmp_path, arguments, message):
    (tmp_path / "empty").mkdir()
    status, output = diff({"a": "1", "cut.npy": b"\x93NUM"}, *arguments)
    assert (status, message in output) == (2, True)


@pytest.mark.parametrize(
    ("first", "second", "usual", "options", "with_options"),
    [
        ("1.234E-15 0.000E+00", "1.234E-15 9.000E-04", 1, "--tolerance 1e-3 --scale absolute", 0),
        ("0.12345D+03 0.1-100", "123.45 1e-101", 0, "--tolerance 0", 0),
        ("N = 100000\n0.5000", "N = 100000\n0.9000", 1, "--tolerance 1e-5", 1),
        ("100000\n0.5000", "100000\n0.9000", 1, "--tolerance 1e-5", 1),
        ("T = 9999.0\n0.5000", "T = 9999.0\n0.5090", 1, "--tolerance 1e-5", 1),
        ("9E9\n1.00", "9E9\n1.09", 1, "--tolerance 0.08 --scale relative", 1),
        ("9E9\n1.00", "9E9\n1.09", 1, "--tolerance 0.08 --scale relative --floor 0.02", 0),
        ("X = 20451 nT", "X = 20452 nT", 1, "--rounded-integers", 0),
        ("X = 20451 nT", "X = 20453 nT", 1, "--rounded-integers", 1),
        ("1.000 NaN -Infinity", "1.000 nan -inf", 1, "--equal-nan", 0),
        ("1.000 NaN", "1.000 2.0", 1, "--equal-nan", 1),
        ("RUN ON 01-FEB\n1.0", "RUN ON 03-MAR\nRUN AGAIN\n1.0", 1, "--ignore-lines RUN", 0),
        ("RUN ON 01-FEB\n1.0", "RUN ON 03-MAR\n1.2", 1, "--ignore-lines RUN", 1),
        ("340.0 -8.0E-16", "340.0 1.4E-15", 1, "--floor 1e-6", 0),
        ("1001.02000.55", "1001.12000.55", 1, "--widths 1*6,7", 0),
        ("1.0 2.0", "1.0\n2.0", 0, "--aligned", 1),
        ("1.0 CPU 0.31", "1.0 CPU 10.02", 1, "--ignore CPU.*", 0),
        ("1.0, 0.31, 2.0", "1.0, 10.02, 2.0", 1, "--ignore-field 2", 0),
        ("1.0, 0.31, 2.0", "1.0, 10.02, 2.5", 1, "--ignore-field 2", 1),
    ],
)
def test_printed_output_and_the_options_for_it(diff, first, second, usual, options, with_options):
    assert diff({"a": first, "b": second}, "a", "b")[0] == usual
    assert diff({}, "a", "b", *options.split())[0] == with_options


@pytest.mark.parametrize("order", "<>")
def test_unformatted_records_are_compared_as_numbers(diff, order):
    def records(count, last):
        parts = np.array([count], f"{order}i4"), np.array([1.0, last], f"{order}f8")
        marks = [np.array([part.nbytes], f"{order}i4") for part in parts]
        return b"".join(x.tobytes() for p, m in zip(parts, marks, strict=True) for x in (m, p, m))

    files = {"a": records(2, 2.0), "b": records(2, 2.0 + 1e-12), "c": records(3, 2.0)}
    layout = ("--unformatted", "i4", "--unformatted", "f8", "--tolerance")
    assert "--unformatted f8" in diff(files, "a", "b")[1]
    assert diff({}, "a", "b", *layout, 1e-9)[0] == 0
    assert "first in record 2, at index [1]" in diff({}, "a", "b", *layout, 1e-14)[1]
    assert "first in record 1" in diff({}, "a", "c", *layout, 1e-9)[1]
    assert diff({}, "a", "b", "--unformatted", "f8") == (
        2,
        "seisport: record 1 of a has 4 bytes, unlike its layout\n",
    )


def _records(*contents, most=2**30, marker="<i4"):
    """Write records as gfortran does, in subrecords of at most so many bytes."""
    written = b""
    for content in contents:
        parts = [content[at : at + most] for at in range(0, len(content), most)]
        for number, part in enumerate(parts, 1):
            signs = -1 if number < len(parts) else 1, -1 if number > 1 else 1
            before, after = (np.array(sign * len(part), marker).tobytes() for sign in signs)
            written += before + part + after
    return written


@pytest.mark.parametrize("marker", ["<i4", "<i8"])
def test_subrecords_are_joined_and_each_record_has_its_own_peak(diff, monkeypatch, marker):
    monkeypatch.setattr("harness.compare.unformatted._CHUNK_BYTES", 200)
    large, small, long = np.full(6, 1e5), np.full(6, 1e-8), np.r_[np.ones(99), 1e9]
    files = {
        "a": _records(*map(bytes, [large, large, small, long]), most=20, marker=marker),
        "b": _records(*map(bytes, [large, large + 0.1, small, long + 0.001])),
        "c": _records(*map(bytes, [large, large, small * [1, 1, 1, 1, 2, 1], long]), most=16),
        "d": _records(*map(bytes, [large, large, small])),
    }
    options = "--unformatted", "f8", "--tolerance", 1e-5
    assert diff(files, "a", "b", *options)[0] == 0
    assert "first in record 3, at index [4]: A 1e-08, B 2e-08" in diff({}, "a", "c", *options)[1]
    assert "only A has record 4" in diff({}, "a", "d", *options)[1]


def test_the_text_in_a_record_must_be_equal(diff):
    files = {"a": _records(b"NAME" + bytes(8)), "b": _records(b"NOME" + bytes(8))}
    output = diff(files, "a", "b", "--unformatted", "a4,f8")[1]
    assert "text in record 1, item 1, at index [0]: A b'NAME', B b'NOME'" in output


def test_zeros_are_not_searched_for_records_to_their_end(diff, monkeypatch):
    looks, length_at = [], unformatted._Records._length_at
    monkeypatch.setattr(
        unformatted._Records, "_length_at", lambda *at: looks.append(0) or length_at(*at)
    )
    files = {"a": bytes(4_000_000) + b"\1", "b": bytes(4_000_000) + b"\2"}
    assert "first at offset 4000000" in diff(files, "a", "b", "--unformatted", "f4")[1]
    assert len(looks) < 200_000


@pytest.mark.parametrize("orders", ["CC", "FF", "CF", "FC"])
@pytest.mark.parametrize("save", [np.save, np.savez_compressed])
def test_arrays_in_tiles_give_the_first_the_worst_and_the_whole_peak(
    diff, monkeypatch, orders, save
):
    monkeypatch.setattr("harness.compare.array_files._TILE_BYTES", 64)
    first = np.arange(3.0 * 11 * 5).reshape(3, 11, 5)
    second = first.copy()
    second[0, 9, 4] += 1
    second[2, 1, 0] += 2
    names = [side + (".npy" if save is np.save else ".npz") for side in "ab"]
    for name, values, order in zip(names, (first, second), orders, strict=True):
        save(name, np.asarray(values, order=order))
    output = diff({}, *names)[1]
    assert "first at index [0, 9, 4]: A 49.0, B 50.0" in output
    assert "worst at index [2, 1, 0]: A 115.0, B 117.0" in output
    assert f"2 numbers differ, by up to {2 / 164:.3g} of the peak" in output
    status, output = diff({}, *names, "--tolerance", 0.0125)
    assert (status, "2 numbers changed by over 1.25%" in output) == (0, True)


def test_trace_files_are_not_held_in_memory(diff):
    data = np.ones((3000, 1500), np.float32)
    write_traces("a.sgy", Traces(data, 0.004))
    data[-1, -1] = 2
    write_traces("b.sgy", Traces(data, 0.004))
    tracemalloc.start()
    try:
        assert "first at index [2999, 1499]" in diff({}, "a.sgy", "b.sgy")[1]
        assert tracemalloc.get_traced_memory()[1] < data.nbytes
    finally:
        tracemalloc.stop()


def test_the_tolerance_of_samples_excuses_no_other_time_axis(diff):
    write_traces("a.sgy", Traces(np.ones((2, 9)), 0.004))
    write_traces("b.sgy", Traces(np.ones((2, 9)), 0.002, start_time=0.008))
    output = diff({}, "a.sgy", "b.sgy", "--tolerance", 0.01, "--scale", "absolute")[1]
    assert "dt, first" in output
    assert "start time, first" in output


@pytest.mark.parametrize(
    ("first", "second", "status"),
    [
        (b"NAME \0\0 X = 1.500\n", b"NAME \0\0 X = 1.501\n", 0),
        (b"\xb0C 1.500\r\n\x1a", "°C 1.501\n".encode(), 0),
        (b"\x81 1.5\n", b"\x8d 1.5\n", 1),
        (b"\x9d\x03 \xa4" * 9, b"\x9d\x03\t\xa4" * 9, 1),
    ],
)
def test_a_text_is_told_from_other_bytes(diff, first, second, status):
    assert diff({"a": first, "b": second}, "a", "b")[0] == status


def test_a_pipe_can_be_compared(diff):
    reading, writing = os.pipe()
    os.write(writing, b"9.0\n0.501\n")
    os.close(writing)
    try:
        assert diff({"b": "9.0\n0.502\n"}, f"/dev/fd/{reading}", "b", "--tolerance", 2e-4)[0] == 0
    finally:
        os.close(reading)


def test_notes_are_printed_beside_an_agreement(diff):
    assert diff({"a": "2*1.5", "b": "1.5\n1.5"}, "a", "b") == (
        0,
        "b: note: the lines break at different places, which counts only if aligned\n"
        "1 of 1 agree; the largest error is 0 in the last digit.\n",
    )
