"""``seisport decon``."""

import functools
import math
import warnings
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pyport.cli.bands import run_checked
from pyport.cli.options import Job, Window, flag, interval, numbers, option
from pyport.cli.wavelet import TimeZero
from pyport.errors import InputError

if TYPE_CHECKING:
    from collections.abc import Callable

    from pyport.arrays import Floats
    from pyport.io.source import Source

Length = Annotated[
    float,
    option(
        "S",
        "The filter's last lag in seconds. Cover the wavelet, and any ringing to remove, as the "
        "autocorrelation in `seisport plot` shows them.",
    ),
]
Gap = Annotated[
    float | None,
    option(
        "S",
        "The first predicted lag in seconds. The default, one sample, spikes the wavelet; the "
        "autocorrelation's second zero crossing keeps the wavelet and removes what follows it.",
    ),
]
WhiteNoise = Annotated[
    float, option("PERCENT", "Added to the zero lag. Raise it to 1-5 if the output is noisy.")
]
Band = Annotated[
    str | None,
    option("F1,F2,F3,F4", "Then pass this trapezoid, in hertz: where signal exceeds noise."),
]
Pass = StrEnum("Pass", ["mean", "forward", "reverse"])

# After this many relaxation lengths an earlier trace's weight is below float32's rounding.
_RELAXATIONS = 25
_LARGEST_LEAD_SAMPLES = 2**22
_MOST_LISTED = 10


def wiener(
    job: Job,
    length: Length = 0.16,
    gap: Gap = None,
    white_noise: WhiteNoise = 0.1,
    window: Window = None,
    signature: Annotated[
        Path | None,
        option(
            "FILE",
            "The source's signature, as time and amplitude columns. Adds phase compensation, for "
            "a source that is not minimum phase; the output is then zero phase.",
        ),
    ] = None,
    time_zero: TimeZero = None,
    band: Band = None,
    matched: Annotated[
        bool, flag("--matched", "Then filter with the signature's own amplitude spectrum.")
    ] = False,
) -> None:
    """Spiking or gapped deconvolution, with a filter for each trace.

    Lags are rounded to samples and inclusive, as in Seismic Unix's supef: --gap is its minlag,
    --length its maxlag and --white-noise 100 times its pnoise. The output is not rescaled.
    """
    from pyport.cli.running import from_first_sample, open_job
    from pyport.streaming.steps import Step

    if matched and (band or not signature):
        raise InputError("--matched needs --signature, and takes the place of --band")
    if signature and gap is not None:
        raise InputError("--signature compensates spiking deconvolution; leave out --gap")
    if time_zero is not None and not signature:
        raise InputError("--time-zero applies to --signature")
    source = open_job(job)
    dt, span = source.interval(), interval("--window", window)
    limit = _band_filter(band, dt)
    deconvolve = _wiener_method(dt, gap, signature, time_zero, matched)

    def method(data: "Floats", start: float) -> "Floats":
        gate = from_first_sample(span, start, dt, data.shape[1])
        return limit(deconvolve(data, dt, length, white_noise=white_noise, window=gate))

    run_checked(job, source, Step(method), inputs=[signature])


def _band_filter(band: str | None, dt: float) -> "Callable[[Floats], Floats]":
    """Return what --band asks to be done to a deconvolution's output."""
    from pyport.wavelets.trapezoid import bandpass, require_band

    if band is None:
        return lambda data: data
    corners = numbers("--band", band, "F1,F2,F3,F4")
    require_band("--band", corners, dt)
    return lambda data: bandpass(data, dt, corners)


def _wiener_method(
    dt: float, gap: float | None, signature: Path | None, time_zero: str | None, matched: bool
) -> "Callable[..., Floats]":
    from functools import partial

    from pyport.decon.wiener import wiener_deconvolution

    if signature is None:
        return partial(wiener_deconvolution, gap=gap)
    from pyport.decon.matched import apply_matched_filter, wavelet_processing
    from pyport.decon.phase import sengbush_hato_deconvolution
    from pyport.io.wavelets import read_wavelet

    wavelet, origin = read_wavelet(signature, dt, time_zero)
    if matched and not origin:
        return partial(wavelet_processing, signature=wavelet)
    compensate = partial(sengbush_hato_deconvolution, signature=wavelet, origin=origin * dt)
    if matched:
        return lambda *args, **design: apply_matched_filter(compensate(*args, **design), wavelet)
    return compensate


def burg(
    job: Job,
    length: Length = 0.16,
    window: Window = None,
    band: Band = None,
    white_noise: WhiteNoise = 1.0,
) -> None:
    """Spiking deconvolution by Burg's method, with a filter for each trace.

    It assumes nothing about the data outside the window, so it suits short windows. Burg's own
    method is --white-noise 0, which raises whatever lies outside the signal's band.
    """
    from pyport.cli.running import from_first_sample, open_job
    from pyport.decon.burg import burg_deconvolution
    from pyport.streaming.steps import Step

    source = open_job(job)
    dt, span = source.interval(), interval("--window", window)
    limit = _band_filter(band, dt)

    def method(data: "Floats", start: float) -> "Floats":
        gate = from_first_sample(span, start, dt, data.shape[1])
        return limit(burg_deconvolution(data, dt, length, window=gate, white_noise=white_noise))

    run_checked(job, source, Step(method))


