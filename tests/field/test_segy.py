from pathlib import Path

import numpy as np
import pytest
import segyio

from pyport import InputError
from pyport.io import Traces, read_traces, write_traces

ONES = np.ones(4, ">f4").tobytes()
REVISION_TWO = {3501: ("B", 2)}


@pytest.mark.parametrize("order", "><")
@pytest.mark.parametrize(
    ("code", "kind"),
    [(2, "i4"), (3, "i2"), (5, "f4"), (6, "f8"), (8, "i1"), (9, "i8"), (10, "u4"), (11, "u2")],
)
def test_plain_sample_formats(segy, order, code, kind):
    values = np.array([0, 1, 127, 100 if kind[0] == "u" else -100])
    path = segy([values.astype(order + kind).tobytes()] * 2, 4, code, order)
    found = read_traces(path)
    assert found.data.tolist() == [values.tolist()] * 2
    assert found.dt == 0.002


@pytest.mark.parametrize(("order", "name"), [(">", "big"), ("<", "little")])
@pytest.mark.parametrize(("code", "values"), [(7, [-(2**23), -1, 70000]), (15, [2**24 - 1, 0, 5])])
def test_three_byte_samples(segy, order, name, code, values):
    raw = b"".join(value.to_bytes(3, name, signed=code == 7) for value in values)
    assert read_traces(segy([raw], 3, code, order)).data.tolist() == [values]


@pytest.mark.parametrize("order", "><")
def test_ibm_floats_need_not_be_normalised(segy, order):
    words = np.array([0xC276A000, 0x41100000, 0x42010000, 0x40000000], order + "u4")
    assert read_traces(segy([words.tobytes()], 4, 1, order)).data.tolist() == [[-118.625, 1, 1, 0]]


def test_true_fixed_point_is_refused(segy):
    path = segy([np.arange(200, dtype=">u4").tobytes()], 200, 4)
    with pytest.raises(InputError, match="format 4"):
        read_traces(path)
    assert read_traces(path, sample_format=2).data[0, 199] == 199


@pytest.mark.parametrize("encoding", ["ascii", "cp037"])
def test_text_headers_and_an_open_count_of_extended_ones(segy, encoding):
    stanzas = "".join(s.ljust(3200) for s in ("((Us: Notes))", "((SEG: EndText))")).encode(encoding)
    text = "C 1 Client: Nobody".ljust(3200).encode(encoding)
    binary = {3501: ("B", 1), 3505: ("h", -1)}
    found = read_traces(segy([ONES] * 3, 4, binary=binary, text=text, extended=stanzas))
    assert found.data.shape == (3, 4)
    write_traces("out.sgy", found, note="a step")
    with segyio.open("out.sgy", ignore_geometry=True) as file:
        assert bytes(file.text[0][:160]).split() == b"C 1 Client: Nobody C 2 a step".split()
        assert (file.ext_headers, file.tracecount) == (2, 3)
    assert Path("out.sgy").read_bytes()[3600:10000] == stanzas


@pytest.mark.parametrize(("width", "extended"), [(40, 0), (80, 1)])
def test_a_full_text_header_loses_nothing_to_the_note(segy, width, extended):
    card = ("x" * width).ljust(80)
    text = (card * 40).encode("cp037")
    path = segy([ONES], 4, binary={3505: ("h", extended)}, text=text, extended=text * extended)
    write_traces("out.sgy", read_traces(path), note="a step")
    again = read_traces("out.sgy")
    assert [row[:width] for row in again.text_header.split("\n")] == [card[:width]] * 40
    assert "a step".encode("cp037") in Path("out.sgy").read_bytes()
    assert again.data.tolist() == [[1] * 4]


@pytest.mark.parametrize(
    ("in_file", "in_trace", "dt"),
    [(0, 0, None), (0, 500, 0.0005), (63536, 40536, None), (63534, 4000, 0.004), (5e4, 5e4, 0.05)],
)
def test_an_interval_is_never_invented(segy, in_file, in_trace, dt):
    path = segy([ONES], 4, binary={3217: ("H", int(in_file))}, header={117: ("H", int(in_trace))})
    assert read_traces(path).dt == dt
    assert read_traces(path, dt=0.001).dt == 0.001


def test_disagreements_between_headers_are_reported(segy):
    with pytest.warns(UserWarning, match="2000 us and its first trace 4000 us"):
        assert read_traces(segy([ONES], 4, header={117: ("H", 4000)})).dt == 0.002
    with pytest.warns(UserWarning, match="states 9 samples a trace; the 4 of the trace headers"):
        assert read_traces(segy([ONES] * 3, 4, binary={3221: ("H", 9)})).data.shape == (3, 4)


@pytest.mark.parametrize(
    ("binary", "message"),
    [
        ({3505: ("h", 30000), 3221: ("H", 5)}, "30000 extended text headers: expected at least"),
        ({3505: ("h", -1), 3221: ("H", 5)}, "EndText"),
        ({**REVISION_TWO, 3513: ("Q", 2**50)}, rf"states {2**50} traces.*found 4112"),
        ({3225: ("H", 99)}, "sample format is 99"),
    ],
)
def test_a_header_that_claims_too_much_is_refused(segy, binary, message):
    with pytest.raises(InputError, match=message):
        read_traces(segy([ONES] * 2, 4, binary=binary, header={115: ("H", 0)}))


