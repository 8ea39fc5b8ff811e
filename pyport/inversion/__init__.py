"""Inversion of traces for blocky impedance (Cooke 1981)."""
