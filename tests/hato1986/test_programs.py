import re

import numpy as np
import pytest

import legacy_fortran
from harness.compare import compare
from harness.studies.engines import run_chain
from harness.studies.fixtures import deck_path, embedded_deck
from harness.studies.hato1986 import inputs
from harness.studies.hato1986.claims import experiments
from harness.studies.hato1986.claims.simulations import Case, simulate
from harness.studies.hato1986.inputs import DT, answers
from harness.studies.pairing import PRINTED
from harness.studies.strategies import noise
from pyport.decon.phase import phase_compensator
from pyport.errors import InputError
from pyport.programs.hato1986.files import series_text
from pyport.programs.hato1986.routines import Attenuation, unit_rms, with_wavelet
from pyport.similarity import correlation_coefficient

TRACE = {"IN.FIL": series_text(noise(1, 60), DT)}


def samples(text):
    """Read as the programs do, with 16X,F15.7."""
    return np.array([float(line[16:31]) for line in text.splitlines()])


def run(program, lines, files, engine="python"):
    return run_chain([(program, answers(lines))], files, engine)


def test_the_embedded_files_are_those_of_their_generator():
    generated = inputs.embedded_files()
    stored = {path.name: path.read_text() for path in deck_path("hoprep").parent.iterdir()}
    assert stored.keys() == generated.keys()
    assert not any(compare(stored[name], generated[name], PRINTED).failure for name in stored)


def test_the_embedded_chain_runs_from_the_command_line(seisport, engine, tmp_path):
    for program in ("hoprep", "hoafil", "hodcon"):
        status, out, _ = seisport("run", program, "--engine", engine, "--out", tmp_path)
        assert status == 0
        assert "reconstructed" in out
    last = re.findall(
        r"CC VALUE = +(\S+) ISHIFT = +(\S+)", (tmp_path / "terminal.txt").read_text()
    )[-1]
    output, desired = (
        samples((tmp_path / name).read_text()) for name in ("STANDIN.SH", "DREF.FIL")
    )
    assert float(last[0]) == pytest.approx(output @ desired / len(output), abs=1e-6)
    assert float(last[0]) > 0.83
    assert last[1] == "0"


def test_a_run_can_be_plotted(seisport, tmp_path):
    assert seisport("run", "hoprep", "--out", tmp_path, "--plot")[0] == 0
    assert (tmp_path / "hoprep.png").read_bytes().startswith(b"\x89PNG")


def test_a_program_out_of_turn_says_what_to_run(seisport, tmp_path):
    status, _, error = seisport("run", "hodcon", "--out", tmp_path)
    assert status == 2
    assert "run hoprep" in error
    assert not list(tmp_path.iterdir())


def test_ristow_jurczyk_output_is_written_before_the_d_filter(engine):
    model = inputs.sparse_model()
    files = run_chain(inputs.simulation(model, 0.02), model.files(), engine)
    written, desired, pulse = (
        samples(files[name])
        for name in ("hodcon/STANDIN.RJ", "hoprep/DREF.FIL", "hoprep/DFILT.FIL")
    )
    printed = float(re.findall(r"CC VALUE = +(\S+)", files["hodcon/terminal.txt"])[4])
    scores = correlation_coefficient([written, with_wavelet(written, pulse)], desired, DT)
    assert scores.coefficient[1] == pytest.approx(printed, abs=1e-6)
    assert abs(scores.coefficient[0] - printed) > 1e-3


@pytest.mark.fortran
def test_normalising_the_trace_hides_the_unscaled_time_invariant_inverse():
    module = legacy_fortran.load("hato1986")
    response = module.atten86(DT, 32, 0.5, 1.0, 0.05, 1)
    unscaled = module.wtran86(response, 1, 0.0)
    matched = module.mnorm86(response, unscaled)
    assert matched[0] / unscaled[0] > 4
    files = run("hoafil", ["IN.FIL", "OUT.FIL", 60, DT, 32, 0.05, 1, 0.5], TRACE, "fortran")
    wanted = unit_rms(np.convolve(samples(TRACE["IN.FIL"]), matched)[:60])
    np.testing.assert_allclose(samples(files["OUT.FIL"]), wanted, atol=1e-7)


@pytest.mark.parametrize(("column", "first_read"), [(1, 8), (2, 4)])
def test_skipping_takes_two_lines_a_sample_in_a_file_of_one_column(engine, column, first_read):
    values = noise(2, 30).round(5)
    text = answers(values.tolist()) if column == 1 else series_text(values, DT)
    files = run(
        "hoprep", ["N", "Y", "R.DAT", (5, 10, DT, column), *"N" * 7], {"R.DAT": text}, engine
    )
    read = values[first_read : first_read + 10]
    np.testing.assert_allclose(samples(files["RREF.FIL"]), unit_rms(read - read.mean()), atol=1e-7)


