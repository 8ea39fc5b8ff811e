"""Checkshot surveys of a well whose velocity is 2,000 m/s down to 1,000 m, and 3,000 below."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from pyport import InputError, Well
from pyport.io import read_traces
from pyport.io.wells.checkshots import Choices, read_checkshots
from pyport.io.wells.las import WellFile

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

WELL = Well([100, 999.9, 1000.1, 1600], [2000, 2000, 3000, 3000], [2200] * 4, "T-1")
LOG = WellFile(WELL, index="DEPT", depth_unit=1.0, elevation=25.0, sonic="DT", density="RHOB")
LEVELS = [[500, 0.5], [1000, 1.0], [1600, 1.4]]
LAS = Path(__file__).with_name("inputs") / "checkshot-one-way-time/well.las"


def read(text, log=LOG, **choices):
    Path("shots.txt").write_text(text)
    return read_checkshots(Path("shots.txt"), log, Choices(**choices)).levels


def table(header, row, scales=(1, 1), shift=0):
    rows = (row.format(z=(z + shift) / scales[0], t=t / scales[1]) for z, t in LEVELS)
    return "\n".join([header, *rows])


PLAIN, FEET_MS = "{z} {t}", (0.3048, 1e-3)
PETREL = (
    "# Petrel checkshots format\n# Unit in X and Y direction: m\n# Unit in depth: ft\nVERSION 1"
)


@pytest.mark.parametrize(
    "text",
    [
        table("F02-1", PLAIN),
        table("Time-depth table", PLAIN),
        table("Checkshots of T-1\nDepths in feet, one-way times in ms", PLAIN, (0.3048, 2e-3)),
        table("depth time", PLAIN, (1, 2e-3)) + "\n# Times are one-way, in ms",
        table("# column 1: TWT (ms)\n# column 2: MD (ft)", "{t} {z}", FEET_MS),
        table("Measured   One-way\nDepth      Time\n(ft)       (ms)", PLAIN, (0.3048, 2e-3)),
        table("Well MD TWT\n     ft  ms", "T-1 {z} {t}", FEET_MS),
        table("DepthFt,TWTms", "{z},{t}", FEET_MS),
        table('"Depth, ft","Time, ms"', "{z},{t}", FEET_MS),
        table("Depth (ftKB);Time (one way, msec)", "{z};{t}", (0.3048, 2e-3)),
        table("DEPT.FT TIME.MS", PLAIN, FEET_MS),
        table("MD (m)\tMD (ft)\tOWT (s)\tTWT (s)", "{z}\t1\t2\t{t}"),
        table("Marker  MD  TWT  Remark", "Top Unit 2  {z:6}  {t}  good pick, repeated"),
        table("Depth Time Interval time Average velocity", "{z} {t} 0.1 2000"),
        table("TVDSS TWT", PLAIN, shift=-25),
        table("Depth datum: MSL\ndepth time", PLAIN, shift=-25),
        table("Depth datum: MSL\nMD TWT", PLAIN, shift=-25),
        table("Depths are in m below mean sea level (KB 25 m)", PLAIN, shift=-25),
        table("Depth (m bsl),TWT", "{z},{t}", shift=-25),
        table("TVD   Time\nSRD   SRD\n(m)   (s)", PLAIN, shift=-25),
        table("TVD,TWT\nbelow MSL,from MSL\nm,s", "{z},{t}", shift=-25),
        table("Depth  TWT\nm MSL  s", PLAIN, shift=-25),
        table("Subsea  One-way\nDepth   Time", PLAIN, (1, 2), shift=-25),
        table("~V\n~C\nDEPT.M : TVDSS\nTIME.S : One-way time\n~A", PLAIN, (1, 2), shift=-25),
        table("SSTVD TWT", PLAIN, shift=-25),
        table("Depth (mbsf),TVDSS,TWT", "7,{z},{t}", shift=-25),
        table("# North Sea time-depth table\nDepth TWT", PLAIN),
        table("# Water depth below sea level: 110 m\nDepth TWT", PLAIN),
        table("# Depth to seabed: 110 m\nDepth TWT", PLAIN),
        table("# Total depth 1575 m TVDSS\nDepth TWT", PLAIN),
        table("# Depth below kelly bushing, time below sea level\nDepth TWT", PLAIN),
        table("# TVD reference: MSL\nMD TWT", PLAIN),
        table("MD,OWT,OWT corr", "{z},1{t},{t}", (1, 2)),
        table("# time (ms)\n# depth (m)", "{t} {z}", (1, 1e-3)),
        table("Well Depth TWT", "15/9-19 A {z} {t}"),
        table("z t", PLAIN),
        table("depth,unit,time,unit", "{z},ft,{t},ms", FEET_MS),
        table("", "{z} ft {t} ms", FEET_MS),
        table("Z TWT", "-{z} -{t}", (1, 1e-3), shift=-25),
        table(
            "Curve Name   TVDBTDD   TVD   TVDSS   Two Way Time", "CKS  0.0  {z}  -1  {t}", (1, 1e-3)
        ),
        table(
            "Datum : MSL\nMeasured Depth  Vertical Depth  Two-way Time\n"
            "MDMSL(m)  TVDMSL(m)  TWT(ms)",
            "{z} 7 {t}",
            (1, 1e-3),
            shift=-25,
        ),
        table(
            f"{PETREL}\nBEGIN HEADER\nMD\nTWT picked\nWell\nEND HEADER", '{z} -{t} "T 1"', FEET_MS
        ),
        table("~C\nDEPT.FT :\nOWT.MS :\n~A", PLAIN, (0.3048, 2e-3)),
        table("Survey 7\n4\nMD\nTVD\nTwo Way Time\nError", "{z} 1 {t} 0.0", (1, 1e-3)),
        table("T-1\n2 3 1 1\nOWT (ms)\nDepth (ft)", "{t} {z}", (0.3048, 2e-3)),
        table("BEGIN HEADER\nMD\nTWT picked\nFLOAT,TWT\nEND HEADER", "{z} {t} -999"),
        table("MD,TVDSS,TWT", "1e30,{z},{t}", shift=-25),
        table("%'depth(ft)' 'two way time(ms)'", PLAIN, FEET_MS),
        table("Depth (m),Pick (ms)", "{z},{t}", (1, 1e-3)),
        table("~C\nDEPT.M :\nCHKS.MS : One-way time\nDT.US/M :\n~A", "{z} {t} 400", (1, 2e-3)),
        "Well,MD,TWT\nT-2,500,0.6\nT-2,900,0.9\nT 1,500,0.5\n,1000,1\n,1600,1.4",
        "MD TWT\n1600 1.4\n1000 0.999\n1000 1.001\n700 NaN\n600 1e30\n500 0.5\n1601 1.4",
        "MD TWT Vint\n0 0\n500 0.5 2000\n1000 1 2000\n1600 1.4 3000",
    ],
)
def test_the_same_levels_however_they_are_saved(text):
    np.testing.assert_allclose(read(text), LEVELS)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("depth time", PLAIN, (1, 2)), "0.50 times as long.*fits as m and one-way s"),
        (table("MD OWT", PLAIN), "2.00 times as long.*give --time-depth-units m,s --two-way"),
        (table("depth time", PLAIN, (0.3048, 1)), "fits as ft and two-way s"),
        (table("depth_ft time", PLAIN), "fits as m and two-way s"),
        (table("depth_ft time", PLAIN, (1, 2)), "fits as m and one-way s"),
        (table("depth time_s", PLAIN, (1, 1e-3)), "too slow for rock; it fits as m and two-way ms"),
        (table("depth time_ms", PLAIN), "too fast for rock"),
        (table("", "{t} {z}"), "time may come before depth"),
        (table("depth time", PLAIN, (1, 2.4)), "0.42 times as long.*fits as m and one-way s"),
        (table("depth_km time", PLAIN, (1000, 2)), "fits as km and one-way s"),
        (table("Time of arrival and depth", PLAIN), "does not fit"),
        (table("", "1 {z} {t}"), "numbers in 3 of its columns and no header"),
        (table("depth (fathoms),time", "{z},{t}"), "'depth \\(fathoms\\)' is unknown"),
        (table("Tiefe Zeit", PLAIN), "no column of depth among Tiefe, Zeit"),
        (table("MD TWT MD TWT", "{z} {t} {z} {t}"), "either column 1, 'MD', or column 3"),
        (table("Converted from feet to metres\ndepth time", PLAIN), "both feet and metres"),
        ("MD TWT\n500 0.5\n1000 1.5\n1600 1.4", "line 4: the time is less than on line 3"),
        ("MD TWT\n500 0.5\n1000 1\n1000 1.05\n1600 1.4", "line 3: the level at 1000 m is repeated"),
        ("MD TWT\n500 0.5\n1000 l.0\n1600 1.4", "line 3, column 2"),
        ("Well MD TWT\nA 500 0.5\nB 500 0.6", "no one well 'T-1'.*choose from A, B"),
    ],
)
def test_a_doubtful_survey_is_refused_with_its_likely_cause(text, message):
    with pytest.raises(InputError, match=f"shots.txt.*{message}"):
        read(text)


@pytest.mark.parametrize("ratio", [0.68, 1.47, 5.0])
def test_a_survey_that_no_other_units_explain_is_used_with_a_note(ratio):
    with pytest.warns(UserWarning, match=f"takes {ratio:.2f} times as long.*used as it is"):
        levels = read(table("depth time", PLAIN, (1, 1 / ratio)))
    np.testing.assert_allclose(levels, np.multiply(LEVELS, [1, ratio]))


def test_a_survey_below_the_log_is_used_with_a_note():
    with pytest.warns(UserWarning, match="misses the sonic log at 100 to 1600 m"):
        assert read("MD TWT\n2000 2\n3000 2.6").tolist() == [[2000, 2], [3000, 2.6]]


@pytest.mark.parametrize(("wrap", "gap", "line"), [("NO", " ", 11), ("YES", "\n", 12)])
def test_a_log_s_own_times_are_offered_and_taken(ok, wrap, gap, line):
    rows = [(500, 500), (750, -999.25), (1000, 1000)]
    Path("w.las").write_text(
        f"~V\nWRAP. {wrap} :\n~W\nNULL. -999.25 :\n~C\nDEPT.M :\nCHKS.ms :\nDT.US/M :\n~A\n"
        + "".join(f"{depth}{gap}{time} 500\n" for depth, time in rows)
    )
    assert "times, in CHKS; to use them, give --time-depth w.las" in ok("synth w.las a.sgy")
    said = ok("synth w.las b.sgy --time-depth w.las")
    assert f"the first on line {line}" in said
    assert "2 levels from 500 to 1000 m" in said


def test_depth_with_no_unit_is_the_log_s_unless_only_metres_fit():
    in_feet = replace(LOG, depth_unit=0.3048)
    np.testing.assert_allclose(read(table("", PLAIN, (0.3048, 1)), in_feet), LEVELS)
    with pytest.warns(UserWarning, match="only m fits the sonic"):
        np.testing.assert_allclose(read(table("", PLAIN), in_feet), LEVELS)


def test_the_survey_s_depth_follows_the_log_s():
    text = "MD TVDSS TWT\n530 500 0.5\n1030 1000 1\n1630 1600 1.4"
    np.testing.assert_allclose(read(text, replace(LOG, index="TVDSS")), LEVELS)
    with pytest.warns(UserWarning, match="the log gives no elevation"):
        read(table("TVDSS TWT", PLAIN), replace(LOG, elevation=None))


def test_a_deviated_well_is_compared_along_the_hole(recwarn):
    levels = read("MD TVD TWT\n500 500 0.5\n1000 750 0.75\n1600 1050 0.95")
    assert levels.tolist() == [[500, 0.5], [1000, 0.75], [1600, 0.95]]
    assert not recwarn


def test_a_survey_that_the_user_insists_on_gets_a_note():
    with pytest.warns(UserWarning, match="takes 2.00 times as long as the sonic"):
        levels = read(table("", PLAIN), units=("m", "s"), one_way=True)
    assert levels[:, 1].tolist() == [1, 2, 2.8]


def test_options_name_what_the_file_does_not(ok, refused):
    Path("well.las").write_bytes(LAS.read_bytes())
    rows = table("Well,Zeit,Nr,Tiefe", "A,{t},7,{z}", (0.3048, 2e-3), shift=-100)
    Path("shots.csv").write_text(f"{rows}\nB,1,1,1")
    command = "synth well.las o.sgy --replacement-velocity 900 --time-depth shots.csv"
    options = "--time-depth-columns tiefe,2 --time-depth-units ft,ms --time-depth-well A"
    said = ok(f"{command} {options} --one-way --log-elevation 100")
    assert "read as ft and one-way ms, with 100 m added for the datum; they take 1.00 " in said
    assert read_traces("o.sgy").data.argmax() == 250
    assert "applies to a survey" in refused("synth well.las p.sgy --one-way")
    assert "needs two words" in refused(f"{command} --force --time-depth-units ft")


def test_a_doubtful_word_on_the_datum_gets_a_note():
    with pytest.warns(UserWarning, match="is not taken to mean that 'Depth' is from sea level"):
        levels = read(table("# Datum: MSL\nDepth TWT", PLAIN))
    assert levels == pytest.approx(np.array(LEVELS))


@pytest.mark.parametrize(
    "name", ["Depth below sea floor (m)", "Depth (mbsf)", "# Depths below ground\nDepth"]
)
def test_depth_from_the_ground_needs_the_log_s_height_above_it(name):
    text = table(f"{name},TWT", "{z},{t}", shift=-80)
    with pytest.raises(InputError, match="from the ground or the sea floor"):
        read(text)
    assert read(text, elevation=80.0) == pytest.approx(np.array(LEVELS))
