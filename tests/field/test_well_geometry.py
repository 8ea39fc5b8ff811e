"""Deviation, datums and repairs, against wells whose times are known in closed form."""

import re
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from pyport import Well, well_impedance
from pyport.io import read_well
from pyport.wells import log_in_time

# Vertical to 500 m, then a quarter circle of 1000 m radius, as far as 60 degrees.
ALONG = np.arange(200, 500 + 1000 * np.pi / 3, 2.0)
ANGLES = np.maximum(ALONG - 500, 0) / 1000
DOWN = np.minimum(ALONG, 500) + 1000 * np.sin(ANGLES)


def write_las(columns, items=""):
    """The rock is 2000 m/s throughout, so a metre down takes a millisecond."""
    columns = {
        "DEPT.M": ALONG,
        "DT.US/M": 500 + 0 * ALONG,
        "RHOB.KG/M3": 2000 + 0 * ALONG,
    } | columns
    with Path("well.las").open("w") as file:
        file.write(f"~V\nVERS. 2.0 :\n~W\nNULL. -999.25 :\n{items}\n~C\n")
        file.write("".join(f"{name} :\n" for name in columns) + "~A\n")
        np.savetxt(file, np.column_stack(list(columns.values())), "%.4f")


def span(ok, options=""):
    """Return the times of the log's top and base, as `synth` gives them."""
    said = ok(f"synth well.las out.txt --impedance --dt 0.001 --force {options}")
    top = float(re.search(r"starts.* at ([\d.]+) s", said)[1])
    return top, np.loadtxt("out.txt")[-1, 0] - 0.2


@pytest.mark.parametrize(
    ("columns", "items"),
    [
        ({"TVD.M": DOWN}, ""),
        ({"TVD.FT": DOWN / 0.3048}, ""),
        ({"TVDSS.M": DOWN - 25}, "EKB.M 25 :"),
        ({"TVDSS.M": 25 - DOWN}, ""),
        ({"TVDMSL.M": np.where(ALONG % 10, -999.25, DOWN)}, ""),
    ],
)
def test_a_curve_gives_the_vertical_depth(columns, items):
    write_las(columns, items)
    np.testing.assert_allclose(read_well("well.las").depth, DOWN, atol=0.1)
    np.testing.assert_allclose(read_well("well.las", vertical_depth="none").depth, ALONG)


@pytest.mark.parametrize(
    "survey",
    [
        "MD INC AZI\n0 0 0\n500 0 30\n1547.198 60 30",
        "0 0 0\n500 0 30\n1547.198 60 30",
        "MD,TVD\n0,0\n1546,1365.4",
    ],
)
def test_a_deviation_survey_gives_the_vertical_depth(ok, survey):
    write_las({})
    Path("path.txt").write_text(survey)
    assert span(ok, "--deviation path.txt")[1] == pytest.approx(DOWN[-1] / 1000, abs=1.5e-3)


@pytest.mark.parametrize(("name", "depths"), [("MD", ALONG), ("TVD", DOWN), ("TVDSS", DOWN - 25)])
def test_checkshots_by_any_kind_of_depth_fit_a_deviated_log(ok, name, depths):
    write_las({"TVD.M": DOWN}, "EKB.M 25 :")
    levels = np.column_stack([depths, 1.03 * DOWN / 1000])[::96]
    np.savetxt("shots.txt", levels, header=f"{name}(m) TWT(s)", comments="")
    assert span(ok, "--time-depth shots.txt") == pytest.approx(
        (0.206, 1.03 * DOWN[-1] / 1000), abs=1.5e-3
    )


def test_a_level_part_of_the_hole_is_left_out():
    write_las({"TVD.M": np.minimum(ALONG, 1000)})
    with pytest.warns(UserWarning, match="546 m of the hole goes no deeper"):
        assert read_well("well.las").depth[-1] == 1000


