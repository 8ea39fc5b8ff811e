"""Inversion after a tie, against PyLops: at stand-in wells, and along strong structure."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from harness.bench.races import Benchmark, Race
from harness.studies.cooke1981.benchmarks import field
from harness.studies.cooke1981.benchmarks.earth import folded_earth, survey
from harness.studies.cooke1981.benchmarks.sections import PYLOPS_WEIGHTS, pylops_blocky
from pyport.arrays import Doubles
from pyport.inversion.section import invert_section
from pyport.inversion.structure import well_background
from pyport.inversion.tie import WellTie, tie_well

# The constants of the tie and the inversion were chosen on other seeds.
_WELLS, _EARTHS = range(30), range(3)
_DAMPING, _SMOOTHING = 0.1, 0.04


class Tied(NamedTuple):
    """A tie, and the traces, the log and its smoothed copy in the tie's window."""

    tie: WellTie
    traces: Doubles
    log: Doubles
    background: Doubles

    @classmethod
    def of(cls, well: field.FieldWell) -> "Tied":
        """Tie a well at the defaults, to the middle one of its traces."""
        tie = tie_well(well.log, well.traces, field.DT, window=well.window, multiples="none")
        gate = slice(round(tie.window[0] / field.DT), round(tie.window[1] / field.DT) + 1)
        logs = ndimage.gaussian_filter1d(
            np.log(tie.impedance), _SMOOTHING / field.DT, mode="nearest"
        )
        return cls(tie, well.traces[:, gate], tie.impedance[gate], np.exp(logs[gate]))

    def ours(self) -> Doubles:
        """Invert at the defaults, and return the well's trace."""
        found = invert_section(
            self.traces,
            field.DT,
            self.tie.wavelet,
            self.background,
            multiples="none",
            smoothing=_SMOOTHING,
        )
        return np.asarray(found.impedance[len(self.traces) // 2])

    def pylops(self) -> Doubles:
        """Invert the well's trace by least squares, damped by a tenth of the operator's norm."""
        import pylops

        # Its operator needs a trace longer than the wavelet, and its impedance runs a sample late.
        samples, wavelet = len(self.log), np.array(self.tie.wavelet)
        whole = pylops.avo.poststack.PoststackLinearModelling(
            wavelet / 2, nt0=samples + len(wavelet), kind="forward", explicit=True
        ).A
        late = np.arange(-1, len(whole) - 1).clip(0, samples - 1)
        matrix, trend = whole[:samples] @ np.eye(samples)[late], np.log(self.background)
        change = pylops.optimization.basic.lsqr(
            pylops.MatrixMult(matrix),
            self.traces[len(self.traces) // 2] - matrix @ trend,
            damp=_DAMPING * np.linalg.norm(matrix, 2),
            niter=200,
        )[0]
        return np.asarray(np.exp(trend + change))


def wells_race() -> Race:
    """Give both sides the tie's wavelet, and its log smoothed."""
    wells = [Tied.of(field.field_well(seed)) for seed in _WELLS]

    def judge(theirs: list[Doubles], ours: list[Doubles]) -> tuple[bool, str]:
        own, other, bare = (
            np.array([field.band_error(z, well.log) for z, well in zip(side, wells, strict=True)])
            for side in (ours, theirs, [well.background for well in wells])
        )
        ties = [well.tie.correlation for well in wells]
        return bool(np.mean(own / other) < 1 and (own < bare).all()), (
            f"rms error of ln impedance {own.mean():.2%} against {other.mean():.2%} (the "
            f"background's is {bare.mean():.2%}); well by well, {np.mean(own / other):.3f} of "
            f"theirs on average and at most {np.max(own / bare):.2f} of the background's; the ties "
            f"are {min(ties):.2f} to {max(ties):.2f}"
        )

    return Race(
        lambda: [each.pylops() for each in wells], lambda: [each.ours() for each in wells], judge
    )


def structure_race() -> Race:
    """Give both sides the true wavelet and one well, which only ours carries along the beds."""
    earths = [survey(folded_earth(seed), "none", seed=seed) for seed in _EARTHS]

    def inverted(number: int, carried: bool) -> Doubles:
        given, middle = earths[number], len(earths[number].traces) // 2
        line, trend = (given.traces, given.dt, given.wavelet), given.background
        if carried:
            trend = well_background({middle: given.impedance[middle]}, *line)
        return invert_section(*line, trend, scale=1.0, multiples="none").impedance

    def judge(theirs: list[Doubles], ours: list[Doubles]) -> tuple[bool, str]:
        flat = [inverted(number, carried=False) for number in _EARTHS]
        own, other, level = (
            float(np.mean([given.error(z) for given, z in zip(earths, side, strict=True)]))
            for side in (ours, theirs, flat)
        )
        return own < min(other, 2 / 3 * level), (
            f"rms impedance error {own:.2%} against {other:.2%}; ours is {level:.2%} from a flat "
            "background"
        )

    return Race(
        lambda: [pylops_blocky(each, PYLOPS_WEIGHTS["none"]) for each in earths],
        lambda: [inverted(number, carried=True) for number in _EARTHS],
        judge,
    )


BENCHMARKS = [
    Benchmark(
        "Section inversion, stand-in wells",
        "pylops",
        0.0,
        "30 stand-in wells with coherent noise, a changing wavelet and timing errors, after a tie",
        "none is sought: ours inverts 15 traces at each well, and PyLops one",
        wells_race,
    ),
    Benchmark(
        "Section inversion, structure",
        "pylops",
        2.0,
        "three generated earths of 200 traces, whose beds move by 0.1 to 0.3 s, from one well",
        "as for primaries; following the beds adds little",
        structure_race,
    ),
]
