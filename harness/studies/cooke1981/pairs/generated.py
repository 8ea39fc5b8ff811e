"""Problems in the listing's own arrays, and their translation for the port."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from hypothesis import strategies as st
from numpy.typing import NDArray

from harness.studies.cooke1981.inputs import DT, stepped
from harness.studies.pairing import Inputs
from harness.studies.strategies import SEEDS
from pyport.arrays import Doubles
from pyport.inversion import listing
from pyport.inversion.iteration import Step, first_step
from pyport.inversion.listing import Setup, State
from pyport.inversion.source import Trapezoid, trapezoid_samples

# In the order of the Fortran's ISW.
SWITCHES = ("phase", "scale", "scale_slope", "wavelet", "gradient")


def sampled_setup(
    trace: Doubles, wavelet: Doubles, fixed: NDArray[np.bool_], solve: Iterable[str] = ()
) -> Setup:
    """Return the setup for a whole trace and a known wavelet, which needs no band."""
    doublet = listing.doublet_for(wavelet)
    return Setup(
        trace=trace,
        dt=DT,
        interfaces=len(trace) - 1,
        wavelet=wavelet,
        doublet=doublet,
        doublet_delay=len(doublet) // 2,
        fixed=fixed,
        solve=frozenset(solve),
        band=(0.0, 0.0),
    )


def packed(setup: Setup, state: State) -> dict[str, Any]:
    """Return the Fortran's arguments by name."""
    count = len(state.bases)
    impedances, gradients = state.layers
    p: list[Any] = [
        state.bases,
        np.zeros(count),
        state.pulls,
        np.zeros(1),
        impedances,
        gradients[1:],
    ]
    return {
        "p": np.concatenate([*p, state.shape]),
        "obsdat": setup.trace,
        "npm": setup.interfaces,
        "wave": setup.wavelet,
        "filntd": setup.doublet,
        "ntdel": setup.doublet_delay,
        "ifix": np.append(setup.fixed, setup.fixed[1:]).astype(np.int32),
        "isw": np.array([name in setup.solve for name in SWITCHES], np.int32),
        "sets": np.array([setup.dt, gradients[0], *setup.band, setup.trip]),
    }


def state_of(p: Doubles, sets: Doubles) -> State:
    """Unpack the Fortran's P."""
    count = (len(p) - 7) // 5
    layers = np.insert(p[3 * count : -8], count, sets[1]).reshape(2, count)
    return State(p[:count].astype(np.intp), layers, p[-8:], p[2 * count : 3 * count - 1])


def unpacked(case: Inputs) -> tuple[Setup, State]:
    """Invert ``packed``."""
    state, (dt, _, low, high, trip) = state_of(case["p"], case["sets"]), case["sets"]
    setup = Setup(
        trace=case["obsdat"],
        dt=dt,
        interfaces=case["npm"],
        wavelet=case["wave"],
        doublet=case["filntd"],
        doublet_delay=case["ntdel"],
        fixed=case["ifix"][: len(state.bases)] > 0,
        solve=frozenset(name for name, on in zip(SWITCHES, case["isw"], strict=True) if on),
        band=(low, high),
        trip=trip,
    )
    return setup, state


def step_of(case: Inputs) -> tuple[Setup, Step]:
    """Return the port's view of a case that also has ``lbound``."""
    setup, state = unpacked(case)
    return setup, Step(state, listing.rms_error(setup, state), bool(case["lbound"]))


def described(*states: State) -> dict[str, Any]:
    """Name the parts of states, so that each is compared at its own size."""
    shapes = np.array([state.shape for state in states])
    return {
        "bases": [state.bases for state in states],
        "impedances": [state.layers[0] for state in states],
        "gradients": [state.layers[1] for state in states],
        "corners": shapes[:, listing.CORNERS],
        "phase": shapes[:, listing.PHASE],
        "gains": shapes[:, listing.HIGH_GAIN :],
    }


def fortran_run(f: Any, case: Inputs, most: int) -> list[tuple[Doubles, int, float, int]]:
    """Return P, LBOUND, EBEST and IEXIT after each iteration, as INVER's loop does."""
    given = {"lbound": 1} | dict(case)
    history: list[tuple[Doubles, int, float, int]] = []
    while len(history) < most and not (history and history[-1][3]):
        history.append(f.iterat(**given))
        given["p"], given["lbound"] = history[-1][:2]
    return history


def random_problem(seed: int, solve: frozenset[str], noise: float) -> tuple[Setup, State]:
    """Return a trace of a few thick layers, and a guess that is wrong in every unknown."""
    random = np.random.default_rng(seed)
    count = int(random.integers(2, 6))
    bases = np.cumsum(random.integers(12, 30, count))
    changes = random.uniform(0.2, 0.6, count - 1) * (-1) ** np.arange(count - 1)
    layers = np.array([stepped(changes), random.uniform(-20, 60, count) * random.integers(2)])
    corners = np.array([8.0, 20.0, 70.0, 100.0]) + random.uniform(-3, 3, 4)
    shape = np.append(corners, random.uniform([-20, 0.6, 0.8, -1e-3], [20, 1.2, 2.0, 1e-3]))
    source = Trapezoid(tuple(corners), *shape[4:6])
    wavelet = trapezoid_samples(source, DT, int(random.integers(25, 62)))
    doublet = listing.doublet_for(wavelet, int(random.integers(15, 31)))
    fixed = np.append(True, random.random(count - 1) < 0.15)

    def setup_for(trace: Doubles) -> Setup:
        return Setup(
            trace=trace,
            dt=DT,
            interfaces=len(trace) - 1 - seed % 3,
            wavelet=wavelet,
            doublet=doublet,
            doublet_delay=len(doublet) // 2,
            fixed=fixed,
            solve=solve,
            band=(corners[0] - 1.0, corners[3] + 1.0),
            trip=0.1 + 0.1 * (seed % 4),
        )

    earth = State(bases, layers, shape, np.zeros(count - 1))
    trace = listing.synthetic(setup_for(np.zeros(bases[-1])), earth)
    setup = setup_for(trace + noise * random.standard_normal(len(trace)))
    wrong = shape.copy()
    wrong[setup.shape_unknowns] *= random.uniform(0.9, 1.1, len(setup.shape_unknowns))
    wrong[listing.PHASE] *= seed % 5 > 0
    setup = replace(setup, band=(wrong[0], wrong[3]))
    guess = State(
        bases=bases + np.append(random.integers(-2, 3, count - 1), 0),
        layers=np.array([stepped(0.3 * np.sign(changes)), layers[1] * random.integers(2)]),
        shape=wrong,
        pulls=np.zeros(count - 1),
    )
    return setup, first_step(setup, guess).state


PROBLEMS = st.builds(
    random_problem,
    SEEDS,
    st.frozensets(st.sampled_from(SWITCHES)) | st.just(frozenset(SWITCHES)),
    st.sampled_from([0.0, 0.003, 0.02]),
)
CASES = PROBLEMS.map(lambda problem: packed(*problem))
STAGED_CASES = st.builds(lambda case, lbound: case | {"lbound": lbound}, CASES, st.integers(0, 1))