@pytest.mark.parametrize(
    ("items", "options", "top"),
    [
        ("EKB.M 25 :", "", 0.2),
        ("EKB.M 25 :\nWD.M 75 :", "", 0.1 + 0.1),
        ("EKB.M 20 :\nEGL.M -150 :", "", 0.2 + 0.03),
        ("", "--log-elevation 20 --water-depth 150", 0.2 + 0.03),
        ("EKB.M 800 :\nSRD.M 750 :", "", 0.15),
        ("EKB.M 800 :", "--datum 900", 0.3),
    ],
)
def test_time_counts_from_the_datum_and_through_the_water(ok, items, options, top):
    write_las({}, items)
    assert span(ok, options) == pytest.approx((top, top + 1.346), abs=1.5e-3)


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({}, "--datum 100", "give --log-elevation"),
        ({}, "--water-depth -5", "--water-depth must be"),
        ({}, "--water-depth 50 --time-depth shots.txt", "leave out --water-depth"),
        ({}, "--vertical-depth Z", "no curve Z"),
        ({}, "--deviation shots.txt", "needs columns named MD and TVD"),
        ({"TVD.M": DOWN / 0.3048}, "", "its unit or the log's is wrong"),
    ],
)
def test_a_geometry_in_doubt_is_refused(refused, columns, options, message):
    write_las(columns)
    Path("shots.txt").write_text("200 0.2\n1500 1.5\n")
    assert message in refused(f"synth well.las out.txt {options}")


@pytest.mark.parametrize("bad", [[1780], [1780, 1900, 1650]])
def test_bad_readings_beside_a_gap_do_not_scale_its_density(bad):
    depth = np.arange(500, 2000, 0.5)
    density = np.where((depth >= 1500) & (depth < 1800), 2500.0, np.nan)
    density[2000 : 2000 + len(bad)] = density[2600 - len(bad) : 2600] = bad
    found = well_impedance(Well(depth, np.full(3000, 3300.0), density), 0.004)
    assert found[[106, -10]] == pytest.approx(2500 * 3300)


@pytest.mark.parametrize("opening", [[], [6200, 5800], [1500, 7564], [5400] * 12 + [4600, 4700]])
def test_casing_is_known_under_spikes_and_across_collars(opening):
    velocity = np.array([*opening, *[5400] * 40, *[1800] * 200], float)
    well = Well(400 + 0.5 * np.arange(len(velocity)), velocity, 2100 + 0 * velocity)
    with pytest.warns(UserWarning, match="casing or a spike"):
        assert log_in_time(well).times[0] == pytest.approx(800 / 1800)


def test_fast_rock_is_not_taken_for_casing():
    velocity = np.append(np.resize([4200, 5400, 6200, 4600], 80), [3000.0] * 100)
    log = log_in_time(Well(400 + 0.5 * np.arange(180), velocity, 2600 + 0 * velocity))
    np.testing.assert_allclose(log.velocity, velocity)


def test_the_measured_span_is_the_longest_with_both_logs():
    depth = np.arange(0.0, 2000.0)
    density = np.where((abs(depth - 300) < 100) | (abs(depth - 1300) <= 400), 2000.0, np.nan)
    density[1200:1220] = np.nan
    assert log_in_time(Well(depth, 2000 + 0 * depth, density)).measured() == pytest.approx(
        (0.9, 1.7)
    )
    density[950:] = density[:300] = np.nan
    assert log_in_time(Well(depth, 2000 + 0 * depth, density)).measured() == pytest.approx(
        (0, 1.999)
    )


def test_a_las_file_is_read_in_a_few_times_its_size():
    depth = 200 + 0.01 * np.arange(100_000)
    write_las({"DEPT.M": depth, "DT.US/M": 500 + 0 * depth, "RHOB.KG/M3": 2000 + 0 * depth})
    tracemalloc.start()
    read_well("well.las")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5 * Path("well.las").stat().st_size
