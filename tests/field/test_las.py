"""LAS files: their rows, their sections, and which curves are the sonic and the density."""

from pathlib import Path

import lasio
import numpy as np
import pytest

from pyport import InputError, Well, well_impedance
from pyport.io import read_well
from pyport.io.wells.las_text import read_logs

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CURVES = "~C\nDEPT.M :\nDT.US/M :\nRHOB.G/CC :\n"
NAN = np.nan


def saved(text):
    Path("w.las").write_text(text, "utf-8")
    return Path("w.las")


def well_of(curves, *rows, **options):
    """A log of depth and the curves, each given as `MNEMONIC.UNIT : description`."""
    data = "".join(f"{100 + depth} {row}\n" for depth, row in enumerate(rows))
    return read_well(saved("~C\nDEPT.M :\n" + "\n".join(curves) + f"\n~A\n{data}"), **options)


@pytest.mark.parametrize("options", [{"version": 1.2}, {"version": 2, "wrap": True}])
def test_what_lasio_writes_comes_back(options):
    values = np.random.default_rng(0).uniform(-5e4, 5e4, (14, 30)).round(4)
    values[0], values[3, 5] = np.arange(30), NAN
    file = lasio.LASFile()
    file.well["WELL"] = "Alpha 1"
    for number, curve in enumerate(values):
        file.append_curve(f"C{number}", curve, unit="m", descr="a curve")
    file.write("w.las", **options)
    logs = read_logs(Path("w.las"))
    np.testing.assert_array_equal([curve.values for curve in logs.curves], values)
    assert (logs.well, logs.curves[5].unit) == ("Alpha 1", "m")


@pytest.mark.parametrize(
    "text",
    [
        f"{CURVES}~A\n100,500,2.2\n101,,2.3\n102,400,\n",
        f"{CURVES}~A\n100\t500\t2.2\n101\t\t2.3\n102\t400\t\n",
        f"{CURVES}~A\n100;500;2,2;\n101;NaN;2,3;\n102;400;;\n",
        f"~V\nDLM. COMMA :\n{CURVES}~A\n100 500 2.2\n101 -999.25 2.3\n102 400 NaN\n",
        f"~V\nWRAP. YES :\nDLM. COMMA :\n{CURVES}~A\n100\n500,2.2\n101\n,2.3\n102\n400,\n",
        f"{CURVES}~A\n100 500 2.2 # first\n101.000-999.2500 2.3\n102 400.000-999.25\n",
        f"{CURVES}~A\nDEPT DT RHOB\n100 500 2.2\n101 -999.25 2.3\n102 400 -999.25\n",
        f"{CURVES}LITH. :\n~A\n100 500 2.2 fine sand\n101 - 2.3 shale\n102 400 - 'coal'\n",
        f"{CURVES}T. :\n~A\n100 500 2.2 2021-03-04 10:00\n"
        "101 - 2.3 4/3/21 1:00:05 PM\n102 400 - -\n",
        "~C\nDEPT. M : 1\nDT  .US/M: 2\nRHOB..G/CC\n~A\n102 400 -\n101 - 2.3\n100 500 2.2\n",
        f"~W\nNULL. 7 :\n{CURVES}~A\n100 500 2.2\n101 7 2.3\n"
        f"~W\nNULL. 8 :\n{CURVES}~A\n102 400 8\n",
        "~C\nDEPT.M :\nRHOB.G/CC :\n~A\n100 2.2\n101 2.3\n"
        "~C\nMD.CM :\nDT.US/M :\n~A\n1e4 500\n10200 400\n",
        "~Log_Definition\nDEPT.M :\nDT.US/M :\nRHOB.G/CC :\n~Core_Definition\nTOP.M :\n"
        "~Log_Data | Log_Definition\n100 500 2.2\n101 - 2.3\n102 400 -\n~Core_Data\n5\n",
        f"{CURVES}~A\n100 500 2.2\n101 - 2.3\n102 400 -\n~C\nTIME.S :\nDT.US/M :\n~A\n1 200\n",
        f"{CURVES}~Core_Definition\nTOP.M :\n~Core[1] | Core_Definition\n5\n~Core[2]\n6\n"
        "~Ascii\n100 500 2.2\n101 - 2.3\n102 400 -\n",
        f"~W\nSTRT.FT 328.08 :\n{CURVES}~A\n100 - 2.2\n100 500 2.5\n101 - 2.3\n102 400 -\n",
    ],
)
def test_rows_and_runs_land_in_their_curves(text):
    well = read_well(saved(text))
    expected = [[100, 101, 102], [2000, NAN, 2500], [2200, 2300, NAN]]
    np.testing.assert_allclose([well.depth, well.velocity, well.density], expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{CURVES}~A\n100,500,2.2\n101,500\n", "line 7: expected 3 values.*found 2"),
        (f"{CURVES}~A\n100 500 2.2 7\n101 500 2.2 7\n102 500 2.2 7\n", "line 6: .*found 4"),
        (
            f"~V\nWRAP. YES :\n{CURVES}~A\n100\n500\n101\n500 2.2\n102\n5 2\n",
            "line 11: expected a depth alone",
        ),
        (f"~W\nWELL. A :\n{CURVES}~A\n1 5 2\n~W\nWELL. B :\n{CURVES}~A\n2 5 2\n", "several wells"),
        (f"{CURVES}~A\n", "holds no rows of data"),
        ("~V\n~A\n1 2\n", "names no curves"),
        ("~C\nDEPT.M :\nDTS.US/M :\nDT.US/M :\n~A\n1 900 -\n", r"DTS \(shear\), DT \(empty\)"),
    ],
)
def test_a_damaged_file_is_refused_by_line_or_cause(text, message):
    with pytest.raises(InputError, match=message):
        read_well(saved(text))


