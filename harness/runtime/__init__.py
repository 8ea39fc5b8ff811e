"""Calling: the Fortran's process, its values and state, and what a call touches."""
