"""Tolerances, and the comparison of arrays, texts and files."""

from harness.compare.texts import numbers_in
from harness.compare.values import compare

__all__ = ["compare", "numbers_in"]
