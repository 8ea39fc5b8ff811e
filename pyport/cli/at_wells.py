"""What ``seisport invert`` learns at the wells before it starts, and checks there afterwards."""

import dataclasses
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from pyport.arrays import Doubles
from pyport.inversion.checks import WellCheck
from pyport.inversion.misfit import TieMisfit, measure_misfit
from pyport.inversion.record import Record
from pyport.io.source import Source
from pyport.io.tie_notes import damaged, read_notes
from pyport.streaming.inverting import LayerInverter, Recording, SectionInverter
from pyport.streaming.steps import finite
from pyport.streaming.structure import PlacedWell, WellBackground
from pyport.streaming.tiles import Tile, line_of
from pyport.wells import impedance_synthetic

_FEWEST_SAMPLES = 16
# Logs are compared up to the frequency at which the wavelet has this share of its peak gain.
_FAINT = 0.1
# A well that is left out is inverted with this many traces on either side.
_AROUND = 32


def noted_misfit(path: Path) -> TieMisfit | None:
    """Return the misfit that ``tie`` wrote with a wavelet, if it did."""
    notes, names = read_notes(path), [each.name for each in dataclasses.fields(TieMisfit)]
    if notes.keys().isdisjoint(names):
        return None
    try:
        return TieMisfit(*(notes.get(name, np.zeros(0)) for name in names))
    except ValueError as error:
        raise damaged(path, error) from None


def measured_misfit(
    wells: Sequence[PlacedWell], source: Source, recording: Recording
) -> tuple[TieMisfit | None, float | None]:
    """Measure the misfit of a wavelet that brings none, and the scale if none is given."""
    record = recording.record(source.samples)
    pulse = np.roll(record.pulse, record.period // 2)
    parts = []
    for well in wells:
        gate = _compared(well, recording)
        trace = finite(source.read(well.index, well.index + 1), source.name).data[0, gate]
        synthetic = impedance_synthetic(well.log, pulse, multiples=recording.multiples)[gate]
        if len(trace) >= _FEWEST_SAMPLES and np.ptp(trace) and np.ptp(well.log[gate]):
            parts.append((trace.astype(np.float64), synthetic, well.log[gate]))
    if not parts:
        return None, recording.scale
    traces, synthetics, _ = map(np.concatenate, zip(*parts, strict=True))
    scale = recording.scale
    if scale is None:
        scale = float(np.linalg.norm(traces) / np.linalg.norm(synthetics))
    if (correlation := np.corrcoef(traces, scale * synthetics)[0, 1]) < 0.3:
        warnings.warn(
            f"with this wavelet the logs' synthetics correlate at {correlation:.2f} with their "
            "traces, so the result keeps near the background; `tie` finds the shift and the phase",
            stacklevel=2,
        )
    # The section is inverted in units of the scale.
    return measure_misfit([(t / scale, s, log) for t, s, log in parts], record), scale


def check(
    well: PlacedWell, background: Doubles, result: Doubles, recording: Recording
) -> WellCheck | None:
    """Set the traces at a well against its log, if the log reaches into the window."""
    gate, record = _compared(well, recording), recording.record(len(well.log))
    times = (well.start + recording.dt * np.arange(len(well.log), dtype=np.float64))[gate]
    if len(times) < _FEWEST_SAMPLES:
        warnings.warn(f"{well.name} has too little log in the window for a check", stacklevel=2)
        return None
    curves = (well.log[gate], background[gate], result[gate])
    return WellCheck(well.name, well.index, times, *curves, _highest(record))


def left_out(
    background: WellBackground, source: Source, inverter: SectionInverter | LayerInverter
) -> list[WellCheck | None]:
    """Invert the traces around each of several wells, with a background from the others."""
    checks = []
    for number, well in enumerate(background.wells):
        reach = _AROUND if isinstance(inverter, SectionInverter) else 0
        block = source.read(max(well.index - reach, 0), well.index + reach + 1)
        lines = line_of(source)(block)
        block = block.take(lines == lines[block.indices == well.index])
        row, trend = well.index - int(block.indices[0]), background.without(number).under(block)
        if isinstance(inverter, SectionInverter):
            found = inverter((Tile(block, 0), trend))[0]
        else:
            found = inverter((block, trend))
        checks.append(check(well, trend[row], found.impedance[row], inverter.recording))
    return checks


def report_checks(checks: Sequence[WellCheck | None], blind: Sequence[WellCheck | None]) -> None:
    """Print the figures at each well, and say where the inversion has made matters worse."""
    for number, own in enumerate(checks):
        if own is None or own.index is None:
            continue
        print(
            f"At {own.name}, trace {own.index + 1}, against ln impedance from {own.times[0]:g} to "
            f"{own.times[-1]:g} s and 0 to {own.highest:g} Hz:"
        )
        for each, case in (
            (own, ""),
            (blind[number] if blind else None, " with the well left out"),
        ):
            if each is None:
                continue
            result, background = each.agreement(each.result), each.agreement(each.background)
            print(f"  Result{case}: {result}\n  Background{case}: {background}")
            if round(result.error, 3) > round(background.error, 3):
                warnings.warn(
                    f"at {own.name}{case}, the result is worse than the background: an error of "
                    f"{result.error:.1%} against {background.error:.1%}. Check the tie, --scale "
                    "and --multiples, or raise --noise",
                    stacklevel=2,
                )


def _compared(well: PlacedWell, recording: Recording) -> slice:
    gate = recording.gate(len(well.log), well.start)
    return slice(max(gate.start, well.trusted.start), min(gate.stop, well.trusted.stop))


def _highest(record: Record) -> float:
    return float(f"{record.high_cut(_FAINT):.2g}")
