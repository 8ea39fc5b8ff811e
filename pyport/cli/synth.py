"""``seisport synth``."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pyport.cli.options import Output, flag, option
from pyport.cli.wavelet import WAVELET, Phase, TimeZero, read_source
from pyport.cli.well import WellOptions
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.arrays import Doubles
    from pyport.inversion.model import BlockyModel
    from pyport.inversion.source import Trapezoid

Multiples = StrEnum("Multiples", ["none", "internal", "surface"])

_TAIL = 0.2
_MOST_SAMPLES = 2**16


@dataclass(kw_only=True)
class Earth(WellOptions):
    """A well or a table of layers, and how to read it."""

    source: Annotated[Path, typer.Argument(metavar="IN", help="A LAS file or a table of layers.")]

    def in_time(
        self, dt: float, length: float | None
    ) -> "tuple[Doubles, BlockyModel | None, list[str]]":
        """Return impedance from time 0, the layers if IN is a table, and what was assumed."""
        import numpy as np

        from pyport.io.reading import is_las
        from pyport.io.tables.models import read_model

        if not is_las(self.source):
            if given := self.given():
                raise InputError(f"{given[0]} applies only to a LAS file")
            model = read_model(self.source)
            return model.sample(dt, _samples(length or model.tops[-1] + _TAIL, dt)), model, []
        timed = self.read(self.source)
        values = timed.impedance(dt)
        samples = _samples(length or (len(values) - 1) * dt + _TAIL, dt)
        return np.pad(values, (0, samples), "edge")[:samples], None, timed.summary


def _samples(length: float, dt: float) -> int:
    samples = round(length / dt) + 1
    if not 2 <= samples <= _MOST_SAMPLES:
        raise InputError(
            f"{length:g} s at --dt {dt:g} is {samples} samples; expected 2 to {_MOST_SAMPLES}. "
            "Times are in seconds"
        )
    return samples


def synth(
    earth: Earth,
    output: Output,
    dt: Annotated[float, option("S", "The sample interval in seconds.")] = 0.004,
    wavelet: Annotated[
        str | None,
        option(
            WAVELET,
            "A zero-phase trapezoid or Ricker wavelet in hertz that peaks at 1, or a file of time "
            "and amplitude. Match the spectrum of the data. Default: 5,10,60,80, scaled down above "
            "4 ms.",
        ),
    ] = None,
    phase: Phase = 0.0,
    time_zero: TimeZero = None,
    length: Annotated[
        float | None, option("S", "The last time. Default: 0.2 s past the deepest boundary.")
    ] = None,
    multiples: Annotated[
        Multiples,
        typer.Option(help="Primaries alone, with internal multiples, or with a free surface too."),
    ] = Multiples.internal,
    impedance: Annotated[
        bool, flag("--impedance", "Write the impedance in time instead of the trace.")
    ] = False,
) -> None:
    """Make a synthetic trace from a well log or a table of layers.

    A table has the columns thickness,velocity,density (or depth for thickness), or those of
    `invert`: top,impedance. A rise in impedance gives a peak.
    """
    from pyport._checks import require_positive
    from pyport.cli.running import outputs, picture_bytes, report, write_trace

    require_positive(dt=dt, length=1.0 if length is None else length)
    wavelet = wavelet or ",".join(f"{f * min(1.0, 0.004 / dt):g}" for f in (5, 10, 60, 80))
    with outputs(output, [earth.source, earth.time_depth, earth.deviation, Path(wavelet)]) as files:
        values, model, summary = earth.in_time(dt, length)
        source = read_source(wavelet, phase, dt, time_zero)
        trace = _synthetic(values, model, source, dt, multiples)
        like = write_trace(output, files, values if impedance else trace, dt)
        if output.plot:
            from pyport.plotting.curves import Curve, plot_curves

            times = [dt * index for index in range(like.samples)]
            before = Curve(earth.source.name, times, values, y_label="Impedance")
            figure = plot_curves([before, Curve("Synthetic trace", times, trace)])
            files[output.plot].write(picture_bytes(figure, output.plot))
    report(output, like)
    for line in summary:
        print(line)


def _synthetic(
    values: "Doubles",
    model: "BlockyModel | None",
    wavelet: "Trapezoid | Doubles",
    dt: float,
    multiples: Any,
) -> "Doubles":
    from pyport.inversion.forward import blocky_synthetic
    from pyport.inversion.source import Trapezoid
    from pyport.wavelets.trapezoid import trapezoid_wavelet
    from pyport.wells import impedance_synthetic

    # The model that `invert` fits, which keeps tops between samples.
    if model is not None and multiples == Multiples.internal:
        return blocky_synthetic(model, wavelet, dt, len(values))
    if isinstance(wavelet, Trapezoid):
        wavelet = trapezoid_wavelet(wavelet.corners, dt, 2 * dt * len(values), phase=wavelet.phase)
    return impedance_synthetic(values, wavelet, multiples=multiples)
