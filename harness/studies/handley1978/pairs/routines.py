"""Pairs for the listings' numerical sections, at full precision."""

from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness import Pair, Tolerance, rounding
from harness.studies.handley1978 import FORTRAN, inputs
from harness.studies.handley1978.pairs import generated
from harness.studies.pairing import EXACT, Cases, Inputs
from harness.studies.strategies import awkward_series, noise
from pyport.arrays import Doubles
from pyport.programs.handley1978 import analog, transforms
from pyport.programs.handley1978.files import Constants
from pyport.programs.handley1978.generators import PI, Model, products
from pyport.programs.handley1978.plots import normalised

LONG_PHASE = Tolerance(
    1e-9, "the sweep's phase reaches 1e5 radians, which rounds by 1e-11", floor=1.0
)


def fortran_products(f: Any, model: Model) -> tuple[Doubles, Doubles]:
    """Run the numerical sections of VIB10, or of NOFL10 if the model has no filter."""
    gap, total, _, last, alpha, _ = _consts(f, model)
    up, down = f.prodct(
        gap,
        total,
        alpha,
        model.sample_rate,
        model.times,
        model.taper,
        model.filter_constant,
        model.decimation,
        int(model.filter_constant > 0),
        last,
    )
    return up, down


def fortran_parts(f: Any, up: Doubles, down: Doubles, given: Constants) -> Any:
    """Run the numerical sections of VIBRO2 or NOFILT: two parts, then the two weighted."""
    halves = (f.hann(half, given.start, given.pi) for half in (up, down))
    parts = f.transf(given.power + 1, f.loadud(*halves, np.zeros(given.size, complex)))
    shape = given.high, given.last, given.power + 1, given.alpha, given.decay or 0.0
    return *parts, *f.weight(*shape, *parts)


def _consts(f: Any, model: Model) -> Any:
    return f.consts(model.low, model.high, model.duration, model.sample_rate, model.decimation, PI)


def _constants(**given: Any) -> list[float]:
    model = generated.model_of(given)
    found = model.constants
    return [*model.span, found.start, found.last, found.alpha, found.power]


def _products(**given: Any) -> tuple[Doubles, Doubles]:
    model = generated.model_of(given)
    return products(model, ramp_down_pilot=model.filter_constant > 0)


def _noise_run(given: Inputs) -> tuple[Doubles, Doubles, Constants]:
    constants = generated.model_of(given).constants
    up, down = noise(constants.last, (2, constants.last + 1))
    return up, down, constants


def _mirror(f: Any, **given: Any) -> Any:
    up, _, constants = _noise_run(given)
    spectrum = f.mirror(f.hann(up, constants.start, PI), constants.size)
    return f.transf(constants.power + 1, spectrum)[0]


def _transform(**given: Any) -> tuple[Doubles, Doubles]:
    transform = transforms.two_sweep_transform(*_noise_run(given))
    return transform.real, transform.imag


def _weights(**given: Any) -> tuple[Doubles, Doubles]:
    up, down, constants = _noise_run(given)
    return transforms.weighted_parts(transforms.two_sweep_transform(up, down, constants), constants)


_CASES = {name: generated.fields(m) for name, m in (inputs.FILTERED | inputs.UNFILTERED).items()}
_TWO_CASES = {name: _CASES[name] for name in ("60 s", "30 s, no filter")}
_MODELS = (generated.models() | generated.models(filtered=False)).map(generated.fields)


def _product_limits() -> Cases:
    return {
        "reflections at once": generated.fields(
            Model(10, 50, 2.0, 250.0, (0.0,) * 10, 0.0, 0.9, 1)
        ),
        "ramps that overlap by part of a sample": generated.fields(
            Model(10, 50, 2.003, 250.0, (0.101,) * 10, 1.0015, 0.9, 1)
        ),
    }


PAIRS = [
    Pair(
        "CONSTS",
        FORTRAN,
        fortran=lambda f, **given: list(_consts(f, generated.model_of(given))),
        python=_constants,
        tolerance=EXACT,
        published=_CASES,
        strategy=_MODELS,
    ),
    Pair(
        "PRODCT",
        FORTRAN,
        fortran=lambda f, **given: fortran_products(f, generated.model_of(given)),
        python=_products,
        tolerance=LONG_PHASE,
        published=lambda: _CASES | _product_limits(),
        strategy=_MODELS,
    ),
    Pair(
        "MIRROR with HANN and TRANSF",
        FORTRAN,
        fortran=_mirror,
        python=lambda **given: transforms.one_sweep_record(*_noise_run(given)[::2]),
        tolerance=rounding(2e-14),
        published={"60 s": _CASES["60 s"]},
        strategy=_MODELS,
        share=0.5,
    ),
    Pair(
        "LOADUD with HANN and TRANSF",
        FORTRAN,
        fortran=lambda f, **given: fortran_parts(f, *_noise_run(given))[:2],
        python=_transform,
        tolerance=rounding(2e-14),
        published={"60 s": _CASES["60 s"]},
        strategy=_MODELS,
        share=0.5,
    ),
    Pair(
        "WEIGHT",
        FORTRAN,
        fortran=lambda f, **given: fortran_parts(f, *_noise_run(given))[2:],
        python=_weights,
        tolerance=Tolerance(5e-11, "the weights' phase reaches 1e4 radians, which rounds by 2e-12"),
        published=_TWO_CASES,
        strategy=_MODELS,
        share=0.5,
    ),
    Pair(
        "STEPFT",
        FORTRAN,
        fortran=lambda f, readings, zeros, power: f.stepft(readings, zeros, power, 2**power),
        python=analog.transform,
        tolerance=rounding(2e-14),
        strategy=generated.benches(),
    ),
    Pair(
        "NORMAL",
        FORTRAN,
        fortran=lambda f, values: f.normal(values),
        python=normalised,
        tolerance=EXACT,
        published={"flat": {"values": np.zeros(5)}},
        strategy=st.fixed_dictionaries({"values": awkward_series(1, 50)}),
        share=0.3,
    ),
]
