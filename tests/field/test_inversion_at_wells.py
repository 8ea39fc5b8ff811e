"""What ``tie`` hands to ``invert``: the misfit, the well's place, and the check there."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

from harness.studies.cooke1981.benchmarks.field import FieldWell, band_error
from harness.studies.cooke1981.benchmarks.wells import Tied
from pyport import impedance_synthetic, trapezoid_wavelet, well_impedance
from pyport.io import Traces, read_traces, read_well, write_traces
from pyport.io.segy_su import headers

DT = 0.004
PULSE = trapezoid_wavelet((5, 10, 50, 70), DT, 0.4)
QUICK = "--multiples none --max-stretch 0"
KNOWN = "--wavelet 5,10,50,70 --multiples none"
INLINES, CROSSLINES = np.repeat(10 + 2 * np.arange(5), 9), np.tile(101 + np.arange(9), 5)
# Samples by which the beds are later than at the well, which is trace 23.
DELAYS = (INLINES - 14) // 2 + (CROSSLINES - 105)


def data(name):
    return read_traces(name).data


def errors(said):
    return [float(each) / 100 for each in re.findall(r": error ([\d.]+)%", said)]


def write_volume(name, traces, rows=slice(None)):
    fields = headers.new_headers(0, len(traces))
    headers.put(fields, headers.INLINE, INLINES)
    headers.put(fields, headers.CROSSLINE, CROSSLINES)
    write_traces(name, Traces(traces[rows], DT, 0.0, fields[rows]))


@pytest.fixture
def earth():
    """A well whose density starts late, in a dipping volume with events that the log lacks."""
    random = np.random.default_rng(3)
    velocity = np.repeat(random.normal(2500, 200, 80), 12)
    density = np.where(np.arange(960) < 200, -999.25, 2200)
    with Path("well.las").open("w") as file:
        file.write(
            "~V\nVERS. 2.0 :\n~W\nNULL. -999.25 :\n~C\nDEPT.M :\nDT.US/M :\nRHOB.KG/M3 :\n~A\n"
        )
        np.savetxt(file, np.column_stack([200 + np.arange(960), 1e6 / velocity, density]))
    log = well_impedance(read_well("well.las"), DT, 260)
    trace = impedance_synthetic(log, PULSE, multiples="none")
    other = np.convolve(random.standard_normal(260), PULSE, "same")
    trace = 400 * (trace + 0.5 * trace.std() * other / other.std())
    logs, traces = (
        np.array([each[(np.arange(260) - n).clip(0, 259)] for n in DELAYS]) for each in (log, trace)
    )
    write_volume("cube.sgy", traces)
    write_traces("line.sgy", Traces(traces[18:27], DT))
    write_traces("log.txt", Traces(log, DT))
    return logs


@pytest.mark.parametrize("suffix", ["txt", "sgy"])
def test_a_tie_s_files_bring_the_misfit_and_the_place(ok, earth, suffix):
    files = f"w.{suffix} --impedance-out z.{suffix}"
    ok(f"tie well.las cube.sgy --trace 23 {QUICK} --json t.json --wavelet-out {files}")
    tie = json.loads(Path("t.json").read_text())
    assert tie["window"] == pytest.approx([0.3, 0.92], abs=0.02), "where density was logged"
    write_volume("part.sgy", data("cube.sgy"), slice(9, 36))
    given = f"--wavelet w.{suffix} --background z.{suffix} --multiples none"
    said = ok(f"invert part.sgy out.sgy {given} --background-out trend.sgy --plot out.png")
    noise = float(re.search(r"Noise ([\d.]+)% of the data's rms, from the tie", said)[1])
    assert noise / 100 == pytest.approx(np.sqrt(1 - tie["correlation"] ** 2), rel=0.15)
    assert f"At z.{suffix}, trace 14," in said
    gate = slice(*(round(time / DT) for time in tie["window"]))
    found = [band_error(data(name)[13, gate], earth[22, gate]) for name in ("out.sgy", "trend.sgy")]
    assert errors(said) == pytest.approx(found, rel=0.15)
    assert found[0] < 0.7 * found[1]
    assert "worse" not in said
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.usefixtures("earth")
def test_the_files_stay_plain_tables_and_work_without_their_notes(ok):
    ok(f"tie well.las line.sgy --trace 5 {QUICK} --wavelet-out w.txt --impedance-out z.txt")
    assert np.genfromtxt("w.txt", names=True).dtype.names == ("time_s", "trace_1")
    assert np.loadtxt("z.txt").shape == (260, 2)
    invert = "invert line.sgy out.sgy --wavelet w.txt --background z.txt --multiples none --force"
    noted = errors(ok(invert))
    assert "tied to other traces" in ok(invert.replace("line.sgy", "cube.sgy"))
    for name in ("w.txt", "z.txt"):
        Path(name).write_text(re.sub(r"# Tie.*\n", "", Path(name).read_text()))
    said = ok(f"{invert} --scale 1 --plot out.png")
    assert "the same at every trace" in said
    assert not errors(said)
    said = ok(f"{invert} --scale 1 --well-trace 5 --window 0.3,0.92")
    assert "from the logs" in said
    assert errors(said) == pytest.approx(noted, rel=0.05)


@pytest.mark.usefixtures("earth")
def test_a_csv_file_says_that_it_cannot_hold_the_place(ok):
    assert "--well-trace 5" in ok(f"tie well.las line.sgy --trace 5 {QUICK} --impedance-out z.csv")
    assert "#" not in Path("z.csv").read_text()


@pytest.mark.parametrize(
    "picks",
    [
        None,
        "\n".join(
            f"{i} {x} {400 + 4 * n}" for i, x, n in zip(INLINES, CROSSLINES, DELAYS, strict=True)
        ),
        "Inline,Xline,Top (s)\n10,101,0.376\n10,109,0.408\n18,101,0.392\n18,109,0.424\n"
        "14,105,-999.25",
    ],
    ids=["dips", "every trace in ms", "corners in s"],
)
def test_the_background_follows_the_beds_through_a_volume(ok, earth, picks):
    horizons = "--horizons top.txt" if Path("top.txt").write_text(picks or "") else ""
    well = f"{KNOWN} --background log.txt --well-trace 23 --smoothing 0 {horizons}"
    ok(f"invert cube.sgy out.sgy {well} --background-out trend.sgy")
    assert np.log(data("trend.sgy") / earth).std() < (1e-6 if picks else 0.1) * np.log(earth).std()


@pytest.mark.usefixtures("earth")
def test_a_flat_background_stays_at_the_well_s_times(ok):
    well = f"{KNOWN} --background log.txt --well-trace 5 --smoothing 0 --flat-background"
    ok(f"invert line.sgy out.sgy {well} --background-out trend.sgy")
    np.testing.assert_allclose(data("trend.sgy"), np.tile(data("log.txt"), (9, 1)), rtol=1e-6)


@pytest.mark.parametrize("method", ["section", "layers --scale 400 --max-layers 8"])
def test_each_of_several_wells_is_left_out_in_turn(ok, earth, method):
    write_traces("high.txt", Traces(1.3 * earth[26], DT))
    wells = "--background log.txt --well-trace 5 --background high.txt --well-trace 9"
    said = ok(f"invert line.sgy out.sgy {KNOWN} {wells} --method {method}")
    assert said.count("with the well left out: error") == 4
    # By well, whether it is left out, and result or background.
    found = np.reshape(errors(said), (2, 2, 2))
    assert np.sqrt(found[:, 1, 1] ** 2 - found[:, 0, 1] ** 2) == pytest.approx(
        np.log(1.3), rel=0.05
    )


@pytest.mark.usefixtures("earth")
def test_a_result_that_is_worse_than_the_background_is_called_so(ok):
    ok(f"tie well.las line.sgy --trace 5 {QUICK} --wavelet-out w.txt --impedance-out z.txt")
    given = "--wavelet w.txt --background z.txt --multiples none"
    assert "worse than the background" in ok(f"invert line.sgy out.sgy {given} --scale -1")


@pytest.mark.usefixtures("earth")
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--background log.txt --background log.txt", "give --well-trace for each"),
        ("--background log.txt --horizons top.txt", "no known place"),
        ("--horizons top.txt", "give one with --background"),
        ("--background log.txt --background 4e6", "either one value or files"),
        ("--background log.txt --well-trace 10", "has 1 to 9"),
        ("--background log.txt --well-trace 1 --well-trace 2", "there are 2 and 1"),
        ("--background line.sgy --well-trace 1", "a well's log is one"),
        ("--background log.txt --well-trace 1 --horizons top.txt", "misses the traces"),
        ("--background log.txt --well-trace 1 --horizons lines.txt", "placed by trace"),
        ("--background log.txt --well-trace 1 --horizons far.txt", "picked nowhere"),
        ("--background damaged.txt", "are damaged"),
        ("--background log.txt --wavelet damaged.txt", "are damaged"),
    ],
)
def test_bad_wells_and_horizons_are_refused(refused, options, message):
    Path("top.txt").write_text("1 5.0\n9 5.1\n")
    Path("far.txt").write_text("100 0.5\n109 0.6\n")
    Path("lines.txt").write_text("inline xline time\n1 1 0.5\n1 2 0.5\n")
    Path("damaged.txt").write_text(Path("log.txt").read_text() + "# Tie trace: 1\n# Tie gain: 1\n")
    assert message in refused(f"invert line.sgy out.sgy {KNOWN} {options}")


@pytest.mark.usefixtures("earth")
def test_the_picture_shows_the_window_and_the_log(ok, monkeypatch):
    drawn = []
    monkeypatch.setattr(
        "matplotlib.figure.Figure.savefig", lambda figure, *_, **__: drawn.append(figure)
    )
    ok(
        f"invert cube.sgy out.sgy {KNOWN} --background log.txt --well-trace 23 "
        "--window 0.4,0.6 --plot out.png"
    )
    _, section, track, *_ = drawn[0].axes
    assert section.get_ylim() == pytest.approx((0.6, 0.4))
    assert [each.get_array().shape for each in section.images] == [(51, 9), (51, 1)]
    assert [line.get_label().partition(",")[0] for line in track.lines] == [
        "Log",
        "Background",
        "Result",
    ]


@pytest.mark.filterwarnings("ignore:A new implementation of convmtx", "ignore::UserWarning")
def test_torosa_is_nearer_its_log_than_the_background_and_pylops(ok, shared):
    pytest.importorskip("pylops")
    folder = shared / "data/poseidon"
    seismic, survey = (next(folder.glob(pattern)) for pattern in ("*.sgy", "*TZV*"))
    tie = f"tie {folder}/Torosa1Decim.LAS {seismic} --time-depth {survey} --multiples none"
    assert "Correlation 0.91" in ok(tie)
    ok(f"{tie} --window 2.46,2.98 --wavelet-out w.txt --impedance-out z.txt")
    ok(
        f"invert {seismic} out.sgy --wavelet w.txt --background z.txt --multiples none "
        "--window 2.46,2.98"
    )
    well = Tied.of(FieldWell(data("z.txt")[0], data(seismic).astype(float), (2.46, 2.98)))
    ours, *others = (
        band_error(z, well.log)
        for z in (data("out.sgy")[0, 615:746], well.pylops(), well.background)
    )
    assert ours < min(others)
