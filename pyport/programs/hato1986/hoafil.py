"""HOAFIL: inverse attenuation filtering of one trace."""

from pyport.programs.hato1986.dialogue import Dialogue, program
from pyport.programs.hato1986.routines import unit_rms

_MOST_SAMPLES = 1250
_MOST_POINTS = 513


def _converse(user: Dialogue) -> None:
    source, target = user.name("Input file"), user.name("Output file")
    samples, dt = user.integer("Samples in the trace", 1, _MOST_SAMPLES), user.interval()
    attenuation = user.attenuation(_MOST_POINTS)
    # The listing leaves a time-invariant inverse unscaled, which normalising the trace hides.
    user.write(target, unit_rms(attenuation.undo(user.read(source, samples), dt)), dt)
    user.say("HOAFIL complete")


HOAFIL = program(_converse)
