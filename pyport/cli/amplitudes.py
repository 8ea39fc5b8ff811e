"""``seisport mute`` and ``gain``."""

from typing import TYPE_CHECKING, Annotated

from pyport.cli.options import Job, option
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.arrays import Floats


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
