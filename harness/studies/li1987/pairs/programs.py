"""Pairs of whole programs."""

from dataclasses import replace
from typing import Any

import numpy as np

from harness import Pair, Tolerance, rounding
from harness.studies.engines import run_chain, run_executable
from harness.studies.fixtures import FIXTURES
from harness.studies.li1987 import WAVPRO
from harness.studies.li1987.inputs import as_file
from harness.studies.li1987.pairs import filters, generated
from harness.studies.li1987.pairs.filters import SHORT_PI, SHORTER_PI
from harness.studies.li1987.pairs.generated import Random, seeded
from harness.studies.pairing import EXACT, Cases, Inputs
from harness.studies.programs import chain, on_original_files, program_pair
from pyport.io.text import read_text

REFERENCE = FIXTURES / "li1987" / "reference"

_CONDITION = "two solvers of equations whose condition number is up to 83,000"
_CONDITIONED = Tolerance(5e-11, _CONDITION)


def reference_case(name: str) -> Inputs:
    """Return the answers and the input files of one reference run."""
    answers = read_text(REFERENCE / name / "answers.txt")
    named = [word for word in answers.split() if word.endswith(".DAT")]
    files = {file: read_text(REFERENCE / name / file) for file in named}
    return chain(("airgun" if name.startswith("appb") else "wavpro", answers), files=files)


def _answers(program: str, lines: list[Any], **files: str) -> Inputs:
    return chain((program, "".join(f"{line}\n" for line in lines)), files=files)


def _estimation(random: Random, near: bool, ending: str) -> Inputs:
    case = generated.scan(random, near, ending)
    lines = [7, "1 NEAR" if near else 1, "h", " ".join(map(repr, case["start"])), "w"]
    return _answers("airgun", lines, h=as_file(case["instrument"][:6]), w=as_file(case["data"]))


def _synthesis(random: Random, ringing: str, ghost: str, noise: str) -> Inputs:
    level = [random.uniform(0.0, 0.3)] * (noise == "Y")
    signature, earth = (as_file(random.normal(size=random.integers(20, n))) for n in (99, 320))
    return _answers("airgun", [2, "s", "r", ringing, ghost, noise, *level], s=signature, r=earth)


def _processing(random: Random, job: str, count: int) -> Inputs:
    """Return a run of WAVPRO. Of three traces the second is dead."""
    rows = random.standard_normal((count, 1500)).round(3)
    rows[1:-1] = 0.0
    traces = [count, "t"]
    corners = " ".join(map(repr, filters.band(random)["corners"]))
    lines: dict[str, list[Any]] = {
        "wavelet transform": [0, 5, 1, "N", "w"],
        "trace transform": [1, "Y", "w"],
        "wavelet spiking": [2, "N", "w"],
        "spiking": [2, "Y", *traces],
        "compensation": [3, "w", *traces],
        "matched": [4, "Y", "w", *traces],
        "band": [4, "N", corners, *traces],
    }
    gather = "".join(
        f"{' '.join(map(str, row))}\n{f'Trace {n} ':x<60}\n" for n, row in enumerate(rows, 1)
    )
    files = {"w": as_file(random.normal(size=random.integers(5, 120)), 3)}
    files["t"] = gather if count > 1 else as_file(rows[0], 3)
    return _answers("wavpro", lines[job], **{k: v for k, v in files.items() if k in lines[job]})


def _wavpro(name: str, references: list[str], jobs: list[str], tolerance: Tolerance) -> Pair:
    def published() -> dict[str, Inputs]:
        cases = {case: reference_case(case) for case in references}
        return cases | {f"{jobs[0]}, 3 traces": _processing(np.random.default_rng(1), jobs[0], 3)}

    strategy = seeded(_processing, jobs, (1, 2))
    # Each trace peaks at 1, but in a file of several a column holds only one sample of each.
    unit_peak = replace(tolerance, floor=1.0)
    return on_original_files(
        program_pair(
            f"WAVPRO {name}",
            published=published,
            strategy=strategy,
            tolerance=unit_peak,
            share=0.05,
        )
    )


def _listing_in_fortran(_: Any, values: list[float], columns: int) -> str:
    text = "".join(f"{n} {value!r}\n" for n, value in enumerate(values))
    return run_executable("wavpro", "1\nN\nw\n", {"w": text + "0 0\n" * 83})["FOR001.DAT"]


def _listing(values: list[float], columns: int) -> str:
    rows = ([n, value, 7][columns == 1 :][:columns] for n, value in enumerate(values))
    text = "".join(" ".join(map(repr, row)) + "\n" for row in rows)
    return run_chain([("wavpro", "1\nN\nw\n")], {"w": text}, "python")["FOR001.DAT"]


def _listings() -> dict[str, Inputs]:
    """Return numbers on both sides of each change of notation, in files of 1 to 3 columns."""
    values = [3.0, -1.0, 0.31, -0.29, 0.02, 1e-4, -1e-101, 0.0]
    cases = {f"{count} columns": {"values": values, "columns": count} for count in (1, 2, 3)}
    return cases | {"one row": {"values": [-2.0], "columns": 2}}


def _estimations() -> dict[str, Inputs]:
    cases = {"near trace": (True, "early"), "no fit": (False, "never")}
    made = {name: _estimation(np.random.default_rng(1), *case) for name, case in cases.items()}
    return {"appb_farfield": reference_case("appb_farfield")} | made


def _lone_samples() -> Cases:
    """Return data that are live only at the first onset, where any pulse is accepted."""

    def run(job: str, samples: int, onset: int) -> Inputs:
        files = {"h": as_file(np.ones(1)), "w": as_file(np.eye(samples)[onset])}
        return chain(("airgun", f"{job}\nh\n40 20 1500 2\nw\n"), files=files)

    return {"one far sample": run("1", 85, 14), "one near sample": run("1 NEAR", 300, 184)}


PAIRS = [
    on_original_files(
        program_pair(
            "AIRGUN job 1",
            published=lambda: _estimations() | _lone_samples(),
            strategy=seeded(_estimation, (False, False, True), ("early", "exactly", "never")),
            tolerance=rounding(2e-13, floor=1.0),
        )
    ),
    on_original_files(
        program_pair(
            "AIRGUN job 2",
            published=lambda: {
                name: reference_case(name) for name in ("appb_job2_clean", "appb_job2_noise")
            },
            strategy=seeded(_synthesis, "NY", "NY", "NY"),
            tolerance=rounding(1e-13),
            share=0.2,
        )
    ),
    program_pair(
        "AIRGUN job 2, on the port's copies of its files",
        published=lambda: {"two files": _synthesis(np.random.default_rng(1), "Y", "N", "N")},
        tolerance=rounding(1e-14),
    ),
    _wavpro(
        "job 1",
        ["job1_trace", "job1_wavelet"],
        ["wavelet transform", "trace transform"],
        _CONDITIONED,
    ),
    _wavpro("job 2", ["job2_trace", "job2_wavelet"], ["spiking", "wavelet spiking"], _CONDITIONED),
    _wavpro("job 3", ["job3_minphase"], ["compensation"], Tolerance(3e-12, _CONDITION)),
    _wavpro("job 4, matched", ["job4_matched"], ["matched"], SHORT_PI),
    _wavpro("job 4, bandpass", ["job4_bandpass"], ["band"], SHORTER_PI),
    Pair(
        "WAVPRO, every digit of a listed series",
        WAVPRO,
        fortran=_listing_in_fortran,
        python=_listing,
        tolerance=Tolerance(0.0, EXACT.reason, "digit", aligned=True),
        published=_listings,
    ),
]
