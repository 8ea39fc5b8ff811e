"""``seisport signature`` and ``vibro``."""

import math
import warnings
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pyport.cli.options import Input, Job, Output, interval, numbers, option
from pyport.cli.selection import trace_range
from pyport.cli.wavelet import TimeZero
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.arrays import Doubles, Floats
    from pyport.io.source import Block, Source
    from pyport.marine.rays import MarineModel
    from pyport.streaming.steps import Step
    from pyport.wavelets.sweeps import Sweep

Method = StrEnum("Method", ["correlate", "vibrolokator"])


@dataclass(kw_only=True)
class Geometry:
    """Where a signature was recorded."""

    source_depth: Annotated[float, option("M", "The guns' depth in metres, which sets the ghost.")]
    offset: Annotated[
        float | None, option("M", "Near trace: horizontal distance from source to receiver.")
    ] = None
    receiver_depth: Annotated[float | None, option("M", "Near trace: the cable's depth.")] = None
    water_depth: Annotated[float | None, option("M", "Near trace: the sea floor's depth.")] = None
    velocity: Annotated[float, option("M/S", "The water's velocity.")] = 1520.0
    sediment: Annotated[
        str, option("VP,VS,RHO", "Near trace: the sea floor's velocities in m/s and kg/m3.")
    ] = "1850,990,1400"
    thickness: Annotated[
        float | None, option("M", "Near trace: the sediment's, if its base reflects early.")
    ] = None
    substratum: Annotated[
        str | None, option("VP,VS,RHO", "Near trace: what lies below --thickness.")
    ] = None

    def model(self) -> "MarineModel | None":
        """Return the near trace's model, or None for a far-field record."""
        from pyport.marine.rays import MarineModel
        from pyport.marine.zoeppritz import Medium

        if (self.offset, self.receiver_depth, self.water_depth, self.thickness) == (None,) * 4:
            return None
        if self.offset is None or self.receiver_depth is None or self.water_depth is None:
            raise InputError("a near trace needs --offset, --receiver-depth and --water-depth")
        below = self.substratum and Medium(*numbers("--substratum", self.substratum, "VP,VS,RHO"))
        return MarineModel(
            self.source_depth,
            self.receiver_depth,
            self.water_depth,
            self.offset,
            water=Medium(self.velocity, 0.0, 1020.0),
            sediment=Medium(*numbers("--sediment", self.sediment, "VP,VS,RHO")),
            thickness=self.thickness,
            substratum=below or None,
        )


def signature(
    geometry: Geometry,
    given: Input,
    output: Output,
    trace: Annotated[str, option("N", "The trace to fit, counted from 1.")] = "1",
    window: Annotated[
        str | None,
        option("T0,T1", "Record times to fit. Default: the first pulse, without the bubble."),
    ] = None,
    instrument: Annotated[
        Path | None, option("FILE", "The recorder's impulse response, as time and amplitude.")
    ] = None,
    time_zero: TimeZero = None,
) -> None:
    """Estimate an airgun signature from a near trace or a far-field record.

    With --offset, --receiver-depth and --water-depth, IN is a near trace without gain, whose
    first arrivals are fitted by a ray model. Without them it is a far-field record. OUT is the
    fitted damped sine with its ghost, ready for `decon wiener --signature`. The misfit is given as
    Li's error (1 less the correlation), of which he accepts up to about 5%, and as an rms, which
    is then about 30%. A warning says if the pulse does not oscillate or is at the search's edge.
    """
    from pyport.cli.running import outputs, picture_bytes, report, write_trace
    from pyport.io.wavelets import read_wavelet
    from pyport.marine.signature import estimate_far_field, estimate_near_trace

    model = geometry.model()
    with outputs(output, [given.source, instrument]) as files:
        source = given.open()
        dt, block = source.interval(), _one_trace(source, trace)
        known: dict[str, Any] = {
            "instrument": read_wavelet(instrument, dt, time_zero)[0] if instrument else None,
            "window": interval("--window", window),
            "start_time": float(block.starts[0]),
        }
        if model is None:
            depth, velocity = geometry.source_depth, geometry.velocity
            fit = estimate_far_field(block.data[0], dt, depth, velocity=velocity, **known)
        else:
            fit = estimate_near_trace(block.data[0], dt, model, **known)
        like = write_trace(output, files, fit.signature, dt)
        if output.plot:
            from pyport.plotting.curves import Curve, plot_curves

            times = [dt * index for index in range(like.samples)]
            before = {"Recorded": fit.observed, "Fitted": fit.fitted}
            after = {"With ghost (written)": fit.signature, "Pulse": fit.pulse}
            curves = [Curve("Fit", fit.times, before), Curve("Signature", times, after)]
            files[output.plot].write(picture_bytes(plot_curves(curves), output.plot))
    report(output, like)
    print(
        f"Frequency {fit.frequency:.4g} Hz, damping {fit.damping:.4g} 1/s2, phase "
        f"{fit.phase:.1f} degrees, onset {fit.onset:.4f} s, misfit {fit.misfit:.1%} "
        f"(1 - correlation), or {fit.rms_misfit:.1%} rms"
    )
    for caution in fit.cautions:
        warnings.warn(caution, stacklevel=2)


