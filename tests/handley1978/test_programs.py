from dataclasses import replace

import numpy as np
import pytest

from harness.compare import compare, numbers_in
from harness.studies.engines import run_chain
from harness.studies.fixtures import FIXTURES, deck_path, embedded_deck
from harness.studies.handley1978 import inputs
from harness.studies.handley1978.inputs import SWEEP_60, UNFILTERED_60, answers
from harness.studies.pairing import PRINTED
from pyport.errors import InputError
from pyport.io.tables.vibrolokator import parse_values
from pyport.programs.handley1978.files import parse_constants, values_text

REFERENCE = FIXTURES / "handley1978" / "reference"


def folder(*programs):
    return {f.name: f.read_text() for name in programs for f in (REFERENCE / name).iterdir()}


def run(program, deck="", files=None, engine="python"):
    return run_chain([(program, deck)], files or {}, engine)


@pytest.mark.parametrize(
    "programs", [("vib10", "vibro2"), ("vib10", "vibro1"), ("nofl10", "nofilt")]
)
def test_chains_write_the_reference_files(seisport, engine, tmp_path, programs):
    for name in programs:
        assert seisport("run", name, "--engine", engine, "--out", tmp_path)[0] == 0
    for name, expected in folder(*programs).items():
        assert compare(expected, (tmp_path / name).read_text(), PRINTED).failure == ""


def test_another_band_puts_its_reflections_at_their_times(engine):
    times = (0.31, 0.68, 1.1, 1.47, 1.9, 2.35, 2.8, 3.2, 3.71, 4.1)
    model = replace(SWEEP_60, low=14.0, high=62.0, duration=45.0, times=times, decimation=8)
    files = run_chain([("vib10", answers(model)), ("vibro2", "")], {}, engine)
    real, imaginary = (parse_values(files[f"vibro2/FOR{n}.DAT"], "") for n in (16, 17))
    axis = parse_constants(files["vib10/FOR07.DAT"], 1876).times()
    near = np.abs(axis - np.array(times)[:, None]) < 0.1
    assert np.abs(axis[(near * (real - imaginary)).argmax(axis=1)] - times).max() < 0.005


@pytest.mark.parametrize("program", ["vib10", "vibro2", "plotv2", "analog"])
def test_plot_option_draws_a_picture(seisport, tmp_path, program):
    for name, text in folder("vib10", "vibro2").items():
        (tmp_path / name).write_text(text)
    assert seisport("run", program, "--out", tmp_path, "--plot")[0] == 0
    assert (tmp_path / f"{program}.png").stat().st_size > 10_000


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"high": 8.0}, "line 2: expected a final frequency above the initial 10 Hz"),
        ({"high": 130.0}, "above the Nyquist frequency of 125 Hz"),
        ({"low": -1.0}, "line 1: expected the initial frequency"),
        ({"duration": 1e5}, "3 to 5,000,000 samples"),
        ({"times": (-0.5,) * 10}, "line 5: expected the first reflection time"),
        ({"taper": 31.0}, "coupling time"),
        ({"filter_constant": 1.0}, "filter constant above 0 and below 1"),
        ({"decimation": 2.5}, "whole number"),
        ({"decimation": 9}, "sample rate of at least 10: this one gives 2084 points"),
        ({"decimation": 9000}, "at least 3 points"),
        ({"low": 49.999, "decimation": 4000}, "arrays hold 1876"),
        (
            {
                "times": (0.0,) * 10,
                "filter_constant": 0.999999,
                "duration": 600.0,
                "decimation": 100,
            },
            "F13.7",
        ),
    ],
)
def test_senseless_answers_are_refused(seisport, engine, tmp_path, change, message):
    deck = tmp_path / "answers.txt"
    deck.write_text(answers(replace(SWEEP_60, **change)))
    status, _, error = seisport("run", "vib10", deck, "--engine", engine, "--out", tmp_path / "out")
    assert status == 2
    assert message in error
    assert not (tmp_path / "out").exists()


def test_nofl10_cannot_hold_the_8_ms_product_of_the_text():
    with pytest.raises(InputError, match=r"9376 points .* the arrays hold 2001"):
        run("nofl10", answers(inputs.UNFILTERED_8MS))


