"""AIRGUN and WAVPRO from the command line, on both engines."""

import numpy as np
import pytest

from harness import Tolerance
from harness.compare import compare, numbers_in
from harness.studies.engines import run_chain
from harness.studies.fixtures import deck_path
from harness.studies.li1987 import inputs
from harness.studies.li1987.pairs.programs import REFERENCE
from pyport.errors import InputError
from pyport.programs.vax import listed, ran

DECKS = deck_path("airgun").parent
WAVELET = inputs.as_file(np.array([0.2, 1.0, -0.7, 0.1]))
ROWS = np.random.default_rng(0).standard_normal((2, 1500)).round(3)


def gather(rows, titles=("First", "Second")):
    lines = ["\n".join(map(" ".join, row.astype(str).reshape(-1, 5))) for row in rows]
    return "".join(f"{body}\n{title}\n" for body, title in zip(lines, titles, strict=True))


def run(program, answers, engine="python", **files):
    return run_chain([(program, answers.replace("|", "\n"))], files, engine)


def values(text):
    return np.loadtxt(text.splitlines())[:, 1]


@pytest.mark.parametrize("case", sorted(p.name for p in REFERENCE.iterdir() if p.is_dir()))
def test_reference_files(case, engine, seisport, tmp_path):
    program, folder = "airgun" if case.startswith("appb") else "wavpro", REFERENCE / case
    status, *_ = seisport(
        "run", program, folder / "answers.txt", "--engine", engine, "--out", tmp_path
    )
    expected = sorted(path.name for path in [*folder.glob("FOR*"), folder / "terminal.txt"])
    assert (status, sorted(path.name for path in tmp_path.iterdir())) == (0, expected)
    tolerance = Tolerance(1e-7, "the listing's short pi; every file peaks at 1", "absolute")
    for name in expected:
        found = compare((folder / name).read_text(), (tmp_path / name).read_text(), tolerance)
        assert found.failure == "", name


@pytest.mark.parametrize(
    ("program", "deck", "count"),
    [("airgun", [], 3), ("airgun", [DECKS / "near.txt"], 5), ("wavpro", [], 2)],
)
def test_embedded_decks_run_and_plot(program, deck, count, seisport, tmp_path):
    assert seisport("run", program, *deck, "--out", tmp_path, "--plot")[0] == 0
    assert len(list(tmp_path.glob("FOR*.DAT"))) == count
    assert (tmp_path / f"{program}.png").read_bytes().startswith(b"\x89PNG")


def test_deck_files_are_what_their_generator_writes():
    made = inputs.deck_files()
    assert sorted(made) == sorted(path.name for path in DECKS.glob("*.DAT"))
    for name, text in made.items():
        found = compare((DECKS / name).read_text(), text, Tolerance(1.0, "rounding", "digit"))
        assert found.failure == "", name


def test_near_trace_scan_finds_the_planted_pulse(engine):
    files = {name: (DECKS / name).read_text() for name in ("INSTR.DAT", "NEAR.DAT")}
    written = run("airgun", "1 near|INSTR.DAT|39 20 1497 1e-9|NEAR.DAT", engine, **files)
    (_, frequency), shape, (onset,) = numbers_in(written["terminal.txt"])[-3:]
    assert (frequency, *shape, onset) == pytest.approx((40, 20, 1500, 0.186))
    assert values(written["FOR003.DAT"]) == pytest.approx(values(written["FOR004.DAT"]), abs=1e-4)


def test_a_scan_without_a_fit_reports_its_least_error(engine, seisport, tmp_path):
    for name in ("INSTR.DAT", "FARFLD.DAT"):
        (tmp_path / name).write_text((DECKS / name).read_text())
    (deck := tmp_path / "deck").write_text("1\nINSTR.DAT\n20 130 30000 0.01\nFARFLD.DAT\n")
    out = tmp_path / "out"
    assert seisport("run", "airgun", deck, "--engine", engine, "--out", out, "--plot")[0] == 0
    assert "The minimum error is   3.32" in (out / "terminal.txt").read_text()
    assert not list(out.glob("FOR*"))


@pytest.mark.parametrize(("job", "output"), [("3|w", "FOR002.DAT"), ("4|Y|w", "FOR003.DAT")])
def test_each_trace_of_several_is_treated_as_it_is_alone(job, output, engine):
    lines = run("wavpro", f"{job}|2|t", engine, w=WAVELET, t=gather(ROWS))[output].splitlines()
    assert [title.strip() for title in lines[1::2]] == ["First", "Second"]
    alone = run("wavpro", f"{job}|1|t", engine, w=WAVELET, t=inputs.as_file(ROWS[1]))
    assert np.array(lines[2].split(), float) == pytest.approx(values(alone[output]), abs=1e-12)


def test_dead_and_muted_traces_come_through(engine):
    rows = ROWS * [[0], [1]] * (np.arange(1500) < 400)
    lines = run("wavpro", "2|Y|2|t", engine, t=gather(rows))["FOR002.DAT"].splitlines()
    dead, muted = np.loadtxt(lines[::2])
    gained = rows[1] * 10 ** (np.arange(1500) / 1500)
    assert not dead.any()
    assert muted == pytest.approx(gained / np.abs(gained).max())


