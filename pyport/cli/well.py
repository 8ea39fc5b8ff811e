"""The options that put a well's logs in time, which ``synth`` and ``tie`` share."""

import re
import warnings
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from pyport.cli.options import flag, option
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.arrays import Doubles
    from pyport.io.wells.checkshots import Checkshots
    from pyport.io.wells.las import WellFile
    from pyport.wells import TimedLog, Well

_SURVEY_FLAGS = ("--time-depth-", "--one-way")


@dataclass(frozen=True)
class TimedWell:
    """The arguments of ``well_impedance``, and lines that say what was taken and assumed."""

    well: "Well"
    replacement_velocity: float | None
    time_depth: "Doubles | None"
    summary: list[str]
    datum_depth: float = 0.0
    water_depth: float = 0.0

    def log(self) -> "TimedLog":
        """Return the logs with their times."""
        from pyport.wells import log_in_time

        overburden = (
            self.replacement_velocity,
            self.time_depth,
            self.datum_depth,
            self.water_depth,
        )
        return log_in_time(self.well, *overburden)

    def impedance(self, dt: float, samples: int | None = None) -> "Doubles":
        """Return impedance in two-way time from 0."""
        from pyport.wells import well_impedance

        return well_impedance(
            self.well,
            dt,
            samples,
            replacement_velocity=self.replacement_velocity,
            time_depth=self.time_depth,
            datum_depth=self.datum_depth,
            water_depth=self.water_depth,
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
            "The height of the log's depth 0 above sea level, or above a survey's depth 0. "
            "Default: the log's kelly bushing; or 0 for a survey that is not from sea level.",
        ),
    ] = None
    datum: Annotated[
        float | None,
        option(
            "M",
            "Without a survey: the height of time 0 above sea level. Default: the log's SRD; or 0 "
            "offshore; or else time 0 is the log's depth 0.",
        ),
    ] = None
    water_depth: Annotated[
        float | None, option("M", "Without a survey: the depth of the sea. Default: the log's.")
    ] = None
    vertical_depth: Annotated[
        str | None,
        option("CURVE|none", "The curve of true vertical depth. Default: any such as TVD, TVDSS."),
    ] = None
    deviation: Annotated[
        Path | None,
        option("FILE", "Or a deviation survey: MD with TVD, or with inclination and azimuth."),
    ] = None
    replacement_velocity: Annotated[
        float | None,
        option("M/S", "In the rock above the sonic. Default: its first formation's."),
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
        from pyport._checks import require_between
        from pyport.io.wells.las import read_well_file

        require_between("--log-elevation", self.log_elevation or 0.0, -1e4, 1e4)
        require_between("--datum", self.datum or 0.0, -1e4, 1e4)
        require_between("--water-depth", self.water_depth or 0.0, 0.0, 1.2e4)
        if self.deviation and self.vertical_depth:
            raise InputError("give either --deviation or --vertical-depth")
        curves = (self.sonic, self.density, self.depth_unit, self.sonic_unit, self.density_unit)
        log = read_well_file(
            path,
            *curves,
            self.vertical_depth,
            deviation=self.deviation,
            elevation=self.log_elevation,
        )
        survey = self._survey(log)
        levels = survey.levels if survey else None
        timed = TimedWell(log.upright().well, self.replacement_velocity, levels, [])
        summary = [_curves(log), *_deviation(log), *([survey.summary] if survey else [])]
        if not survey:
            timed, said = self._from_datum(timed, log, path)
            summary += said
        summary += _overburden(timed)
        if log.times and not survey:
            summary.append(
                f"The log also holds times, in {' and '.join(log.times)}; to use them, give "
                f"--time-depth {path}"
            )
        return replace(timed, summary=summary)

    def _from_datum(
        self, timed: TimedWell, log: "WellFile", path: Path
    ) -> tuple[TimedWell, list[str]]:
        """Put time 0 at the seismic's datum and add the water, or say what is not known."""
        water = (log.water_depth or 0.0) if self.water_depth is None else self.water_depth
        datum = log.datum if self.datum is None else self.datum
        datum = 0.0 if datum is None and water else datum
        is_subsea = re.search("SS|MSL", log.index) is not None
        elevation = 0.0 if is_subsea else log.elevation
        if datum is None:
            if self.log_elevation is not None:
                raise InputError("--log-elevation needs --time-depth, --datum or --water-depth")
            height = f", {elevation:g} m above sea level" if elevation else ""
            advice = "if the seismic's is not, give --datum, or offshore --water-depth"
            return timed, [f"Time 0 is the log's depth 0{height}; {advice}"]
        if elevation is None:
            fault = f"{path} does not say how high its depth 0 lies; give --log-elevation"
            if self.datum is not None:
                raise InputError(fault)
            warnings.warn(f"{fault}. It is taken to lie at the seismic's datum", stacklevel=2)
            elevation = datum
        sea = f", over {water:g} m of water" * bool(water)
        said = f"Time 0 is {datum:g} m above sea level, at {elevation - datum:g} m in the log{sea}"
        return replace(timed, datum_depth=elevation - datum, water_depth=water), [said]

    def _survey(self, log: "WellFile") -> "Checkshots | None":
        from pyport.io.wells.checkshots import Choices, read_checkshots

        if self.time_depth is None:
            if idle := [name for name in self.given() if name.startswith(_SURVEY_FLAGS)]:
                raise InputError(f"{idle[0]} applies to a survey; give one with --time-depth")
            return None
        if idle := [name for name in self.given() if name in ("--datum", "--water-depth")]:
            raise InputError(f"the survey sets the log's times, so leave out {idle[0]}")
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


def _deviation(log: "WellFile") -> list[str]:
    if log.vertical is None:
        return []
    along, down = log.well.depth[-1], log.vertical[-1]
    return [f"By {log.vertical_source}, {along:g} m along the hole is {down:.1f} m down"]


def _overburden(timed: TimedWell) -> list[str]:
    from pyport.wells import WATER_VELOCITY

    log = timed.log()
    top, start = log.depth[0], log.times[0]
    if timed.time_depth is not None:
        return [f"The survey starts the log, {top:g} m down, at {start:.3f} s"] * bool(top > 0)
    floor = timed.datum_depth + timed.water_depth
    if top <= floor:
        return []
    speed = (top - floor) / (start / 2 - timed.water_depth / WATER_VELOCITY)
    advice = "" if timed.replacement_velocity else "; see --replacement-velocity and --time-depth"
    return [
        f"{floor:g} to {top:g} m is taken at {speed:.0f} m/s, so the log starts at "
        f"{start:.3f} s{advice}"
    ]