def _one_trace(source: "Source", text: str) -> "Block":
    first, stop = trace_range(source, text)
    if stop - first != 1:
        raise InputError(f"choose one trace of {source.name}, not {text}")
    block = source.read(first, stop)
    if bad := block.first_bad_sample():
        raise InputError(f"{source.name}: {bad}")
    return block


def vibro(
    job: Job,
    method: Annotated[
        Method, typer.Option(help="Correlate with the pilot, or multiply by it and transform.")
    ] = Method.correlate,
    sweep: Annotated[
        str | None,
        option("F1,F2,S", "The linear sweep: first and last frequency in hertz, and its seconds."),
    ] = None,
    taper: Annotated[float, option("S", "The length of each of the sweep's end ramps.")] = 0.0,
    phase: Annotated[
        float, option("DEGREES", "The sweep's starting phase: 0 for a cosine, -90 for a sine.")
    ] = 0.0,
    pilot: Annotated[
        Path | None, option("FILE", "The recorded sweep, which is safer than a description.")
    ] = None,
    pilot_trace: Annotated[
        str | None, option("N", "The trace of IN that holds the sweep, counted from 1.")
    ] = None,
    length: Annotated[
        float | None,
        option("S", "The last time of the output. Default: the listening time after the sweep."),
    ] = None,
    down: Annotated[
        Path | None,
        option("FILE", "Vibrolokator II: the same traces, recorded with the sweep reversed."),
    ] = None,
    time_zero: TimeZero = None,
) -> None:
    """Turn uncorrelated vibrator records into reflection records.

    Correlation needs --sweep or a pilot. The Vibrolokator needs --sweep, and suits sweeps much
    longer than the record; it takes no listening time, so give --length.
    """
    from pyport.cli.running import open_job, run
    from pyport.io.wavelets import read_wavelet
    from pyport.wavelets.sweeps import Sweep

    if pilot and pilot_trace:
        raise InputError("give --pilot or --pilot-trace, not both")
    if down and (method != Method.vibrolokator or pilot or pilot_trace):
        raise InputError("--down needs --method vibrolokator and --sweep, and takes no pilot")
    source, described, recorded, pilot_start = open_job(job), None, None, 0.0
    dt = source.interval()
    if sweep:
        low, high, duration = numbers("--sweep", sweep, "F1,F2,SECONDS")
        described = Sweep(low, high, duration, taper, math.radians(phase))
    if pilot:
        wavelet, origin = read_wavelet(pilot, dt, time_zero)
        recorded = wavelet[origin:]
    elif pilot_trace:
        block = _one_trace(source, pilot_trace)
        recorded, pilot_start = block.data[0].astype(float), float(block.starts[0])
    if method == Method.correlate:
        step = _correlation(source, described if recorded is None else recorded, length)
        step = replace(step, delay=-pilot_start)
    elif described is None:
        raise InputError("the Vibrolokator needs --sweep")
    else:
        step = _vibrolokator(source, described, recorded, length, down is not None)
    if down:
        source = source.followed_by(open_job(job, down))
    run(job, source, replace(step, correlates=True), inputs=[pilot, down])


def _correlation(source: "Source", pilot: "Sweep | Doubles | None", length: float | None) -> "Step":
    import numpy as np

    from pyport.streaming.steps import Step
    from pyport.vibroseis.correlation import correlate_sweep

    if pilot is None:
        raise InputError("give the sweep with --sweep, --pilot or --pilot-trace")
    dt = source.interval()

    def method(data: "Floats", _: float) -> "Floats":
        return correlate_sweep(data, pilot, dt, length)

    return Step(method, samples=method(np.zeros((1, source.samples)), 0.0).shape[1])


def _vibrolokator(
    source: "Source", sweep: "Sweep", pilot: "Doubles | None", length: float | None, paired: bool
) -> "Step":
    """With ``paired``, each trace is its up-sweep record followed by its down-sweep record."""
    import numpy as np

    from pyport.streaming.steps import Step
    from pyport.vibroseis.vibrolokator import sweep_product, vibrolokator_one, vibrolokator_two

    dt, samples = source.interval(), source.samples
    listening = (samples - 1) * dt - sweep.duration
    if length is None and listening < 2 * dt:
        raise InputError("the traces end with the sweep; give the record's --length in seconds")
    last = listening if length is None else length

    def method(data: "Floats", start: float) -> "Floats":
        if start:
            raise InputError(f"the Vibrolokator needs traces that start at 0 s, not {start:g} s")
        first = sweep_product(data[:, :samples], sweep, dt, pilot=pilot)
        if not paired:
            return vibrolokator_one(first, last, weighted=True)
        reverse = replace(sweep, start=sweep.end, end=sweep.start)
        return vibrolokator_two(first, sweep_product(data[:, samples:], reverse, dt), last)

    return Step(method, samples=method(np.zeros((1, (1 + paired) * samples)), 0.0).shape[1])