def test_a_job_may_read_the_file_that_it_replaces(engine):
    steps = [("wavpro", "2\nY\n2\nt\n"), ("wavpro", "3\nw\n2\nFOR002.DAT\n")]
    written = run_chain(steps, {"w": WAVELET, "t": gather(ROWS)}, engine)
    direct = run("wavpro", "3|w|2|t", w=WAVELET, t=written["wavpro/FOR002.DAT"])["FOR002.DAT"]
    tolerance = Tolerance(1e-10, "rounding", "absolute")
    assert compare(direct, written["wavpro+/FOR002.DAT"], tolerance).failure == ""


def test_several_traces_plot(seisport, tmp_path):
    (tmp_path / "t").write_text(gather(ROWS))
    (tmp_path / "deck").write_text("2\nY\n2\nt\n")
    assert seisport("run", "wavpro", tmp_path / "deck", "--out", tmp_path, "--plot")[0] == 0
    assert (tmp_path / "wavpro.png").stat().st_size > 10_000


@pytest.mark.parametrize(
    "text", ["0.2\n1\n-0.7\n0.1\n", "Time;Value\n0;0,2\n0,001;1\n0,002;-0,7\n0,003;0,1\n"]
)
def test_tables_in_other_dialects_and_long_names(text, engine):
    written = run("wavpro", "1|n|a_long_wavelet_name", engine, a_long_wavelet_name=text)
    assert values(written["FOR001.DAT"])[:5].tolist() == [0.2, 1.0, -0.7, 0.1, 0.0]


def test_runs_of_equal_values_as_the_vax_wrote_them():
    short = run("wavpro", "2|Y|2|t", t="1499*0., 2.0\nA\n1500*1D0\n\n")
    rows = np.array([np.eye(1500)[-1] * 2, np.ones(1500)])
    assert short == run("wavpro", "2|Y|2|t", t=gather(rows, ("A", "")))


@pytest.mark.parametrize(
    ("program", "answers", "text", "message"),
    [
        ("airgun", "one", "", "line 1: expected a job from 1 to 2"),
        ("airgun", "3|4", "", "line 3: expected a job from 1 to 2, but the answers end"),
        ("airgun", "1|missing", "", "missing is neither beside the deck"),
        ("airgun", "1|t", "0 0\n1 0\n", "instrument response is zero"),
        ("airgun", "1|w|0 0 1500 0.1|w", "", "F0 above 0"),
        ("airgun", "1|w|40 1e9 1500 0.1|w", "", "PHI0 from"),
        ("airgun", "1|w|40 0 -1 0.1|w", "", "C0 from 0"),
        ("airgun", "1|w|40 0 1500 -1|w", "", "ERR0 of at least 0"),
        ("airgun", "1|w|40 0 1500 0.1|w", "", "zero in all of samples 15 to 85"),
        ("airgun", "1 NEAR|w|40 0 1500 0.1|w", "", "zero in all of samples 185 to 274"),
        ("airgun", "2|w|w|Y|N|Y|-0.1", "", "line 7: expected the noise level"),
        ("airgun", "2|w|w|Y|N|N|N", "", "line 7: expected no more answers"),
        ("wavpro", "1|N|t", "0 1\n1 NaN\n", "t, line 2"),
        ("wavpro", "1|N|t", "0 1e200\n", "the largest value must be"),
        ("wavpro", "3|t|1|w", "0 0\n", "source wavelet is zero"),
        ("wavpro", "4|N|10 10 55 70|1|w", "", "F1 < F2"),
        ("wavpro", "2|Y|0|w", "", "the number of traces"),
        ("wavpro", "2|Y|2|t", "1500*1\nA\n1 2 3\n", "after 3 of the 1500 samples of trace 2"),
        ("wavpro", "2|Y|2|t", "1501*1\nA\n", "line 1: trace 1 has more than 1500"),
        ("wavpro", "2|Y|2|t", "1499*1\nA\n", "line 2: expected numbers from sample 1500"),
        ("wavpro", "2|Y|2|t", "1500*1\nA\n1500*1\n", "without the title line"),
    ],
)
def test_bad_input_is_refused_before_either_engine_runs(program, answers, text, message, engine):
    with pytest.raises(InputError, match=message):
        run(program, answers, engine, w=WAVELET, t=text)


def test_ran_is_the_congruential_generator():
    state, expected = 100000, []
    for _ in range(500):
        state = (69069 * state + 1) % 2**32
        expected.append((state >> 8) / 2**24)
    assert ran(100000, 500).tolist() == expected


def test_list_output_is_spelt_as_in_the_reference():
    lines = (REFERENCE / "job4_matched" / "FOR003.DAT").read_text().splitlines(keepends=True)
    assert [listed(*map(float, line.split())) for line in lines] == lines
