"""Every pair of the study, and those of its programs."""

from dataclasses import replace
from typing import Any

from hypothesis.strategies import SearchStrategy

from harness.engines import run_chain, run_executable
from harness.pair import FORMATTED, Inputs, Pair
from harness.restored import chain, program_pair
from harness.studies.edges import with_edges
from harness.studies.handley1978 import FORTRAN, inputs, library_pairs, listing_pairs, models
from harness.studies.handley1978.edges import EDGES
from pyport.programs.handley1978 import files
from pyport.programs.handley1978.generators import Model
from pyport.programs.job import Files

# A sweep that starts between samples, and one with no ramps and a very small alpha.
_UNEVEN = replace(models.SWEEP_60, low=11.0, high=47.0, duration=50.0, decimation=9)
_SLOW = Model(0.0, 2.0, 80.0, 5.0, models.TIMES, 0.0, 0.99, 1)
# FOR07.DAT changes notation below 0.1.
_BRIEF = Model(1.0, 101.0, 0.4, 250.0, (0.02,) * 10, 0.1, 0.99, 10)
_READINGS = models.bench_file(models.MICROPHONES[0])


def _run(model: Model, *programs: str) -> Inputs:
    generator = "vib10" if model.filter_constant else "nofl10"
    later = ((name, "6\n" * name.startswith("plot")) for name in programs)
    return chain((generator, models.answers(model)), *later)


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

    return Pair(program.upper(), FORTRAN, _fortran, python, FORMATTED, published, runs, share)


def _later(program: str, published: dict[str, Inputs], *names: str) -> Pair:
    return _reading_pair(program, published, inputs.later_runs(program, *names))


_PAIRS = [
    program_pair(
        "VIB10",
        FORTRAN,
        {"11-47 Hz": _run(_UNEVEN), "0-2 Hz": _run(_SLOW), "starts at 0.1": _run(_BRIEF)},
        inputs.generator_runs("vib10"),
        share=0.2,
        tolerance=FORMATTED,
    ),
    program_pair(
        "NOFL10",
        FORTRAN,
        {"full arrays": _run(replace(models.UNFILTERED_60, duration=64.0))},
        inputs.generator_runs("nofl10"),
        tolerance=FORMATTED,
    ),
    _later("vibro1", {"600 s": _run(models.SWEEP_600, "vibro1")}, files.UP),
    _later(
        "vibro2",
        {name: _run(models.FILTERED[name], "vibro2") for name in ("30 s", "600 s")},
        *(files.UP, files.DOWN),
    ),
    _later("nofilt", {"60 s": _run(models.UNFILTERED_60, "nofilt")}, files.UP, files.DOWN),
    _later("plotv1", {"60 s": _run(models.SWEEP_60, "vibro1", "plotv1")}, files.UP, files.REAL),
    _later("plotv2", {}, files.UP, files.DOWN, files.REAL, files.IMAGINARY),
    _later(
        "plotv3",
        {"60 s": _run(models.SWEEP_60, "vibro2", "plotv3")},
        *(files.WEIGHTED_REAL, files.WEIGHTED_IMAGINARY),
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
        },
        inputs.analog_runs(),
        share=0.5,
    ),
    *listing_pairs.PAIRS,
    *library_pairs.PAIRS,
]
PAIRS = with_edges(_PAIRS, EDGES)
