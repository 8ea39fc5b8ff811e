"""Li (1987)."""

from harness.studies.restored import Restored

AIRGUN = Restored("li1987_airgun")
WAVPRO = Restored("li1987_wavpro")
