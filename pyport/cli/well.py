"""The options that put a well's logs in time, which ``synth`` and ``tie`` share."""

from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from pyport.cli.options import flag, option
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.arrays import Doubles
    from pyport.io.wells.checkshots import Checkshots
    from pyport.io.wells.las import WellFile
    from pyport.wells import Well

_SURVEY_FLAGS = ("--time-depth-", "--one-way", "--log-elevation")


@dataclass(frozen=True)
class TimedWell:
    """The arguments of ``well_impedance``, and lines that say what was taken and assumed."""

    well: "Well"
    replacement_velocity: float | None
    time_depth: "Doubles | None"
    summary: list[str]

    def impedance(self, dt: float, samples: int | None = None) -> "Doubles":
        """Return impedance in two-way time from 0."""
        from pyport.wells import well_impedance

        return well_impedance(
            self.well,
            dt,
            samples,
            replacement_velocity=self.replacement_velocity,
            time_depth=self.time_depth,
        )


@dataclass(kw_only=True)
class WellOptions:
    """How to read a LAS file and its checkshot survey."""

    time_depth: Annotated[
        Path | None,
        option(
            "FILE",
            "A checkshot survey. Unless it says otherwise: depth as in the log, then two-way time.",
        ),
    ] = None
    time_depth_columns: Annotated[
        str | None, option("DEPTH,TIME", "The survey's columns, by name or by number from 1.")
    ] = None
    time_depth_units: Annotated[
        str | None, option("DEPTH,TIME", "Supply or override the survey's units, such as ft,ms.")
    ] = None
    one_way: Annotated[
        bool | None, flag("--one-way/--two-way", "Supply or override the survey's kind of time.")
    ] = None
    time_depth_well: Annotated[
        str | None, option("NAME", "The well, in a survey of several. Default: the log's.")
    ] = None
    log_elevation: Annotated[
        float | None,
        option(
            "M",
            "The height of the log's depth 0 above the survey's. Default: the log's kelly bushing "
            "for a survey below sea level, or else 0.",
        ),
    ] = None
    replacement_velocity: Annotated[
        float | None,
        option("M/S", "From depth 0 to the top of the sonic. Default: its first formation's."),
    ] = None
    sonic: Annotated[str | None, option("CURVE", "The sonic's mnemonic, if unusual.")] = None
    density: Annotated[str | None, option("CURVE", "The density's mnemonic, if unusual.")] = None
    depth_unit: Annotated[str | None, option("UNIT", "Override the log's: m or ft.")] = None
    sonic_unit: Annotated[str | None, option("UNIT", "Override: us/ft, us/m, m/s...")] = None
    density_unit: Annotated[str | None, option("UNIT", "Override: g/cc or kg/m3.")] = None

    def given(self) -> list[str]:
        """Return the flags of the options that were set."""
        names = [each.name for each in fields(WellOptions) if getattr(self, each.name) is not None]
        return [f"--{name.replace('_', '-')}" for name in names]

    def read(self, path: Path) -> TimedWell:
        """Read the logs and the survey. A command prints the result's ``summary``."""
        from pyport.io.wells.las import read_well_file

        log = read_well_file(
            path, self.sonic, self.density, self.depth_unit, self.sonic_unit, self.density_unit
        )
        survey = self._survey(log)
        levels = survey.levels if survey else None
        timed = TimedWell(log.well, self.replacement_velocity, levels, [])
        summary = [_curves(log), *([survey.summary] if survey else []), *_overburden(timed)]
        if log.times and not survey:
            summary.append(
                f"The log also holds times, in {' and '.join(log.times)}; to use them, give "
                f"--time-depth {path}"
            )
        return replace(timed, summary=summary)

    def _survey(self, log: "WellFile") -> "Checkshots | None":
        from pyport._checks import require_between
        from pyport.io.wells.checkshots import Choices, read_checkshots

        if self.time_depth is None:
            if idle := [name for name in self.given() if name.startswith(_SURVEY_FLAGS)]:
                raise InputError(f"{idle[0]} applies to a survey; give one with --time-depth")
            return None
        require_between("--log-elevation", self.log_elevation or 0.0, -1e4, 1e4)
        choices = Choices(
            columns=_pair("--time-depth-columns", self.time_depth_columns),
            units=_pair("--time-depth-units", self.time_depth_units),
            one_way=self.one_way,
            well=self.time_depth_well,
            elevation=self.log_elevation,
        )
        return read_checkshots(self.time_depth, log, choices)


def _pair(name: str, text: str | None) -> tuple[str, str] | None:
    if text is None:
        return None
    if text.count(",") != 1:
        raise InputError(f"{name} needs two words as DEPTH,TIME, not {text!r}")
    depth, time = text.split(",")
    return depth.strip(), time.strip()


def _curves(log: "WellFile") -> str:
    import numpy as np

    def extent(values: "Doubles") -> str:
        depth, known = log.well.depth, np.flatnonzero(np.isfinite(values))
        gaps = known[-1] - known[0] + 1 - len(known)
        return f"from {depth[known[0]]:g} to {depth[known[-1]]:g} m" + f", {gaps} gaps" * bool(gaps)

    density = f"{log.density} {extent(log.well.density)}" if log.density else "by Gardner's rule"
    return f"Sonic {log.sonic} {extent(log.well.velocity)}; density {density}"


def _overburden(timed: TimedWell) -> list[str]:
    from pyport.wells import log_in_time

    log = log_in_time(timed.well, timed.replacement_velocity, timed.time_depth)
    top, start = log.depth[0], log.times[0]
    if top <= 0:
        return []
    if timed.time_depth is not None:
        return [f"The survey starts the log, {top:g} m down, at {start:.3f} s"]
    advice = "" if timed.replacement_velocity else "; see --replacement-velocity and --time-depth"
    return [
        f"0 to {top:g} m is taken at {2 * top / start:.0f} m/s, so the log starts at "
        f"{start:.3f} s{advice}"
    ]