def test_a_source_said_to_be_zero_phase_is_reversed(engine):
    files = {
        "RREF.FIL": series_text(np.eye(5)[2], DT),
        "SOURCE.FIL": series_text(np.r_[1.0, 2, 4], DT),
    }
    written = run("hoprep", [*"N" * 5, "Y", (5, DT), 3, 0, *"N" * 3], files, engine)
    np.testing.assert_allclose(
        samples(written["KREF.FIL"]), unit_rms(np.r_[0.0, 4, 2, 1, 0]), atol=1e-7
    )


def test_table_1_has_the_compensator_cut_to_the_klauder_wavelets_length():
    whole = phase_compensator(inputs.klauder())
    uncut = experiments.spikiness(np.correlate(whole, whole, "full"))
    cut = experiments.spikiness(experiments.compensated(inputs.klauder()))
    assert round(uncut, 3) < round(cut, 3) == 0.947


def test_the_reconstruction_gives_table_7s_scores_without_deconvolution():
    cases = Case(0.1, sparse=True), Case(0.1, 0.0, 0.1, sparse=True)
    found = [(round(each.coefficient["NO"], 2), each.shift["NO"]) for each in map(simulate, cases)]
    assert found == [(0.63, 1), (0.99, 0)]


@pytest.mark.parametrize("case", [Case(0.05, 0.03), Case(0.1, 0.03, 0.1), Case(0.1, sparse=True)])
def test_the_claims_simulation_gives_the_programs_scores(case):
    model = inputs.sparse_model() if case.sparse else inputs.dense_model()
    steps = inputs.simulation(model, case.alpha, case.noise, case.inverse_alpha)
    printed = run_chain(steps, model.files(), "python")["hodcon/terminal.txt"]
    scores, shifts = np.array(re.findall(r"CC VALUE = +(\S+) ISHIFT = +(\S+)", printed), float).T
    outcome = simulate(case)
    assert [*outcome.coefficient] == model.methods
    assert [*outcome.coefficient.values()] == pytest.approx(abs(scores), abs=1e-5)
    assert [*outcome.shift.values()] == shifts.tolist()


def test_a_spreadsheets_file_reads_as_a_fil_file_does(engine):
    lines = ["IN.FIL", "OUT.FIL", 60, DT, 8, 0.05, 1, 0]
    rows = (";".join(line.split()).replace(".", ",") for line in TRACE["IN.FIL"].splitlines())
    saved = {"IN.FIL": "time;amplitude\n" + "\n".join(rows)}
    assert run("hoafil", lines, saved, engine) == run("hoafil", lines, TRACE, engine)


def test_tiny_samples_keep_their_digits(engine):
    values = noise(3, 20)
    files = {"IN.FIL": answers((i, 1e-12 * value) for i, value in enumerate(values.tolist()))}
    written = run("hoafil", ["IN.FIL", "OUT.FIL", 20, DT, 8, 0.05, 1, 0], files, engine)
    wanted = unit_rms(Attenuation(8, 0.05).undo(values, DT))
    np.testing.assert_allclose(samples(written["OUT.FIL"]), wanted, atol=1e-6)


def test_singular_equations_ask_for_white_noise(engine):
    # Binomial coefficients are exact in the file, and have a zero of high order at Nyquist.
    pulse = np.pad(np.poly(-np.ones(18)), (0, 381))
    files = {"IN.FIL": series_text(pulse, DT)}
    lines = [*["IN.FIL"] * 3, 1, 19, "IN.FIL", 3, 400, DT, 6, "OUT.FIL", 1, 400, 300, 0, "N", "N"]
    with pytest.raises(InputError, match="add white noise"):
        run("hodcon", lines, files, engine)


@pytest.mark.parametrize(
    ("line", "answer", "message"),
    [
        (0, "THIRTEEN.CHAR", "line 1: expected a file name"),
        (0, "../IN.FIL", "line 1: expected a file name"),
        (1, "terminal.txt", "line 2: expected a file name"),
        (1, "IN.FIL", "would be written over"),
        (2, 1251, "line 3.*from 1 to 1250"),
        (2, 61, "has 60 rows"),
        (3, 0, "line 4: expected a sample interval"),
        (4, 514, "line 5.*from 1 to 513"),
        (5, -0.05, "line 6.*Attenuation constant"),
        (7, "0\nY", "no more answers"),
    ],
)
def test_bad_answers_are_refused_before_either_engine_runs(engine, line, answer, message):
    lines = ["IN.FIL", "OUT.FIL", 60, DT, 8, 0.05, 1, 0]
    lines[line] = answer
    with pytest.raises(InputError, match=message):
        run("hoafil", lines, TRACE, engine)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("60.0 65.0", "60.0 130.0", "line 10.*Nyquist"),
        ("1 256 0.004 2", "1 601 0.004 2", "line 8.*from 1 to 600"),
        ("1 256 0.004 2", "1 1 0.004 2", "varies"),
        ("N\nY\n1\n", "N\nY\n2\n", "IREF.FIL is neither"),
    ],
)
def test_hoprep_names_the_answer_that_it_cannot_use(old, new, message):
    deck = embedded_deck("hoprep").replace(old, new)
    with pytest.raises(InputError, match=message):
        run_chain([("hoprep", deck)], inputs.dense_model().files(), "python")