@pytest.mark.parametrize("suffix", ["sgy", "su", "npy"])
def test_truncation_is_refused_with_both_sizes(line, suffix):
    path = Path(f"cut.{suffix}")
    write_traces(path, Traces(line, 0.004))
    whole = path.read_bytes()
    path.write_bytes(whole[:-100])
    with pytest.raises(InputError, match=f"expected {len(whole)} bytes.*found {len(whole) - 100}"):
        read_traces(path)
    for size in (0, 1, 50, 1000):
        path.write_bytes(whole[:size])
        with pytest.raises(InputError):
            read_traces(path)


def test_traces_of_unequal_length_are_refused(segy):
    path = segy([ONES, ONES * 2], 4)
    content = bytearray(path.read_bytes())
    content[3600 + 256 + 115] = 8
    path.write_bytes(content)
    with pytest.raises(InputError, match="trace 2 states 8 samples, expected 4"):
        read_traces(path)


def test_trace_header_extensions_are_passed_over(segy):
    path = segy([bytes(240) + ONES] * 2, 4, binary={**REVISION_TWO, 3507: ("H", 1)})
    with pytest.warns(UserWarning, match="extensions"):
        write_traces("out.sgy", read_traces(path))
    with segyio.open("out.sgy", ignore_geometry=True) as file:
        assert file.trace.raw[:].tolist() == [[1] * 4] * 2


@pytest.mark.parametrize("endian", ["big", "little"])
def test_every_header_field_survives(endian):
    spec = segyio.spec()
    spec.samples, spec.tracecount, spec.format, spec.endian = 4.0 * np.arange(5), 3, 3, endian
    # At 219 segyio has one number of four bytes, where revision 2 has two of two.
    taken = (115, 117, 215, 219, 233, 237)
    free = [int(key) for key in segyio.TraceField.enums() if int(key) not in taken]
    with segyio.create("in.sgy", spec) as file:
        file.bin.update({3201: 77001, 3227: 24})
        for index in range(3):
            file.header[index] = {key: 300 + key + index for key in free} | {115: 5, 117: 4000}
            file.trace[index] = np.arange(5, dtype=np.int16) - index
        expected = [{key: header[key] for key in free} for header in file.header]
    with pytest.warns(UserWarning, match="start at different times"):
        write_traces("out.sgy", read_traces("in.sgy"))
    with segyio.open("out.sgy", ignore_geometry=True) as file:
        assert [{key: header[key] for key in free} for header in file.header] == expected
        assert (file.bin[3201], file.bin[3227], int(file.format)) == (77001, 24, 5)
        assert file.trace[2].tolist() == [-2, -1, 0, 1, 2]


def test_the_three_angles_of_a_source_keep_their_order(segy):
    angles = {219: ("h", 11), 221: ("h", 22), 223: ("h", 33)}
    write_traces("out.sgy", read_traces(segy([bytes(16)], 4, order="<", header=angles)))
    assert np.frombuffer(Path("out.sgy").read_bytes(), ">i2", 3, 3818).tolist() == [11, 22, 33]


def test_the_time_scalar_belongs_to_segy_alone(segy):
    scaled = read_traces(segy([ONES], 4, header={109: ("h", 10000), 215: ("h", -10)}))
    assert scaled.start_time == 1.0
    write_traces("out.su", scaled)
    content = bytearray(Path("out.su").read_bytes())
    assert int.from_bytes(content[108:110]) == 1000
    content[214:216] = (-10).to_bytes(2, signed=True)
    Path("out.su").write_bytes(content)
    write_traces("back.sgy", read_traces("out.su"))
    with segyio.open("back.sgy", ignore_geometry=True) as file:
        assert file.samples[0] == 1000


@pytest.mark.parametrize(
    ("samples", "dt", "start"), [(70000, 0.001, 0.0), (9, 1 / 3000, -0.0125), (9, 0.5, 40.0)]
)
def test_axes_beyond_two_byte_fields_fit_segy_but_not_su(samples, dt, start):
    traces = Traces(np.ones((2, samples)), dt, start)
    write_traces("out.sgy", traces)
    found = read_traces("out.sgy")
    assert (found.data.shape, found.start_time) == ((2, samples), start)
    assert found.dt == pytest.approx(dt, rel=1e-15)
    with segyio.open("out.sgy", ignore_geometry=True) as file:
        assert file.trace.raw[:].shape == (2, samples)
    with pytest.raises(InputError, match="SU holds"):
        write_traces("out.su", Traces(traces.data, round(dt, 4), start))
    assert not Path("out.su").exists()


@pytest.mark.parametrize("endian", ["big", "little"])
@pytest.mark.parametrize("samples", [50, 257, 1028])
def test_su_is_told_by_content_in_either_order(ok, endian, samples):
    data = np.random.default_rng(0).standard_normal((3, samples)).astype(np.float32)
    np.save("in.npy", data)
    ok(f"convert in.npy out.su --dt 0.002 --su-endian {endian}")
    with segyio.su.open("out.su", ignore_geometry=True, endian=endian) as file:
        np.testing.assert_array_equal(file.trace.raw[:], data)
    found = read_traces(Path("out.su").rename("misnamed.sgy"))
    np.testing.assert_array_equal(found.data, data)
    assert found.dt == 0.002
