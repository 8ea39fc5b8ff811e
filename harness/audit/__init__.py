"""Measures what the pairs would catch. Nothing here writes to the source tree."""
