"""Adds to pairs the fixed inputs that generated ones seldom meet: ties, limits and dead data."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from harness.pair import Inputs, Pair

Cases = Mapping[str, Inputs]


def with_edges(pairs: Sequence[Pair], edges: Mapping[str, Callable[[], Cases]]) -> list[Pair]:
    """Give each pair named in ``edges`` those cases too."""
    if unknown := edges.keys() - {pair.name for pair in pairs}:
        raise ValueError(f"there are edge cases, but no pair, for {sorted(unknown)}")

    def extended(pair: Pair) -> Pair:
        return replace(pair, published=lambda: {**pair.published_cases(), **edges[pair.name]()})

    return [extended(pair) if pair.name in edges else pair for pair in pairs]
