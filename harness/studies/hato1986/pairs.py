"""Every pair of the study, and those of its programs."""

from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness.pair import FORMATTED, Inputs
from harness.restored import chain, program_pair
from harness.strategies import SEEDS, noise
from harness.studies.edges import with_edges
from harness.studies.hato1986 import FORTRAN, attenuation_pairs, decks, decon_pairs, routine_pairs
from harness.studies.hato1986.edges import EDGES, unusual_values
from harness.studies.unstaged import unstaged
from pyport.programs.hato1986.files import series_text

_INTERVALS = st.sampled_from([0.001, 0.002, 0.004])
_ROWS = 64
# Mostly yes, so that most steps read what the steps before them wrote.
_WANTED = st.sampled_from([True, True, True, False])
_PERCENT = st.sampled_from([0, 0.1, 1, 5])


def _series(seed: int, *names: str) -> dict[str, str]:
    rows = noise(seed, (len(names), _ROWS), 0.4)
    return {name: series_text(row, 0.004) for name, row in zip(names, rows, strict=True)}


def _losses(draw: st.DrawFn) -> list[object]:
    """At most 2.5 nepers at Nyquist, so that rounding stays far below the printed digits."""
    reference = draw(st.sampled_from([0, 0.01, 0.04]))
    alpha, velocity = draw(st.integers(0, 30)) / 1000, draw(st.sampled_from([0.5, 1, 2]))
    return [draw(st.integers(1, 24)), alpha, velocity, reference]


@st.composite
def _hoprep_jobs(draw: st.DrawFn) -> Inputs:
    dt, seed, kinds = draw(_INTERVALS), draw(SEEDS), st.integers(0, 2)
    size = (draw(st.integers(20, 50)), dt)
    source, d_points, pulse = (draw(st.integers(2, 21)) for _ in range(3))
    column, first = draw(st.integers(1, 2)), draw(st.integers(1, 7))
    corners = sorted(draw(st.lists(st.integers(0, 125), min_size=4, max_size=4, unique=True)))
    files = _series(seed, "TWO.DAT", "SOURCE.FIL", "RREF.FIL", "DFILT.FIL", "NREF.FIL")
    files |= _series(seed + 1, "KREF.FIL", "IREF.FIL", "KAREF.FIL")
    files["ONE.DAT"] = decks.answers(noise(seed + 2, _ROWS).tolist())
    name = "ONE.DAT" if column == 1 else "TWO.DAT"
    steps: list[list[object]] = [
        [name, column, source, dt],
        [name, (first, *size, column)],
        [(d_points, dt, *corners, draw(st.integers(0, 1)))],
        [size, (d_points, dt)],
        [size],
        [size, source, draw(kinds)],
        [size, name, column, draw(kinds), pulse],
        [draw(st.integers(1, 2)), size, *_losses(draw)],
        [(*size, draw(st.sampled_from([0, 0.03, 0.5])))],
    ]
    lines = [line for step in steps for line in (["Y", *step] if draw(_WANTED) else ["N"])]
    return chain(("hoprep", decks.answers(lines)), files=files)


@st.composite
def _hoafil_jobs(draw: st.DrawFn) -> Inputs:
    lines = ["IN.FIL", "OUT.FIL", draw(st.integers(1, _ROWS)), draw(_INTERVALS), *_losses(draw)]
    return chain(("hoafil", decks.answers(lines)), files=_series(draw(SEEDS), "IN.FIL"))


@st.composite
def _hodcon_jobs(draw: st.DrawFn) -> Inputs:
    kind, samples = draw(st.integers(0, 1)), draw(st.integers(40, _ROWS))
    lines: list[object] = ["S.FIL", "R.FIL", "K.FIL", kind, draw(st.integers(1, 16)), "D.FIL"]
    lines += [draw(st.integers(1, 16)), samples, draw(_INTERVALS)]
    for number, method in enumerate(draw(st.permutations([0, 1, 6] if kind else [0, 1, 4, 6]))):
        gate = [draw(st.integers(1, 10)), draw(st.integers(20, 31)), draw(st.integers(1, 12))]
        rest = {
            1: [*gate, draw(st.integers(1, 8)), draw(_PERCENT)],
            4: [draw(_PERCENT), draw(_PERCENT), *gate],
            6: [*gate, draw(_PERCENT)],
        }
        lines += [method, f"OUT{number}.FIL", *rest.get(method, []), "Y"]
    files = _series(draw(SEEDS), "S.FIL", "R.FIL", "K.FIL", "D.FIL")
    return chain(("hodcon", decks.answers([*lines[:-1], "N", "N"])), files=files)


