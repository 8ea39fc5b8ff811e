"""Pairs, tolerances, comparison, generated inputs, recordings and reports, for any Fortran."""
