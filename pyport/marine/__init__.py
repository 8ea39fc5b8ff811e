"""Waves in a water layer, and the airgun signature that they reveal (Li 1987)."""
