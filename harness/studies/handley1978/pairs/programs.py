"""Pairs of whole programs."""

from dataclasses import replace
from typing import Any

import numpy as np
from hypothesis.strategies import SearchStrategy

from harness import Pair
from harness.studies.engines import RestoredProgram, run_chain, run_executable
from harness.studies.handley1978 import inputs
from harness.studies.handley1978.pairs import generated
from harness.studies.pairing import FORMATTED, Cases, Inputs
from harness.studies.programs import chain, program_pair
from pyport.programs.handley1978 import files
from pyport.programs.handley1978.generators import Model
from pyport.programs.job import Files

# A sweep that starts between samples, and one with no ramps and a very small alpha.
_UNEVEN = replace(inputs.SWEEP_60, low=11.0, high=47.0, duration=50.0, decimation=9)
_SLOW = Model(0.0, 2.0, 80.0, 5.0, inputs.TIMES, 0.0, 0.99, 1)
# FOR07.DAT changes notation below 0.1.
_BRIEF = Model(1.0, 101.0, 0.4, 250.0, (0.02,) * 10, 0.1, 0.99, 10)
_READINGS = inputs.bench_file(inputs.MICROPHONES[0])


def _run(model: Model, *programs: str) -> Inputs:
    generator = "vib10" if model.filter_constant else "nofl10"
    later = ((name, "6\n" * name.startswith("plot")) for name in programs)
    return chain((generator, inputs.answers(model)), *later)


def _fortran(_: Any, steps: list[list[str]], files: Files, plain: Files | None = None) -> Files:
    """Give a lone program its files as they are, so that the port's readers are checked too."""
    if len(steps) > 1:
        return run_chain(steps, files, "fortran")
    program, deck = steps[0]
    return run_executable(program, deck, plain or files)


def _reading_pair(
    program: str, published: dict[str, Inputs], runs: SearchStrategy[Inputs], share: float = 0.1
) -> Pair:
    def python(steps: list[list[str]], files: Files, **_: Files) -> Files:
        return run_chain(steps, files, "python")

    return Pair(
        program.upper(),
        RestoredProgram(program),
        fortran=_fortran,
        python=python,
        tolerance=FORMATTED,
        published=published,
        strategy=runs,
        share=share,
    )


def _later(program: str, published: dict[str, Inputs], *names: str) -> Pair:
    return _reading_pair(program, published, generated.later_runs(program, *names))


# These fill NOFL10's arrays and PLOTV1's.
_FULLEST = Model(0.0, 50.0, 8.0, 250.0, inputs.TIMES, 1.0, 0.0, 1)


_NEARLY_FULL = replace(_FULLEST, duration=7.997)


# Its record lasts 17 s.
_LONG_RECORD = replace(inputs.SWEEP_60, low=5.0, high=25.0)


def _axis_limits() -> Cases:
    names = files.WEIGHTED_REAL, files.WEIGHTED_IMAGINARY
    return {"no room left": generated.later_run(_FULLEST, 1, 2.0, "plotv3", *names)} | {
        f"{seconds} s": generated.later_run(_LONG_RECORD, 1, seconds, "plotv3", *names)
        for seconds in (5.99988, 14.0, 16.0)
    }


def _faint_readings() -> Cases:
    """Return a record with one sample on each side of the floor under which zero is printed."""
    readings = np.fft.rfft([1.0, 1.2e-9, 0.8e-9, 0.0, 0.0, 0.0, 0.0, 0.0])
    rows = "".join(f"{each.real!r} {each.imag!r}\n" for each in readings.tolist())
    text = f"#{'~0123456' * 11}\n{rows}"
    return {
        "faint samples, long label": chain(("analog", "1\n0\n3\n3\n"), files={"DATA.DAT": text})
    }


PAIRS = [
    program_pair(
        "VIB10",
        published={"11-47 Hz": _run(_UNEVEN), "0-2 Hz": _run(_SLOW), "starts at 0.1": _run(_BRIEF)},
        strategy=generated.generator_runs("vib10"),
        share=0.2,
        tolerance=FORMATTED,
    ),
    program_pair(
        "NOFL10",
        published=lambda: (
            {"full arrays": _run(replace(inputs.UNFILTERED_60, duration=64.0))}
            | {"no room left": chain(("nofl10", inputs.answers(_FULLEST)))}
        ),
        strategy=generated.generator_runs("nofl10"),
        tolerance=FORMATTED,
    ),
    _later("vibro1", {"600 s": _run(inputs.SWEEP_600, "vibro1")}, files.UP),
    _later(
        "vibro2",
        {name: _run(inputs.FILTERED[name], "vibro2") for name in ("30 s", "600 s")},
        files.UP,
        files.DOWN,
    ),
    _later("nofilt", {"60 s": _run(inputs.UNFILTERED_60, "nofilt")}, files.UP, files.DOWN),
    _later(
        "plotv1",
        {
            "60 s": _run(inputs.SWEEP_60, "vibro1", "plotv1"),
            "no room left": generated.later_run(
                _NEARLY_FULL, 1, 2.0, "plotv1", files.UP, files.REAL
            ),
        },
        files.UP,
        files.REAL,
    ),
    _later("plotv2", {}, files.UP, files.DOWN, files.REAL, files.IMAGINARY),
    _later(
        "plotv3",
        {"60 s": _run(inputs.SWEEP_60, "vibro2", "plotv3")} | _axis_limits(),
        files.WEIGHTED_REAL,
        files.WEIGHTED_IMAGINARY,
    ),
    _reading_pair(
        "analog",
        {
            "readings equal to their frequencies": {
                **chain(("analog", "1\n1\n2\n3\n"), files={"DATA.DAT": "1\n2\n"}),
                "plain": {"DATA.DAT": "1 0 2 0 0 0\n"},
            },
            "stand-in readings": {
                **chain(("analog", "25\n700\n2500\n9\n"), files={"DATA.DAT": _READINGS}),
                "plain": {"DATA.DAT": _READINGS + "0 0\n"},
            },
        }
        | _faint_readings(),
        generated.analog_runs(),
        share=0.5,
    ),
]
