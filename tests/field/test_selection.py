"""Choosing traces by line and by time, and what `plot` draws."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from pyport.io import read_traces, write_traces


@pytest.fixture
def cube():
    """Inlines 10, 12 and 14 by crosslines 300 to 303. A sample is 1000 trace + its index."""
    lines = [(inline, crossline) for inline in (10, 12, 14) for crossline in range(300, 304)]
    data = 1000.0 * np.arange(12)[:, None] + np.arange(20)
    np.savetxt("cube.txt", np.column_stack([lines, data]))
    write_traces("cube.sgy", replace(read_traces("cube.txt"), dt=0.004, start_time=0.1))
    return data


@pytest.fixture
def drawn(ok, monkeypatch):
    """Run `plot`; returns its figure and all that it printed."""
    figures = []
    monkeypatch.setattr(
        "pyport.cli.running.picture_bytes", lambda figure, _: figures.append(figure) or b""
    )

    def run(arguments):
        said = ok(f"plot {arguments} --force")
        return figures[-1], said

    return run


def test_info_gives_the_lines_whatever_the_blocks(ok, cube, line, monkeypatch):
    monkeypatch.setattr("pyport.io.source.BLOCK_SAMPLES", 60)
    said = ok("info cube.sgy")
    assert "Inlines     10 to 14 in steps of 2\nCrosslines  300 to 303\n" in said
    assert "Inlines" not in ok("info line.sgy")


@pytest.mark.parametrize(
    ("options", "rows"),
    [
        ("--inline 12", [4, 5, 6, 7]),
        ("--crossline 301", [1, 5, 9]),
        ("--inline 11-14 --crossline 302-303", [6, 7, 10, 11]),
        ("--traces 3-12 --crossline 300", [4, 8]),
    ],
)
def test_convert_keeps_the_chosen_lines_and_times(ok, cube, options, rows):
    ok(f"convert cube.sgy out.sgy {options} --window 0.12,0.14")
    found = read_traces("out.sgy")
    np.testing.assert_array_equal(found.data, cube[rows, 5:11])
    assert found.start_time == 0.12
    np.testing.assert_array_equal(
        found.headers[:, 188:196], read_traces("cube.sgy").headers[rows, 188:196]
    )


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("convert cube.sgy o.sgy --inline 11", "it has inlines 10 to 14 in steps of 2"),
        ("plot cube.sgy --crossline north", "--crossline needs a number"),
        ("plot line.sgy --inline 1", "no inline or crossline numbers"),
        ("convert cube.sgy o.sgy --window 3,4", "window"),
    ],
)
def test_a_choice_of_nothing_says_what_there_is(refused, cube, line, command, message):
    assert message in refused(command)


def test_a_line_is_drawn_against_the_lines_that_cross_it(drawn, cube):
    figure, _ = drawn("cube.sgy --crossline 302 --window 0.1,0.12 --kind density")
    axes = figure.axes[0]
    assert (axes.get_xlabel(), axes.get_xlim()) == ("Inline", (9, 15))
    np.testing.assert_array_equal(axes.images[0].get_array().T, cube[2::4, :6])


def test_a_display_gain_levels_a_raw_record_and_is_suggested(drawn):
    times = 0.5 + 0.004 * np.arange(1000)
    level = np.tile(np.sin(2 * np.pi * 25 * times + 0.3), (3, 1))
    np.save("shot.npy", level / times**2)
    shot = "shot.npy --dt 0.004 --start-time 0.5 --kind density"
    assert "give --agc 0.5 or --power 2" in drawn(shot)[1]
    figure, said = drawn(f"{shot} --power 2")
    np.testing.assert_allclose(figure.axes[0].images[0].get_array().T, level, atol=1e-9)
    assert "note" not in said
    assert figure.axes[0].get_title("left") == "shot.npy, with --power 2"
    balanced = drawn(f"{shot} --agc 0.2")[0].axes[0].images[0].get_array().T
    rms = np.sqrt((np.asarray(balanced) ** 2).reshape(3, 4, -1).mean(axis=2))
    np.testing.assert_allclose(rms, 1, atol=0.02)


def test_a_log_shows_sonic_and_density_first_and_names_the_rest(drawn):
    names = ["A.", "B.", "C.", "D.", "DT.US/M", "F.", "G.", "H.", "RHOB.G/CC", "EMPTY."]
    rows = "".join(f"{depth} 1 2 3 4 400 5 6 7 2.2 -999.25\n" for depth in range(5))
    Path("w.las").write_text("~C\nDEPT.M :\n" + " :\n".join(names) + f" :\n~A\n{rows}")
    figure, said = drawn("w.las")
    assert [axes.get_xlabel() for axes in figure.axes[:3]] == ["DT US/M", "RHOB G/CC", "A "]
    assert "for lack of room: H\n" in said
    assert "since they hold no numbers: EMPTY\n" in said
