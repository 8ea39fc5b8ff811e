"""Generated decks and section files."""

import numpy as np
from hypothesis import strategies as st

from harness.studies.strategies import SEEDS
from pyport.programs.cards import fixed_rows


@st.composite
def model_cards(draw: st.DrawFn) -> str:
    """Draw a model: blank densities, reversed wavelets, thin half-spaces and short records too."""
    count, extrema = draw(st.integers(1, 12)), draw(st.sampled_from([2, -2, 1, 3, -3, 4, -5]))
    dt = draw(st.sampled_from([0.004, 0.002, 0.005]))
    steps = draw(st.integers(2 * abs(extrema) + 2, 40))
    samples = 519 - steps - draw(st.one_of(st.integers(0, 12), st.integers(0, 300)))
    text = f"{count:5d}{samples:5d}{extrema:5d}{steps * dt:10.5f}{dt:10.5f}\n"
    for layer in range(count):
        density = draw(st.one_of(st.none(), st.integers(1000, 3000)))
        thickness = draw(st.integers(20 if layer == 0 else 0, 500)) / 1000
        text += f"{draw(st.integers(1400, 5000)) / 1000:10.3f}"
        text += f"{'' if density is None else density:>10}{thickness:10.3f}\n"
    return text


@st.composite
def decks(draw: st.DrawFn, noise_values: int, titles: int, models: int) -> str:
    """Draw a deck for THYSS or MCGIL."""
    noise = np.random.default_rng(draw(SEEDS)).integers(-999, 1000, noise_values) / 1000
    text = fixed_rows(noise, 16, 5, 3) + "".join(f"TITLE {'ABCDE'[n]}\n" for n in range(titles))
    return text + "".join(draw(model_cards()) for _ in range(models))


@st.composite
def section_files(draw: st.DrawFn) -> str:
    """Draw a section file with any of SECTION's switches, which the two programs never vary."""
    rng = np.random.default_rng(draw(SEEDS))
    traces, samples = draw(st.sampled_from([2, 1, 7, 11])), draw(st.integers(2, 40))
    switches = [traces, *rng.integers(0, [2, 2, 3, 2, 2, 2, 2, 5])]
    text = "GENERATED SECTION\n"
    # Awkward limits keep the samples off the edges of the frame, where rounding would decide.
    for first, last, inches in (
        (-0.513, traces + 0.771, 5.3),
        (rng.choice([-0.013, 0.11]), 1.2, 7),
    ):
        text += f"{first:10.3f}{last:10.3f}{inches:10.3f}{rng.integers(1, 9):5d}\n"
    text += "".join(f"{switch:5d}" for switch in switches) + "\n"
    gains = [rng.choice([0, 0.001, *rng.uniform(20, 60, 3)]), *rng.uniform(0.2, 1.5, 6)]
    text += fixed_rows(gains, 7, 10, 3)
    for trace in range(1, traces + 1):
        text += f"{samples:5d}{trace:10.4f}{0.0507:10.4f}{0.0371:10.4f}{rng.uniform(1, 2):20.10f}\n"
        if switches[2]:
            text += fixed_rows(rng.uniform(0, 9.99, samples), 16, 5, 3)
        else:
            text += fixed_rows(rng.uniform(-1, 1, samples), 8, 10, 3)
    return text
