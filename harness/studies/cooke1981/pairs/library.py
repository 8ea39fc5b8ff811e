"""Pairs of the library's forward model, derivatives and solvers with the Fortran."""

from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness import Pair, Tolerance, rounding
from harness.studies.cooke1981 import FORTRAN
from harness.studies.cooke1981.inputs import DT, WAVELET, stepped
from harness.studies.cooke1981.pairs.generated import fortran_run, packed, sampled_setup, state_of
from harness.studies.pairing import Cases, Inputs
from harness.studies.strategies import SEEDS, noise
from pyport.arrays import Doubles
from pyport.inversion import listing
from pyport.inversion.blocky import invert_line, invert_trace
from pyport.inversion.forward import blocky_synthetic
from pyport.inversion.model import BlockyModel
from pyport.inversion.source import Trapezoid, trapezoid_samples
from pyport.inversion.stepwise import invert_stepwise
from pyport.synthetics import layered_response

_START = 0.5
_FINE = 4
_PERIODIC = "the library's wavelet repeats with its FFT, and the Fortran's is cut off"


def _earth(seed: int, count: int, least: int = 1, fine: int = 1) -> dict[str, Any]:
    """Return tops in samples, impedances, gradients per sample and the record's length."""
    random = np.random.default_rng(seed)
    edges = np.cumsum(random.integers(least * fine, (least + 15) * fine, count + 1)) / fine
    changes = random.uniform(0.15, 0.5, count) * (-1) ** np.arange(seed % 2, count + seed % 2)
    layers = np.array([stepped(changes), random.uniform(-80, 80, count + 1) * (seed % 3 > 0)])
    return {"tops": np.append(0.0, edges[:-1]), "layers": layers, "samples": int(edges[-1]) + 1}


def _model(tops: Doubles, layers: Doubles) -> BlockyModel:
    return BlockyModel(_START + DT * tops, layers[0], layers[1] / DT)


def _profile(f: Any, tops: Doubles, layers: Doubles, samples: int) -> Any:
    bases = np.append(tops[1:], samples)
    return f.crtrmp(samples, bases, np.delete(layers, len(tops)), layers[1, 0])


def _trace(f: Any, profile: Doubles, wavelet: Doubles, scale: float, more: int) -> Any:
    """Run FWRD on a profile that starts a sample early and ends ``more`` samples late."""
    longer = np.pad(profile, (1, more), mode="edge")
    return f.fwrd(longer, len(profile), wavelet, scale, 0.0)[0][: len(profile)]


def _fwrd(f: Any, wavelet: Doubles, scale: float, **earth: Any) -> dict[str, Any]:
    profile = _profile(f, **earth)
    return {"impedance": profile, "trace": _trace(f, profile, wavelet, scale, len(wavelet))}


def _synthetic(wavelet: Doubles, scale: float, samples: int, **earth: Any) -> dict[str, Any]:
    model = _model(**earth)
    # A spike is also a trapezoid with upright sides at 0 Hz and Nyquist.
    source = (0, 0, 0.5 / DT, 0.5 / DT) if wavelet.tolist() == [1.0] else wavelet
    trace = blocky_synthetic(model, source, DT, samples, scale=scale, start_time=_START)
    return {"impedance": model.sample(DT, samples, _START), "trace": trace}


def _fine(f: Any, tops: Doubles, layers: Doubles, samples: int, shape: Doubles) -> Any:
    """Model at a finer interval, on which every top lies, and keep the coarse samples."""
    profile = _profile(f, _FINE * tops, layers * [[1], [0]], _FINE * samples)
    wavelet = f.wavgen(6 * len(profile) + 1, DT / _FINE, np.append(shape, [1, 0]))
    return _trace(f, profile, wavelet, 1.0, 2 * len(profile))[::_FINE]


def _between(tops: Doubles, layers: Doubles, samples: int, shape: Doubles) -> Doubles:
    source = Trapezoid(tuple(shape[:4]), *shape[4:])
    model = _model(tops, layers * [[1], [0]])
    return blocky_synthetic(model, source, DT, samples, start_time=_START)


def _easy(seed: int, count: int, scale: float) -> Inputs:
    """Return a clean trace of well separated layers, and a guess within a sample of each top."""
    earth = _earth(seed, count, least=20)
    model = _model(earth["tops"], earth["layers"] * [[1], [0]])
    wavelet = trapezoid_samples(WAVELET, DT, 41) * np.hanning(41)
    trace = blocky_synthetic(model, wavelet, DT, earth["samples"], scale=scale, start_time=_START)
    shifts = np.append(0, np.random.default_rng(seed).integers(-1, 2, count))
    guess = np.array([stepped(0.3 * np.sign(np.diff(model.impedances))), np.zeros(count + 1)])
    return {
        "trace": trace,
        "wavelet": wavelet,
        "scale": scale,
        "tops": earth["tops"] + shifts,
        "layers": guess,
    }


def _far_off() -> Inputs:
    """Return impedances so large that the limit on a correction allows only slow progress."""
    case = _easy(1, 1, 1.0)
    return {**case, "layers": case["layers"] * [[100.0, 300.0], [0.0, 0.0]]}


