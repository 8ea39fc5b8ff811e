"""Tasks on a Dask cluster."""

import contextlib
import functools
import hashlib
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from pyport.blocks import import_dask
from pyport.errors import InputError

# Starts a function on an argument, and returns what waits for its result.
Submit = Callable[[Callable[[Any], Any], Any], Callable[[], Any]]

CONNECT_SECONDS = 10.0
WORKER_SECONDS = 60.0


@functools.cache
def fingerprint() -> str:
    """Identify this seisport by its source, since two checkouts can share a version number."""
    root, digest = Path(__file__).resolve().parents[1], hashlib.sha256()
    for path in sorted(root.rglob("*.py")):
        digest.update(repr((path.relative_to(root).as_posix(), path.read_text("utf-8"))).encode())
    return digest.hexdigest()[:12]


@contextlib.contextmanager
def on_cluster(address: str) -> Iterator[tuple[Submit, int]]:
    """Connect to a scheduler; yield a way to submit work, and the number of worker threads.

    Each block travels inside its task, so workers need no access to the files, and the
    scheduler can repeat whatever a lost worker held.
    """
    distributed, ours = import_dask("distributed"), fingerprint()
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    def wait_for_workers() -> None:
        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f"{address} has had no workers for {WORKER_SECONDS:g} s") from None

    def result(future: Any) -> Any:
        try:
            while True:
                with contextlib.suppress(TimeoutError):
                    return future.result(timeout=min(5.0, WORKER_SECONDS))
                wait_for_workers()
        except (distributed.KilledWorker, distributed.CancelledError, OSError) as error:
            raise InputError(f"the cluster at {address} could not finish: {error}") from None
        except ImportError as error:
            raise InputError(f"a worker of {address} lacks a module: {error}") from None

    def submit(function: Callable[[Any], Any], argument: Any) -> Callable[[], Any]:
        if client.status != "running":
            raise InputError(f"the connection to the cluster at {address} was lost")

        # A closure, so that Dask does not take the argument apart in search of futures.
        def task() -> Any:
            _require_same({f"a worker that has since joined {address}": fingerprint()}, ours)
            return function(argument)

        return functools.partial(result, client.submit(task, pure=False))

    with client:
        ask = _question()
        _require_same({f"the scheduler at {address}": client.run_on_scheduler(ask)}, ours)
        wait_for_workers()
        _require_same({f"the worker at {at}": has for at, has in client.run(ask).items()}, ours)
        yield submit, sum(client.nthreads().values())


def _question() -> Callable[[], str | None]:
    """Return what asks a process for its ``fingerprint``. A closure travels without seisport."""
    module = __name__

    def ask() -> str | None:
        import importlib.util

        try:
            return str(importlib.import_module(module).fingerprint())
        except (ImportError, AttributeError):
            return "an older or incomplete one" if importlib.util.find_spec("pyport") else None

    return ask


def _require_same(found: Mapping[str, str | None], ours: str) -> None:
    for process, theirs in found.items():
        if theirs != ours:
            has = f"another seisport ({theirs}, not {ours})" if theirs else "no seisport"
            raise InputError(f"{process} has {has}: install this one there, and restart it")
