"""Calls the routine of ``source.pair`` on any of its builds, after the pair's set-up."""

import contextlib
from collections.abc import Callable, Iterator, Sequence

from harness.cases.case import STARTS, Inputs, Outputs
from harness.cases.observed import Run
from harness.cases.trials import Caller, given_for
from harness.checking.ports import without_ignored
from harness.checking.routine_pair import RoutinePair, on_build, signature_of
from harness.fortran.errors import FortranError
from harness.fortran.files import built, data_of
from harness.fortran.toolchain import BuildError
from harness.runtime.library import Library, session_for
from harness.runtime.observations import Trial


@contextlib.contextmanager
def repeating(pair: RoutinePair) -> Iterator[Callable[[Inputs], Outputs]]:
    """Yield a function that repeats a case on the pair's own build, whichever that is."""
    with caller_of(pair) as (caller, _):

        def answer(inputs: Inputs) -> Outputs:
            (seen,) = caller.observe([Trial(given_for(inputs), list(inputs.get(STARTS, ())))])
            if not seen.is_valid:
                raise caller.error(seen)
            return without_ignored(pair, seen.values)

        yield answer


def index_errors(pair: RoutinePair, runs: Sequence[Run]) -> list[str]:
    """Say for each run where the Fortran indexes outside an array on its inputs, if it does."""
    try:
        with caller_of(on_build(pair, instruments=("-O0", "-fcheck=bounds", "-fno-backtrace"))) as (
            caller,
            _,
        ):
            seen = caller.observe(
                [Trial(each.given, (), seconds=1 + 20 * each.seen.seconds) for each in runs]
            )
            errors = [str(caller.error(each)) if each.ending else "" for each in seen]
    except (BuildError, FortranError):
        return [""] * len(runs)
    # The compiler takes the old X(1) at its word.
    symbols = (each for unit in caller.build.interface.units for each in unit.symbols.values())
    old = tuple(f"'{each.name}' above upper bound of 1" for each in symbols if each.ends_in_one)
    return [
        each.partition(": ")[2] if "bound" in each and not each.endswith(old) else ""
        for each in errors
    ]


@contextlib.contextmanager
def caller_of(pair: RoutinePair) -> Iterator[tuple[Caller, set[str]]]:
    """Yield a caller of a pair's routine after the set-up, and the state which that changed."""
    build, signature = built(pair.given_source), signature_of(pair)
    with session_for(build, pair.timeout, data_of(pair.given_source)) as session:
        caller, prepared = Caller(session, build, signature), set()
        if pair.setup is not None:
            before, f = caller.checksums(), Library(session, build)
            try:
                f.call(pair.setup) if isinstance(pair.setup, str) else pair.setup(f)
                session.flush()
            except Exception as error:
                raise FortranError(f"the set-up of {pair.name} failed: {error}") from error
            prepared = {name for name, now in caller.checksums().items() if now != before[name]}
        yield caller, prepared