def _simulations() -> dict[str, Inputs]:
    dense, sparse = decks.dense_model(), decks.sparse_model()
    return {
        "table 4, on stand-ins": chain(
            *decks.simulation(dense, 0.05, 0, 0.05), files=dense.files()
        ),
        "table 3, on stand-ins": chain(*decks.simulation(dense, 0.1, 0.03), files=dense.files()),
        "table 7, on stand-ins": chain(*decks.simulation(sparse, 0.1), files=sparse.files()),
    }


def _every_step() -> dict[str, Inputs]:
    size, files = (30, 0.004), _series(1, "TWO.DAT")
    files["ONE.DAT"] = decks.answers(noise(2, _ROWS).tolist())
    lines = [
        *("Y", "ONE.DAT", 1, 8, 0.004, "Y", "ONE.DAT", (4, *size, 1)),
        *("Y", (10, 0.004, 0, 0, 60, 60, 0), "Y", size, (10, 0.004), "Y", size, "Y", size, 8, 0),
        *("Y", size, "TWO.DAT", 2, 1, 5, "Y", 2, size, 16, 0.02, 2, 0.5, "Y", (*size, 0.1)),
    ]
    return {
        "every step": chain(("hoprep", decks.answers(lines)), files=files),
        "no step": chain(("hoprep", "N\n" * 9)),
    }


def _both_inverses() -> dict[str, Inputs]:
    def job(reference: float, points: int = 32) -> Inputs:
        deck = decks.answers(["IN.FIL", "OUT.FIL", _ROWS, 0.004, points, 0.05, 1, reference])
        return chain(("hoafil", deck), files=_series(3, "IN.FIL"))

    return {"time-variant": job(0), "time-invariant": job(0.5), "full arrays": job(0.1, 513)}


def _detours() -> dict[str, Inputs]:
    files = _series(4, "S.FIL", "K.FIL") | {"DEAD.FIL": series_text(np.zeros(_ROWS), 0.004)}

    def start(trace: str) -> list[Any]:
        return [trace, "S.FIL", "K.FIL", 1, 8, "K.FIL", 5, _ROWS, 0.004]

    retries = [*start("S.FIL"), 2, "Y", 4, 0, "A.FIL", "N", "Y"]
    retries += [*start("A.FIL"), 1, "B.FIL", 1, _ROWS, 6, 1, 1, "Y", 5, "N"]
    dead = [*start("DEAD.FIL"), 6, "A.FIL", 1, _ROWS, 6, 0, "N", "N"]
    return {
        "retries and a second trace": chain(("hodcon", decks.answers(retries)), files=files),
        "dead trace": chain(("hodcon", decks.answers(dead)), files=files),
    }


_PAIRS = [
    program_pair("HOPREP", FORTRAN, _every_step, _hoprep_jobs(), share=0.3, tolerance=FORMATTED),
    unstaged(
        program_pair(
            "HOAFIL", FORTRAN, _both_inverses, _hoafil_jobs(), share=0.2, tolerance=FORMATTED
        )
    ),
    unstaged(
        program_pair("HOPREP, on files as they are", FORTRAN, unusual_values, tolerance=FORMATTED)
    ),
    program_pair("HODCON", FORTRAN, _detours, _hodcon_jobs(), share=0.2, tolerance=FORMATTED),
    program_pair("HODCON, after HOPREP and HOAFIL", FORTRAN, _simulations, tolerance=FORMATTED),
    *routine_pairs.PAIRS,
    *decon_pairs.PAIRS,
    *attenuation_pairs.PAIRS,
]
PAIRS = with_edges(_PAIRS, EDGES)
