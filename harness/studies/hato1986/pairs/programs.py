"""Pairs of whole programs."""

from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness.studies.hato1986 import inputs
from harness.studies.hato1986.inputs import answers
from harness.studies.pairing import FORMATTED, Cases, Inputs
from harness.studies.programs import chain, on_original_files, program_pair
from harness.studies.strategies import SEEDS, noise
from pyport.arrays import Doubles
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
    files["ONE.DAT"] = inputs.answers(noise(seed + 2, _ROWS).tolist())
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
    deck = inputs.hoprep_answers(*(step if draw(_WANTED) else None for step in steps))
    return chain(("hoprep", deck), files=files)


@st.composite
def _hoafil_jobs(draw: st.DrawFn) -> Inputs:
    lines = ["IN.FIL", "OUT.FIL", draw(st.integers(1, _ROWS)), draw(_INTERVALS), *_losses(draw)]
    return chain(("hoafil", inputs.answers(lines)), files=_series(draw(SEEDS), "IN.FIL"))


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
    return chain(("hodcon", inputs.answers([*lines[:-1], "N", "N"])), files=files)


def _simulations() -> dict[str, Inputs]:
    dense, sparse = inputs.dense_model(), inputs.sparse_model()
    return {
        "table 4, on stand-ins": chain(
            *inputs.simulation(dense, 0.05, 0, 0.05), files=dense.files()
        ),
        "table 3, on stand-ins": chain(*inputs.simulation(dense, 0.1, 0.03), files=dense.files()),
        "table 7, on stand-ins": chain(*inputs.simulation(sparse, 0.1), files=sparse.files()),
    }


def _every_step() -> dict[str, Inputs]:
    size, files = (30, 0.004), _series(1, "TWO.DAT")
    files["ONE.DAT"] = inputs.answers(noise(2, _ROWS).tolist())
    deck = inputs.hoprep_answers(
        ["ONE.DAT", 1, 8, 0.004],
        ["ONE.DAT", (4, *size, 1)],
        [(10, 0.004, 0, 0, 60, 60, 0)],
        [size, (10, 0.004)],
        [size],
        [size, 8, 0],
        [size, "TWO.DAT", 2, 1, 5],
        [2, size, 16, 0.02, 2, 0.5],
        [(*size, 0.1)],
    )
    return {
        "every step": chain(("hoprep", deck), files=files),
        "no step": chain(("hoprep", "N\n" * 9)),
    }


def _both_inverses() -> dict[str, Inputs]:
    def job(reference: float, points: int = 32) -> Inputs:
        deck = inputs.answers(["IN.FIL", "OUT.FIL", _ROWS, 0.004, points, 0.05, 1, reference])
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
        "retries and a second trace": chain(("hodcon", inputs.answers(retries)), files=files),
        "dead trace": chain(("hodcon", inputs.answers(dead)), files=files),
    }


def _hoprep(lines: list[object], **series: Doubles) -> Inputs:
    files = {f"{name}.FIL": series_text(values, 0.004) for name, values in series.items()}
    return chain(("hoprep", answers(lines)), files=files)


def _sizes() -> Cases:
    most, one, rows = (600, 0.004), (1, 0.004), noise(5, (2, 600))
    fullest: list[object] = [
        "N",
        "N",
        "Y",
        (125, 0.004, 5, 10, 50, 60, 1),
        "N",
        "Y",
        most,
        "N",
        "N",
    ]
    fullest += ["Y", 1, (3, 0.004), 512, 0.02, 1, 0.1, "N"]
    least = [*"NNNN", "Y", one, *"NNN", "Y", (*one, 0.5)]
    wide = "".join(f"{n} {a:.4f} {b:.4f}\n" for n, (a, b) in enumerate(rows.T[:30]))
    deck: list[object] = ["N", "Y", "R.FIL", (7, 9, 0.004, 2), *"NNNNNNN"]
    return {
        "three columns": chain(("hoprep", answers(deck)), files={"R.FIL": wide}),
        "full arrays": _hoprep(fullest, KREF=rows[0]),
        "one sample": _hoprep(least, KAREF=rows[1]),
    }


def _unusual_values() -> Cases:
    """Return runs of HOPREP whose inputs lose digits if they are copied in the wrong notation."""
    deck: list[object] = ["N", "Y", "R.FIL", (1, 20, 0.004, 2), *"NNNNNNN"]
    faint = "".join(f" {0.0:15.7f}{value:15.7E}\n" for value in 1e-18 * (1 + np.arange(20) / 5))
    return {
        "a large mean": _hoprep(deck, R=1000.0 + noise(6, 20)),
        "faint values": chain(("hoprep", answers(deck)), files={"R.FIL": faint}),
    }


PAIRS = [
    program_pair(
        "HOPREP",
        published=lambda: _every_step() | _sizes(),
        strategy=_hoprep_jobs(),
        share=0.3,
        tolerance=FORMATTED,
    ),
    on_original_files(
        program_pair(
            "HOAFIL",
            published=_both_inverses,
            strategy=_hoafil_jobs(),
            share=0.2,
            tolerance=FORMATTED,
        )
    ),
    on_original_files(
        program_pair("HOPREP, on files as they are", published=_unusual_values, tolerance=FORMATTED)
    ),
    program_pair(
        "HODCON",
        published=_detours,
        strategy=_hodcon_jobs(),
        share=0.2,
        tolerance=FORMATTED,
    ),
    program_pair("HODCON, after HOPREP and HOAFIL", published=_simulations, tolerance=FORMATTED),
]