def test_nofilt_holds_less_than_nofl10_writes():
    files = run("nofl10", answers(replace(UNFILTERED_60, duration=64.0)))
    with pytest.raises(InputError, match=r"FOR07.DAT, line 2: .* 2 to 1875"):
        run("nofilt", "", files)


def test_broken_chains_name_the_cause():
    files = folder("vib10")
    lines = files["FOR08.DAT"].splitlines(keepends=True)
    cases = {
        "run vib10 or nofl10 first": {},
        "nofilt follows nofl10": folder("nofl10"),
        "1870 values where 1876": files | {"FOR08.DAT": "".join(lines[:-1])},
        "row 6 of the numbers": files | {"FOR08.DAT": "".join([*lines[:5], *lines[:4:-1]])},
        "cannot hold 1e\\+09": files | {"FOR09.DAT": "1e9\n" * 1876},
    }
    for message, given in cases.items():
        with pytest.raises(InputError, match=message):
            run("vibro2", "", given)
    with pytest.raises(InputError, match="run vibro2 or nofilt first"):
        run("plotv3", "6", files)
    with pytest.raises(InputError, match=r"to 8\.588 seconds"):
        run("plotv3", "9", folder("vib10", "vibro2"))


def test_full_fields_that_touch_are_read_apart():
    values = np.array([1.5, -9999.1234567, 12345.7654321, -1000.0, 0.25])
    assert parse_values(values_text(values), "FOR08.DAT").tolist() == values.tolist()


def test_a_product_may_come_as_one_column(engine):
    files = folder("vib10")
    files["FOR08.DAT"] = "product\n" + "\n".join(files["FOR08.DAT"].split())
    record = run("vibro1", "", files, engine)["FOR14.DAT"]
    assert compare(folder("vibro1")["FOR14.DAT"], record, PRINTED).failure == ""


def test_a_model_with_no_reflections_plots_flat(engine):
    silent = answers(replace(SWEEP_60, times=(99.0,) * 10))
    files = run_chain([("vib10", silent), ("vibro2", ""), ("plotv3", "6")], {}, engine)
    last_trace = numbers_in(files["plotv3/PLOT"])[-1000:-1]
    assert {row[0] for row in last_trace} == {0.0}


def test_the_embedded_inputs_are_the_generated_ones():
    assert deck_path("analog").with_name("DATA.DAT").read_text() == inputs.bench_file(2.0)
    assert embedded_deck("vib10") == answers(SWEEP_60)
    assert embedded_deck("nofl10") == answers(UNFILTERED_60)


def test_analog_finds_the_direct_wave_and_labels_the_stand_in(engine):
    files = run("analog", embedded_deck("analog"), {"DATA.DAT": inputs.bench_file(2.0)}, engine)
    record = np.array(numbers_in(files["FOR02.DAT"])[2:])[:, [1, 3]].ravel()[:256]
    assert record.argmax() / (512 * 25) == pytest.approx(2 / 1130, abs=4e-5)
    assert "STAND-IN" in files["FOR02.DAT"]
    assert "STAND-IN" in files["PLOT"]


def test_analog_reads_every_layout_alike():
    layouts = ["1.0\n-2.5\n3.0\n", "1 0 -2.5 0\n3 0\n", "Hz;volts\n50;1,0\n75;-2,5\n100;3,0\n"]
    assert (
        len({run("analog", "25\n50\n100\n4", {"DATA.DAT": t})["FOR02.DAT"] for t in layouts}) == 1
    )


@pytest.mark.parametrize(
    ("deck", "readings", "message"),
    [
        ("25\n700\n600\n9", "", "above the initial"),
        ("25\n700\n2500\n7", "", "from 8 to 10"),
        ("25\n700\n2500\n11", "", "from 8 to 10"),
        ("1\n700\n2500\n10", "", "below 512 Hz"),
        ("25\n700\n2500\n9", "1.0\n2.0\n", "must hold 73 readings"),
        ("25\n700\n2500\n9", "0.0\n" * 73, "largest reading"),
    ],
)
def test_analog_refuses_what_does_not_fit(deck, readings, message):
    with pytest.raises(InputError, match=message):
        run("analog", deck, {"DATA.DAT": readings})