def lattice(
    job: Job,
    length: Length = 0.06,
    relaxation_time: Annotated[
        float,
        option(
            "S",
            "The filter's memory in seconds: several times --length. Shorter follows changes "
            "faster, but starts to remove reflections.",
        ),
    ] = 0.4,
    relaxation_traces: Annotated[
        float,
        option("N", "Its memory across preceding traces: 1 to 5 steadies it on noisy data."),
    ] = 0.0,
    gap: Gap = None,
    stride: Annotated[
        int, option("N", "Samples between filter points; whitens only up to Nyquist over N.")
    ] = 1,
    window: Annotated[
        str | None,
        option("T0,T1", "Record times that give the starting filter. Default: the whole trace."),
    ] = None,
    band: Band = None,
    white_noise: WhiteNoise = 1.0,
) -> None:
    """Adaptive deconvolution: a Burg filter that is redesigned at every sample.

    The published method is --white-noise 0, which leaves streaks on data with an empty band.
    """
    from pyport._checks import require_between
    from pyport.cli.running import from_first_sample, open_job
    from pyport.decon.lattice import lattice_deconvolution
    from pyport.streaming.steps import Step

    source = open_job(job)
    dt, span = source.interval(), interval("--window", window)
    most = _LARGEST_LEAD_SAMPLES / (_RELAXATIONS * source.samples)
    fits = not source.is_pipe and source.count * source.samples <= _LARGEST_LEAD_SAMPLES
    require_between("--relaxation-traces", relaxation_traces, 0.0, math.inf if fits else most)
    limit = _band_filter(band, dt)

    def method(data: "Floats", start: float) -> "Floats":
        whitened = lattice_deconvolution(
            data,
            dt,
            length,
            relaxation_time,
            relaxation_traces=relaxation_traces,
            gap=gap,
            stride=stride,
            warm_up=from_first_sample(span, start, dt, data.shape[1]),
            white_noise=white_noise,
        )
        return limit(whitened)

    run_checked(job, source, Step(method, lead=math.ceil(_RELAXATIONS * relaxation_traces)))


def lms(
    job: Job,
    length: Length = 0.08,
    rate: Annotated[
        float,
        option("ALPHA", "Speed of adaptation, 0.01 to 0.4: higher is faster and noisier."),
    ] = 0.1,
    gap: Gap = None,
    output: Annotated[
        Pass, typer.Option(help="The pass down the trace, the pass up it, or their mean.")
    ] = Pass.mean,
    band: Band = None,
) -> None:
    """Adaptive deconvolution by gradient descent."""
    from pyport.cli.running import open_job
    from pyport.decon.lms import lms_deconvolution
    from pyport.streaming.steps import Step

    source = open_job(job)
    dt = source.interval()
    kept: Any = str(output)
    limit = _band_filter(band, dt)

    def method(data: "Floats", _: float) -> "Floats":
        return limit(lms_deconvolution(data, dt, length, rate, gap=gap, output=kept))

    run_checked(job, source, Step(method))


def med(
    job: Job,
    length: Length = 0.16,
    iterations: Annotated[
        int, option("N", "More make it spikier, until only the largest events are left.")
    ] = 6,
    white_noise: WhiteNoise = 0.1,
    window: Window = None,
    design_traces: Annotated[
        int, option("N", "The filter is designed on at most this many, evenly spaced.")
    ] = 1000,
    band: Band = None,
) -> None:
    """Minimum-entropy deconvolution, with one filter for the whole file.

    It assumes a few strong reflections and nothing about the wavelet's phase. The output's
    polarity, and its timing to within a few samples, are arbitrary. Traces far spikier than the
    rest, as glitches and noise bursts make them, are filtered but left out of the design. If the
    filter would still lose the traces' band, it is designed again on short pieces of them.
    """
    from pyport.cli.running import open_job
    from pyport.decon.bands import lost_band
    from pyport.decon.entropy import minimum_entropy_filter, short_pieces
    from pyport.streaming.steps import Step

    source = open_job(job, whole="decon med designs one filter for all traces")
    dt = source.interval()
    limit = _band_filter(band, dt)
    gates, trace_numbers = _design_gates(source, design_traces, interval("--window", window))
    design = functools.partial(
        minimum_entropy_filter,
        dt=dt,
        length=length,
        iterations=iterations,
        white_noise=white_noise,
        robust=True,
    )
    found = design(gates)
    if lost := lost_band(gates, found.apply(gates), dt):
        pieces = short_pieces(gates, len(found.coefficients))
        found = design(pieces)
        warnings.warn(
            f"a design on whole traces would lose their band of {lost[0]:.0f} to {lost[1]:.0f} Hz, "
            f"to favour a few bursts; it is made on pieces of {pieces.shape[1] * dt:g} s instead",
            stacklevel=2,
        )
    elif found.left_out:
        listed = ", ".join(str(trace_numbers[row]) for row in found.left_out[:_MOST_LISTED])
        warnings.warn(
            f"the design leaves out {len(found.left_out)} of its {len(gates)} traces as far "
            f"spikier than the rest: {listed}{' ...' * (len(found.left_out) > _MOST_LISTED)}",
            stacklevel=2,
        )
    run_checked(job, source, Step(lambda data, _: limit(found.apply(data))))
    print(f"Varimax norm {found.varimax[0]:.4g} before, {found.varimax[-1]:.4g} after")


def _design_gates(
    source: "Source", most: int, span: tuple[float, float] | None
) -> tuple["Floats", list[int]]:
    """Return the design window of evenly spaced traces, and their numbers."""
    import numpy as np

    from pyport._checks import require_count, window_slice
    from pyport.streaming.steps import finite

    require_count("--design-traces", most)
    block = finite(source.pick(source.spread(most)), source.name)
    gates = [
        trace[window_slice("window", span, source.interval(), source.samples, start)] * live
        for trace, start, live in zip(block.data, block.starts, block.live, strict=True)
    ]
    longest = max(map(len, gates))
    padded = np.array([np.pad(gate, (0, longest - len(gate))) for gate in gates])
    return padded, (block.indices + 1).tolist()
