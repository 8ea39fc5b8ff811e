"""Every figure, table and stated result of Li (1987)."""

import functools

from harness.studies.claims import Claim, not_redrawn, redrawn, unavailable
from harness.studies.li1987.claims import figures, processing, sections, signature, tables

_INSTRUMENT = "The measured responses of the DFS-V are not published."
_FIELD = "GECO's field data are not published."
_INSTRUMENTS = {
    1: ("out-128/72", 0.763, 0.977),
    2: ("out-256/72", 0.307, 0.976),
    3: ("8/18-256/72", 0.274, 0.958),
}
_DRAWINGS = {
    15: "The four kinds of early wave",
    16: "The image of the source",
    17: "Ghost reflections and their images",
    18: "Flow chart of the estimation",
}
_GATHERS = {
    5: "Repeated far-field signatures",
    14: "Near-trace gather",
    19: "Shot gather",
    24: "Near traces with gain",
    25: "Near traces, spiked",
    28: "Near traces, narrow band",
    29: "Near traces, wide band",
    30: "Near traces, narrow band, compensated without the ghost",
    31: "Near traces, narrow band, compensated with the ghost",
    32: "Near traces, wide band, compensated without the ghost",
    33: "Near traces, wide band, compensated with the ghost",
    36: "Near traces, matched filter without the ghost",
    37: "Near traces, matched filter with the ghost",
    38: "Shot gather with gain",
    39: "Shot gather, spiked",
    40: "Shot gather, narrow band",
    41: "Shot gather, wide band",
    42: "Shot gather, compensated, narrow band",
    43: "Shot gather, compensated, wide band",
    44: "Shot gather, matched filter",
}


def _band(number: int, name: str, corners: tuple[int, ...]) -> Claim:
    note = "Cut to the listing's 83 samples, it passes over a quarter of the amplitude at 0 Hz."
    drawing = functools.partial(figures.band, corners)
    return redrawn(number, f"The {name}-band filter", drawing, "short-filter", note)


def _instrument(number: int, name: str, in_place: float, shifted: float) -> Claim:
    return unavailable(
        f"figure-{number}",
        f"Correlation of the DFS-V's {name} response with its minimum-phase equivalent",
        _INSTRUMENT,
        f"{sections.INSTRUMENTS}, on figure {number}",
        {"in place": in_place, "shifted by 2 ms": shifted},
    )


def _field(id: str, title: str, source: str, published: str) -> Claim:
    return unavailable(id, title, _FIELD, source, published)


CLAIMS = [
    *signature.CLAIMS,
    *processing.CLAIMS,
    *tables.CLAIMS,
    _band(26, "narrow", (0, 10, 55, 70)),
    _band(27, "wide", (0, 10, 100, 120)),
    *(_instrument(number, *values) for number, values in _INSTRUMENTS.items()),
    _field("water-depth", "Water depth from the data's spectrum", sections.ESTIMATION, "50 m"),
    _field("stable-window", "Stable start of the near traces", sections.ESTIMATION, "About 85 ms"),
    _field(
        "field-advance", "Advance of the field data by compensation", sections.MARINE, "About 20 ms"
    ),
    _field(
        "field-quality",
        "The new method on field data",
        f"Abstract; {sections.MARINE}",
        "It does better than the conventional methods.",
    ),
    unavailable(
        "cost",
        "Cost against other methods",
        "No costs are given.",
        "Conclusion 3 (p. 108)",
        "It is much cheaper than most.",
    ),
    *not_redrawn("A drawing.", _DRAWINGS),
    *not_redrawn(_FIELD, _GATHERS),
]
