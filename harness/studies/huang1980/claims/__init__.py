"""Every figure and stated result of Huang, McGillem and Anuta (1980)."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from harness.studies.claims import Claim, Verdict, matches, measured, redrawn, stand_in, unavailable
from harness.studies.huang1980 import inputs
from harness.studies.huang1980.claims import experiments, figures
from harness.studies.huang1980.claims.experiments import TIMES, quiet, rms, stations
from pyport.programs.huang1980 import filters, huang

_INFERRED = "Only the noise scale 0.03 is printed. The scale {:g} is inferred from the ratios"
_DECAYS = {"listing": "the listing's decay", "equation": "the decay of eq. 2-9"}


def _lowest_noise(published: float) -> Verdict:
    ratio = experiments.signal_to_noise(0.03)
    note = (
        "The report does not say at which station, or how the three windows are pooled. Station 1, "
        "with each window's end point left out, is the one reading of 336 tried that gives this "
        "value, so the match was found by search."
    )
    return measured(ratio, matches(published, ratio, 0.01), note)


def _noise_level(number: int, ratio: float, scale: float) -> list[Claim]:
    def level(published: float) -> Verdict:
        found = experiments.signal_to_noise(scale)
        note = f"{_INFERRED.format(scale)}, so this is not an independent match."
        return stand_in(found, matches(published, found, 0.01), note)

    def distortion(_: str) -> Verdict:
        share = experiments.shared_energy(scale)
        note = (
            f"{_INFERRED.format(scale)}. We call the output distorted if its events share less "
            "than half their energy with those at the lowest noise."
        )
        return stand_in({"shared energy": share}, (share < 0.5) == (ratio < 1.48), note)

    return [
        Claim(
            f"figure-2.{number}",
            "Signal-to-noise ratio with more noise",
            ratio,
            level,
            lambda: figures.sections({f"Stand-in noise scale {scale:g}": stations(scale)}),
        ),
        Claim(
            f"figure-2.{number + 1}",
            f"Adaptive deconvolution at a ratio of {ratio}",
            "Distorted" if ratio < 1.48 else "Not distorted",
            distortion,
            lambda: figures.both_decays(7, scale=scale),
        ),
    ]


def _filter_length(equation: bool) -> Verdict:
    levels = experiments.noise_by_length(equation)
    note = "RMS between the events at all stations, which should fall with each longer filter."
    return measured(levels, bool((np.diff(list(levels.values())) < 0).all()), note)


def _relaxation(equation: bool) -> Verdict:
    levels = experiments.noise_by_relaxation(equation)
    note = "RMS at station 7 from 1.1 to 1.2 s, which should be least at 0.32 s."
    if not equation:
        note += " The three differ by 0.14%, which no plot could show."
    return measured(levels, min(levels, key=levels.__getitem__) == "0.32 s", note)


def _best_method(equation: bool) -> Verdict:
    scores = experiments.scores(equation)
    ours = scores["adaptive lattice"]
    best = all(ours[measure] >= other[measure] for other in scores.values() for measure in ours)
    return measured(scores, best, "It should lead both in spikiness and in peak over noise.")


def _with_decay(test: Callable[[bool], Verdict], equation: bool, _: str) -> Verdict:
    verdict = test(equation)
    if not equation or verdict.status == "reproduced":
        return verdict
    note = (
        f"{verdict.note} The conclusion rests on the listing's decay, which omits the sample "
        "interval of eq. 2-9."
    )
    return measured(verdict.computed, False, note, explained=test(False).status == "reproduced")


def _conclusions(decay: str) -> list[Claim]:
    tests = (
        ("filter-length", "Filter length", "A longer filter leaves less noise", _filter_length),
        ("relaxation", "Relaxation time", "0.32 s leaves the least noise", _relaxation),
        ("best-method", "Best method", "The adaptive lattice is best", _best_method),
    )
    return [
        Claim(
            f"{name}-{decay}",
            f"{title}, with {_DECAYS[decay]}",
            conclusion,
            functools.partial(_with_decay, judge, decay == "equation"),
        )
        for name, title, conclusion, judge in tests
    ]


def _bright_spot(_: str) -> Verdict:
    gas, oil = experiments.interfaces(7)[1], experiments.interfaces(4)[1]
    found = {"top of gas": gas[2], "top of oil": oil[2], "base of oil": gas[4]}
    return measured(found, gas[2] < oil[2] < 0 < gas[4], "Coefficients at stations 7 and 4.")


def _pull_down(_: str) -> Verdict:
    times = [experiments.interfaces(station)[0][-1] for station in (4, 5, 6, 7)]
    note = "Time in seconds of the flat base of the oil at stations 4 to 7."
    return measured(times, bool((np.diff(times) > 0).all()), note)


def _berlage_energy(published: float) -> Verdict:
    tail, whole = experiments.berlage_energy()
    note = "The report rounds the numerator to 1.66e-5 before dividing, so three digits hold."
    slip = matches(published, float(f"{tail:.3g}") / whole, 1e-8)
    return measured(tail / whole, matches(published, tail / whole, 1e-9), note, explained=slip)


def _berlage_curves(_: str) -> Verdict:
    errors = experiments.berlage_errors()
    found = {key: errors[key] for key in ("envelope", "frequency")}
    return measured(found, max(found.values()) < 0.05, "Largest errors, 0.5-3 s; we allow 0.05.")


def _quadrature_sign(_: str) -> Verdict:
    errors = experiments.berlage_errors()
    found = {key: errors[key] for key in ("with +cos", "with -cos")}
    note = (
        "Largest errors. The Hilbert transform of a sine is minus the cosine, as eq. 3-15 has it."
    )
    return measured(found, found["with +cos"] < 0.05, note, explained=found["with -cos"] < 0.05)


def _delays(published: Any) -> Verdict:
    found = [[delay * huang.INTERVAL, size] for delay, size in huang.ECHOES]
    note = (
        "Delay (s) and size in DATAIN2's sums; one of its onset constants is misread in the scan."
    )
    return measured(found, matches(published, found, [0.1, 0.01]), note)


def _fit_window(published: Any) -> Verdict:
    times = huang.pulse_train(())[0][huang.FITTED][[0, -1]]
    slip = matches(published, times + huang.INTERVAL, 1e-9)
    note = "The text is one sample later than the listing."
    return measured(times.tolist(), matches(published, times, 0.01), note, explained=slip)


def _dereverberation(_: str) -> Verdict:
    errors = experiments.dereverberation_errors()
    note = "Largest error for r = 0.5. The spectrum must be divided by that factor, not multiplied."
    fixed = errors["three-point filter"] < 1e-12
    return measured(errors, errors["factor as printed"] < 1e-12, note, explained=fixed)


def _entropy_polarity(_: str) -> Verdict:
    trace, signs = inputs.station_seven(), []
    for spike in np.eye(10):
        output = np.convolve(trace, filters.wvinv(trace, spike, 1.1, 6)[0])
        signs.append(int(np.sign(output[np.abs(output).argmax()])))
    note = "Sign of the largest spike for each of the ten starting filters; both should occur."
    return measured(signs, len(set(signs)) == 2, note)


def _station_five(_: str) -> Verdict:
    near = (TIMES >= 1.048) & (TIMES <= 1.073)
    values = experiments.process(3)["polarity"][4, near]
    note = (
        "Polarity from 1.048 to 1.072 s. The match is weak: the deciding sample is +0.00025 and "
        "turns negative only when the mean is removed."
    )
    return measured(values.tolist(), bool((values < 0).all()), note)


def _envelope_noise(_: str) -> Verdict:
    before, after = (rms(experiments.process(n)["envelope"][quiet()]) for n in (2, 3))
    return measured({"before": before, "after": after}, after < before, "RMS between the events.")


def _parabola(number: int, expected: bool, _: str) -> Verdict:
    shares = experiments.parabola_fits(number)[4:]
    note = "Share of the residual phase that a parabola explains at stations 5-7. "
    note += "It counts as one if that is over half at all three."
    if number == 1:
        note += " Without noise the unwrapping is ill conditioned."
    return measured(shares, (min(shares) > 0.5) == expected, note)


def _lattice_figure(number: int, order: int, relaxation: float) -> Claim:
    title = f"Adaptive deconvolution, {order} stages, {relaxation:g} s"
    return redrawn(f"figure-2.{number}", title, lambda: figures.both_decays(order, relaxation))


CLAIMS = [
    redrawn("figure-1.1", "The bright-spot model", figures.model),
    redrawn(
        "figure-1.2",
        "The 13-station section",
        lambda: figures.sections({"Without noise": stations(0.0)}),
    ),
    Claim(
        "bright-spot",
        "Amplitude and polarity of the reservoir",
        "Gas reflects more than oil; the top is negative and the base positive",
        _bright_spot,
    ),
    Claim("pull-down", "Velocity pull-down", "The flat base sags under the gas", _pull_down),
    unavailable("processes", "The diagrams of processes 1-3", "They are drawings."),
    Claim(
        "figure-2.1",
        "Signal-to-noise ratio of the noisy section",
        4.44,
        _lowest_noise,
        lambda: figures.sections({"Noise scale 0.03": stations()}),
    ),
    _lattice_figure(2, 12, 0.16),
    _lattice_figure(3, 3, 0.16),
    _lattice_figure(4, 9, 0.08),
    _lattice_figure(5, 9, 0.16),
    _lattice_figure(6, 9, 0.32),
    *_noise_level(7, 2.22, 0.06),
    *_noise_level(9, 1.48, 0.09),
    *_noise_level(11, 1.03, 0.13),
    *_noise_level(13, 0.74, 0.18),
    redrawn(
        "figure-2.15",
        "Gradient-descent deconvolution",
        lambda: figures.sections({"7 points, rate 0.1": filters.adecon(stations(), 7, 0.1)}),
        "With the figure's settings. THYSS passes 10 points and a rate of 0.01.",
    ),
    redrawn("figure-2.16", "The deconvolutions compared at station 7", figures.comparison),
    *_conclusions("listing"),
    *_conclusions("equation"),
    Claim("entropy-polarity", "Minimum entropy", "Its polarity is unreliable", _entropy_polarity),
    unavailable("figure-3.1", "A complex trace", "A field trace from Taner et al. (1979)."),
    Claim("berlage-energy", "Energy of the envelope above 1 Hz", 9.01796e-4, _berlage_energy),
    Claim("berlage-quadrature", "Eq. 3-14", "The quadrature has +cos", _quadrature_sign),
    Claim(
        "figure-3.2",
        "Attributes of the Berlage pulse",
        "The envelope is near that of eq. 3-16, and the frequency near 1 Hz",
        _berlage_curves,
        lambda: figures.pulse_attributes(()),
    ),
    Claim(
        "pulse-table",
        "The seven later pulses",
        [
            [1.6, 0.29],
            [2.3, -0.24],
            [3.9, 0.36],
            [5.5, -0.37],
            [8.5, 0.2],
            [9.8, 0.25],
            [11.3, 0.15],
        ],
        _delays,
    ),
    redrawn(
        "figure-3.3", "Attributes of eight pulses", lambda: figures.pulse_attributes(huang.ECHOES)
    ),
    Claim("fit-window", "Window of the straight-line fit (s)", [0.4, 15.9], _fit_window),
    Claim(
        "dereverberation",
        "Second-order dereverberation",
        "Multiply the spectrum by 1 / (1 + r exp(-jwT))^2",
        _dereverberation,
    ),
    *(
        redrawn(
            f"figure-4.{n}", f"Process {n}: {title}", functools.partial(figures.process, n), note
        )
        for n, title, note in (
            (1, "no noise", "MCGIL as printed does not run this. Its phases are ill conditioned."),
            (2, "with noise", "This is the process that MCGIL runs."),
            (3, "after deconvolution", "MCGIL as printed computes this input but does not use it."),
        )
    ),
    *(
        Claim(
            f"parabola-{n}",
            f"Residual phase over the reservoir, process {n}",
            "A parabola" if expected else "No parabola",
            functools.partial(_parabola, n, expected),
        )
        for n, expected in ((1, True), (2, False), (3, True))
    ),
    Claim("envelope-noise", "Envelope after deconvolution", "Less noise", _envelope_noise),
    Claim("station-5-polarity", "Polarity at station 5 near 1.05 s", "Negative", _station_five),
]
