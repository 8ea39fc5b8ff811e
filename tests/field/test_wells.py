from pathlib import Path

import numpy as np
import pytest

from pyport import InputError
from pyport.io import read_traces, read_well
from pyport.wells import Well, impedance_synthetic, well_impedance

DEPTH = np.arange(100.0, 700.0, 0.5)
VELOCITY = np.select([DEPTH < 300, DEPTH < 600], [2000.0, 3000.0], 2500.0)
DENSITY = np.where(DEPTH < 300, 2000.0, 2400.0)
METRIC = {"DEPT.M": DEPTH, "DT.US/M": 1e6 / VELOCITY, "RHOB.K/M3": DENSITY}


def las(curves, name="well.las", wrap=False, upward=False, null="NULL. -999.25 :", change=str):
    rows = np.column_stack(list(curves.values()))[:: -1 if upward else 1]
    between = "\n" if wrap else " "
    text = (
        f"~V\nVERS. 2.0 :\nWRAP. {'YES' if wrap else 'NO'} :\n~W\n{null}\nWELL. Alpha :\n~C\n"
        + "".join(f"{curve} :\n" for curve in curves)
        + "~A\n"
        + "".join(f"{row[0]:.7f}{between}{' '.join(f'{x:.7f}' for x in row[1:])}\n" for row in rows)
    )
    Path(name).write_text(change(text), "utf-16" if upward else "utf-8")
    return name


@pytest.mark.parametrize(
    ("curves", "options"),
    [
        (
            {
                "DEPTH.FT": DEPTH / 0.3048,
                "DTCO.US/F": 304800 / VELOCITY,
                "RHOZ.G/C3": DENSITY / 1e3,
            },
            {},
        ),
        ({"MD.m": DEPTH, "DTS.US/M": DEPTH, "VP.km/s": VELOCITY / 1e3, "DEN.": DENSITY / 1e3}, {}),
        ({"DEPT.F": DEPTH / 0.3048, "AC.\xb5s/m": 1e6 / VELOCITY, "ZDEN.kg/m\xb3": DENSITY}, {}),
        (METRIC, {"wrap": True}),
        (METRIC, {"upward": True}),
        (METRIC, {"change": lambda text: text.replace(".0000000", ",0000000")}),
    ],
)
def test_the_same_well_gives_the_same_synthetic(ok, curves, options):
    ok(f"synth {las(METRIC)} metric.npy")
    ok(f"synth {las(curves, 'other.las', **options)} other.npy")
    np.testing.assert_allclose(np.load("other.npy"), np.load("metric.npy"), atol=1e-7)


def test_reflections_have_their_times_and_sizes(ok):
    ok(f"synth {las(METRIC)} out.sgy --dt 0.001 --multiples none")
    trace = read_traces("out.sgy").data[0]
    assert (trace.argmax(), 400 + trace[400:].argmin()) == (300, 500)
    assert trace[[300, 500]] == pytest.approx([3.2 / 11.2, -1.2 / 13.2], rel=0.02)


@pytest.mark.parametrize("bad", ["-999.25", "-9999", "ERR", "NaN", "9999", "0"])
@pytest.mark.filterwarnings("ignore:.*count as gaps")
def test_nulls_and_words_become_gaps_that_are_bridged(bad):
    well = read_well(
        las(METRIC, null="", change=lambda s: s.replace("500.0000000 2", f"{bad} 2", 3))
    )
    assert np.isnan(well.velocity).nonzero()[0].tolist() == [0, 1, 2]
    clean = well_impedance(read_well(las(METRIC)), 0.004)
    np.testing.assert_allclose(well_impedance(well, 0.004), clean, rtol=1e-9)


def test_missing_density_makes_no_false_reflector():
    partial = Well(DEPTH, VELOCITY, np.where((DEPTH < 200) | (DEPTH > 650), np.nan, DENSITY))
    whole = well_impedance(Well(DEPTH, VELOCITY, DENSITY), 0.004)
    np.testing.assert_allclose(well_impedance(partial, 0.004), whole, rtol=1e-9)
    with pytest.warns(UserWarning, match="Gardner"):
        well = read_well(las({"DEPT.M": DEPTH, "DT.US/M": 1e6 / VELOCITY}))
    assert well_impedance(well, 0.004)[0] == pytest.approx(310 * 2000**1.25)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text.replace("US/M", ""), "--sonic-unit"),
        (lambda text: text.replace("US/M", "S/M"), "the unit is wrong"),
        (lambda text: text.replace("DEPT.M", "DEPT.S"), "--depth-unit"),
        (lambda text: text.replace("DT.", "GR."), "no usual sonic curve among DEPT, GR, RHOB"),
        (lambda text: text.replace(" 2000.0000000", "", 1), "line 12: expected 3 values"),
        (lambda text: text.partition("~A")[0], "no data section"),
    ],
)
def test_unusable_logs_are_refused_by_cause(change, message):
    with pytest.raises(InputError, match=message):
        read_well(las(METRIC, change=change))


def test_a_checkshot_or_a_replacement_velocity_moves_the_times(ok, refused):
    Path("shots.csv").write_text("depth_m,time_ms\n0,0\n300,400\n600,640\n")
    ok(f"synth {las(METRIC)} tied.npy --time-depth shots.csv")
    ok("synth well.las slow.npy --replacement-velocity 1000")
    tied, slow = np.load("tied.npy"), np.load("slow.npy")
    assert (tied.argmax(), tied[0, 120:].argmin() + 120, slow.argmax()) == (100, 160, 100)
    Path("shots.csv").write_text("depth time_s\n0 0\n300 400\n")
    assert "too slow" in refused("synth well.las out.npy --time-depth shots.csv")


def test_multiples_of_one_layer():
    impedance = [1.0, 3.0, 1.0, 1.0]
    kinds = ("none", "internal", "surface")
    primaries, internal, surface = (impedance_synthetic(impedance, [1], multiples=m) for m in kinds)
    assert primaries.tolist() == [0, 0.5, -0.5, 0]
    assert internal.tolist() == [0, 0.5, -0.375, -0.09375]
    assert surface[2] == -0.375 - 0.25


def test_info_and_plot_of_a_well(ok):
    assert "333.3333 to 500 US/M, 0 nulls" in ok(f"info {las(METRIC)}")
    ok("plot well.las")
    assert Path("well.png").read_bytes().startswith(b"\x89PNG")
