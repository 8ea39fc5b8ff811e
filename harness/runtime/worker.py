"""The processes in which Fortran runs, so that no STOP, crash or endless loop reaches the pair's.

There are three generations. A *server* stays small, and so is cheap to fork. For each session it
forks a child, which loads the library and answers requests, and whose state lasts from one call to
the next. For a batch of trials that child forks a *runner*, so that its own state stays as the
set-up left it, and a trial that crashes costs only a new runner.
"""

import contextlib
import ctypes
import functools
import os
import pickle
import resource
import shutil
import signal
import sys
import tempfile
import time
import zlib
from collections.abc import Iterator, Mapping, Sequence
from multiprocessing.connection import Connection
from pathlib import Path
from typing import IO, Any, NoReturn

from harness.fortran.signature import RESULT, Argument, Signature, Variable, is_allocated, parts_of
from harness.runtime import callbacks, extensions
from harness.runtime.convention import Frame
from harness.runtime.libraries import Loaded, loaded
from harness.runtime.memory import C
from harness.runtime.observations import Observation, Trial
from harness.runtime.values import same
from harness.runtime.watching import Watcher

_LAST_WORDS = 3000


class _Requests:
    """One session. Each public method answers the request of its name."""

    def __init__(self, connection: Connection, timeout: float, traps: bool, log: IO[bytes]) -> None:
        self._connection, self._timeout, self._traps, self._log = connection, timeout, traps, log
        self._routines: dict[int, tuple[Loaded, Signature]] = {}
        self._watcher: tuple[int, Watcher] | None = None
        self._trial_number = 0
        self.seconds = 0.0

    def f2py_get(self, path: str, names: Sequence[str]) -> tuple[str, Any]:
        target = extensions.find(path, names)
        return ("object", None) if callable(target) else ("value", target)

    def f2py_set(self, path: str, names: Sequence[str], value: Any) -> None:
        extensions.find(path, names)  # f2py would accept any name, and the Fortran never see it.
        setattr(extensions.find(path, names[:-1]), names[-1], value)

    def f2py_call(self, path: str, names: Sequence[str], args: Any, kwargs: Any) -> Any:
        running = functools.partial(self._running, ctypes.CDLL(path) if self._traps else None)
        return extensions.call(extensions.find(path, names), args, kwargs, running)

    def load(self, path: str, variable: Variable) -> tuple[str, Any]:
        return "value", loaded(path, False).load(variable)

    def store(self, path: str, variable: Variable, value: Any) -> None:
        self._watcher = None
        loaded(path, False).store(variable, value)

    def learn(self, key: int, path: str, is_port: bool, signature: Signature) -> None:
        """Keep a signature, which is too large to send with every call."""
        self._routines[key] = loaded(path, is_port), signature

    def call(self, key: int, given: Mapping[str, Any], state: Sequence[str]) -> Observation:
        """Call a routine, and return all its arguments. ``written`` names what it changed.

        Of the ``state`` that is named, ``read`` lists what was all zeros before.
        """
        self._watcher = None
        library, signature = self._routines[key]
        frame, seen = self._frame(library, signature, given), Observation()
        before = {name: frame.value(name) for name in frame.slots}
        contents = {name: _content(library, signature.state[name]) for name in state}
        with self._running(library.handle):
            frame.run()
        if overrun := frame.overrun():
            return Observation(refusal=overrun)
        seen.values = {each.name: frame.value(each.name) for each in signature.arguments}
        changed = [
            name for name in before if name != RESULT and not same(before[name], seen.values[name])
        ]
        if signature.result or signature.alternate_returns:
            seen.values[RESULT] = frame.value(RESULT)
            changed.append(RESULT)
        changed += [
            name for name in state if contents[name] != _content(library, signature.state[name])
        ]
        seen.written = tuple(changed)
        seen.read = tuple(name for name in state if not contents[name].strip(b"\0"))
        return seen

    def checksums(self, key: int) -> dict[str, int]:
        """Return a checksum of each variable that a routine can reach."""
        library, signature = self._routines[key]
        reached = (each for each in signature.state.values() if each.reached)
        return {each.name: zlib.crc32(_content(library, each)) for each in reached}

    def attempt(self, key: int, trial: Trial) -> Observation:
        """Make a trial in this process, without watching it or putting the state back."""
        return self._try(*self._routines[key], trial, None)

    def observe(
        self, key: int, trials: Sequence[Trial], watched: bool, flush: bool
    ) -> list[Observation]:
        """Make each trial from the state as it is now.

        With ``flush`` a runner ends as a program would, and so writes its coverage counts.
        """
        library, signature = self._routines[key]
        if watched and (self._watcher is None or self._watcher[0] != key):
            self._watcher = key, Watcher(library, signature)
        watcher = self._watcher[1] if self._watcher and watched else None
        seen: list[Observation] = []
        while len(seen) < len(trials):
            with tempfile.TemporaryFile() as answers:
                if (runner := os.fork()) == 0:
                    self._run(library, signature, trials, len(seen), watcher, answers)
                    (C.exit if flush else os._exit)(0)
                status = os.waitstatus_to_exitcode(os.waitpid(runner, 0)[1])
                answers.seek(0)
                while (answer := _next_answer(answers)) not in ("the end", "cut short"):
                    seen.append(answer)
            if answer == "cut short":
                seen.append(Observation(ending=(status, _last_words(self._log))))
        self.seconds = sum(each.seconds for each in seen)
        return seen

    def _run(
        self,
        library: Loaded,
        signature: Signature,
        trials: Sequence[Trial],
        first: int,
        watcher: Watcher | None,
        answers: IO[bytes],
    ) -> None:
        """As a runner, make trials until one leaves a state that cannot be put back."""
        reached = (each for each in signature.state.values() if each.reached and each.settable)
        lasting = {each.name for each in reached if each.storage != "static"}
        try:
            for self._trial_number in range(first, len(trials)):
                trial = trials[self._trial_number]
                if os.lseek(1, 0, os.SEEK_CUR):
                    os.ftruncate(1, os.lseek(1, 0, os.SEEK_SET))
                try:
                    seen = self._try(library, signature, trial, watcher)
                except (ValueError, MemoryError) as error:
                    seen = Observation(refusal=str(error) or "its arguments need too much memory")
                pickle.dump(seen, answers, pickle.HIGHEST_PROTOCOL)
                answers.flush()
                if watcher:
                    fresh = watcher.restore([*trial.given, *seen.written])
                else:
                    fresh = trial.given.keys() >= lasting
                if not fresh or seen.refusal or signature.uses_files:
                    break
            pickle.dump("the end", answers)
            answers.flush()
        except BaseException as error:
            print(f"the harness failed: {error!r}", file=sys.stderr, flush=True)
            os.abort()

    def _try(
        self, library: Loaded, signature: Signature, trial: Trial, watcher: Watcher | None
    ) -> Observation:
        state, seen = signature.state, Observation()
        blocks = {
            name: library.store(state[name], value)
            for name, value in trial.given.items()
            if name in state
        }
        frame = self._frame(library, signature, trial.given)

        def values(names: Sequence[str]) -> dict[str, Any]:
            return {n: library.load(state[n]) if n in state else frame.value(n) for n in names}

        seen.before, started = values(trial.before), self.seconds
        if trial.seconds:
            signal.setitimer(signal.ITIMER_PROF, trial.seconds)
        with self._running(library.handle):
            if watcher:
                watcher.start(frame, blocks, trial)
            frame.run()
            if watcher:
                watcher.stop(seen, trial)
        if trial.seconds:
            signal.setitimer(signal.ITIMER_PROF, 0)
        seen.seconds, seen.refusal = self.seconds - started, frame.overrun()
        seen.values = values(trial.wanted)
        return seen

    def _frame(self, library: Loaded, signature: Signature, given: Mapping[str, Any]) -> Frame:
        def callback(argument: Argument, frame: Frame) -> Any:
            return callbacks.stand_in(argument, frame, functools.partial(self._ask, argument.name))

        return Frame(library, signature, given, callback)

    def _ask(self, name: str, arrays: Any) -> Any:
        """Have the client run its function. The Fortran is not charged for the wait."""
        left, _ = signal.setitimer(signal.ITIMER_REAL, 0)
        started = time.perf_counter()
        self._connection.send(("callback", (self._trial_number, name, arrays), 0.0))
        answer = self._connection.recv()
        if answer is None:  # The function raised, and there is no way to unwind the Fortran.
            C.exit(0)
        self.seconds -= time.perf_counter() - started
        signal.setitimer(signal.ITIMER_REAL, left)
        return answer

    @contextlib.contextmanager
    def _running(self, library: Any) -> Iterator[None]:
        if self._traps:
            library.seisport_set_traps()
        # The alarm's default action ends this process even inside a Fortran loop.
        signal.setitimer(signal.ITIMER_REAL, self._timeout)
        started = time.perf_counter()
        try:
            yield
        finally:
            self.seconds += time.perf_counter() - started
            signal.setitimer(signal.ITIMER_REAL, 0)
            if self._traps and library.seisport_clear_traps():
                os.kill(os.getpid(), signal.SIGFPE)


