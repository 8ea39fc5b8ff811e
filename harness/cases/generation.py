"""Seeded generation and shrinking of inputs, by Hypothesis."""

import contextlib
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from unittest import mock

import hypothesis
from hypothesis import HealthCheck, Phase, configuration
from hypothesis.strategies import SearchStrategy

from harness.cases.case import Inputs
from pyport.errors import InputError


class _FailedError(Exception):
    pass


class _OutOfTime(BaseException):  # Hypothesis would treat an Exception as one more failure.
    pass


def search(
    strategy: SearchStrategy[Inputs],
    passes: Callable[[Inputs], bool],
    examples: int,
    seed: int,
    shrink_seconds: float = 15.0,
) -> None:
    """Try generated inputs, and shrink the first that fails. The last to fail is the smallest."""
    deadline: list[float] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[Phase.generate, Phase.shrink],
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def attempt(inputs: Inputs) -> None:
        if not passes(inputs):
            deadline.append(time.monotonic() + shrink_seconds)
        elif not deadline or time.monotonic() < deadline[0]:
            return
        raise _OutOfTime if time.monotonic() >= deadline[0] else _FailedError

    try:
        with _repeatable(), contextlib.suppress(_FailedError, _OutOfTime, hypothesis.errors.Flaky):
            attempt()
    except hypothesis.errors.Unsatisfiable:
        raise InputError(
            "its strategy gave no input: it rejects them all, or they are too large for "
            "Hypothesis (source.pair draws long arrays quickly)"
        ) from None


@contextlib.contextmanager
def _repeatable() -> Iterator[None]:
    """Keep Hypothesis from writing in the user's folder, and from varying with what is imported.

    It otherwise draws on the constants in every local module, so that one seed would give other
    inputs when a single pair is repeated, or when the port is edited.
    """
    with contextlib.ExitStack() as stack:
        configuration.set_hypothesis_home_dir(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.callback(configuration.set_hypothesis_home_dir, None)
        # A worker's objects are frozen, which hides from Hypothesis who holds its generator.
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", "It looks like `register_random`")
        # No public setting turns that off. If these internals move, only the repeating is lost.
        with contextlib.suppress(ImportError, AttributeError):
            from hypothesis.internal.conjecture import providers
            from hypothesis.internal.constants_ast import Constants

            stack.enter_context(mock.patch.object(providers, "_get_local_constants", Constants))
            providers.CONSTANTS_CACHE.cache.clear()
        yield
