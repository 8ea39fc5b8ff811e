"""What ``seisport invert`` writes beside OUT, and what it says at the end."""

import array
import contextlib
import warnings
from collections.abc import Callable, Generator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from pyport.arrays import Doubles, Floats
from pyport.cli.at_wells import check, left_out, report_checks
from pyport.cli.options import Job
from pyport.cli.running import progress, write_blocks
from pyport.io.source import Block, Source
from pyport.io.tables.models import model_header, model_rows
from pyport.io.writing import Writer, trace_writer
from pyport.streaming.inverting import Inverted, LayerInverter, Recording, SectionInverter, Trend
from pyport.streaming.structure import PlacedWell, WellBackground


@dataclass
class Run:
    """An inversion of a file, and its checks at the wells."""

    job: Job
    source: Source
    inverter: SectionInverter | LayerInverter
    background: Trend
    wells: list[PlacedWell]

    def write(
        self, files: dict[Path, BinaryIO], models: Path | None, others: Mapping[str, Path]
    ) -> None:
        """Invert into OUT, its picture, the table of ``models``, and ``others`` by their kinds."""
        job, source, recording = self.job, self.source, self.inverter.recording
        picture = None
        if job.plot:
            from pyport.cli.inverted_picture import Picture  # Matplotlib is slow to import.

            picture = Picture(source, self.background, recording)
        with contextlib.ExitStack() as stack:
            writers = {
                kind: stack.enter_context(trace_writer(files[path], path, source, job.note))
                for kind, path in others.items()
            }
            table, places = files[models] if models else None, [w.index for w in self.wells]
            self._totals = totals = _Totals(source, recording, table, writers, places)
            advance = stack.enter_context(progress("Inverting", source.count))
            found = self.inverter.invert(
                source, self.background, job.workers, job.scheduler, advance
            )
            blocks = totals.blocks(found, picture.keep if picture else None)
            write_blocks(replace(job, plot=None), files, source, source, blocks)
        self._checks = [check(well, *totals.at_wells[well.index], recording) for well in self.wells]
        self._blind = []
        if isinstance(self.background, WellBackground) and len(self.wells) > 1:
            self._blind = left_out(self.background, source, self.inverter)
        if picture and job.plot:
            name, checks = (
                "Impedance" if job.stream else job.target.name,
                filter(None, self._checks),
            )
            files[job.plot].write(picture.content(job.plot, name, list(checks)))

    def report(self, solved: str, origin: str, guessed: bool) -> None:
        """Say how well the traces and the logs were fitted. ``origin`` is that of the noise."""
        self._totals.report(solved, origin, guessed)
        report_checks(self._checks, self._blind)


class _Totals:
    """Takes the models, synthetics and misfits from the results on their way to OUT.

    ``writers`` are for any of the synthetic, the residual and the background. ``at_wells`` gains
    the background and the impedance at each of the traces ``wells``.
    """

    def __init__(
        self,
        source: Source,
        recording: Recording,
        models: BinaryIO | None,
        writers: Mapping[str, Writer],
        wells: list[int],
    ) -> None:
        self._source, self._recording = source, recording
        self._models, self._writers, self._wells = models, writers, wells
        self.at_wells: dict[int, tuple[Doubles, Doubles]] = {}
        self._misfits, self._noises = array.array("f"), array.array("f")
        self._unconverged = self._dead = 0

    def blocks(
        self, results: Generator[Inverted], show: Callable[[Block], None] | None
    ) -> Generator[Block]:
        """Yield the impedance, and ``show`` it. Auxiliary traces pass through to every file."""
        by_trace = self._source.count > 1
        if self._models:
            self._models.write(model_header(by_trace).encode())
        with contextlib.closing(results):
            for result in results:
                block, residual = result.block, result.block.data - result.synthetic
                self._count(result, residual)
                if self._models:
                    for index, model in result.models.items():
                        rows = model_rows(model, index + 1 if by_trace else None)
                        self._models.write("".join(rows).encode())
                others = {
                    "synthetic": result.synthetic,
                    "residual": residual,
                    "background": result.background,
                }
                for name, write in self._writers.items():
                    write(_holding(block, others[name]))
                for row in np.flatnonzero(np.isin(block.indices, self._wells)):
                    pair = result.background[row].copy(), result.impedance[row].copy()
                    self.at_wells[int(block.indices[row])] = pair
                impedance = _holding(block, result.impedance)
                if show:
                    show(impedance)
                yield impedance

    def report(self, solved: str, origin: str, guessed: bool) -> None:
        """Say how well the traces were fitted, and with what."""
        misfits = np.array(self._misfits)
        if self._dead:
            fate = (
                "are left as they were, and hold no impedance" if guessed else "get the background"
            )
            warnings.warn(f"dead traces {fate}: {self._dead} of {self._source.count}", stacklevel=2)
        if not len(misfits):
            return
        worst = f" (median; worst {misfits.max():.1%})" if len(misfits) > 1 else ""
        print(f"Misfit {np.median(misfits):.1%} of the data's rms{worst}")
        if self._noises:
            print(f"Noise {np.median(self._noises):.1%} of the data's rms{origin}")
        print(f"Scale {self._recording.scale:.6g}")
        if "phase" in solved or "wavelet" in solved:
            found: Any = self._recording.wavelet
            corners = ",".join(f"{corner:.4g}" for corner in found.corners)
            print(f"Wavelet {corners} Hz, phase {found.phase:.1f} degrees")
        if self._unconverged:
            count = f"{self._unconverged} of {len(misfits)} traces"
            warnings.warn(f"{count} did not converge; their best models are kept", stacklevel=2)

    def _count(self, result: Inverted, residual: Floats) -> None:
        block, fitted = result.block, len(self._misfits)
        for row in np.flatnonzero(block.live):
            gate = self._recording.gate(block.data.shape[1], float(block.starts[row]))
            if size := np.linalg.norm(block.data[row, gate].astype(np.float64)):
                self._misfits.append(float(np.linalg.norm(residual[row, gate]) / size))
        self._dead += int((~block.auxiliary).sum()) - (len(self._misfits) - fitted)
        self._unconverged += result.unconverged
        if result.noise:
            self._noises.append(result.noise)


def _holding(block: Block, values: Floats) -> Block:
    data = np.where(block.auxiliary[:, None], block.data, values)
    return replace(block, data=data.astype(block.data.dtype))
