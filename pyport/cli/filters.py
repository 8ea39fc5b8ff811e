"""``seisport inverse-q``, ``dereverb`` and ``attribute``."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from pyport.cli.options import Job, interval, option
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.arrays import Floats
    from pyport.plotting.displays import Scale


class Attribute(StrEnum):
    """What ``attribute`` can compute."""

    ENVELOPE = "envelope"
    PHASE = "phase"
    FREQUENCY = "frequency"
    POLARITY = "polarity"
    QUADRATURE = "quadrature"
    CONTINUOUS_PHASE = "continuous-phase"
    RESIDUAL_PHASE = "residual-phase"


_DISPLAYS: "dict[Attribute, tuple[Scale, str]]" = {
    Attribute.ENVELOPE: ("size", "Envelope"),
    Attribute.PHASE: ("angle", "Phase (rad)"),
    Attribute.FREQUENCY: ("size", "Frequency (Hz)"),
    Attribute.POLARITY: ("balance", "Signed peak of the envelope"),
    Attribute.QUADRATURE: ("signed", "Amplitude"),
    Attribute.CONTINUOUS_PHASE: ("value", "Phase (rad)"),
    Attribute.RESIDUAL_PHASE: ("balance", "Phase (rad)"),
}


def inverse_q(
    job: Job,
    q: Annotated[
        float,
        typer.Option(
            "--q",
            metavar="Q",
            help="The quality factor: about 30 in soft sediment, 100 in a typical basin and 300 in "
            "hard rock. Lower corrects more; choose it so that late and early spectra match.",
        ),
    ] = 100.0,
    gain_limit: Annotated[
        float, option("DB", "The most that any frequency is raised. Lower it if noise takes over.")
    ] = 40.0,
    length: Annotated[
        float, option("S", "The filters' last lag in seconds. Lengthen it for a low Q.")
    ] = 0.256,
) -> None:
    """Undo the earth's attenuation, before deconvolution.

    Each sample is corrected for its record time, counted from the shot, so the file's start time
    matters. The filters are minimum phase.
    """
    from pyport import attenuation
    from pyport.cli.running import open_job, run
    from pyport.streaming.steps import Step

    source = open_job(job)
    dt = source.interval()

    def method(data: "Floats", start: float) -> "Floats":
        return attenuation.inverse_q(
            data, dt, q, gain_limit=gain_limit, start_time=start, length=length
        )

    run(job, source, Step(method))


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
        float,
        option(
            "R",
            "The sea floor's coefficient: 0.1 for mud, 0.3 for sand, 0.5 for rock. Choose the "
            "value that flattens the autocorrelation at the water time.",
        ),
    ] = 0.3,
    order: Annotated[
        int, option("1|2", "2 for ringing at both source and receiver, 1 for one of them.")
    ] = 2,
) -> None:
    """Remove water-layer reverberations with Backus's filter."""
    from pyport._checks import require_positive
    from pyport.cli.running import open_job, run
    from pyport.decon.dereverberation import dereverberate
    from pyport.streaming.steps import Step

    if water_depth is not None and water_time is None:
        require_positive(water_depth=water_depth, velocity=velocity)
        period = 2 * water_depth / velocity
    elif water_time is not None and water_depth is None:
        period = water_time
    else:
        raise InputError("give either --water-time or --water-depth")
    source = open_job(job)
    dt = source.interval()
    run(job, source, Step(lambda data, _: dereverberate(data, dt, period, reflection, order=order)))


def attribute(
    kind: Annotated[
        Attribute, typer.Argument(metavar="KIND", help=f"One of {', '.join(Attribute)}.")
    ],
    job: Job,
    window: Annotated[
        str | None,
        option("T0,T1", "For residual-phase: the record times to which its line is fitted."),
    ] = None,
) -> None:
    """Compute a complex-trace attribute.

    The envelope shows bright spots, and polarity gives each of its peaks the trace's sign there.
    Phase, in radians, shows the continuity of weak events. Frequency, in hertz, falls below
    absorbing beds. Continuous phase is unwrapped, and residual phase is that less its trend.
    """
    from pyport import attributes
    from pyport.cli.running import from_first_sample, open_job, run
    from pyport.streaming.steps import Step

    if window and kind != Attribute.RESIDUAL_PHASE:
        raise InputError(f"--window applies to residual-phase, not to {kind}")
    source, span = open_job(job), interval("--window", window)
    # The other attributes do not depend on the interval.
    dt = source.interval() if span or kind == Attribute.FREQUENCY else 1.0

    def method(data: "Floats", start: float) -> "Floats":
        match kind:
            case Attribute.ENVELOPE:
                return attributes.envelope(data)
            case Attribute.PHASE:
                return attributes.instantaneous_phase(data)
            case Attribute.FREQUENCY:
                return attributes.instantaneous_frequency(data, dt)
            case Attribute.POLARITY:
                return attributes.apparent_polarity(data)
            case Attribute.QUADRATURE:
                return attributes.analytic_signal(data).imag
            case Attribute.CONTINUOUS_PHASE:
                return attributes.continuous_phase(data)
        gate = from_first_sample(span, start, dt, data.shape[1])
        return attributes.residual_phase(data, dt, window=gate)

    scale, unit = _DISPLAYS[kind]
    run(job, source, Step(method), scale=scale, unit=unit)
