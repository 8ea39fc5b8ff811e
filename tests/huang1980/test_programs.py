import re

import numpy as np
import pytest

from harness import Tolerance
from harness.compare import compare
from harness.studies.fixtures import FIXTURES, embedded_deck
from harness.studies.huang1980 import inputs
from harness.studies.pairing import PRINTED

REFERENCE = FIXTURES / "huang1980" / "reference"
THYSS = embedded_deck("thyss")
# MCGIL's cards 33 to 64 are the generator's, shuffled.
SHUFFLE = "60 55 56 46 47 33 34 61 62 53 54 50 51 52 41 59 "
SHUFFLE += "63 42 43 44 45 36 48 49 35 37 38 39 40 57 58 64"


def assert_matches(folder, program, tolerance=PRINTED):
    for path in (REFERENCE / program).iterdir():
        assert compare(path.read_text(), (folder / path.name).read_text(), tolerance).failure == ""


def edited(card, text):
    lines = THYSS.splitlines()
    lines[card - 1] = text
    return "\n".join(lines)


@pytest.mark.parametrize("program", ["thyss", "mcgil"])
def test_printed_decks_give_the_reference_files(seisport, engine, program, tmp_path):
    assert seisport("run", program, "--engine", engine, "--out", tmp_path)[0] == 0
    assert_matches(tmp_path, program)


def test_huang_gives_the_reference_curves(seisport, engine, tmp_path):
    assert seisport("run", "huang", "--engine", engine, "--out", tmp_path)[0] == 0
    limit = 1e-12 if engine == "fortran" else 1e-8
    assert_matches(tmp_path, "huang", Tolerance(limit, "the port's phase uses the true pi"))


def test_noise_cards_are_the_generators():
    state, values = 0o1274321477413155, []
    for _ in range(1024):
        state = state * 0o553645 % 2**48
        values.append(round(2 * state / 2**48 - 1, 3))
    cards = np.reshape(values, (64, 16))
    order = [*range(32), *(int(card) - 1 for card in SHUFFLE.split())]
    np.testing.assert_array_equal(inputs.thyss_cards().noise, values[:512])
    np.testing.assert_array_equal(inputs.mcgil_cards().noise, cards[order].ravel()[:1022])


@pytest.mark.parametrize(
    "content",
    [
        THYSS.replace("\n", "\r\n").encode(),
        THYSS.encode("utf-8-sig"),
        THYSS.encode("utf-16"),
        re.sub(r" +\n", "\n", THYSS).rstrip().encode(),
        (THYSS + "\n  \n\n").encode(),
    ],
    ids=["crlf", "bom", "utf-16", "stripped", "blank lines"],
)
def test_deck_as_editors_save_it(seisport, engine, content, tmp_path):
    (tmp_path / "deck").write_bytes(content)
    assert (
        seisport("run", "thyss", tmp_path / "deck", "--engine", engine, "--out", tmp_path)[0] == 0
    )
    assert_matches(tmp_path, "thyss")


@pytest.mark.parametrize(
    ("deck", "message"),
    [
        ("", "card 1, columns 1-80: expected noise value 1 of 512"),
        ("\n".join(THYSS.splitlines()[:-1]), "card 44, columns 1-30: expected layer 6 of 6"),
        (THYSS + "     1.000\n", "card 45, columns 1-10: expected the deck to end after card 44"),
        (edited(2, "-.750 .7O6"), "card 2, columns 6-10: expected noise value as one number"),
        (edited(38, "   51  506    2     0.024     0.004"), "card 38, columns 1-5: expected the"),
        (edited(38, "    6  600    2     0.024     0.004"), "columns 6-10: expected the number"),
        (edited(38, "    6  506    0     0.024     0.004"), "columns 11-15: expected a number"),
        (edited(38, "    6  506    2     0.100     0.004"), "at most 15 points"),
        (edited(38, "    6  506    2     0.004     0.004"), "fine enough to sample"),
        (edited(38, "    6  506    2     0.024      0.004"), "columns 26-35: expected the sample"),
        (edited(39, "1.8 1.8 0.28"), "card 39, columns 1-10: expected the velocity of layer 1"),
        (edited(39, "     1.800     1.800      0.285"), "the last field to end at column 30"),
        (edited(39, "     1.800     1.800     0.001"), "first layer at least one sample"),
        (edited(40, "    -2.200     2.100     0.220"), "velocity of layer 2 above zero"),
        (edited(40, "     2.200    -2.100     0.220"), "columns 11-20: expected a positive"),
        (edited(40, "     2.200     2.100    -0.220"), "columns 21-30: expected a thickness"),
    ],
    ids=lambda value: value[:30] if "\n" not in value else "",
)
def test_bad_deck_is_refused_and_nothing_is_written(seisport, engine, deck, message, tmp_path):
    (tmp_path / "deck").write_text(deck)
    out = tmp_path / "out"
    status, _, error = seisport("run", "thyss", tmp_path / "deck", "--engine", engine, "--out", out)
    assert (status, error.count("\n"), out.exists()) == (2, 1, False)
    assert message in error


@pytest.mark.parametrize("program", ["spot", "thyss"])
def test_plot_is_rendered(seisport, engine, program, tmp_path):
    from matplotlib.image import imread

    assert seisport("run", program, "--engine", engine, "--out", tmp_path, "--plot")[0] == 0
    assert 0.005 < (imread(tmp_path / f"{program}.png")[..., 0] < 0.5).mean() < 0.2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nosuch"], "there is no program 'nosuch'"),
        (["huang", "deck"], "reads no deck"),
        (["thyss", "missing.deck"], "cannot read missing.deck"),
    ],
)
def test_bad_usage(seisport, arguments, message):
    status, _, error = seisport("run", *arguments)
    assert status == 2
    assert message in error


def test_a_deck_is_not_overwritten_by_an_output(seisport, tmp_path):
    (tmp_path / "FILE3").write_text(THYSS)
    assert seisport("run", "thyss", tmp_path / "FILE3", "--out", tmp_path)[0] == 2
    assert (tmp_path / "FILE3").read_text() == THYSS


@pytest.mark.fortran
def test_double_precision_survives_a_call():
    import legacy_fortran

    module = legacy_fortran.load("huang1980")
    assert module.fold([1 + 1e-12], [1.0])[1][0] == 1 + 1e-12
    assert module.fork([1 + 1e-12 + 1e-12j], 1.0)[0] == 1 + 1e-12 + 1e-12j
