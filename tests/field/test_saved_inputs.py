"""The files in inputs/, each saved as people do. Its folder names what could go wrong with it."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from pyport.io import read_traces, read_well
from pyport.io.tables.models import read_model

INPUTS = Path(__file__).with_name("inputs")
DEPTH = [100, 400, 700, 999, 1001, 1250, 1500]
VELOCITY = np.array([2000] * 4 + [3000] * 3, float)


def files(*patterns):
    found = [sorted(INPUTS.glob(pattern)) for pattern in patterns]
    assert all(found)
    return [f"{path.parent.name}/{path.name}" for paths in found for path in paths]


@pytest.fixture
def case():
    """Copy a file's folder here; returns the file's name."""

    def copy(path):
        folder, name = path.split("/")
        shutil.copytree(INPUTS / folder, ".", dirs_exist_ok=True)
        return name

    return copy


def peak(name="o.sgy"):
    found = read_traces(name)
    return np.abs(found.data).argmax() * found.dt, found.data.max()


@pytest.mark.parametrize("path", files("checkshot-*/*.txt", "checkshot-*/*.csv"))
def test_a_survey_puts_the_boundary_at_one_second(ok, case, path):
    survey, (well,) = case(path), Path().glob("*.las")
    # The wrong overburden shows that the survey is what sets the time.
    ok(f"synth {well} o.sgy --time-depth {survey} --replacement-velocity 1000")
    assert peak()[0] == pytest.approx(1.0)


@pytest.mark.parametrize(
    "path",
    files(
        "las-column-count/*",
        "las-negative-depth/*",
        "las-ordinary-refused/*",
        "las-shear-as-sonic/*",
        "las-short-curve-preferred/*",
        "las3-runs-dropped/*",
    ),
)
@pytest.mark.filterwarnings("ignore:.*(Gardner|taken for elevation)")
def test_a_log_gives_the_known_well(ok, case, path):
    well = read_well(name := case(path))
    gaps = [1, 2, 5] if "empty" in name else []
    np.testing.assert_allclose(well.depth, DEPTH, rtol=1e-5)
    np.testing.assert_allclose(
        well.velocity, np.where(np.isin(range(7), gaps), np.nan, VELOCITY), 1e-5
    )
    np.testing.assert_allclose(well.density, np.nan if "two_curves" in name else 2200)
    ok(f"synth {name} o.sgy")
    assert peak()[0] == pytest.approx(1.0)


@pytest.mark.parametrize(
    ("path", "said"),
    [
        ("las-shear-as-sonic/dt4s.las", "Sonic DTCO_ED (US/M) from 100 to 1500 m; density RHOB"),
        ("las-negative-depth/well.las", "note: well.las: TVDSS is negative"),
        ("las-more/dup.las", "the runs DT:1 and DT:2 are spliced"),
    ],
)
def test_synth_says_what_it_took(ok, case, path, said):
    assert said in ok(f"synth {case(path)} o.sgy")


@pytest.mark.parametrize("path", files("las-more/*"))
@pytest.mark.filterwarnings("ignore:.*spliced")
def test_no_row_of_a_log_is_lost(path):
    slowness = np.where((np.arange(100) >= 10) & ("dup" in path), 60, 100)
    np.testing.assert_allclose(read_well(INPUTS / path).velocity, 304800 / slowness)


def test_a_casing_reading_does_not_set_the_overburden(ok, case):
    said = ok(f"synth {case('las-first-value-overburden/well.las')} o.sgy --impedance")
    assert "5348 m/s at 900 m, which is taken for casing" in said
    assert "0 to 900 m is taken at 2000 m/s, so the log starts at 0.900 s" in said
    assert read_traces("o.sgy").data[0, [0, 248, 251]] == pytest.approx([4.4e6, 4.4e6, 6.6e6], 1e-5)


def test_conflicting_depth_units_need_a_choice(ok, refused, case):
    name = case("las-depth-units-conflict/well.las")
    assert "DEPT is in 'FT', STRT is in 'M'" in refused(f"synth {name} o.sgy")
    ok(f"synth {name} o.sgy --depth-unit m")
    assert peak()[0] == pytest.approx(1.0)


@pytest.mark.parametrize("path", files("layers-ordinary-refused/*"))
def test_layers_with_names_and_other_columns(ok, case, path):
    ok(f"synth {case(path)} o.sgy")
    assert peak() == pytest.approx((0.4, 0.2), 1e-3)


def test_a_name_of_two_words_keeps_the_header():
    model = read_model(INPUTS / "table-header-dropped/two_words.txt")
    assert (model.tops.tolist(), model.impedances.tolist()) == ([0, 0.0125], [1440, 3200])


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("table-header-dropped/blank_density.csv", "line 2: density is empty"),
        ("oversize/layers_no_header.txt", "no header, so its first column would be tops of 20 to"),
        ("oversize/bad_depth.las", "a depth of 9.9e+09 m"),
        ("oversize/kms.csv", "velocities from 2 m/s"),
    ],
)
def test_an_absurd_earth_is_refused_by_its_cause(refused, case, path, message):
    assert message in refused(f"synth {case(path)} o.sgy")


@pytest.mark.parametrize(
    "command",
    [
        "info big.las",
        "info big.txt",
        "synth big.txt o.sgy",
        "synth kms.las o.sgy --time-depth big.txt",
        "run thyss big.txt",
    ],
)
def test_the_size_limit_covers_every_text(seisport, command):
    shutil.copy(INPUTS / "checkshot-one-way-time/well.las", "kms.las")
    for name, start in (("big.las", "~V\n" + "#\n" * 5000), ("big.txt", "1 2\n" * 3000)):
        with Path(name).open("w") as file:
            file.write(start)
            file.truncate(2**28 + 1)
    status, _, said = seisport(*command.split())
    assert status == 2
    assert "text is limited to 268 MB" in said


@pytest.mark.parametrize(
    ("name", "shown"),
    [("numeric_name", "0012"), ("exponent_name", "12E3"), ("colour_code", "A [31mB")],
)
def test_a_well_s_name_stays_as_typed_but_for_control_characters(ok, case, name, shown):
    assert f"Well        {shown}\n" in ok(f"info {case(f'text-not-kept/{name}.las')}")


def test_a_column_s_name_is_no_formula(ok, case):
    ok(f"convert {case('text-not-kept/formula.csv')} o.csv")
    assert Path("o.csv").read_text().startswith("time_s,trace_=1+1\n")


def test_a_lone_row_keeps_its_line_numbers_out_of_its_samples():
    path = INPUTS / "trace-row-keys-as-samples/one_trace.txt"
    with pytest.warns(UserWarning, match="310 and 420 are read as its inline and crossline"):
        data = read_traces(path).data
    assert (data.shape, data[0, :2].tolist()) == ((1, 12), [0, 0.644])
    assert read_traces(path, skip_columns=0).data.shape == (1, 14)


@pytest.mark.parametrize(
    ("name", "dt"),
    [("two_way_ms.csv", 6.25e-5), ("channel_name.txt", 6.25e-5), ("radar_ns.txt", 5e-11)],
)
def test_a_stated_unit_of_time_is_used_and_written_back(ok, case, name, dt):
    ok(f"convert {case(f'trace-table-time-unit/{name}')} o.csv")
    assert read_traces(name).dt == read_traces("o.csv").dt == dt


@pytest.mark.parametrize(
    "path", files("wavelet-time-column-ms/*.txt", "wavelet-vendor-formats/*.txt")
)
def test_a_wavelet_keeps_its_interval_and_time_zero(ok, case, path):
    ok(f"synth layers.csv o.sgy --wavelet {case(path)}")
    assert read_traces("o.sgy").data[0, 99:102] == pytest.approx([0.1454, 0.2, 0.1454], abs=1e-3)


def test_a_wavelet_in_milliseconds_inverts_to_the_true_top(ok, case):
    wavelet = case("wavelet-time-column-ms/no_header_4ms.txt")
    ok(f"invert trace.sgy z.sgy --wavelet {wavelet} --background 4000 --model-out m.csv")
    assert read_model(Path("m.csv")).tops == pytest.approx([0, 0.4], abs=1e-4)


def test_a_symmetric_wavelet_that_starts_at_zero_gets_a_note(ok, case):
    command = f"invert in.sgy z.sgy --wavelet {case('wavelet-centred/w.txt')} --background 4e6"
    assert "give --time-zero 0.4" in ok(command)
    assert "note" not in ok(f"{command} --time-zero 0.4 --model-out m.csv --force")
    assert read_model(Path("m.csv")).tops == pytest.approx([0, 0.4, 0.8, 1.2], abs=1e-3)


def test_a_log_s_plot_names_what_it_leaves_out(ok, case):
    assert "for lack of room: H\n" in ok(f"plot {case('las-plot-drops-density/w.las')}")


@pytest.mark.parametrize("engine", ["python", pytest.param("fortran", marks=pytest.mark.fortran)])
def test_wavpro_takes_an_empty_answer_for_no(ok, case, engine):
    ok(f"run wavpro {case('wavpro-return-for-no/wavpro.deck')} --out o --engine {engine}")
    for name in ("FOR001.DAT", "FOR002.DAT"):
        np.testing.assert_allclose(np.loadtxt(f"o/{name}"), np.loadtxt(f"expected/{name}"), 0, 1e-9)
