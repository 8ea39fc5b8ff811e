"""The options that put a well's logs in time, which ``synth`` and ``tie`` share."""

from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from pyport.cli.options import option

if TYPE_CHECKING:
    from pyport.arrays import Doubles
    from pyport.wells import Well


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
        option("FILE", "A checkshot survey: depth as in the log (m), and two-way time (s)."),
    ] = None
    replacement_velocity: Annotated[
        float | None,
        option("M/S", "From depth 0 to the top of the sonic log. Default: its first value."),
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
        from pyport.io.las import read_well
        from pyport.io.models import read_time_depth

        names = ("sonic", "density", "depth_unit", "sonic_unit", "density_unit")
        well = read_well(path, **{name: getattr(self, name) for name in names})
        survey = read_time_depth(self.time_depth) if self.time_depth else None
        return TimedWell(well, self.replacement_velocity, survey, [])
