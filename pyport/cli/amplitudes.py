"""``seisport mute`` and ``gain``."""

import warnings
from typing import TYPE_CHECKING, Annotated

from pyport.cli.options import Job, numbers, option
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.arrays import Floats
    from pyport.io.segy_su.samples import Bytes
    from pyport.io.source import Block

_NOTE_TRACES = 32


def mute(
    job: Job,
    above: Annotated[
        str | None, option("T[,T...]", "Zero the samples before this record time, in seconds.")
    ] = None,
    below: Annotated[
        str | None, option("T[,T...]", "Zero the samples after this record time.")
    ] = None,
    offsets: Annotated[
        str | None,
        option(
            "X,X...",
            "Give one time for each of these rising offsets. Times are interpolated between "
            "them, and held beyond them.",
        ),
    ] = None,
    velocity: Annotated[
        float | None,
        option("V", "Add offset over V to the times, to follow a direct wave or a refraction."),
    ] = None,
    taper: Annotated[
        float, option("S", "The length of the ramp on the side that is kept; 0 for none.")
    ] = 0.02,
) -> None:
    """Zero the top or the bottom of each trace, at a time that may vary with offset.

    Mute the noise and the first breaks above the reflections, so that they do not decide a
    deconvolution's filter. Offsets are bytes 37-40 of the trace headers, without their sign and in
    their own unit. --keep-mute on later commands keeps these zeros.
    """
    import numpy as np

    from pyport import amplitudes
    from pyport._checks import require_positive
    from pyport.cli.running import open_job, run, sample
    from pyport.io.segy_su.headers import OFFSET, get
    from pyport.streaming.steps import Step

    if above is None and below is None:
        raise InputError("give --above or --below: the first or the last time to keep")
    if velocity is not None:
        require_positive(velocity=velocity)
    picked, top, bottom = _picks(offsets, above, below)
    source = open_job(job)
    dt = source.interval()

    def method(data: "Floats", start: float, headers: "Bytes | None") -> "Floats":
        distance = 0.0 if headers is None else np.abs(get(headers, OFFSET).astype(np.float64))
        delay = distance / velocity if velocity else 0.0
        first, last = (
            np.interp(distance, picked, times) + delay if times else None for times in (top, bottom)
        )
        return amplitudes.mute(data, dt, first, below=last, taper=taper, start_time=start)

    step, before = Step(method, with_headers=True), sample(source, _NOTE_TRACES).zeroed()
    if offsets or velocity:
        _check_offsets(before, source.name)
    if before.live.any() and not step(before).live.any():
        warnings.warn("nothing is kept of the traces sampled; are times in seconds?", stacklevel=2)
    run(job, source, step)


def _picks(
    offsets: str | None, above: str | None, below: str | None
) -> tuple[tuple[float, ...], ...]:
    """Return the offsets, and the times above and below at each; none where there is no mute."""
    count = offsets.count(",") + 1 if offsets else 1
    if any(times.count(",") + 1 != count for times in (above, below) if times):
        raise InputError("--above and --below take one time, or one for each of --offsets")
    picked = numbers("--offsets", offsets, ",".join("X" * count)) if offsets else (0.0,)
    if picked[0] < 0 or list(picked) != sorted(set(picked)):
        raise InputError(f"--offsets must rise from 0 or more, not {offsets}")
    top, bottom = (
        () if times is None else numbers(name, times, ",".join("T" * count))
        for name, times in (("--above", above), ("--below", below))
    )
    if any(first >= last for first, last in zip(top, bottom, strict=False)):
        raise InputError("--above must be earlier than --below, or nothing is kept")
    return picked, top, bottom


def _check_offsets(block: "Block", name: str) -> None:
    from pyport.io.segy_su.headers import OFFSET, get

    if block.headers is None:
        raise InputError(f"{name} has no trace headers to give offsets; mute at one time")
    if not get(block.headers, OFFSET).any():
        warnings.warn(f"{name}: the traces sampled have offsets of 0 in bytes 37-40", stacklevel=2)


def gain(
    job: Job,
    power: Annotated[
        float | None,
        option("N", "Multiply by record time to this power: 2 suits most raw records."),
    ] = None,
    exponential: Annotated[
        float | None, option("RATE", "Multiply by exp(RATE t). A rate of 1 is 8.7 dB a second.")
    ] = None,
    agc: Annotated[
        float | None,
        option("S", "Then divide each sample by the rms of a window this long, such as 0.5."),
    ] = None,
) -> None:
    """Raise late and weak arrivals: by a power of time, an exponential or AGC.

    Deconvolution needs amplitudes that are about level down the trace, so apply --power or
    --exponential first; the opposite signs take them off again. AGC loses relative amplitudes,
    so leave it until last. Zeros stay zeros.
    """
    from pyport import amplitudes
    from pyport.cli.running import open_job, run
    from pyport.streaming.steps import Step

    if power is None and exponential is None and agc is None:
        raise InputError("give --power, --exponential or --agc")
    source = open_job(job)
    dt = source.interval()

    def method(data: "Floats", start: float) -> "Floats":
        if power or exponential:
            data = amplitudes.gain(
                data, dt, power=power or 0.0, exponential=exponential or 0.0, start_time=start
            )
        return data if agc is None else amplitudes.automatic_gain(data, dt, agc)

    run(job, source, Step(method))
