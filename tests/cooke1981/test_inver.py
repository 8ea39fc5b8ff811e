"""The program on both engines, its input checks, and the faults of the listing."""

from dataclasses import replace

import numpy as np
import pytest

from harness.studies.cooke1981 import inputs
from harness.studies.cooke1981.inputs import DECK, example, example_files, input_files
from harness.studies.engines import run_chain
from harness.studies.fixtures import deck_path
from pyport.errors import InputError
from pyport.inversion import listing
from pyport.inversion.blocky import invert_trace
from pyport.inversion.forward import blocky_synthetic
from pyport.inversion.stepwise import invert_stepwise
from pyport.programs.cooke1981.inver import listed_blocks

TABLE = "LAST SAMPLE, IMPEDANCE AND GRADIENT"


def run(files, engine="python"):
    return run_chain([("inver", files[DECK])], files, engine)


def edited(name, old, new):
    files = example_files()
    assert old in files[name]
    return files | {name: files[name].replace(old, new, 1)}


def test_the_embedded_files_are_what_the_generator_writes():
    for name, text in example_files().items():
        assert deck_path("inver").with_name(name).read_text() == text


def test_the_embedded_example_is_recovered(seisport, engine, tmp_path):
    status, *_ = seisport("run", "inver", "--engine", engine, "--out", tmp_path, "--plot")
    assert status == 0
    text = (tmp_path / "LPOUT").read_text()
    assert text.startswith(" STAND-IN DATA")
    assert "CONVERGED" in (tmp_path / "terminal.txt").read_text()
    bases, impedances, gradients = np.reshape(listed_blocks(text)[TABLE], (-1, 3)).T
    assert bases.tolist() == [21, 41, 81, 101, 130]
    np.testing.assert_allclose(impedances, inputs.GRADED.impedances, rtol=0.005)
    np.testing.assert_allclose(gradients, inputs.GRADED.gradients * inputs.DT, atol=0.5)
    assert (tmp_path / "inver.png").stat().st_size > 10_000


def test_a_run_out_of_iterations_says_so_and_lists_its_errors(engine):
    outputs = run(edited(DECK, "40 it", "2 it"), engine)
    assert outputs["terminal.txt"].count(" ERROR ") == 3
    assert all("DID NOT CONVERGE" in text for text in outputs.values())
    assert len(listed_blocks(outputs["LPOUT"])[TABLE]) == 15


def test_input_as_people_write_it_gives_the_same_result(engine):
    files = example_files()
    rows = [row.split()[:2] for row in files["INITIAL"].splitlines()[1:]]
    loose = files | {
        "INITIAL": "".join(f"{base};{value},0\n\n" for base, value in rows),
        "INVTES": files["INVTES"].partition("\n")[2].replace("   ", ", ").replace("\n, ", "\n"),
        DECK: files[DECK].lower().replace("0.2 s", "0 s"),
    }
    first, second = (run(each, engine)["LPOUT"].partition("\n") for each in (files, loose))
    assert (second[0].strip(), second[2]) == ("UNTITLED", first[2])


@pytest.mark.parametrize(
    ("edit", "complaint"),
    [
        (("INITIAL", "\n40 ", "\n20 "), "interval 2: expected a whole last sample, after"),
        (("INITIAL", "130 ", "120 "), "last interval alone to end at sample 130"),
        (("INITIAL", "40 20000", "40 -5"), "interval 2 has -5"),
        (("INITIAL", "40 20000 0", "40 20000 -4000"), "interval 2 has 0 at sample 29"),
        (("INITIAL", "40 20000 0 0", "40 20000 0 2"), "0 or 1 for fixed"),
        (("INVTES", "129 130", "129 221"), "INVTES, line 2: expected at most 220 samples"),
        (("INVTES", "129 130", "129 131"), "INVTES, line 29: expected samples"),
        (("CONV2", "99 0.002", "101 0.002"), "1 to 100 points"),
        (("NOPER", "29 14", "29 29"), "delay that lies among them"),
        ((DECK, "1 0 scale", "1 -0.1 scale"), "line 6: expected a scale of one sign"),
        ((DECK, "NO", "perhaps"), "line 2: expected whether to print"),
    ],
)
def test_bad_input_is_refused_with_its_place(edit, complaint):
    with pytest.raises(InputError, match=complaint):
        run(edited(*edit))


def test_a_wavelet_to_solve_for_needs_a_first_corner_above_zero():
    setup, guess = example()
    guess = replace(guess, shape=guess.shape * (np.arange(8) > 0))
    with pytest.raises(InputError, match="corners that rise from above 0"):
        run(input_files(replace(setup, solve=frozenset({"wavelet"})), guess, "T", 5, False))


def test_the_listing_cannot_find_a_falling_gradient():
    earth = inputs.layers([60, 140], [16, 24, 17], [0, -50, 0])
    given = (blocky_synthetic(earth, inputs.WAVELET, inputs.DT, 100), inputs.DT, inputs.WAVELET)
    guess, solve = inputs.layers([60, 140], [16, 20, 17]), ("top", "impedance", "gradient")
    listed = invert_stepwise(*given, guess, solve=solve).model
    assert listed.gradients[1] == pytest.approx(0.1 / inputs.DT)
    assert inputs.errors(listed, earth)[0] == pytest.approx(8.8, abs=0.1)
    assert inputs.recovered(invert_trace(*given, guess, solve=solve).model, earth)


def test_the_listing_reflects_a_sample_before_the_impedance_changes():
    profile = listing.profile(np.array([3, 6]), np.array([[1.0, 3.0], [0.0, 0.0]]), 6)
    assert np.flatnonzero(np.diff(profile, prepend=1.0)).tolist() == [3]
    assert np.flatnonzero(listing.impulse_response(profile, 5)).tolist() == [2]
