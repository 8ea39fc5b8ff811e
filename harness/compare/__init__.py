"""Tolerances, and the comparison of arrays, texts and files.

A text passes through ``lines`` (blocks, repeat counts, namelists), ``touching`` (where fields
end) and ``reading`` (its numbers and words). ``texts`` follows two such readings side by side,
``quantities`` and ``judging`` measure the errors, and ``findings`` and ``places`` word them.
"""

from harness.compare.reading import numbers_in
from harness.compare.values import compare

__all__ = ["compare", "numbers_in"]
