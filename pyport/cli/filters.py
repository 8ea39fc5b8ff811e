"""``seisport inverse-q`` and ``attribute``."""

import warnings
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from pyport.cli.bands import run_checked
from pyport.cli.options import Job, interval, option
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.arrays import Floats
    from pyport.plotting.displays import Scale

_NOTE_TRACES = 32
_LARGE_RISE = 10.0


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
    attenuation_start: Annotated[
        float | None,
        option(
            "S",
            "The record time at which attenuation starts; nothing earlier is changed. Water does "
            "not attenuate, so at sea give the time of the sea floor's reflection. Default: 0.",
        ),
    ] = None,
) -> None:
    """Undo the earth's attenuation, before deconvolution.

    Each sample is corrected for its record time, counted from the shot or from
    --attenuation-start, so the file's start time matters. The filters are minimum phase.
    """
    from pyport import attenuation
    from pyport._checks import require_between
    from pyport.cli.running import open_job, sample
    from pyport.streaming.steps import Step

    onset = attenuation_start or 0.0
    require_between("--attenuation-start", onset, 0.0)
    source = open_job(job)
    dt = source.interval()

    def method(data: "Floats", start: float) -> "Floats":
        return attenuation.inverse_q(
            data, dt, q, gain_limit=gain_limit, start_time=start - onset, length=length
        )

    step, before = Step(method), sample(source, _NOTE_TRACES).zeroed()
    if before.live.any():
        last = before.starts.max() + (source.samples - 1) * dt
        if attenuation_start and attenuation_start >= last:
            message = f"the traces end at {last:g} s, before --attenuation-start; is it in seconds?"
            warnings.warn(message, stacklevel=2)
        peaks = [float(abs(block.data[before.live]).max()) for block in (before, step(before))]
        if peaks[1] > _LARGE_RISE * peaks[0]:
            at_sea = "" if onset else ", and at sea give --attenuation-start"
            warnings.warn(
                f"the peak amplitude rises {peaks[1] / peaks[0]:.0f} times on the traces sampled; "
                f"check --q and --gain-limit{at_sea}",
                stacklevel=2,
            )
    run_checked(job, source, step)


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