def _inver(f: Any, trace: Doubles, wavelet: Doubles, scale: float, tops: Any, layers: Any) -> Any:
    setup = sampled_setup(trace / scale, wavelet, np.zeros(len(tops), np.bool_))
    bases = np.append(tops[1:] + 1, len(trace)).astype(np.intp)
    case = packed(setup, listing.State(bases, layers, np.eye(8)[6], np.zeros(len(tops) - 1)))
    history = fortran_run(f, case, 100)
    state = state_of(history[-1][0], case["sets"])
    misfits = np.array([each[2] for each in history]) / np.sqrt(np.mean(setup.trace**2))
    return {"tops": state.bases[:-1] - 1.0, "impedances": state.layers[0], "misfits": misfits}


def _described(model: BlockyModel) -> dict[str, Any]:
    return {"tops": (model.tops[1:] - _START) / DT, "impedances": model.impedances}


def _stepwise(trace: Doubles, wavelet: Doubles, scale: float, **guess: Any) -> dict[str, Any]:
    found = invert_stepwise(trace, DT, wavelet, _model(**guess), scale=scale, start_time=_START)
    return _described(found.model) | {"misfits": found.misfits[1:]}


def _final(f: Any, **case: Any) -> dict[str, Any]:
    found = _inver(f, **case)
    return {name: [found[name]] * 3 for name in ("tops", "impedances")}


def _default(trace: Doubles, wavelet: Doubles, scale: float, **guess: Any) -> dict[str, Any]:
    """Solve from the guess, from no guess, and as the second trace of a line."""
    given: dict[str, Any] = {"scale": scale, "start_time": _START}
    models = (
        invert_trace(trace, DT, wavelet, _model(**guess), **given).model,
        invert_trace(
            trace, DT, wavelet, background=16000, max_layers=len(guess["tops"]), **given
        ).model,
        invert_line([np.roll(trace, 1), trace], DT, wavelet, _model(**guess), **given).models[1],
    )
    return {name: [_described(each)[name] for each in models] for name in ("tops", "impedances")}


def _sampled(seed: int, count: int, half: int, scale: float) -> Inputs:
    return _earth(seed, count, 2) | {"wavelet": noise(seed, 2 * half + 1), "scale": scale}


def _shaped(seed: int, count: int, phase: float, high_gain: float) -> Inputs:
    corners = np.array([10.0, 40.0, 90.0, 140.0]) + np.random.default_rng(seed).uniform(-8, 8, 4)
    return _earth(seed, count, 15, _FINE) | {"shape": np.append(corners, [phase, high_gain])}


def _under_surface(f: Any, reflectivity: Doubles, surface: float) -> Any:
    """Each upcoming wave is sent down again, so the response R becomes R / (1 - surface R)."""
    count, impedance = len(reflectivity), stepped(2 * np.arctanh(reflectivity))
    plain = f.fwrd(impedance, count, np.ones(1), 1.0, 0.0)[0][:count]
    return f.polydv(np.eye(count)[0] - surface * plain, plain, count)


def _series(seed: int, size: int) -> Doubles:
    return np.tanh(0.2 * noise(seed, size))


_SCALES = st.sampled_from([1.0, -2.5, 300.0])
_SAMPLED = st.builds(_sampled, SEEDS, st.integers(1, 6), st.integers(0, 20), _SCALES)
_EASY = st.builds(_easy, SEEDS, st.integers(1, 4), _SCALES)


def _full_band() -> Cases:
    layers = np.array([[16000.0, 25000.0, 12000.0], [0.0, 0.0, 0.0]])
    earth = {"tops": np.array([0.0, 3.0, 7.0]), "layers": layers, "samples": 20}
    return {"a trapezoid that passes everything": earth | {"wavelet": np.ones(1), "scale": 1.0}}


PAIRS = [
    Pair(
        "FWRD against blocky_synthetic",
        FORTRAN,
        fortran=_fwrd,
        python=_synthetic,
        tolerance=rounding(1e-12),
        published=_full_band,
        strategy=_SAMPLED,
        share=0.5,
    ),
    Pair(
        "FWRD against tops between samples",
        FORTRAN,
        fortran=_fine,
        python=_between,
        tolerance=Tolerance(1e-5, _PERIODIC),
        strategy=st.builds(
            _shaped, SEEDS, st.integers(1, 3), st.floats(-180, 180), st.floats(0.3, 1.5)
        ),
        share=0.2,
    ),
    Pair(
        "FWRD and POLYDV against layered_response",
        FORTRAN,
        fortran=_under_surface,
        python=layered_response,
        tolerance=rounding(),
        published={"one sample": {"reflectivity": np.array([0.3]), "surface": -1.0}},
        strategy=st.fixed_dictionaries(
            {
                "reflectivity": st.builds(_series, SEEDS, st.integers(2, 40)),
                "surface": st.sampled_from([-1.0, 0.4, 1.0]),
            }
        ),
        share=0.3,
    ),
    Pair(
        "ITERAT against invert_stepwise",
        FORTRAN,
        fortran=_inver,
        python=_stepwise,
        tolerance=rounding(6e-14, 1.0),
        published=lambda: {"a hundred limited steps": _far_off()},
        strategy=_EASY,
        share=0.15,
    ),
    Pair(
        "ITERAT against invert_trace's final model",
        FORTRAN,
        fortran=_final,
        python=_default,
        tolerance={
            "tops": Tolerance(1e-4, "the default solver's tops are not whole samples", "absolute"),
            "impedances": Tolerance(5e-3, "the listing stops at an rms error of 0.0001"),
        },
        strategy=_EASY,
        share=0.15,
    ),
]
