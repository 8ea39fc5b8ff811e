"""Tasks on a Dask cluster."""

import contextlib
import functools
from collections.abc import Callable, Iterator
from typing import Any

from pyport.blocks import import_dask
from pyport.errors import InputError

# Starts a function on an argument, and returns what waits for its result.
Submit = Callable[[Callable[[Any], Any], Any], Callable[[], Any]]

CONNECT_SECONDS = 10.0
WORKER_SECONDS = 60.0


@contextlib.contextmanager
def on_cluster(address: str) -> Iterator[tuple[Submit, int]]:
    """Connect to a scheduler; yield a way to submit work, and the number of worker threads.

    Each block travels inside its task, so workers need no access to the files, and the
    scheduler can repeat whatever a lost worker held.
    """
    distributed = import_dask("distributed")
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

    def submit(function: Callable[[Any], Any], argument: Any) -> Callable[[], Any]:
        if client.status != "running":
            raise InputError(f"the connection to the cluster at {address} was lost")
        # A closure, so that Dask does not take the argument apart in search of futures.
        return functools.partial(result, client.submit(lambda: function(argument), pure=False))

    with client:
        wait_for_workers()
        yield submit, sum(client.nthreads().values())