def _content(library: Loaded, variable: Variable) -> bytes:
    """Return bytes that change whenever a variable does."""
    own = ctypes.string_at(library.address(variable), variable.size)
    if own.strip(b"\0") and any(map(is_allocated, parts_of(variable.type))):
        return pickle.dumps(library.load(variable))
    return own


def _next_answer(answers: IO[bytes]) -> Any:
    try:
        return pickle.load(answers)
    except (EOFError, pickle.UnpicklingError):
        return "cut short"


def _last_words(log: IO[bytes]) -> str:
    size = os.fstat(log.fileno()).st_size
    return os.pread(log.fileno(), _LAST_WORDS, max(size - _LAST_WORDS, 0)).decode(errors="replace")


def _answer_requests(connection: Connection, requests: _Requests, log: int) -> NoReturn:
    os.dup2(log, 1)
    os.dup2(log, 2)
    try:
        while (request := connection.recv()) is not None:
            requests.seconds = 0.0
            try:
                reply = "done", getattr(requests, request[0])(*request[1:])
            except Exception as error:
                is_ours = type(error) is ValueError and not request[0].startswith("f2py")
                reply = "error", str(error) if is_ours else f"{type(error).__name__}: {error}"
            connection.send((*reply, requests.seconds))
    finally:
        # C's exit flushes Fortran's files and coverage counts, and skips Python's clean-up.
        C.exit(0)
    raise AssertionError("exit returned")


def _serve_sessions(connection: Connection) -> None:
    while True:
        request = connection.recv()
        if request is None:
            continue
        preloaded, data, timeout, traps, environment = request
        if preloaded:
            with contextlib.suppress(ImportError):  # The child meets it again, and reports it.
                extensions.load(preloaded)
        with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as log:
            for path in map(Path, data):
                (shutil.copytree if path.is_dir() else shutil.copy)(path, Path(scratch, path.name))
            child = os.fork()
            if child == 0:
                os.chdir(scratch)
                os.environ.update(environment)
                _answer_requests(
                    connection, _Requests(connection, timeout, traps, log), log.fileno()
                )
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            connection.send(("exit", (status, _last_words(log)), 0.0))


def serve(descriptor: int) -> NoReturn:
    """Be a server, on an open connection."""
    # Drawn inputs may crash a routine a thousand times.
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with contextlib.suppress(EOFError, ConnectionError):
        _serve_sessions(Connection(descriptor))
    # It ran no Fortran, so it must not write coverage counts into a build that may be gone.
    os._exit(0)