@pytest.mark.parametrize(
    "other",
    [
        *("DTS", "DTSM", "DT_S", "DT4S", "DT1", "DTST", "DT_SHEAR", "AC_S", "SONIC_S", "DT_MA"),
        "DT.US/M : Shear slowness",
        "DT_X.US/M : Delta-T, lower dipole",
        "ACS.US/M : Sonic",
        "DT.US/M : S-wave",
        "DT.US/M : Shear: run 2",
    ],
)
def test_a_fuller_shear_curve_is_not_the_sonic(other):
    other = other if ":" in other else f"{other}.US/M :"
    well = well_of([other, "DTCO_ED.US/M :"], "900 500", "900 500", "900 -")
    np.testing.assert_allclose(well.velocity, [2000, 2000, NAN])


@pytest.mark.parametrize(
    "sonic",
    [
        "DTCO.US/M : From the dipole shear run",
        "DT.US/M : Dipole shear sonic imager, monopole",
        "DT.US/M : Compressional, not shear",
        "DT.US/M : Sonic, shear removed",
        "DT_SPLICE.US/M :",
        "DT_SYN.US/M :",
        "DT24.US/M :",
        "XYZ.US/M : Sonic after drift correction",
    ],
)
def test_a_word_does_not_reject_the_sonic(sonic):
    assert well_of([sonic], "500", "500").velocity == pytest.approx(2000)


def test_the_fuller_density_is_taken_and_never_its_correction():
    curves = ["DT.US/M :", "RHOB.G/CC :", "RHOB_CORR.G/CC : Bulk density correction", "ZDEN.K/M3 :"]
    well = well_of(curves, "500 2.0 0.01 2100", "500 - 0.02 2200")
    assert well.density.tolist() == [2100, 2200]
    assert np.isnan(well_of(curves[::2], "500 0.01", "500 0.02").density).all()


def test_runs_are_spliced_across_their_units_unless_one_is_named():
    curves, rows = ["DT.US/M :", "DT.US/F :"], ["500 -", "500 -", "- 101.6", "- 101.6", "- 101.6"]
    assert well_of(curves, *rows).velocity == pytest.approx([2000] * 2 + [3000] * 3)
    np.testing.assert_allclose(
        well_of(curves, *rows, sonic="dt:1").velocity, [2000] * 2 + [NAN] * 3
    )


@pytest.mark.parametrize(
    ("top", "overburden"),
    [([5400.0] * 60, 2000), ([4200.0], 2000), ([900.0, 5300.0], 2000), ([2100.0], 2100)],
)
def test_casing_and_spikes_do_not_set_the_overburden(top, overburden):
    velocity = np.array(top + [2000.0] * (200 - len(top)))
    well = Well(500 + 0.5 * np.arange(200), velocity, np.full(200, 2000.0))
    impedance = well_impedance(well, 0.004)
    assert impedance[0] == pytest.approx(2000 * overburden)
    assert len(impedance) == int((1000 / overburden + 0.0995) / 0.004) + 1


def test_fast_rock_is_not_casing():
    velocity = np.where(np.arange(200) < 60, 5400.0, 4600.0)
    well = Well(500 + 0.5 * np.arange(200), velocity, np.full(200, 2000.0))
    assert well_impedance(well, 0.004)[0] == pytest.approx(2000 * 5400)


def test_a_well_too_long_for_its_interval_is_refused_before_memory_is_taken():
    with pytest.raises(ValueError, match=r"the log ends at 1e\+10 m"):
        well_impedance(Well([0, 1e10], [2000] * 2, [2000] * 2), 0.004)


@pytest.mark.parametrize("index", ["INDEX.", "TIME.MS", "X.M"])
def test_depth_need_not_be_the_first_curve(index):
    text = f"~W\nSTRT.M 100 :\n~C\n{index} :\nDEPT.M :\nDT.US/M :\n~A\n1 100 500\n2 104 400\n"
    with pytest.warns(UserWarning, match="depth is taken from DEPT"):
        assert read_well(saved(text)).depth.tolist() == [100, 104]


def test_headings_in_another_order_than_the_curves_are_refused():
    with pytest.raises(InputError, match=r"heads its data \(~A\) DEPT RHOB DT"):
        read_well(saved(f"{CURVES}~A DEPT RHOB DT\n100 2 500\n101 2 500\n"))


@pytest.mark.parametrize(
    "curves",
    [
        ["LFP_DTS.US/M :", "LFP_DT.US/M :", "LFP_RHOB.g/cm**3 :"],
        ["S-wave.US/M :", "P-wave.US/M :", "Density.GR/C3 :"],
    ],
)
def test_curves_named_by_a_workstation_are_found(curves):
    well = well_of(curves, "900 500 2.1", "900 400 2.2")
    assert well.velocity == pytest.approx([2000, 2500])
    assert well.density == pytest.approx([2100, 2200])


@pytest.mark.parametrize(("unit", "slowness"), [("US/F", 328), ("US/M", 110)])
def test_a_sonic_that_suits_the_other_unit_gets_a_note(unit, slowness):
    with pytest.warns(UserWarning, match="rare in rock; if its unit is wrong"):
        well_of([f"DT.{unit} :"], slowness, slowness)
