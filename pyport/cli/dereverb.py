"""``seisport dereverb``."""

import warnings
from typing import TYPE_CHECKING, Annotated

from pyport.cli.bands import run_checked
from pyport.cli.options import Job, flag, option
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.arrays import Floats
    from pyport.decon.ringing import Reverberation
    from pyport.io.source import Source

_NOTE_TRACES, _ESTIMATE_TRACES = 32, 200
_USUAL_REFLECTION = 0.3
# The energy's rise beyond which a filter is said to add ringing.
_ADDED_RINGING = 1.02


def dereverb(
    job: Job,
    water_time: Annotated[
        float | None,
        option(
            "S",
            "Two-way time through the water in seconds: the sea floor's reflection time, and the "
            "lag of the autocorrelation's first strong echo.",
        ),
    ] = None,
    water_depth: Annotated[
        float | None, option("M", "The depth in metres, in place of --water-time.")
    ] = None,
    velocity: Annotated[float, option("M/S", "The water's, for --water-depth.")] = 1500.0,
    reflection: Annotated[
        float | None,
        option(
            "R",
            "The sea floor's coefficient: 0.1 for mud, 0.3 for sand, 0.5 for rock. Default: "
            f"{_USUAL_REFLECTION}, or with --estimate the one that removes the most ringing.",
        ),
    ] = None,
    order: Annotated[
        int, option("1|2", "2 for ringing at both source and receiver, 1 for one of them.")
    ] = 2,
    estimate: Annotated[
        bool,
        flag(
            "--estimate",
            "Find the water time and the coefficient from the data, or the one that is not "
            "given. The search for the time needs at least 45 m of water.",
        ),
    ] = False,
) -> None:
    """Remove water-layer reverberations with Backus's filter.

    It suits a level sea floor and near offsets or a stack. On data that do not ring it adds a
    multiple, and a note says so.
    """
    from dataclasses import replace

    from pyport.cli.running import open_job, run
    from pyport.decon.dereverberation import dereverberate
    from pyport.decon.ringing import Reverberation
    from pyport.streaming.steps import Step

    period = _given_water_time(water_time, water_depth, velocity)
    if period is None and not estimate:
        raise InputError("give --water-time or --water-depth, or --estimate")
    if estimate and period is not None and reflection is not None:
        raise InputError("--estimate has nothing to find; leave out --reflection or the water time")
    source = open_job(job, whole="--estimate uses traces from end to end" if estimate else None)
    dt = source.interval()
    if period is not None and not estimate:
        ringing = Reverberation(period, _USUAL_REFLECTION if reflection is None else reflection)
    elif found := _estimated(source, period, order, velocity):
        ringing = found if reflection is None else replace(found, reflection=reflection)
        job.note += f" (used {ringing.water_time:.4g} s and {ringing.reflection:.3g})"
    else:
        run(job, source, Step(lambda data, _: data))
        return
    _note_added_ringing(source, ringing, order)

    def method(data: "Floats", _: float) -> "Floats":
        return dereverberate(data, dt, ringing.water_time, ringing.reflection, order=order)

    run_checked(job, source, Step(method))


def _given_water_time(time: float | None, depth: float | None, velocity: float) -> float | None:
    from pyport._checks import require_positive

    require_positive(velocity=velocity)
    if depth is None:
        return time
    if time is not None:
        raise InputError("give either --water-time or --water-depth, not both")
    require_positive(water_depth=depth)
    return 2 * depth / velocity


def _estimated(
    source: "Source", water_time: float | None, order: int, velocity: float
) -> "Reverberation | None":
    """Estimate the ringing from traces all through the file, and say what was found."""
    from pyport.cli.running import sample
    from pyport.decon.ringing import estimate_reverberation
    from pyport.streaming.steps import finite

    block = finite(sample(source, _ESTIMATE_TRACES), source.name)
    found = estimate_reverberation(
        block.data[block.live], source.interval(), water_time=water_time, order=order
    )
    if found is None:
        warnings.warn(
            "no ringing stands out, so the traces are copied unchanged; if you know the water "
            "time or depth, give it as well",
            stacklevel=2,
        )
    elif water_time is None:
        print(
            f"Estimated water time {found.water_time:.4f} s and reflection {found.reflection:.2f}. "
            f"Check that the water is {found.water_time * velocity / 2:.0f} m deep: the source "
            "can ring too"
        )
    else:
        print(f"Estimated reflection {found.reflection:.2f} at {water_time:.4g} s")
    return found


def _note_added_ringing(source: "Source", ringing: "Reverberation", order: int) -> None:
    from pyport.cli.running import sample
    from pyport.decon.ringing import energy_ratio

    block = sample(source, _NOTE_TRACES).zeroed()
    ratio = energy_ratio(block.data[block.live], source.interval(), ringing, order)
    if ratio > _ADDED_RINGING:
        warnings.warn(
            f"a coefficient of {ringing.reflection:.3g} at {ringing.water_time:.4g} s adds "
            f"ringing: the energy of the traces sampled rises {ratio - 1:.0%}. They may not ring "
            "at that time; --estimate without --reflection finds the coefficient that fits",
            stacklevel=2,
        )
