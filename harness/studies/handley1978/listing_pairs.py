"""Pairs for the listings' numerical sections, at full precision."""

from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness.pair import EXACT, Inputs, Pair, Tolerance, rounding
from harness.strategies import noise, traces
from harness.studies.handley1978 import FORTRAN, inputs, models
from pyport._checks import Doubles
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
        *(gap, total, alpha, model.sample_rate, model.times, model.taper, model.filter_constant),
        *(model.decimation, int(model.filter_constant > 0), last),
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
    model = inputs.model_of(given)
    found = model.constants
    return [*model.span, found.start, found.last, found.alpha, found.power]


def _products(**given: Any) -> tuple[Doubles, Doubles]:
    model = inputs.model_of(given)
    return products(model, ramp_down_pilot=model.filter_constant > 0)


def _noise_run(given: Inputs) -> tuple[Doubles, Doubles, Constants]:
    constants = inputs.model_of(given).constants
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


_CASES = {name: inputs.fields(m) for name, m in (models.FILTERED | models.UNFILTERED).items()}
_TWO_CASES = {name: _CASES[name] for name in ("60 s", "30 s, no filter")}
_MODELS = (inputs.models() | inputs.models(filtered=False)).map(inputs.fields)

PAIRS = [
    Pair(
        "CONSTS",
        FORTRAN,
        lambda f, **given: list(_consts(f, inputs.model_of(given))),
        _constants,
        EXACT,
        _CASES,
        _MODELS,
    ),
    Pair(
        "PRODCT",
        FORTRAN,
        lambda f, **given: fortran_products(f, inputs.model_of(given)),
        _products,
        LONG_PHASE,
        _CASES,
        _MODELS,
    ),
    Pair(
        "MIRROR with HANN and TRANSF",
        FORTRAN,
        _mirror,
        lambda **given: transforms.one_sweep_record(*_noise_run(given)[::2]),
        rounding(2e-14),
        {"60 s": _CASES["60 s"]},
        _MODELS,
        share=0.5,
    ),
    Pair(
        "LOADUD with HANN and TRANSF",
        FORTRAN,
        lambda f, **given: fortran_parts(f, *_noise_run(given))[:2],
        _transform,
        rounding(2e-14),
        {"60 s": _CASES["60 s"]},
        _MODELS,
        share=0.5,
    ),
    Pair(
        "WEIGHT",
        FORTRAN,
        lambda f, **given: fortran_parts(f, *_noise_run(given))[2:],
        _weights,
        Tolerance(5e-11, "the weights' phase reaches 1e4 radians, which rounds by 2e-12"),
        _TWO_CASES,
        _MODELS,
        share=0.5,
    ),
    Pair(
        "STEPFT",
        FORTRAN,
        lambda f, readings, zeros, power: f.stepft(readings, zeros, power, 2**power),
        analog.transform,
        rounding(2e-14),
        strategy=inputs.benches(),
    ),
    Pair(
        "NORMAL",
        FORTRAN,
        lambda f, values: f.normal(values),
        normalised,
        EXACT,
        {"flat": {"values": np.zeros(5)}},
        st.fixed_dictionaries({"values": traces(1, 50)}),
        share=0.3,
    ),
]
