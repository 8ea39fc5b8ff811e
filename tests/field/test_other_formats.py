from pathlib import Path

import numpy as np
import pytest

from pyport import InputError
from pyport.io import Traces, read_traces, write_traces


def read(text, encoding="utf-8", **options):
    Path("in.txt").write_text(text, encoding)
    return read_traces("in.txt", **options)


@pytest.mark.parametrize("suffix", ["sgy", "su", "npy", "txt", "csv", "tsv"])
@pytest.mark.parametrize("count", [1, 40])
def test_conversion_there_and_back_is_exact(ok, line, suffix, count):
    ok(f"convert line.sgy there.{suffix} --traces 1-{count}")
    axis = "--dt 0.004 --start-time 0.2" if suffix == "npy" else ""
    ok(f"convert there.{suffix} back.sgy {axis}")
    back = read_traces("back.sgy")
    np.testing.assert_array_equal(back.data, line[:count])
    assert (back.dt, back.start_time) == (0.004, 0.2)


@pytest.mark.parametrize("dt", [None, 0.5, 1 / 3000])
def test_text_keeps_doubles_and_any_interval(dt):
    data = np.cumsum(np.random.default_rng(0).random((2, 50)), axis=1)
    write_traces("out.txt", Traces(data, dt))
    found = read_traces("out.txt")
    np.testing.assert_array_equal(found.data, data)
    assert found.dt == (dt and pytest.approx(dt, rel=1e-9))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_spreadsheet_of_milliseconds(encoding):
    found = read("Caf\xe9\r\nvolts;Time (ms)\r\n1,5;-0,5\r\n2;0\r\n\r\n3D0;0,5\r\n", encoding)
    assert (found.data.tolist(), found.dt, found.start_time) == ([[1.5, 2, 3]], 0.0005, -0.0005)


def test_a_counter_is_not_taken_for_seconds():
    with pytest.warns(UserWarning, match="steps by 4 and names no unit"):
        found = read("0 5\n4 6\n8 4\n")
    assert (found.data.tolist(), found.dt) == ([[5, 6, 4]], None)


def test_a_missing_row_is_refused():
    with pytest.raises(InputError, match=r"data row 4 has 0\.016 after 0\.008"):
        read("0 5\n0.004 6\n0.008 4\n0.016 1\n0.020 2\n")


@pytest.mark.parametrize("text", ["time\n0\n0.004\n", "time,volts\n0.0,\n0.004,\n"])
def test_times_alone_are_not_a_trace(text):
    with pytest.raises(InputError, match="none of samples"):
        read(text)


def test_rows_that_happen_to_begin_in_rising_order_are_traces():
    with pytest.warns(UserWarning, match="each row is read as a trace"):
        assert read("0.01 5 6 7\n0.02 1 2 3\n0.033 4 4 4\n").data.shape == (3, 4)


def test_the_index_of_a_data_frame_is_left_out():
    found = read(",time,volts\n0,0.0,5\n1,0.004,6\n2,0.008,4\n")
    assert (found.data.tolist(), found.dt) == ([[5, 6, 4]], 0.004)


def test_a_bare_table_needs_its_layout():
    text = "5 6 1\n1 2 7\n3 4 0\n2 2 2\n"
    with pytest.raises(InputError, match="--layout"):
        read(text)
    assert read(text, layout="columns").data.shape == (3, 4)
    assert read(text, layout="rows", skip_columns=1).data[0].tolist() == [6, 1]


def test_line_numbers_go_to_the_headers():
    found = read("".join(f"7 {300 + n} 0 1 2 3 4 {n}\n" for n in range(3)))
    assert found.data[2].tolist() == [0, 1, 2, 3, 4, 2]
    assert found.headers[:, 188:196].copy().view(">i4").tolist() == [[7, 300], [7, 301], [7, 302]]


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("kind", ["<f4", ">f8", "<i2"])
def test_arrays_of_any_order_and_shape(ok, order, kind):
    cube = np.asarray(np.arange(60).reshape(3, 4, 5), kind, order)
    np.save("cube.npy", cube)
    np.testing.assert_array_equal(read_traces("cube.npy").data, cube.reshape(12, 5))
    ok("convert cube.npy out.npy")
    np.testing.assert_array_equal(np.load("out.npy"), cube)


@pytest.mark.parametrize("array", [np.array([{}]), np.ones(3, complex), np.ones((0, 4))])
def test_arrays_that_are_not_traces(refused, array):
    np.save("in.npy", array)
    assert "in.npy holds" in refused("info in.npy")


def test_sections_of_thyss(ok, refused):
    ok("run thyss")
    section, cards = read_traces("FILE3"), Path("FILE3").read_text().splitlines()
    assert section.dt == 0.004
    assert section.data.tolist() == [[float(x) for card in cards[6:] for x in card.split()]]
    Path("FILE3").write_text("\n".join(cards[:20]))
    assert "expected 512 samples, found 112" in refused("info FILE3")


def test_the_table_of_huang(ok):
    ok("run huang")
    ok("convert huang_datain1.csv envelope.sgy --traces envelope")
    found, table = read_traces("envelope.sgy"), np.genfromtxt("huang_datain1.csv", delimiter=",")
    assert (found.dt, found.start_time) == (0.05, -1.0)
    np.testing.assert_allclose(found.data[0], table[1:, 6], rtol=1e-6)


def test_vibrolokator_records_take_their_interval_from_the_run():
    values = np.linspace(-1500, 20000, 25).round(7)
    rows = ("".join(f"{x:13.7f}" for x in values[n : n + 10]) + "\n" for n in (0, 10, 20))
    Path("FOR16.DAT").write_text("".join(rows))
    assert read_traces("FOR16.DAT").dt is None
    Path("FOR07.DAT").write_text("50.0\n1875\n12\n375.0\n3.141592654\n2.09\n2.5\n")
    assert read_traces("FOR16.DAT").dt == pytest.approx(1875 / 50 / 8192)
    assert read_traces(Path("FOR16.DAT").rename("copy")).data.tolist() == [values.tolist()]


@pytest.mark.parametrize("name", ["Depth (m)", "Frequency", "time (hours)"])
def test_a_first_column_that_is_not_time_gives_no_interval(name):
    with pytest.warns(UserWarning, match="is not time in a known unit"):
        found = read(f"{name},a\n0,5\n0.05,6\n0.1,4\n")
    assert (found.data.tolist(), found.dt) == ([[5, 6, 4]], None)


@pytest.mark.parametrize(
    "title", ["dt = 2 ms", "# Sampling rate: 500 Hz", "Sample interval (ms) 2"]
)
def test_a_title_may_give_the_interval(title):
    assert read(f"{title}\n5\n6\n4\n").dt == 0.002


def test_named_keys_of_rows_are_not_samples():
    found = read("crossline,inline,x,s1,s2\n300,7,605000,1,2\n301,7,605025,3,4\n")
    assert found.data.tolist() == [[1, 2], [3, 4]]
    assert found.headers[:, 188:196].copy().view(">i4").tolist() == [[7, 300], [7, 301]]
