"""Cooke's conclusions from his gas sand, of figures 19 to 27."""

from functools import partial

import numpy as np

from harness.studies.claims import Limit
from harness.studies.cooke1981.claims import sections
from harness.studies.cooke1981.claims.conclusions import EXACT
from harness.studies.cooke1981.claims.earths import SAND, Constraint, gas
from harness.studies.trials import STATED, Values, Variant, on_stand_ins
from pyport.arrays import Doubles

_GAS = (
    "A 20 ms gas sand lies where a hard bed's multiple arrives. Trace A misses the sand and trace "
    "B has it, and both start from one guess that has it."
)
_NOISY = (
    f"{_GAS} Filtered noise peaks at the sand's top, as described. Its level is not given, and we "
    "take a signal-to-noise ratio of 2, as for figure 15."
)
_WEAK = Variant("A signal-to-noise ratio of 8", ratio=8.0)


def _sand(
    seed: int, ratio: float = np.inf, constraint: Constraint = "none", sand: bool = True
) -> Values:
    without, with_gas = gas(seed, ratio, constraint, False)
    top, base = with_gas.truth.bases[SAND - 1 : SAND + 1]

    def contrast(impedance: Doubles) -> float:
        return float(impedance[(top + base) // 2] / impedance[top - 4] - 1.0)

    true, origin = contrast(with_gas.true), "midway between a sand and none"
    in_a, in_b = (contrast(each.found) / true for each in (without, with_gas if sand else without))
    return {
        Limit("share of the sand's contrast found in B", "at least", 0.5, origin): in_b,
        Limit("share of it found in A", "under", 0.5, origin): in_a,
    }


def _exactness(seed: int, constraint: Constraint = "none", tight: bool = False) -> Values:
    return {EXACT: max(each.largest_error() for each in gas(seed, np.inf, constraint, tight))}


def _gradients(seed: int, ratio: float = 2.0) -> Values:
    traces = gas(seed, ratio, "none", False)
    clean = gas(seed, np.inf, "none", False)
    changes = [
        a.solution.layers[1] - b.solution.layers[1] for a, b in zip(traces, clean, strict=True)
    ]
    origin = "the noise then dominates it"
    limit = Limit(
        "largest change of a gradient by the noise, over the shale's own", "over", 1, origin
    )
    return {
        limit: np.abs(changes).max() / traces[0].truth.layers[1].max(),
        "last impedance over true": max(each.found[-1] / each.true[-1] for each in traces),
    }


def _constrained(
    seed: int, constraint: Constraint, ratio: float = 2.0, tight: bool = False
) -> Values:
    held, free = (
        max(e.rms_error() for e in gas(seed, ratio, each, tight)) for each in (constraint, "none")
    )
    return {Limit("rms error over that with no constraint", "under", 1, STATED): held / free}


CLAIMS = [
    on_stand_ins(
        "gas-sand",
        "Telling a gas sand from a multiple",
        f"{sections.RESULTS}, on figures 19-22",
        "Without noise, the inversions show which trace has the sand.",
        _GAS,
        _sand,
        Variant("No gas under B", sand=False),
    ),
    on_stand_ins(
        "gas-sand-exact",
        "Accuracy of the gas sand's inversion",
        f"{sections.RESULTS}, on figure 22",
        "Without noise, both traces are inverted perfectly.",
        f"{_GAS} The shale has a slight gradient.",
        _exactness,
        Variant("Gradients are not solved for", constraint="no gradients"),
        "The listing tightens its limits just after asking about the wavelet, and any condition "
        "is illegible. We take it to do so only if the wavelet is solved for. If it always does, "
        "Cooke's exact result follows, which is some evidence that it did.",
        guess="the rule for stopping",
        reading=Variant("The tighter limits for stopping", tight=True),
    ),
    on_stand_ins(
        "noisy-gradients",
        "Gradients in noise",
        f"{sections.RESULTS}, on figures 23-25; {sections.CONCLUSIONS}",
        "Noise dominates the gradients. In figure 25 the last impedance more than doubles.",
        f"{_NOISY} We judge the worse trace. The doubling belongs to one noise record, and is "
        "shown but not judged.",
        _gradients,
        Variant("A signal-to-noise ratio of 1,000", ratio=1000.0),
        "We chose this measure after finding that stopping early also leaves the gradients wrong.",
        guess="the level of the noise",
        reading=_WEAK,
    ),
    on_stand_ins(
        "zero-gradients",
        "Fixing the gradients at zero",
        f"{sections.RESULTS}, on figure 26",
        "It removes the errors that the noise put into them, and loses the real, slight gradient.",
        f"{_NOISY} We judge the worse trace.",
        partial(_constrained, constraint="no gradients"),
        Variant("No noise, and the tighter limits for stopping", ratio=np.inf, tight=True),
        "It helps in weak noise. In strong noise the contrasts are spoilt as well.",
        guess="the level of the noise",
        reading=_WEAK,
    ),
    on_stand_ins(
        "constraints",
        "Fixing the last layer",
        f"{sections.RESULTS}, on figure 27; {sections.CONCLUSIONS}",
        "It can lessen the effect of the noise.",
        f"{_NOISY} We fix the last layer at its true value, and judge the worse trace.",
        partial(_constrained, constraint="last layer"),
        Variant("The last layer is fixed 50% too high", constraint="wrong last layer"),
        "The thesis's example has more to mend: its last impedance doubles, and ours seldom "
        "strays so far.",
        guess="the level of the noise",
        reading=_WEAK,
    ),
    on_stand_ins(
        "gas-sand-noisy",
        "Telling the gas sand in noise",
        f"{sections.RESULTS}, on figure 27",
        "With the last layer fixed, the sand is identified without trouble.",
        _NOISY,
        partial(_sand, ratio=2.0, constraint="last layer"),
        Variant("No gas under B", sand=False),
        "Strong noise at the sand's top looks like a sand, or hides one, to any method.",
        guess="the level of the noise",
        reading=_WEAK,
    ),
]
