"""Every pair of the study, and those of its programs."""

from dataclasses import replace

from harness.pair import Inputs, Pair
from harness.restored import chain, program_pair
from harness.studies.handley1978 import FORTRAN, inputs, library_pairs, listing_pairs, models
from pyport.programs.handley1978 import files
from pyport.programs.handley1978.generators import Model

# A sweep that starts between samples, and one with no ramps and a very small alpha.
_UNEVEN = replace(models.SWEEP_60, low=11.0, high=47.0, duration=50.0, decimation=9)
_SLOW = Model(0.0, 2.0, 80.0, 5.0, models.TIMES, 0.0, 0.99, 1)


def _run(model: Model, *programs: str) -> Inputs:
    generator = "vib10" if model.filter_constant else "nofl10"
    later = ((name, "6\n" * name.startswith("plot")) for name in programs)
    return chain((generator, models.answers(model)), *later)


def _later(program: str, published: dict[str, Inputs], *names: str) -> Pair:
    return program_pair(program.upper(), FORTRAN, published, inputs.later_runs(program, *names))


PAIRS = [
    program_pair(
        "VIB10",
        FORTRAN,
        {"11-47 Hz": _run(_UNEVEN), "0-2 Hz": _run(_SLOW)},
        inputs.generator_runs("vib10"),
        share=0.2,
    ),
    program_pair(
        "NOFL10",
        FORTRAN,
        {"full arrays": _run(replace(models.UNFILTERED_60, duration=64.0))},
        inputs.generator_runs("nofl10"),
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
    program_pair(
        "ANALOG",
        FORTRAN,
        {
            "stand-in readings": chain(
                ("analog", "25\n700\n2500\n9\n"), files={"DATA.DAT": models.bench_file(2.0)}
            )
        },
        inputs.analog_runs(),
        share=0.3,
    ),
    *listing_pairs.PAIRS,
    *library_pairs.PAIRS,
]
