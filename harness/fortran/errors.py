"""The ways in which running Fortran goes wrong."""

import re
import signal

# How the stand-in for a missing routine says that it was called.
MISSING = "is missing from the build"
_FORTRAN_LINE = re.compile(r"^\s+at (?:.*/)?([^/\n]+\.f\w*):(\d+)", re.I | re.M)


class FortranError(RuntimeError):
    """The Fortran stopped, crashed or refused its arguments."""


class FortranTimeoutError(FortranError):
    """The Fortran did not return in time."""


class FortranStopError(FortranError):
    """The Fortran chose to stop."""


def ended(name: str, status: int, output: str) -> FortranError:
    """Return the error for a process that ended early, with the last of what it wrote."""
    how = (
        f"crashed ({signal.Signals(-status).name})" if status < 0 else f"stopped (status {status})"
    )
    message = re.split(r"Error termination|Backtrace for this error", output)[0]
    said = " ".join(re.sub(r"Program received signal \w+: ", "", message).split())[-400:]
    # A checked build prints a backtrace, whose first Fortran line is where it went wrong.
    if place := _FORTRAN_LINE.search(output, len(message)):
        how += f" at {place[1]}:{place[2]}"
    said = "".join(each if each.isprintable() else "?" for each in said)
    chosen = status >= 0 and "Fortran runtime error" not in output and MISSING not in output
    kind = FortranStopError if chosen else FortranError
    return kind(f"{name} {how}: {said}" if said else f"{name} {how}")
